package soft

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/rigid"
)

// standIn plays a rigid body through the substeps of one step, so that even a
// light one yields to the nodes that it meets. The body itself takes the sum of
// the impulses afterwards.
type standIn struct {
	body                     *rigid.Body
	velocity, shift, impulse rigid.Vec6
}

func newStandIn(body *rigid.Body) standIn { return standIn{body: body, velocity: body.Velocity} }

// drift leaves gravity out for a wet body, which has had it in the pressure solve.
func (s *standIn) drift(substep float64, gravity r3.Vec) {
	if s.body.Free() && !s.body.Wet {
		fall := rigid.Join(gravity, r3.Vec{})
		s.velocity.AddScaled(substep, &fall)
	}
	s.shift.AddScaled(substep, &s.velocity)
}

// push acts as if it had come before the substep's drift.
func (s *standIn) push(impulse, arm r3.Vec, substep float64) {
	if s.body.Free() {
		wrench := rigid.Along(impulse, arm)
		change := s.body.Mobility.Times(&wrench)
		s.impulse.AddScaled(1, &wrench)
		s.velocity.AddScaled(1, &change)
		s.shift.AddScaled(substep, &change)
	}
}

func (s *standIn) mobility(direction, arm r3.Vec) float64 {
	if !s.body.Free() {
		return 0
	}
	return s.body.InverseMassAt(r3.Add(s.body.Centre, arm), direction)
}

func (s *standIn) settle() { s.body.Owed.AddScaled(1, &s.impulse) }

// pointMotion is what a rigid velocity, or a small shift, comes to at the end of an arm.
func pointMotion(motion *rigid.Vec6, arm r3.Vec) r3.Vec {
	return r3.Add(motion.Linear(), r3.Cross(motion.Angular(), arm))
}
