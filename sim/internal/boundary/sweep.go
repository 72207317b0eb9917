package boundary

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// clearance, in gaps, is how close a particle may come to a wall. Pressure alone
// stops even a lone particle at 0.43, so the sweep acts only when that fails.
const clearance = 0.2

// Barrier is a shape that particles cannot cross.
type Barrier struct {
	Shape geom.Shape
	// Hollow shapes may have particles on either side, and keep them there.
	Hollow bool
	Gap    float64
}

// Sweep moves a particle from start towards goal, in the shape's frame, and
// slides it along the wall if it comes too close. No step is longer than the
// distance to the wall, so none can cross it, however thin it is.
func (b Barrier) Sweep(start, goal r3.Vec) (end r3.Vec, blocked bool) {
	const maxSteps = 64
	near, side := clearance*b.Gap, 1.0
	distance, away := b.Shape.Distance(start)
	switch {
	case distance < 0 && b.Hollow:
		distance, side = -distance, -1
	case distance <= 0: // a body has been put on top of it: ease it out, and let it slide
		along := r3.Sub(goal, start)
		return r3.Add(goal, r3.Scale(min(near-distance, b.Gap)-r3.Dot(along, away), away)), true
	}
	measure := func(p r3.Vec) (float64, r3.Vec) {
		distance, away := b.Shape.Distance(p)
		return side * distance, r3.Scale(side, away)
	}
	end = start
	rest := r3.Sub(goal, start)
	for range maxSteps {
		length, direction := geom.Direction(rest)
		if length <= distance-near {
			return r3.Add(end, rest), blocked
		}
		step := min(length, max(distance-near/2, distance/2))
		next := r3.Add(end, r3.Scale(step, direction))
		rest = r3.Scale(length-step, direction)
		reached, away := measure(next)
		if reached < near {
			blocked = true
			rest = r3.Sub(rest, r3.Scale(min(r3.Dot(rest, away), 0), away))
			next = r3.Add(next, r3.Scale(min(near-reached, reached), away))
			if reached, _ = measure(next); reached < min(near/2, distance) { // wedged
				return end, blocked
			}
		}
		if end, distance = next, reached; step == length {
			return end, blocked
		}
	}
	return end, true
}
