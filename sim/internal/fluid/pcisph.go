package fluid

import (
	"math"

	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// latticeSlopes is Σ w'² over the neighbours of a particle in a cubic lattice.
var latticeSlopes = func() (sum float32) {
	for squared, neighbors := range []float32{1: 6, 2: 12, 3: 8} {
		_, slope := simd.Spline(float32(math.Sqrt(float64(squared)) / 2))
		sum += neighbors * slope * slope
	}
	return sum
}()

// limitGains uses the thesis's δ of a full neighbourhood (Solenthaler 2009, eq. 3.7).
// Beside a steep wall that would overshoot, so a lower gain of the particle's own stands.
func (s *System) limitGains(c *chunk) {
	unit := s.SlopeUnit() * simd.SlopeSteps
	perMass := 1 / (2 * s.Volume * s.step * s.step * unit * unit * latticeSlopes)
	for i := c.first; i < c.end; i++ {
		if inverseMass := s.Position[i][3]; s.pressure.Gain[i]*inverseMass > perMass {
			s.pressure.Gain[i] = perMass / inverseMass
		}
	}
}

// findOffsets keeps all of the predicted compression that is not the sum over neighbours.
func (s *System) findOffsets(c *chunk) {
	s.Kernels.SumKernel(c.table, whole(s.Position), whole(s.scalar), 1/s.Support, s.KernelScale())
	offset, density, wallRate := of(c, s.scalar), of(c, s.pressure.density), of(c, s.wallRate)
	for k := range offset {
		offset[k] = density[k] - offset[k] + s.step*wallRate[k] - 1
	}
}

// predictBySummation sums the density again at the predicted positions, over the
// same neighbours (Solenthaler 2009, section 3.2.3). Walls are extrapolated.
func (s *System) predictBySummation(c *chunk) {
	p := &s.pressure
	s.Kernels.SumKernel(c.table, whole(s.sparePosition), whole(p.Residual), 1/s.Support, s.KernelScale())
	s.Kernels.Blend(of(c, p.Residual), of(c, p.Residual), of(c, s.scalar), 1, 1)
	for k := range c.contacts {
		contact := &c.contacts[k]
		p.Residual[contact.Particle] += s.step * dot(&contact.Gradient, xyz(&p.predicted[contact.Particle]))
	}
}
