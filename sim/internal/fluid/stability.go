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
// It leaves the squares in scalar.
func (s *System) findOwnSteps(c *chunk) {
	unit := s.SlopeUnit() * simd.SlopeSteps
	// A free surface has up to twice the diagonal of the bulk, and still takes its step.
	bulk := s.BulkStep() * s.BulkStep()
	s.Kernels.Gain(of(c, s.scalar), of(c, s.Position), of(c, s.Gradient), bulk*2*latticeSlopes*unit*unit*s.extremes.maxInverseMass())
	squares, shortest := s.scalar[c.first:c.end], bulk
	for k, n := range s.Density.Values[c.first:c.end] {
		square := squares[k]
		if n > 1.02 {
			square /= n * n * n * n
		}
		if square == 0 || square > bulk {
			square = bulk
		} else if square < shortest {
			shortest = square
		}
		squares[k] = square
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
	const courant = 0.5 // spacings that a wave of speed √(p/ρ) may cross
	var load float32
	for k := range s.chunks {
		load = max(load, s.chunks[k].load)
	}
	return courant * 2 * s.Radius / sqrt(load*s.Volume)
}

// measureLoad averages p/m over a sample of the chunk, which evens out the noise.
func (s *System) measureLoad(c *chunk) {
	const stride = 4
	c.load = 0
	for i := c.first; i < c.end; i += stride {
		c.load += s.Pressure.Values[i] * s.Position[i][3]
	}
	c.load *= stride / float32(ChunkSize)
}

// spreadCorrection gives the solvers the density to correct in this step. To undo
// a compression takes a speed that grows as the step shrinks, which would shrink
// the step again, without end. So after a sudden drop of the step only a part is
// undone, and never more than a crushed particle could leave at a modest speed.
func (s *System) spreadCorrection(c *chunk) {
	share, most := s.step/s.usualStep, max(suddenJump, 2*s.step/s.FallTime)
	density := of(c, s.pressure.density)
	copy(density, of(c, s.Density.Values))
	if s.Solver != WCSPH && (share < 1 || s.Kernels.SumAbove(density, 1+most) > 0) {
		for k, n := range density {
			density[k] = min(n, 1+share*min(n-1, most))
		}
	}
}

// rememberStep follows a longer step at once, and a shorter one slowly.
func (s *System) rememberStep() { s.usualStep = max(s.step, 0.98*s.usualStep) }
