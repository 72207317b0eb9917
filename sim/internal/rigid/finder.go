package rigid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// level is the slope below which a rod counts as lying along a surface.
const level = 0.05

// touch is a place where a ball of one body is near the other's surface.
type touch struct {
	centre, normal r3.Vec // in the world; the normal points from the second body of the pair to the first
	radius, gap    float64
	swapped        bool // the ball is the second body's
}

// reading is the distance field at a point, in the frame of the field's body.
type reading struct {
	point, gradient r3.Vec
	distance        float64
	search          uint64
}

// finder reads one body's distance field along the other's hull.
type finder struct {
	touches   []touch
	margin    float64 // m; nearer than this is a touch
	clearance float64 // m; no part that is not a touch is nearer than this
	buried    bool    // some ball is so deep that the nearest way out is the wrong one
	rolling   bool    // some touch is on a rim, and so is not at a fixed point of its body

	hull     *hull
	field    *Body
	inside   bool // the hull is held in the field's body
	swapped  bool
	turn     mat3 // from the hull's frame to the field's
	shift    r3.Vec
	readings []reading // by ball
	search   uint64
}

func (f *finder) begin(margin float64) {
	f.touches, f.margin, f.clearance, f.buried, f.rolling = f.touches[:0], margin, math.Inf(1), false, false
}

// find adds the touches of one of the owner's hulls on the field's body.
func (f *finder) find(h *hull, owner, field *Body, inside, swapped bool) {
	f.hull, f.field, f.inside, f.swapped = h, field, inside, swapped
	for i, axis := range owner.axes {
		f.turn[i] = field.axes.transposedTimes(axis)
	}
	f.shift = field.toLocal(owner.origin)
	f.search++
	first := len(f.touches)
	if len(f.readings) < len(h.balls) {
		f.readings = slices.Grow(f.readings[:0], len(h.balls))[:len(h.balls)]
	}
	for i := int32(0); int(i) < len(h.nodes); {
		n := &h.nodes[i]
		if f.clear(f.read(f.place(n.centre)).distance - n.radius) {
			i = n.next
			continue
		}
		if n.leaf {
			f.tryFeatures(h.features[n.first:n.end])
		}
		i++
	}
	end := len(f.touches)
	for _, r := range h.rims {
		if f.tryRim(r) {
			// The rim's fixed balls would drag on the same plane like the corners of a polygon.
			normal := f.touches[len(f.touches)-1].normal
			kept := slices.DeleteFunc(f.touches[first:end], func(t touch) bool { return t.radius == r.ball && r3.Dot(t.normal, normal) > 0.999 })
			f.touches = slices.Delete(f.touches, first+len(kept), end)
			end = first + len(kept)
		}
	}
}

// clear tells whether a gap is too wide to matter in this step.
func (f *finder) clear(gap float64) bool {
	if gap <= f.margin {
		return false
	}
	if gap < f.clearance {
		f.clearance = gap
	}
	return true
}

func (f *finder) place(p r3.Vec) r3.Vec { return r3.Add(f.shift, f.turn.times(p)) }

func (f *finder) read(p r3.Vec) reading {
	distance, gradient := f.field.Def.Shape.Distance(p)
	if f.inside {
		distance, gradient = -distance, r3.Scale(-1, gradient)
	}
	return reading{p, gradient, distance, f.search}
}

func (f *finder) readBall(index int32) *reading {
	r := &f.readings[index]
	if r.search != f.search {
		*r = f.read(f.place(f.hull.balls[index].centre))
	}
	return r
}

func (f *finder) tryFeatures(features []feature) {
	for i := range features {
		feature := &features[i]
		radius := f.hull.balls[feature.from].radius
		switch {
		case feature.from == feature.to:
			f.tryBall(f.readBall(feature.from), radius, feature.normal)
		case !f.inside || len(f.field.lining.nodes) > 0: // in a convex room a rod's ends are nearest
			from, to := f.readBall(feature.from), f.readBall(feature.to)
			f.tryRod(from, to, min(radius, f.hull.balls[feature.to].radius), feature.normal, 5)
		}
	}
}

