package soft

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/rigid"
)

// tether pins a node to a point of a rigid body.
type tether struct {
	node  int32
	local r3.Vec // in the body's frame

	standIn int
	arm     r3.Vec
	start   r3.Vec // where the node began the step
	slack   r3.Vec // from there to the point
}

// Tether pins a node to a rigid body, where it is now.
func (w *World) Tether(node int, body *rigid.Body) {
	if w.tied[node] == nil {
		n := &w.System.Nodes[node]
		w.tied[node], n.Velocity = body, n.Free(body.VelocityAt(n.Position))
		w.tethers = append(w.tethers, tether{node: int32(node), local: body.Pose().ToLocal(n.Position)})
	}
}

// tighten readies a body's tethers for a step, and tells whether it has any.
func (w *World) tighten(body *rigid.Body) (found bool) {
	for i := range w.tethers {
		if t := &w.tethers[i]; w.tied[t.node] == body {
			point := body.Pose().ToWorld(t.local)
			t.standIn, t.start, found = len(w.standIns), w.System.Nodes[t.node].Position, true
			t.arm, t.slack = r3.Sub(point, body.Centre), r3.Sub(point, t.start)
		}
	}
	return found
}

// hold brings a node back to its point. Slack, which is left where the body
// went otherwise than its stand-in, is taken up gently.
func (w *World) hold(t *tether, substep, progress float64) {
	n, s := &w.System.Nodes[t.node], &w.standIns[t.standIn]
	target := r3.Add(r3.Add(t.start, r3.Scale(overlapShare*progress, t.slack)), pointMotion(&s.shift, t.arm))
	distance, direction := geom.Direction(r3.Sub(target, n.Position))
	if mobility := r3.Dot(direction, n.Response(direction)) + s.mobility(direction, t.arm); mobility > 0 {
		impulse := r3.Scale(distance/(substep*mobility), direction)
		w.System.Push(t.node, impulse)
		s.push(r3.Scale(-1, impulse), t.arm, substep)
	}
}
