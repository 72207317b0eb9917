package look

// The implicit surface of particles (Solenthaler 2009, section 6.3), with lengths
// in spacings. A point is inside if it is nearer than Radius times Factor to the
// centre of the particles round it, each weighted by (1 − distance² / Reach²)³.
const (
	// Reach is the influence radius ir of eq. 6.21.
	Reach = 2.25
	// Depth is how far that centre lies below the top of a level pool. Two layers
	// are in reach, and the kernel's integral over one is the fourth power of its t.
	Depth = (0.5*t1*t1*t1*t1 + 1.5*t2*t2*t2*t2) / (t1*t1*t1*t1 + t2*t2*t2*t2)
	t1    = 1 - 0.5*0.5/(Reach*Reach)
	t2    = 1 - 1.5*1.5/(Reach*Reach)
	// tLow and tHigh are the thresholds of eq. 6.23, from fig. 6.9.
	tLow, tHigh = 0.4, 2.0
	// plainFactor is f where the largest eigenvalue is 1, as on any flat surface.
	plainFactor = 1 - (1-tLow)*(1-tLow)*(1-tLow)/((tHigh-tLow)*(tHigh-tLow)*(tHigh-tLow))
	// Radius is R of eq. 6.20, and that of a lone particle. It puts a pool's top
	// where its volume says.
	Radius = Depth / plainFactor
)

// Factor is f of eq. 6.22, whose γ³ − 3γ² + 3γ is 1 − (1 − γ)³. The eigenvalue is
// how fast the centre moves with the point.
func Factor(eigenvalue float32) float32 {
	t := (eigenvalue - tLow) * (1 / (tHigh - tLow))
	if !(t > 0) {
		return 1
	}
	return 1 - min(t*t*t, 1)
}
