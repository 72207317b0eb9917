package matter

import (
	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/simd"
)

const (
	// Inside a solid, elasticity resists compression, and pressure would only fight it. A
	// grain packed beyond interiorPacking is shown to the solver at restingDensity, so it
	// has no pressure until it is crushed. A paste keeps its pressure, and so its volume.
	interiorPacking, restingDensity, pasteSoftness = 0.92, 0.75, 0.8

	// Grains, and liquid that they enclose, may be squeezed with no way out, and a solver
	// that insisted would raise their pressure without end. So their constraint gives a
	// little, and their compression is undone at no more than a set rate.
	compliance = 0.02 // of the compression that their pressure would undo in one iteration
	// enclosure is the number density of solid neighbours from which liquid counts as enclosed.
	enclosure = 0.2
)

func (g *grain) hiddenDensity() float32 {
	if g.Softness > pasteSoftness || g.Packing < interiorPacking {
		return 0
	}
	return g.Packing - restingDensity
}

// Survey implements fluid.Solids.
func (s *System) Survey(chunk int, push []vec4, smoothing float32) {
	c, l := &s.chunks[chunk], s.liquid
	if c.solids == 0 {
		return
	}
	padded := (l.Count() + simd.Lanes - 1) &^ (simd.Lanes - 1)
	s.kernels.unsmooth(l.Table(chunk), push, l.Position[:padded], s.marked, s.yielding, 1/l.Support, smoothing)
	first, end := s.span(chunk)
	copy(c.density[:], l.Density.Values[first:end])
	enclosed, densest := enclosure/l.KernelScale(), 1+s.Recovery*s.step
	if l.Solver == fluid.WCSPH {
		densest = Never // there, compression is the pressure
	}
	for i := first; i < end; i++ {
		n := &l.Density.Values[i]
		if slot := s.slot.Values[i]; slot > 0 {
			*n -= s.grains[int(slot)-1].hiddenDensity()
		} else if s.yielding[i] < enclosed {
			s.yielding[i] = 0
			continue
		}
		if s.yielding[i] = compliance; *n > densest {
			*n = densest
		}
	}
}

// Begin implements fluid.Coupler. Tait's equation gives by itself.
func (s *System) Begin(solve *fluid.Solve) bool {
	if s.liquid.Solids == nil || s.liquid.Solver == fluid.WCSPH {
		return false
	}
	if s.stepper.solve = solve; solve.Fresh {
		s.each(s.liquid.Chunks(), (*System).limitPinnedGains)
	}
	return true
}

// limitPinnedGains gives a pinned grain no more than the gain of a free one in bulk. Its
// own grows without bound as its last free neighbour leaves, which it would then fling.
func (s *System) limitPinnedGains(chunk int) {
	if s.chunks[chunk].solids == 0 {
		return
	}
	l, gain, speed := s.liquid, s.stepper.solve.Gain, s.spacing/s.step
	first, end := s.span(chunk)
	for i := first; i < end; i++ {
		if l.Position[i][3] == 0 {
			gain[i] = min(gain[i], s.Materials[l.Tag[i].Material].Density*speed*speed)
		}
	}
}

// Yield implements fluid.Coupler.
func (s *System) Yield(*fluid.Solve) { s.each(s.liquid.Chunks(), (*System).yieldChunk) }

// Relax implements fluid.Coupler.
func (*System) Relax(*fluid.Solve) {}

func (s *System) yieldChunk(chunk int) {
	if s.chunks[chunk].solids == 0 {
		return
	}
	first, end := s.span(chunk)
	solve := s.stepper.solve
	for i := first; i < end; i++ {
		if p := solve.Trial[i]; p > 0 {
			solve.Residual[i] -= s.yielding[i] * p / (solve.Gain[i] + tiny)
		}
	}
}

// restoreChunk gives the solids their true densities back, and lists their contacts.
func (s *System) restoreChunk(chunk int) {
	c := &s.chunks[chunk]
	if c.touching = c.touching[:0]; c.solids == 0 {
		return
	}
	first, end := s.span(chunk)
	copy(s.liquid.Density.Values[first:end], c.density[:])
	contacts := s.liquid.Contacts(chunk)
	if cap(c.touching) < len(contacts) {
		c.touching = make([]int32, 0, 2*cap(contacts))
	}
	for k := range contacts {
		contact := &contacts[k]
		if i := contact.Particle; contact.Body >= 0 && s.slot.Values[i] > 0 && contact.Distance < 1.1*s.spacing && s.liquid.Position[i][3] > 0 {
			c.touching = append(c.touching, int32(k))
		}
	}
}
