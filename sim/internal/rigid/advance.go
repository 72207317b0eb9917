package rigid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// These are in units of the smallest free body's reach and the time it takes to fall that far.
const (
	// longestSubstep makes contacts stiff enough for a stack of ten not to buckle.
	longestSubstep = 0.011
	// overlapSpeed is how fast overlaps open.
	overlapSpeed = 0.15
	// bounceSpeed is the slowest impact that bounces.
	bounceSpeed = 0.3
)

const (
	maxSubsteps = 12
	// contactPhase is the angle by which a contact's spring swings in the longest substep.
	contactPhase   = math.Pi / 4
	contactDamping = 5 // of critical
)

// constraints is a selection of this step's constraints.
type constraints struct {
	contacts []int32
	joints   []*Joint
	spring   bool
}

// Advance ends the step that Prepare began: it adds gravity to the bodies that
// no shared solve has advanced, holds the constraints and moves everything.
func (w *World) Advance() {
	if len(w.joints) > 0 {
		w.advanceJointed()
	}
	size := math.Inf(1)
	for _, b := range w.Bodies {
		if b.Free() && !b.advanced {
			owed := b.Mobility.Times(&b.Owed)
			b.Velocity.AddScaled(1, &owed)
			b.Owed, b.push = Vec6{}, Join(w.Gravity, r3.Vec{})
		}
		if b.Free() {
			size = min(size, b.reach)
		}
	}
	w.all.contacts, w.all.joints, w.all.spring = w.all.contacts[:0], w.joints, w.spring.active()
	for i := range w.rows {
		w.all.contacts = append(w.all.contacts, int32(i))
	}
	if len(w.rows) > 0 || len(w.joints) > 0 || w.all.spring {
		w.holdConstraints(size)
	}
	for _, b := range w.Bodies {
		if b.Def.Motion == Fixed {
			continue
		}
		if !b.constrained {
			// Symplectic Euler over the whole step, as the liquid's particles move.
			b.Velocity.AddScaled(w.dt, &b.push)
			b.moved.AddScaled(w.dt, &b.Velocity)
		}
		b.Centre, b.Rotation = r3.Add(b.Centre, b.moved.Linear()), Turned(b.Rotation, b.moved.Angular())
		b.place()
	}
}

func (w *World) holdConstraints(size float64) {
	fallTime := math.Sqrt(size / w.TypicalGravity())
	substeps := min(math.Ceil(w.dt/(longestSubstep*fallTime)), maxSubsteps)
	h := w.dt / substeps
	// The stiffness does not follow the step, or a stack would breathe with it.
	frequency := contactPhase / max(longestSubstep*fallTime, h)
	correct := pass{
		h: h, correcting: true, springs: true, pushSpeed: overlapSpeed * size / fallTime,
		rate:     frequency / (2*contactDamping + h*frequency),
		softness: 1 / (h * frequency * (2*contactDamping + h*frequency)),
	}
	relax := pass{h: h}
	w.recall(&w.all, h)
	w.weigh(&w.all, h)
	for substep := range int(substeps) {
		for _, b := range w.Bodies {
			if b.constrained {
				b.Velocity.AddScaled(h, &b.push)
			}
		}
		w.repeat(&w.all)
		w.sweep(&w.all, &correct, float64(substep)*h)
		for _, b := range w.Bodies {
			if b.constrained {
				b.moved.AddScaled(h, &b.Velocity)
			}
		}
		w.sweep(&w.all, &relax, 0)
		for _, j := range w.joints {
			j.block.endSubstep()
		}
	}
	for _, j := range w.joints {
		j.block.average(substeps)
	}
	w.remember(&w.all, h)
	w.bounce(bounceSpeed * size / fallTime)
	for _, j := range w.joints {
		j.breakIfOverloaded()
	}
}

// recall starts every impulse from the last known force, acting for h.
func (w *World) recall(set *constraints, h float64) {
	for _, i := range set.contacts {
		w.rows[i].recall(&w.contacts[i], h)
	}
	for _, j := range set.joints {
		j.block.recall(&j.state.Forces, h)
	}
	if set.spring {
		w.spring.block.recall(&w.spring.state.Forces, h)
	}
}

func (w *World) remember(set *constraints, h float64) {
	for _, i := range set.contacts {
		w.rows[i].remember(&w.contacts[i], h)
	}
	for _, j := range set.joints {
		j.block.remember(&j.state.Forces, h)
	}
	if set.spring {
		w.spring.block.remember(&w.spring.state.Forces, h)
	}
}

func (w *World) weigh(set *constraints, h float64) {
	for _, i := range set.contacts {
		w.rows[i].weigh()
	}
	for _, j := range set.joints {
		j.block.weigh(h)
	}
	if set.spring {
		w.spring.block.weigh(h)
	}
}

// repeat applies every impulse once more: the warm start.
func (w *World) repeat(set *constraints) {
	for _, i := range set.contacts {
		w.rows[i].repeat()
	}
	for _, j := range set.joints {
		j.block.repeat()
	}
	if set.spring {
		w.spring.block.repeat()
	}
}

// sweep is one Gauss-Seidel pass. Contacts come last, so that they win.
func (w *World) sweep(set *constraints, p *pass, elapsed float64) {
	if set.spring && p.springs {
		w.spring.block.solve(p, elapsed)
	}
	for _, j := range set.joints {
		j.block.solve(p, elapsed)
	}
	for _, i := range set.contacts {
		w.rows[i].solve(p)
	}
}
