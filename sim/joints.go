package sim

import (
	"cmp"
	"math"

	"github.com/slosh-sim/slosh/sim/internal/rigid"
	"github.com/slosh-sim/slosh/sim/scene"
)

func (p *bodies) addJoint(keys *scene.Joint) {
	first := p.named(keys.Bodies[0])
	def := rigid.JointDefinition{A: first.Body, Anchor: *cmp.Or(keys.Position, &first.keys.Position), Axis: keys.Axis}
	if len(keys.Bodies) == 2 {
		def.B = p.named(keys.Bodies[1]).Body
	}
	unit := math.Pi / 180
	switch keys.Kind {
	case "ball":
		def.Kind = rigid.Ball
	case "hinge":
		def.Kind = rigid.Hinge
	case "slider":
		def.Kind, unit = rigid.Slider, 1
	case "fixed":
		def.Kind = rigid.Weld
	}
	if def.Limited = len(keys.Limits) == 2; def.Limited {
		def.Lower, def.Upper = unit*keys.Limits[0], unit*keys.Limits[1]
	}
	if def.Kind == rigid.Ball {
		def.Upper = max(def.Upper, -def.Lower)
	}
	p.dynamics.AddJoint(def)
}

// tuneJoint reads the live keys.
func tuneJoint(def *rigid.JointDefinition, keys *scene.Joint) {
	def.MotorSpeed, def.MotorForce = keys.MotorSpeed, 0
	if keys.MotorForce != nil {
		def.MotorForce = *keys.MotorForce
	} else if keys.MotorSpeed != 0 {
		def.MotorForce = math.Inf(1)
	}
	def.BreakForce, def.BreakTorque = keys.BreakForce, keys.BreakTorque
}

// releaseJoints lets go of the scene's joints whose time has come.
func (p *bodies) releaseJoints(time float64) {
	for i := range p.world.scene.Joints {
		if release := p.world.scene.Joints[i].ReleaseTime; release != nil && time >= *release {
			p.dynamics.Joints[i].Break()
		}
	}
}