func (f *finder) tryBall(r *reading, radius float64, facing r3.Vec) {
	if f.clear(r.distance-radius) || !f.add(r, radius, facing) || !f.inside && f.field.hull.convex {
		return
	}
	// A field knows only the nearest wall. Backing away from it shows the others of a corner.
	probe, away := r.point, r.gradient
	for range 2 {
		probe = addScaled(probe, 2*f.margin+radius/2+max(radius-r.distance, 0), away)
		other := f.read(probe)
		if other.distance <= 0 || r3.Dot(other.gradient, away) > 0.95 || r3.Dot(other.gradient, r.gradient) > 0.95 {
			return
		}
		other.distance = max(other.distance+r3.Dot(other.gradient, r3.Sub(r.point, probe)), r.distance)
		other.point, away = r.point, other.gradient
		if !f.clear(other.distance - radius) {
			f.add(&other, radius, facing)
		}
	}
}

// tryRod looks between two points of a rod for where it crosses an edge. The
// distance along the rod has a kink there, near where its two tangents meet.
func (f *finder) tryRod(a, b *reading, radius float64, facing r3.Vec, tries int) {
	length, along := geom.Direction(r3.Sub(b.point, a.point))
	slopeA, slopeB := r3.Dot(a.gradient, along), r3.Dot(b.gradient, along)
	if slopeA > level || slopeB < -level || slopeB-slopeA < 2*level {
		return
	}
	t := clamp((a.distance-b.distance+slopeB*length)/(slopeB-slopeA), 0, length)
	if f.clear(min(a.distance+slopeA*t, b.distance+slopeB*(t-length)) - radius) {
		return
	}
	levelA, levelB := slopeA > -level, slopeB < level
	if levelA {
		t -= radius
	} else if levelB {
		t += radius
	}
	if t <= 0 || t >= length {
		return
	}
	middle := f.read(addScaled(a.point, t, along))
	switch slope := r3.Dot(middle.gradient, along); {
	case math.Abs(slope) <= level:
		if !f.clear(middle.distance-radius) && f.add(&middle, radius, facing) && !levelA && !levelB {
			// The rod may lie across a whole face, with an edge on either side.
			f.tryRod(a, &middle, radius, facing, 0)
			f.tryRod(&middle, b, radius, facing, 0)
		}
	case tries > 0 && slope < 0:
		f.tryRod(&middle, b, radius, facing, tries-1)
	case tries > 0:
		f.tryRod(a, &middle, radius, facing, tries-1)
	case !levelA && !levelB:
		// This blend of the two gradients is square to both the rod and the edge.
		size, normal := geom.Direction(addScaled(r3.Scale(slopeB, a.gradient), -slopeA, b.gradient))
		if middle.gradient = normal; size > level*level && !f.clear(middle.distance-radius) {
			f.add(&middle, radius, facing)
		}
	}
}

// tryRim adds the point of a rim that faces the surface, and tells whether the cylinder rolls on it.
func (f *finder) tryRim(r rim) bool {
	at := f.read(f.place(r3.Vec{Y: r.y}))
	if f.clear(at.distance - r.radius - r.ball) {
		return false
	}
	var outwards r3.Vec
	var tilt float64
	for range 2 {
		gradient := f.turn.transposedTimes(at.gradient)
		if tilt, outwards = geom.Direction(r3.Vec{X: -gradient.X, Z: -gradient.Z}); tilt < level {
			return false
		}
		at = f.read(f.place(addScaled(r3.Vec{Y: r.y}, r.radius, outwards)))
	}
	if !f.clear(at.distance-r.ball) && f.add(&at, r.ball, r3.Vec{X: outwards.X, Y: math.Copysign(1, r.y), Z: outwards.Z}) {
		f.rolling = true
		return tilt > 0.5
	}
	return false
}

// add records a touch, unless it would pull the ball's own body deeper in.
func (f *finder) add(r *reading, radius float64, facing r3.Vec) bool {
	if r.distance < radius && !f.inside && facing != (r3.Vec{}) {
		// Outside the field's body only a ball that has its back to it is wrong.
		limit := 0.5
		if r.distance < 0 {
			limit = -level
		}
		if r3.Dot(f.turn.times(facing), r.gradient) > limit {
			f.buried = f.buried || r.distance < 0
			return false
		}
	}
	normal := f.field.axes.times(r.gradient)
	if f.swapped {
		normal = r3.Scale(-1, normal)
	}
	f.touches = append(f.touches, touch{f.field.toWorld(r.point), normal, radius, r.distance - radius, f.swapped})
	return true
}
