package fluid

import (
	"math"

	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// soundCourant is how many spacings sound may cross in a step, inside the liquid.
// A lattice is stable up to 1.7; the rest is room for disorder and for impacts
// that begin during the step.
const soundCourant = 0.8

// BulkStep is WCSPH's stable step away from walls, in s.
func (s *System) BulkStep() float32 { return soundCourant * 2 * s.Radius / s.SoundSpeed }

// StableStep is the shortest of the particles' own steps at the last FindNeighbors, in s.
func (s *System) StableStep() float32 { return s.stableStep }

// findOwnSteps gives each particle the step that its own spring allows. Tait's
// equation stiffens with compression, and a wall is steeper than a neighbour, so a
// particle that hits one needs a step several times shorter than the bulk.
func (s *System) findOwnSteps(c *chunk) {
	unit := s.SlopeUnit() * simd.SlopeSteps
	// A free surface has up to twice the diagonal of the bulk, and still takes its step.
	bulk := s.BulkStep() * s.BulkStep()
	s.Kernels.Gain(of(c, s.ownSteps), of(c, s.Position), of(c, s.Gradient), bulk*2*latticeSlopes*unit*unit*s.extremes.maxInverseMass())
	squares := s.ownSteps[c.first:c.end]
	for k, n := range s.Density.Values[c.first:c.end] {
		square := squares[k]
		if n > 1.02 {
			square /= n * n * n * n
		}
		if square == 0 || square > bulk {
			square = bulk
		}
		squares[k] = square
	}
}

func (s *System) findShortest(c *chunk) {
	shortest := float32(math.MaxFloat32)
	for _, square := range s.ownSteps[c.first:c.end] {
		if square < shortest {
			shortest = square
		}
	}
	c.shortest = shortest
}

func (s *System) gatherOwnSteps() {
	s.stableStep = math.MaxFloat32
	if s.Solver == WCSPH {
		for k := range s.chunks {
			s.stableStep = min(s.stableStep, sqrt(s.chunks[k].shortest))
		}
	}
}

// LoadStep is the longest step at which the last solve's pressures are stable, in s.
// A solve treats the directions of its forces as fixed. Their turning is a spring
// as stiff as the pressure is high, which a deep or a light liquid makes too fast.
func (s *System) LoadStep() float32 {
	var load float32
	for k := range s.chunks {
		load = max(load, s.chunks[k].load)
	}
	return s.StepUnder(load * s.Volume)
}

// StepUnder is LoadStep for a given p/ρ.
func (s *System) StepUnder(load float32) float32 {
	const courant = 0.5 // spacings that a wave of speed √(p/ρ) may cross
	return courant * 2 * s.Radius / sqrt(load)
}

// measureLoad averages p/m over samples of a row or so of particles, which evens out the noise.
// Light ones weigh more, or heavy ones among them would hide their load.
func (s *System) measureLoad(c *chunk) {
	const group, stride = 128, 2
	c.load = 0
	for first := c.first; first < c.end; first += group {
		var sum, weights, samples float32
		for i := first; i < min(first+group, c.end); i += stride {
			light := s.Position[i][3] / s.extremes.maxInverseMass()
			sum, weights, samples = sum+s.Pressure.Values[i]*s.Position[i][3]*light, weights+light, samples+1
		}
		if weights > 0 {
			c.load = max(c.load, sum/weights*samples*stride/group)
		}
	}
}

// spreadCorrection gives the solvers the density to correct in this step. To undo
// a compression takes a speed that grows as the step shrinks, which would shrink
// the step again, without end. So after a sudden drop of the step only a part is
// undone, and never more than a crushed particle could leave at a modest speed.
// A drop that was made to lower the compression is bounded, and does not count.
func (s *System) spreadCorrection(c *chunk) {
	share, most := min(s.step/(s.usualStep*s.Slowing), 1), max(suddenJump, 2*s.step/s.FallTime)
	density := of(c, s.pressure.density)
	copy(density, of(c, s.Density.Values))
	if s.Solver != WCSPH && (share < 1 || s.Kernels.SumAbove(density, 1+most) > 0) {
		for k, n := range density {
			density[k] = min(n, 1+share*min(n-1, most))
		}
	}
}

// rememberStep follows a longer step at once, and a shorter one slowly.
func (s *System) rememberStep() { s.usualStep = max(s.step/s.Slowing, 0.98*s.usualStep) }
