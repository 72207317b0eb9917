package rigid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

const (
	// springSag is how far the spring stretches under the weight it is made for, over its length scale.
	springSag = 0.12
	// springStretch is the stretch beyond which it pulls no harder, over its length scale.
	springStretch = 1.5
	springDamping = 0.9 // of critical
)

// spring pulls a point of a body towards the pointer. It is solved implicitly,
// so it is stable on a body of any mass.
type spring struct {
	state springState
	block block
}

type springState struct {
	Body          int64 // its index plus one; zero if nothing is held
	Point, Target r3.Vec
	Length        float64 // m
	Medium        float64 // kg/m³
	Forces        [8]float64
}

// Grab ties a spring from the target to a point in a free body's own frame. It
// is made stiff enough to carry the body and all that is joined to it, or to
// hold them under a liquid of the given density, with a stretch that is small
// against the given length.
func (w *World) Grab(b *Body, point, target r3.Vec, length, liquidDensity float64) {
	w.spring.state = springState{Body: int64(b.index) + 1, Point: point, Target: target, Length: length, Medium: liquidDensity}
}

// Drag moves the spring's free end.
func (w *World) Drag(target r3.Vec) { w.spring.state.Target = target }

// Release lets go. The body keeps its velocity.
func (w *World) Release() { w.spring.state = springState{} }

func (s *spring) active() bool { return s.state.Body > 0 }

func (w *World) buildSpring() {
	s := &w.spring
	b := w.Bodies[s.state.Body-1]
	k := &s.block
	k.a, k.b, k.count, b.constrained = b, &w.ground, 0, true
	mass := w.load(b, s.state.Medium)
	frequency := math.Sqrt(w.TypicalGravity() / (springSag * s.state.Length))
	stiffness, damping := mass*frequency*frequency, 2*springDamping*mass*frequency
	point := b.toWorld(s.state.Point)
	stretch, direction := geom.Direction(r3.Sub(point, s.state.Target))
	stretch = min(stretch, springStretch*s.state.Length)
	for _, axis := range unitAxes {
		k.addSpring(Along(axis, r3.Sub(point, b.Centre)), Vec6{}, stretch*r3.Dot(direction, axis), stiffness, damping)
	}
	// A little drag on the spin, as fingers give, stops a held body from whirling.
	for _, axis := range unitAxes {
		k.addSpring(about(axis), Vec6{}, 0, 0, 0.05*damping*b.reach*b.reach)
	}
}

// load is the mass of a body and all that is joined to it, with the liquid that they could displace.
func (w *World) load(first *Body, liquidDensity float64) float64 {
	var mass float64
	w.assembly = append(w.assembly[:0], first)
	for i := 0; i < len(w.assembly); i++ {
		b := w.assembly[i]
		// A hull displaces far more than its own volume: count a share of the box round it.
		size := b.Def.Shape.Bounds().Size()
		mass += b.Mass() + liquidDensity*max(b.Def.Moments.Volume, size.X*size.Y*size.Z/3)
		for _, j := range b.joined {
			for _, other := range [2]*Body{j.Def.A, j.Def.B} {
				if !j.Broken() && other.Free() && !slices.Contains(w.assembly, other) {
					w.assembly = append(w.assembly, other)
				}
			}
		}
	}
	return mass
}
