package rigid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// contactRows keep two bodies apart at one point, with Coulomb friction.
type contactRows struct {
	a, b        *Body
	normal      row
	tangents    [2]row
	friction    float64
	restitution float64
	approach    float64 // m/s, before the step
	bore        bool    // it has pushed in this step
	weighed     bool    // the tangents' responses are up to date
}

func (w *World) buildContactRows() {
	w.rows = slices.Grow(w.rows[:0], len(w.contacts))[:len(w.contacts)]
	for i := range w.manifolds {
		m := &w.manifolds[i]
		a, b := w.Bodies[m.A], w.Bodies[m.B]
		for k := m.First; k < m.End; k++ {
			w.rows[k].build(&w.contacts[k], a, b)
		}
	}
}

func (r *contactRows) build(c *contact, a, b *Body) {
	point, normal, gap := c.locate(a, b)
	armA, armB := r3.Sub(point, a.Centre), r3.Sub(point, b.Centre)
	r.a, r.b, r.bore = a, b, false
	r.friction, r.restitution = math.Sqrt(a.Def.Friction*b.Def.Friction), max(a.Def.Restitution, b.Def.Restitution)
	if gap < -deepOverlap/2*min(a.reach, b.reach) {
		r.friction = 0 // it would turn the force that parts them into spin
	}
	r.normal.set(Along(normal, armA), Along(r3.Scale(-1, normal), armB), gap)
	first, second := perpendiculars(normal)
	r.tangents[0].set(Along(first, armA), Along(r3.Scale(-1, first), armB), 0)
	r.tangents[1].set(Along(second, armA), Along(r3.Scale(-1, second), armB), 0)
	r.approach = -r.normal.speed(a, b)
	a.constrained, b.constrained = true, true
}

// weigh leaves the tangents until they are needed: most contacts never bear.
func (r *contactRows) weigh() {
	r.normal.weigh(r.a, r.b)
	r.weighed = false
	if r.tangents[0].impulse != 0 || r.tangents[1].impulse != 0 {
		r.weighTangents()
	}
}

func (r *contactRows) weighTangents() {
	r.tangents[0].weigh(r.a, r.b)
	r.tangents[1].weigh(r.a, r.b)
	r.weighed = true
}

// recall starts from the force that was last remembered.
func (r *contactRows) recall(c *contact, h float64) {
	r.normal.impulse = h * c.Load
	for i := range r.tangents {
		r.tangents[i].impulse = h * r3.Dot(c.Drag, r.tangents[i].jacobianA.Linear())
	}
}

func (r *contactRows) remember(c *contact, h float64) {
	c.Load, c.Drag = r.normal.impulse/h, r3.Vec{}
	for i := range r.tangents {
		c.Drag = addScaled(c.Drag, r.tangents[i].impulse/h, r.tangents[i].jacobianA.Linear())
	}
}

func (r *contactRows) repeat() {
	r.normal.kick(r.a, r.b, r.normal.impulse)
	r.tangents[0].kick(r.a, r.b, r.tangents[0].impulse)
	r.tangents[1].kick(r.a, r.b, r.tangents[1].impulse)
}

func (r *contactRows) hold() {
	r.normal.hold(r.a, r.b)
	r.tangents[0].hold(r.a, r.b)
	r.tangents[1].hold(r.a, r.b)
}

func (r *contactRows) solve(p *pass) {
	a, b, first, second := r.a, r.b, &r.tangents[0], &r.tangents[1]
	r.normal.setImpulse(a, b, r.normal.stopping(r.normal.speed(a, b), r.normal.gapNow(a, b), p))
	limit := r.friction * r.normal.impulse
	r.bore = r.bore || r.normal.impulse > 0
	if limit == 0 {
		first.setImpulse(a, b, 0)
		second.setImpulse(a, b, 0)
		return
	}
	if !r.weighed {
		r.weighTangents()
	}
	// One mass for both directions, or sliding friction would not oppose the slip.
	mass := first.mass
	if second.mass < mass {
		mass = second.mass
	}
	x, y := first.impulse-mass*first.speed(a, b), second.impulse-mass*second.speed(a, b)
	if size := x*x + y*y; size > limit*limit {
		scale := limit / math.Sqrt(size)
		x, y = scale*x, scale*y
	}
	first.setImpulse(a, b, x)
	second.setImpulse(a, b, y)
}

// bounce gives back a share of the speed that impacts took in this step.
func (w *World) bounce(threshold float64) {
	const sweeps = 4
	for sweep := range sweeps {
		bounced := false
		for i := range w.rows {
			r := &w.rows[i]
			if !r.bore || r.approach <= threshold || r.restitution == 0 {
				continue
			}
			if sweep == 0 {
				// An impact's force is no guess for the next step's.
				r.normal.impulse, w.contacts[i].Load, w.contacts[i].Drag = 0, 0, r3.Vec{}
			}
			wanted := r.normal.mass * (r.restitution*r.approach - r.normal.speed(r.a, r.b))
			r.normal.setImpulse(r.a, r.b, max(r.normal.impulse+wanted, 0))
			bounced = true
		}
		if !bounced {
			return
		}
	}
}
