package fluid

import "github.com/slosh-sim/slosh/sim/internal/simd"

// Particles under pressure interlock like grains. Shear makes their neighbourhoods
// lopsided, and the pressure force then pushes back as a solid of shear modulus
// about p/30 would: tanks slosh 6% too fast, and water stays on top of oil.
//
// The false stress is the traceless part of p·Σ (xj − x)⊗V·∇W, a sum that is the
// identity in a true continuum. Taking its divergence away again, with the last
// steps' pressure, conserves momentum and leaves the small-scale repulsion that
// keeps particles evenly spaced.

// shearMemory is the time that the false stress is averaged over, in fall times.
// The delay damps the jitter that cancelling a stiffness would otherwise let grow.
const shearMemory = 0.6

func (s *System) beginFluidity() {
	for k := range s.meanShear {
		s.Wake(&s.meanShear[k], s.Fluidity > 0)
	}
	if s.Fluidity > 0 {
		s.falseShear = fit(s.falseShear, s.Count())
	}
}

// findFalseShear leaves out particles at walls and surfaces, whose neighbourhoods
// are lopsided for good reason.
func (s *System) findFalseShear(c *chunk) {
	weight, gradient := s.wallRate[c.first:c.end], s.Gradient[c.first:c.end] // wallRate is not yet in use
	half := faceGradient / (2 * s.Radius) / 2
	fade := 1 / (half * half)
	for k, pressure := range s.Pressure.Values[c.first:c.end] {
		g := xyz(&gradient[k])
		if weight[k] = pressure * (1 - fade*dot(g, g)); weight[k] < 0 || s.Tag[c.first+k].Flags&Solid != 0 {
			weight[k] = 0
		}
	}
	m, keep := &s.meanShear, max(1-s.step/(shearMemory*s.FallTime), 0)
	mean := simd.Shears{XX: whole(m[0].Values), YY: whole(m[1].Values), XY: whole(m[2].Values), XZ: whole(m[3].Values), YZ: whole(m[4].Values)}
	s.Kernels.SumShear(c.table, whole(s.falseShear), whole(s.Position), whole(s.wallRate), mean, (1-keep)*s.SlopeUnit(), keep)
}

func (s *System) cancelFalseShear(c *chunk) {
	s.Kernels.AddStress(c.table, whole(s.Velocity), whole(s.Position), whole(s.falseShear), s.Fluidity*s.Volume*s.step*s.SlopeUnit())
}
