package rigid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// JointKind says which motions a joint allows.
type JointKind int

const (
	// Ball allows any turn about the anchor.
	Ball JointKind = iota
	// Hinge allows turning about the axis.
	Hinge
	// Slider allows moving along the axis.
	Slider
	// Weld allows nothing.
	Weld
)

// JointDefinition describes a joint as the bodies stand at the start. Angles,
// offsets and speeds are those of A against B, in rad or m.
type JointDefinition struct {
	Kind         JointKind
	A, B         *Body // B is nil for a joint to the world
	Anchor, Axis r3.Vec
	Limited      bool
	Lower, Upper float64 // a ball joint may turn by Upper, about any axis
	MotorSpeed   float64
	MotorForce   float64 // N or N m; zero for no motor
	BreakForce   float64 // N; zero for never
	BreakTorque  float64 // N m; zero for never
	// Stiffness and Damping draw a ball joint or a hinge back to where it started.
	Stiffness, Damping float64 // N m/rad, N m s/rad
}

// Joint ties two bodies together. They do not collide while it holds.
type Joint struct {
	Def   JointDefinition
	state jointState
	block block

	anchorA, anchorB r3.Vec // in each body's frame
	frame            mat3   // in B's frame; the axis comes first
	rest             r3.Rotation
}

type jointState struct {
	Forces   [8]float64 // by row
	Position float64    // rad or m; a hinge counts whole turns
	Broken   int64
}

// AddJoint joins two bodies where they now stand.
func (w *World) AddJoint(def JointDefinition) *Joint {
	if def.B == nil {
		def.B = &w.ground
	}
	a, b := def.A, def.B
	_, axis := geom.Direction(b.axes.transposedTimes(def.Axis))
	first, second := perpendiculars(axis)
	j := &Joint{
		Def: def, block: block{a: a, b: b},
		anchorA: a.toLocal(def.Anchor), anchorB: b.toLocal(def.Anchor),
		frame: mat3{axis, first, second}, rest: Compose(a.Rotation, undo(b.Rotation)),
	}
	a.joined, b.joined = append(a.joined, j), append(b.joined, j)
	w.Joints = append(w.Joints, j)
	return j
}

// Break lets go for good.
func (j *Joint) Break() { j.state.Broken = 1 }

// Broken tells whether the joint has let go.
func (j *Joint) Broken() bool { return j.state.Broken != 0 }

// Position is a hinge's angle or a slider's offset at the start of the last step.
func (j *Joint) Position() float64 { return j.state.Position }

func (b *Body) joinedTo(other *Body) bool {
	for _, j := range b.joined {
		if !j.Broken() && (j.Def.A == other || j.Def.B == other) {
			return true
		}
	}
	return false
}

// build sets the joint's rows for a step.
func (j *Joint) build(dt float64) {
	k, a, b := &j.block, j.Def.A, j.Def.B
	k.count, k.hasStop, k.motorForce = 0, false, 0
	a.constrained, b.constrained = true, true
	anchor := a.toWorld(j.anchorA)
	offset := r3.Sub(anchor, b.toWorld(j.anchorB))
	armA, armB := r3.Sub(anchor, a.Centre), r3.Sub(anchor, b.Centre)
	frame := mat3{b.axes.times(j.frame[0]), b.axes.times(j.frame[1]), b.axes.times(j.frame[2])}
	turn := turnBetween(Compose(j.rest, b.Rotation), a.Rotation)

	// Anchors move on arcs. Aiming along the chord, not the tangent, keeps a pendulum's energy.
	curve := r3.Scale(dt/2, r3.Sub(centripetal(a, armA), centripetal(b, armB)))
	for i, axis := range frame {
		if i > 0 || j.Def.Kind != Slider {
			k.add(Along(axis, armA), Along(r3.Scale(-1, axis), armB), r3.Dot(offset, axis)).drift = r3.Dot(curve, axis)
		}
	}
	switch j.Def.Kind {
	case Ball:
		for _, axis := range frame {
			j.addTone(axis, r3.Dot(turn, axis))
		}
		angle, axis := geom.Direction(turn)
		j.state.Position = angle
		j.addFreedom(about(axis), about(r3.Scale(-1, axis)), math.Inf(-1), dt)
	case Hinge:
		tilt := r3.Cross(frame[0], a.axes.times(undo(j.rest).Rotate(j.frame[0])))
		j.lockTurns(frame[1:], tilt)
		j.state.Position += math.Remainder(r3.Dot(turn, frame[0])-j.state.Position, 2*math.Pi)
		j.addTone(frame[0], j.state.Position)
		j.addFreedom(about(frame[0]), about(r3.Scale(-1, frame[0])), j.Def.Lower, dt)
	case Slider:
		j.lockTurns(frame[:], turn)
		j.state.Position = r3.Dot(offset, frame[0])
		j.addFreedom(Along(frame[0], armA), Along(r3.Scale(-1, frame[0]), armB), j.Def.Lower, dt)
	case Weld:
		j.lockTurns(frame[:], turn)
	}
}

func about(axis r3.Vec) Vec6 { return Join(r3.Vec{}, axis) }

func centripetal(b *Body, arm r3.Vec) r3.Vec {
	spin := b.Velocity.Angular()
	return r3.Cross(spin, r3.Cross(spin, arm))
}

func (j *Joint) lockTurns(axes []r3.Vec, turn r3.Vec) {
	for _, axis := range axes {
		j.block.add(about(axis), about(r3.Scale(-1, axis)), r3.Dot(turn, axis))
	}
}

func (j *Joint) addTone(axis r3.Vec, angle float64) {
	if j.Def.Damping > 0 {
		j.block.addSpring(about(axis), about(r3.Scale(-1, axis)), angle, j.Def.Stiffness, j.Def.Damping)
	}
}

// addFreedom puts the motor and the nearer stop on the motion that the joint allows.
func (j *Joint) addFreedom(jacobianA, jacobianB Vec6, lower, dt float64) {
	k, position := &j.block, j.state.Position
	if j.Def.Kind != Ball {
		k.motorForce = j.Def.MotorForce
		k.rows[motorRow].set(jacobianA, jacobianB, 0)
		k.rows[motorRow].drift = -j.Def.MotorSpeed
		if j.Def.Limited { // a strong motor would force the stop
			k.rows[motorRow].drift = -clamp(j.Def.MotorSpeed, min(lower-position, 0)/dt, max(j.Def.Upper-position, 0)/dt)
		}
	}
	k.hasStop = j.Def.Limited
	if position-lower < j.Def.Upper-position {
		k.rows[stopRow].set(jacobianA, jacobianB, position-lower)
		return
	}
	for i := range jacobianA {
		jacobianA[i], jacobianB[i] = -jacobianA[i], -jacobianB[i]
	}
	k.rows[stopRow].set(jacobianA, jacobianB, j.Def.Upper-position)
}

// breakIfOverloaded compares the force and the torque about the anchor with what the joint can bear.
func (j *Joint) breakIfOverloaded() {
	if j.Def.BreakForce == 0 && j.Def.BreakTorque == 0 {
		return
	}
	var load Vec6
	for i, force := range j.state.Forces {
		load.AddScaled(force, &j.block.rows[i].jacobianA)
	}
	a := j.Def.A
	torque := r3.Sub(load.Angular(), r3.Cross(r3.Sub(a.toWorld(j.anchorA), a.Centre), load.Linear()))
	if j.Def.BreakForce > 0 && geom.Length(load.Linear()) > j.Def.BreakForce || j.Def.BreakTorque > 0 && geom.Length(torque) > j.Def.BreakTorque {
		j.Break()
	}
}
