package scene

import "gonum.org/v1/gonum/spatial/r3"

// Camera is where pictures are taken from.
type Camera struct {
	Position *r3.Vec `key:"position" unit:"m" auto:"sees the whole scene" range:"-1e6,1e6" slider:"-5,5" doc:"Where the eye is."`
	Target   *r3.Vec `key:"target" unit:"m" auto:"the scene's centre" range:"-1e6,1e6" slider:"-5,5" doc:"What it looks at."`
}

func (c *Camera) check(*Scene) *Error {
	if c.Position != nil && c.Target != nil && *c.Position == *c.Target {
		return invalid("target", "is the camera's own position", "move one of the two")
	}
	return nil
}
