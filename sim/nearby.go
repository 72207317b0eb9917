package sim

import (
	"iter"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/simd"
)

func (w *World) particleAt(i int) r3.Vec { return geom.Widen4(&w.liquid.Position[i]) }

func (w *World) velocityAt(i int) r3.Vec { return geom.Widen4(&w.liquid.Velocity[i]) }

// particlesAround yields the particles in a box, and some others. It is exact
// between a step's sort and its move. spans is scratch space.
func (w *World) particlesAround(box r3.Box, spans *[]simd.Span) iter.Seq[int] {
	return func(yield func(int) bool) {
		*spans = w.liquid.Within(geom.Narrow(box.Min), geom.Narrow(box.Max), (*spans)[:0])
		for _, span := range *spans {
			for i := int(span.First); i < int(span.End); i++ {
				if !yield(i) {
					return
				}
			}
		}
	}
}

// particlesNear is particlesAround for a ball, and yields no others.
func (w *World) particlesNear(centre r3.Vec, radius float64, spans *[]simd.Span) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range w.particlesAround(geom.Grow(r3.Box{Min: centre, Max: centre}, radius), spans) {
			if r3.Norm2(r3.Sub(w.particleAt(i), centre)) < radius*radius && !yield(i) {
				return
			}
		}
	}
}
