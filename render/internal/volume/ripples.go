package volume

import "math"

// Waves is how many plane waves make up the ripples.
const Waves = 10

// Ripples stand in for waves too short for the particles to carry. They tilt
// the surface's normals and focus its caustics, and never move it.
type Ripples struct {
	// Wave holds each wave vector, in 1/m, and its phase.
	Wave [Waves][4]float32
	// Slope is each wave's steepest slope.
	Slope float32
}

// NewRipples returns the ripples at a time, for a scene of the given size, in
// m. Agitation runs from 0, at rest, to 1.
func NewRipples(size, time float64, agitation float32) Ripples {
	const goldenAngle, gravity, slowed = 2.399963, 9.81, 0.3
	r := Ripples{Slope: 0.026 * agitation}
	for i := range r.Wave {
		n := float64(i)
		k := 2 * math.Pi / (size * 0.2 * math.Pow(0.87, n))
		sin, cos := math.Sincos(goldenAngle*n + 0.4)
		phase := math.Mod(n*n-slowed*math.Sqrt(gravity*k)*time, 2*math.Pi)
		r.Wave[i] = [4]float32{float32(k * cos), float32(0.6 * k * math.Cos(1.7*n)), float32(k * sin), float32(phase)}
	}
	return r
}
