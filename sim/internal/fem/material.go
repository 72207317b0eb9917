package fem

// Model is a law that gives stress from strain.
type Model uint8

const (
	// NeoHookean has the energy μ/2 (tr C − 3) − μ (J − 1) + (λ + μ)/2 (J − 1)²,
	// which is smooth through J = 0, so an inverted element rights itself.
	NeoHookean Model = iota
	// StVenantKirchhoff has the energy μ E:E + λ/2 (tr E)².
	StVenantKirchhoff
)

// Material is what a body is made of. Young, Density and Damping may be changed between steps.
type Material struct {
	Model   Model
	Young   float64 // Pa
	Poisson float64 // 0 to just under 0.5
	Density float64 // kg/m³
	Damping float64 // 1/s
}

const (
	// elementBulk is the part of the volume term λ + μ, in units of μ, that each
	// element bears alone. The rest acts on the mean change of volume around each
	// node: there are too few nodes for that to lock. Under 1/3, an element's own
	// energy would not be positive.
	elementBulk = 0.5
	// An element crushed by more than crushOnset of its volume pushes back with
	// crushBulk times μ. St Venant-Kirchhoff alone would collapse, and stay inverted.
	crushOnset = 0.5
	crushBulk  = 2.0
	// The neo-Hookean energy also has a minimum where an element has shrunk to
	// a point. Once tr C is under 1, pointRepulsion·μ/4·(1 − tr C)² removes it.
	pointRepulsion = 3.0
)

// hardWaveSpeed is that of a material in which a knock at 3 m/s strains by 1%.
const hardWaveSpeed = 300 // m/s

// law is the model that a group of elements is worked with.
func (b *Body) law(group int) Model {
	switch {
	case group == slivers:
		return NeoHookean // a sliver's strain is huge, and only this law's stiffness ignores it
	case b.young > hardWaveSpeed*hardWaveSpeed*b.density:
		// The laws agree at small strain. The neo-Hookean force is a difference of
		// terms the size of μ, whose rounding would set a hard body spinning.
		return StVenantKirchhoff
	}
	return b.Material.Model
}

// moduli are the constants that the passes use.
type moduli struct {
	shear    float32 // Pa
	nodeBulk float64 // Pa
}

func newModuli(young, poisson float64) moduli {
	shear := young / (2 * (1 + poisson))
	lame := 2 * shear * poisson / (1 - 2*poisson)
	return moduli{shear: float32(shear), nodeBulk: lame + shear*(1-elementBulk)}
}
