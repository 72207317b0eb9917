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
