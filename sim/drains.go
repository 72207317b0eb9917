package sim

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/state"
)

// drains removes liquid, in the scene's drains and where Drain points.
type drains struct {
	idlePart
	world  *World
	fixed  []drain
	brush  brush
	doomed []int32
}

type drain struct {
	shape  geom.Shape
	pose   geom.Pose
	bounds r3.Box
}

// brush is a ball that a command acts in; a Radius of 0 means none.
type brush struct {
	Point  r3.Vec
	Radius float64
}

func newDrains(w *World) (*drains, error) {
	d := &drains{world: w}
	for _, keys := range w.scene.Drains {
		solid, err := w.shapes.solid("drains."+keys.Name, keys.Shape)
		if err != nil {
			return nil, err
		}
		pose := poseOf(keys.Shape)
		d.fixed = append(d.fixed, drain{geom.Sampled(solid.shape, w.spacing()/2), pose, pose.Bounds(solid.shape.Bounds())})
	}
	return d, nil
}

func (*drains) stage() string { return stageTaps }

func (d *drains) begin(float64) {
	if len(d.fixed) == 0 && d.brush.Radius == 0 {
		return
	}
	w := d.world
	d.doomed = d.doomed[:0]
	for i, tag := range w.liquid.Tag {
		if tag.Flags&fluid.Solid == 0 && d.swallows(w.particleAt(i)) {
			d.doomed = append(d.doomed, int32(i))
		}
	}
	w.liquid.Remove(d.doomed)
}

func (d *drains) swallows(p r3.Vec) bool {
	for k := range d.fixed {
		if f := &d.fixed[k]; geom.Overlap(f.bounds, r3.Box{Min: p, Max: p}) {
			if distance, _ := f.shape.Distance(f.pose.ToLocal(p)); distance < 0 {
				return true
			}
		}
	}
	return r3.Norm2(r3.Sub(p, d.brush.Point)) < d.brush.Radius*d.brush.Radius
}

func (d *drains) apply(c Command) (handled bool, err error) {
	switch c.Kind {
	case Drain:
		d.brush = brush{c.Point, max(c.Radius, 0)}
	case Release:
		d.brush = brush{}
	default:
		return false, nil
	}
	return true, nil
}

func (d *drains) visit(c *state.Codec) { state.Value(c, "drains.brush", &d.brush) }
