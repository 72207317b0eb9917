// Package rigid moves rigid bodies that collide and are joined.
//
// A step is Prepare, any number of shared solves, and Advance. In a shared
// solve the liquid's pressure iteration and the constraints are swept together.
// Advance holds the constraints in substeps, as soft constraints with warm
// starts. Every tolerance is a fraction of the size of the bodies concerned.
package rigid

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/state"
)

// A step is chosen to turn a body by usualTurn radians at most, and is too long if it turns it by wildTurn more.
const usualTurn, wildTurn = 0.2, 1

// World is a set of bodies and joints. Make one with NewWorld.
type World struct {
	Bodies  []*Body
	Joints  []*Joint
	Gravity r3.Vec

	ground Body // the other end of joints to the world
	hulls  map[hullKey]*hull
	spring spring

	manifolds, oldManifolds []manifold
	contacts, oldContacts   []contact
	finder                  finder

	dt         float64
	rows       []contactRows // by contact
	joints     []*Joint      // those that hold in this step
	sharedPass pass
	sharing    constraints
	all        constraints
	assembly   []*Body
}

type hullKey struct {
	shape        string
	thin, lining bool
}

// NewWorld returns a world with nothing in it.
func NewWorld(gravity r3.Vec) *World {
	w := &World{Gravity: gravity, hulls: map[hullKey]*hull{}}
	w.ground.Rotation, w.ground.index = r3.Rotation{Real: 1}, -1
	w.ground.place()
	return w
}

// Add puts a body in the world.
func (w *World) Add(def Definition) *Body {
	b := &Body{Def: def, index: len(w.Bodies)}
	b.Centre, b.Rotation = def.Start.ToWorld(def.Moments.Centroid), def.Start.Rotation
	if def.Motion != Fixed {
		b.Velocity = def.Velocity
	}
	b.SetDensity(def.Density)
	for _, v := range def.Shape.Mesh().Vertices {
		b.reach = max(b.reach, geom.Length(r3.Sub(v, def.Moments.Centroid)))
	}
	b.hull = w.hull(def, false)
	if def.Container && !def.Thin {
		b.lining = w.hull(def, true)
	}
	for _, other := range w.Bodies {
		enclose(b, other)
		enclose(other, b)
	}
	w.Bodies = append(w.Bodies, b)
	w.reserve()
	return b
}

// enclose notes whether a body starts inside a container.
func enclose(container, b *Body) {
	if container.lining == nil || b.lining != nil && b.reach >= container.reach {
		return
	}
	if room, _ := container.Distance(b.Centre); room >= 0 {
		b.holders = append(b.holders, int32(container.index))
	}
}

// Truncate removes the bodies that were added after the first count, which must have no joints.
func (w *World) Truncate(count int) {
	w.Bodies = w.Bodies[:count]
	w.manifolds, w.contacts = w.manifolds[:0], w.contacts[:0]
	w.Release()
}

func (w *World) hull(def Definition, lining bool) *hull {
	key := hullKey{def.Shape.Key(), def.Thin, lining}
	if w.hulls[key] == nil {
		w.hulls[key] = newHull(def.Shape, def.Thin, lining)
	}
	return w.hulls[key]
}

// reserve makes room for a heap of bodies, so that steps seldom have to.
func (w *World) reserve() {
	const pairsPerBody, contactsPerBody, touches = 8, 12, 512
	if n := len(w.Bodies); cap(w.rows) < contactsPerBody*n {
		n *= 2
		w.rows = make([]contactRows, 0, contactsPerBody*n)
		w.contacts, w.oldContacts = append(make([]contact, 0, contactsPerBody*n), w.contacts...), make([]contact, 0, contactsPerBody*n)
		w.manifolds, w.oldManifolds = append(make([]manifold, 0, pairsPerBody*n), w.manifolds...), make([]manifold, 0, pairsPerBody*n)
		w.all.contacts, w.sharing.contacts = make([]int32, 0, contactsPerBody*n), make([]int32, 0, contactsPerBody*n)
		w.finder.touches = make([]touch, 0, touches)
	}
}

// StepLimit is the longest step in which no body that is not a ball turns too
// far for its contacts and joints to be taken as straight.
func (w *World) StepLimit() float64 {
	limit := math.Inf(1)
	for _, b := range w.Bodies {
		if spin := geom.Length(b.Velocity.Angular()); spin*limit > usualTurn && b.turnMatters() {
			limit = usualTurn / spin
		}
	}
	return limit
}

// Flung returns a free body whose velocity the last step has changed by so much that
// it went farther than it had reckoned with, by a distance or by a wild turn.
func (w *World) Flung(distance float64) *Body {
	for _, b := range w.Bodies {
		change := b.Velocity
		change.AddScaled(-1, &b.began)
		if b.Free() && (geom.Length(change.Linear())*w.dt > distance || b.turnMatters() && geom.Length(change.Angular())*w.dt > wildTurn) {
			return b
		}
	}
	return nil
}

// Prepare finds the contacts of a step and sets up its constraints.
func (w *World) Prepare(dt float64) {
	w.dt = dt
	for _, b := range w.Bodies {
		b.constrained, b.advanced, b.moved, b.push = false, false, Vec6{}, Vec6{}
		if spin := b.Velocity.Angular(); b.Free() && spin != (r3.Vec{}) {
			b.Velocity = Join(b.Velocity.Linear(), b.axes.times(precess(&b.inertia, b.axes.transposedTimes(spin), dt)))
		}
		b.began = b.Velocity
	}
	w.collide(dt)
	w.buildContactRows()
	w.joints = w.joints[:0]
	for _, j := range w.Joints {
		if !j.Broken() && (j.Def.A.Free() || j.Def.B.Free()) {
			j.build(dt)
			w.joints = append(w.joints, j)
		}
	}
	if w.spring.active() {
		w.buildSpring()
	}
}

// TypicalGravity sets the time scale of contacts, also where there is no weight.
func (w *World) TypicalGravity() float64 { return max(geom.Length(w.Gravity), 9.81) }

// VisitState lists all that the next step depends on.
func (w *World) VisitState(c *state.Codec) {
	for _, b := range w.Bodies {
		state.Value(c, "rigid.body", &b.Kinematics)
		state.Slice(c, "rigid.holders", &b.holders)
	}
	for _, j := range w.Joints {
		state.Value(c, "rigid.joint", &j.state)
	}
	state.Slice(c, "rigid.manifolds", &w.manifolds)
	state.Slice(c, "rigid.contacts", &w.contacts)
	state.Value(c, "rigid.spring", &w.spring.state)
	if !c.Reading() {
		return
	}
	for _, b := range w.Bodies {
		b.place()
	}
	sound := w.spring.state.Body >= 0 && w.spring.state.Body <= int64(len(w.Bodies))
	for _, m := range w.manifolds {
		sound = sound && m.First >= 0 && m.First <= m.End && int(m.End) <= len(w.contacts)
	}
	if !sound {
		w.Truncate(len(w.Bodies))
		c.Fail(errors.New("the rigid bodies' contacts are damaged"))
	}
}
