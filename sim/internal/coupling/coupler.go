// Package coupling puts free rigid bodies inside the liquid's pressure iteration.
//
// With forces applied only after the solve, a body lighter than the liquid that
// it moves overshoots, further at every step. Here each Jacobi update of the
// pressures is solved together with the body's answer to it. With U the
// contacts' gradients and D⁻¹ their gains, that is one system per body,
//
//	(M + UᵀD⁻¹U)·y = the momentum that the body has been given and does not yet have,
//
// over the contacts whose pressure stays positive. Joints, contacts between
// bodies and the pointer's spring are swept in the same iteration, with that
// same matrix as the body's mass.
package coupling

import (
	"slices"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/rigid"
)

// Coupler joins a liquid to a world of rigid bodies. A step is Start, the
// world's Prepare, the liquid's solves, Finish, and the world's Advance.
type Coupler struct {
	// Received is the liquid's impulse on each body in the last step.
	Received []rigid.Vec6

	liquid   *fluid.System
	world    *rigid.World
	floats   []float // by body
	wet      []*float
	solving  bool
	gathered bool
	tied     bool // constraints take part in this solve
	weighed  bool

	slight  bool               // some body is thinner than a particle
	pinches [][]pinch          // by chunk
	patches map[string][]patch // by the shape's key
	films   []film
	seeps   []seep // by body
	seepAge int64  // steps since they were found
}

// New returns a coupler, which the caller adds to the liquid's couplers and boundaries.
func New(liquid *fluid.System, world *rigid.World) *Coupler {
	return &Coupler{liquid: liquid, world: world, patches: map[string][]patch{}}
}

// followBodies keeps a float for each body.
func (c *Coupler) followBodies() {
	bodies, kept := c.world.Bodies, 0
	for kept < min(len(bodies), len(c.floats)) && c.floats[kept].body == bodies[kept] {
		kept++
	}
	c.floats, c.seeps, c.Received = c.floats[:kept], c.seeps[:kept], c.Received[:kept]
	for _, b := range bodies[kept:] {
		f := float{body: b, free: b.Free(), presence: presenceOf(b, float64(c.liquid.Radius))}
		c.slight = c.slight || f.presence < 1
		if key := b.Def.Shape.Key(); f.free {
			if c.patches[key] == nil {
				c.patches[key] = patchesOf(b.Def.Shape, b.Def.Thin, float64(c.liquid.Radius))
			}
			f.patches = c.patches[key]
			f.reserve(float64(c.liquid.Radius))
		}
		c.floats, c.seeps, c.Received = append(c.floats, f), append(c.seeps, seep{}), append(c.Received, rigid.Vec6{})
	}
	c.wet, c.films = slices.Grow(c.wet[:0], len(bodies)), slices.Grow(c.films[:0], len(bodies))
}

// Start notes the velocities that the step's contacts are made with.
func (c *Coupler) Start() {
	c.followBodies()
	c.solving, c.gathered = false, false
	for i := range c.floats {
		c.floats[i].start()
	}
	for len(c.pinches) < c.liquid.Chunks() {
		c.pinches = append(c.pinches, make([]pinch, 0, fluid.ChunkSize/8))
	}
}

// gather sorts the free bodies' contacts by body.
func (c *Coupler) gather() {
	if c.gathered {
		return
	}
	c.gathered = true
	for chunk := range c.liquid.Chunks() {
		contacts := c.liquid.Contacts(chunk)
		for k := range contacts {
			if contact := &contacts[k]; contact.Body >= 0 && c.floats[contact.Body].free {
				c.floats[contact.Body].add(contact, &c.liquid.Position[contact.Particle])
			}
		}
	}
	for i := range c.world.Bodies {
		if f := &c.floats[i]; len(f.records) > 0 {
			c.wet = append(c.wet, f)
		}
	}
}

// Begin implements fluid.Coupler.
func (c *Coupler) Begin(s *fluid.Solve) bool {
	c.EndSolve()
	if c.gather(); len(c.wet) == 0 {
		return false
	}
	for _, f := range c.wet {
		f.body.Wet = true
		f.receive(c.liquid.Position)
		f.begin()
		if s.Forced {
			f.momentum.AddScaled(float64(s.Step)*f.body.Mass(), &rigid.Vec6{c.world.Gravity.X, c.world.Gravity.Y, c.world.Gravity.Z})
		}
	}
	c.solving, c.weighed = true, false
	c.tied = c.world.BeginShared(!s.Forced)
	return true
}

// Yield implements fluid.Coupler.
func (c *Coupler) Yield(s *fluid.Solve) {
	for _, f := range c.wet {
		f.yield(s)
	}
}

// Relax implements fluid.Coupler.
func (c *Coupler) Relax(s *fluid.Solve) {
	for _, f := range c.wet {
		f.balance(s)
	}
	if c.tied {
		c.sweepConstraints()
	}
	for _, f := range c.wet {
		f.relieve(s)
	}
}

func (c *Coupler) sweepConstraints() {
	for _, f := range c.wet {
		// Weighing is dear, and a mass that is roughly right does as well.
		if f.body.Constrained() && (!c.weighed || !f.factors.Near(&f.weighedWith)) {
			c.weighed = false
			break
		}
	}
	for _, f := range c.wet {
		f.unswept, f.held = f.body.Velocity, f.body.Held
		if !c.weighed && f.body.Constrained() {
			f.weighedWith = f.factors
			f.factors.Invert(&f.body.Mobility)
		}
	}
	if !c.weighed {
		c.world.WeighShared()
		c.weighed = true
	}
	c.world.SweepShared()
	for _, f := range c.wet {
		if change := f.body.Held; change != f.held {
			change.AddScaled(-1, &f.held)
			f.factors.Solve(&change)
			f.body.Velocity = f.unswept
			f.body.Velocity.AddScaled(1, &change)
		}
	}
}

// EndSolve leaves each body at the velocity that the liquid has counted on.
// Whatever momentum that does not account for, the body is owed: taken at once,
// the least remainder would fling a very light one.
func (c *Coupler) EndSolve() {
	if !c.solving {
		return
	}
	for _, f := range c.wet {
		remainder := f.imbalance()
		f.body.Owed.AddScaled(1, &remainder)
	}
	c.world.EndShared()
	c.solving = false
}

// Finish gives the bodies the liquid's impulses.
func (c *Coupler) Finish(dt float64) {
	c.EndSolve()
	c.clearGaps()
	for _, f := range c.wet {
		f.receive(c.liquid.Position)
		f.shareRemainder(c.liquid, slightKick*c.fallSpeed())
	}
	for i := range c.world.Bodies {
		c.Received[i] = c.floats[i].received
	}
	for chunk := range c.liquid.Chunks() {
		contacts := c.liquid.Contacts(chunk)
		for k := range contacts {
			if contact := &contacts[k]; contact.Body >= 0 && !c.floats[contact.Body].free {
				impulse := rigid.Along(geom.Widen(contact.Impulse), c.floats[contact.Body].arm(&c.liquid.Position[contact.Particle]))
				c.Received[contact.Body].AddScaled(1, &impulse)
			}
		}
	}
	c.seep(dt)
}
