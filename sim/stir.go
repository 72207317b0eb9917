package sim

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/simd"
	"github.com/slosh-sim/slosh/sim/internal/state"
)

// stirrer carries out Stir.
type stirrer struct {
	idlePart
	world    *World
	brush    brush
	velocity r3.Vec
	spans    []simd.Span
}

func (*stirrer) stage() string { return stageTaps }

func (s *stirrer) speed() float64 { return r3.Norm(s.velocity) }

func (s *stirrer) addForces(dt float64) {
	if s.brush.Radius == 0 {
		return
	}
	w := s.world
	// Firm enough to lift the liquid, at any scale.
	grip := -math.Expm1(-4 * dt / w.fallTime())
	target := geom.Narrow(s.velocity)
	for i := range w.particlesNear(s.brush.Point, s.brush.Radius, &s.spans) {
		if w.liquid.Tag[i].Flags&fluid.Solid != 0 {
			continue
		}
		share := float32(grip * (1 - r3.Norm2(r3.Sub(w.particleAt(i), s.brush.Point))/(s.brush.Radius*s.brush.Radius)))
		for axis, wanted := range target {
			w.liquid.Velocity[i][axis] += share * (wanted - w.liquid.Velocity[i][axis])
		}
	}
}

func (s *stirrer) apply(c Command) (handled bool, err error) {
	switch c.Kind {
	case Stir:
		s.brush, s.velocity = brush{c.Point, max(c.Radius, 0)}, c.Vector
	case Release:
		s.brush, s.velocity = brush{}, r3.Vec{}
	default:
		return false, nil
	}
	return true, nil
}

func (s *stirrer) visit(c *state.Codec) {
	state.Value(c, "stir.brush", &s.brush)
	state.Value(c, "stir.velocity", &s.velocity)
}
