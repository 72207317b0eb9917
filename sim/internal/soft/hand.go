package soft

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/state"
)

const (
	// gripRadius, in elements, spreads the pull so that it draws out no spike.
	gripRadius = 1.6
	// handRate is the spring's natural frequency with the whole body hung on it.
	handRate = 40 // rad/s
	// handSpeed, in the body's diagonals a second, is the fastest that the spring's end moves.
	handSpeed = 12
	// The pull is no more than gives the whole body handAcceleration, or than
	// stresses the grip by gripStress times the modulus: the hand slips first.
	handAcceleration = 200 // m/s²
	gripStress       = 0.8
)

// hand is a damped spring from the pointer to a few nodes.
type hand struct {
	spring
	nodes []int32
}

type spring struct {
	Body        int64
	Offset      r3.Vec // from the pointer to the grip, as it was taken
	Target, End r3.Vec // the end follows the target at a finite speed
}

// Grab takes hold of a body around a node, with the pointer at a point.
func (w *World) Grab(body int, node int32, pointer r3.Vec) {
	b := w.Bodies[body]
	w.Release()
	for i, p := range b.Rest.Nodes {
		near := geom.Length(r3.Sub(p, b.Rest.Nodes[int(node)-b.First])) < gripRadius*b.Element
		if near && w.System.Nodes[b.First+i].Mobility != (r3.Vec{}) {
			w.hand.nodes = append(w.hand.nodes, int32(b.First+i))
		}
	}
	if len(w.hand.nodes) > 0 {
		_, centre, _ := w.grip()
		w.hand.spring = spring{Body: int64(body), Offset: r3.Sub(centre, pointer), Target: centre, End: centre}
	}
}

// Drag moves the pointer.
func (w *World) Drag(pointer r3.Vec) { w.hand.Target = r3.Add(pointer, w.hand.Offset) }

// Release lets go.
func (w *World) Release() { w.hand = hand{nodes: w.hand.nodes[:0]} }

func (w *World) grip() (mass float64, centre, velocity r3.Vec) {
	for _, node := range w.hand.nodes {
		n, m := &w.System.Nodes[node], w.System.Masses[node]
		mass, centre, velocity = mass+m, r3.Add(centre, r3.Scale(m, n.Position)), r3.Add(velocity, r3.Scale(m, n.Velocity))
	}
	return mass, r3.Scale(1/mass, centre), r3.Scale(1/mass, velocity)
}

func (w *World) moveHand() {
	if h := &w.hand; len(h.nodes) > 0 {
		distance, direction := geom.Direction(r3.Sub(h.Target, h.End))
		h.End = r3.Add(h.End, r3.Scale(min(distance, handSpeed*w.Bodies[h.Body].diagonal*w.dt), direction))
	}
}

// pull integrates the spring implicitly, so that no stiffness can upset it.
func (w *World) pull(substep float64) {
	if len(w.hand.nodes) == 0 {
		return
	}
	b := w.Bodies[w.hand.Body]
	mass, centre, velocity := w.grip()
	stiffness, damping := b.Motion.Mass*handRate*handRate, 2*b.Motion.Mass*handRate
	force, direction := geom.Direction(r3.Sub(r3.Scale(stiffness, r3.Sub(w.hand.End, centre)), r3.Scale(damping, velocity)))
	force /= 1 + substep*(damping+substep*stiffness)/mass
	section := math.Pow(mass/b.Material.Density, 2.0/3)
	force = min(force, handAcceleration*b.Motion.Mass, gripStress*b.Material.Young*section)
	for _, node := range w.hand.nodes {
		w.System.Push(node, r3.Scale(force*substep*w.System.Masses[node]/mass, direction))
	}
}

func (w *World) visitHand(c *state.Codec) {
	state.Value(c, "soft.spring", &w.hand.spring)
	state.Slice(c, "soft.grip", &w.hand.nodes)
	if c.Reading() && (uint64(w.hand.Body) >= uint64(len(w.Bodies)) ||
		slices.ContainsFunc(w.hand.nodes, func(node int32) bool { return uint(node) >= uint(len(w.System.Nodes)) })) {
		w.Release()
		c.Fail(errors.New("the state holds a soft body that this world does not have"))
	}
}
