package scene

import "gonum.org/v1/gonum/spatial/r3"

// Joint links two bodies, or one body and the world.
type Joint struct {
	Name     string   `key:"name" auto:"numbered" doc:"What it is called."`
	Kind     string   `key:"kind" choices:"ball,hinge,slider,fixed" is:"required" doc:"Which motion it leaves free."`
	Bodies   []string `key:"bodies" refers:"bodies" is:"required" doc:"Two names, or one for a joint to the world."`
	Position r3.Vec   `key:"position" unit:"m" range:"-1e5,1e5" slider:"-2,2" doc:"Where it is at the start."`
	Axis     r3.Vec   `key:"axis" default:"0,0,1" slider:"-1,1" doc:"What a hinge turns about, or a slider moves along."`
}

func (j *Joint) check(*Scene) *Error {
	switch {
	case len(j.Bodies) > 2 || len(j.Bodies) == 2 && j.Bodies[0] == j.Bodies[1]:
		return invalid("bodies", "a joint links two different bodies", "give two names, or one for a joint to the world")
	case j.Axis == r3.Vec{}:
		return invalid("axis", "is zero", "give a direction, as in [0, 0, 1]")
	}
	return nil
}
