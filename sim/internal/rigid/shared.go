package rigid

import "gonum.org/v1/gonum/spatial/r3"

// A shared solve lets another iteration, the liquid's, push the bodies while
// their constraints hold. Without it the liquid would take a hinged or resting
// body for a loose one, and a light body would yield to any pressure.
//
// The caller marks the bodies that it pushes as Wet, and owns their Velocity and
// Mobility until EndShared. Their momentum must include Held. All other bodies
// that constraints tie to them are looked after here.

// BeginShared starts a solve over the whole step, or over an instant, in which
// no forces act. It tells whether any constraint takes part.
func (w *World) BeginShared(instant bool) bool {
	w.findIslands()
	for _, b := range w.Bodies {
		if b.Wet {
			w.root(b).shared = true
		}
	}
	return w.beginShared(instant)
}

// advanceJointed gives the jointed bodies that no liquid has advanced a shared
// solve of their own. A joint's rows stay as they are for the step, and forces
// that were spread over substeps along them would feed every swing.
func (w *World) advanceJointed() {
	const sweeps = 2
	w.findIslands()
	for _, j := range w.joints {
		for _, b := range [2]*Body{j.Def.A, j.Def.B} {
			if b.Free() && !b.advanced {
				w.root(b).shared = true
			}
		}
	}
	if w.beginShared(false) {
		w.WeighShared(true)
		for range sweeps {
			w.sweep(&w.sharing, &w.sharedPass, 0)
		}
		w.sumHeld()
		w.EndShared()
	}
}

func (w *World) beginShared(instant bool) bool {
	w.selectShared()
	w.sharedPass = pass{h: w.dt, instant: instant, springs: !instant}
	if instant {
		w.sharing.spring = false
		w.recall(&w.sharing, 0)
	} else {
		w.recall(&w.sharing, w.dt)
	}
	w.sumHeld()
	for _, b := range w.Bodies {
		if b.shared && !b.Wet && !instant {
			impulse := b.Held
			impulse.AddScaled(1, &b.Owed)
			change, fall := b.Mobility.Times(&impulse), Join(w.Gravity, r3.Vec{})
			b.Velocity.AddScaled(1, &change)
			b.Velocity.AddScaled(w.dt, &fall)
			b.Owed = Vec6{}
		}
	}
	return len(w.sharing.contacts) > 0 || len(w.sharing.joints) > 0 || w.sharing.spring
}

// Constrained tells whether a body has contacts, joints or the spring in this step.
func (b *Body) Constrained() bool { return b.constrained }

// SetMobility makes the constraints meet a wet body with the given mass.
func (b *Body) SetMobility(mass *Factors) {
	mass.invert(&b.Mobility)
	b.reweighed = true
}

// WeighShared must be called before the first sweep for all constraints, and
// again after SetMobility, when it weighs only those of the bodies concerned.
func (w *World) WeighShared(all bool) {
	for _, i := range w.sharing.contacts {
		if r := &w.rows[i]; all || r.a.reweighed || r.b.reweighed {
			r.weigh()
		}
	}
	for _, j := range w.sharing.joints {
		if all || j.Def.A.reweighed || j.Def.B.reweighed {
			j.block.weigh(w.dt)
		}
	}
	if w.sharing.spring && (all || w.spring.block.a.reweighed) {
		w.spring.block.weigh(w.dt)
	}
	for _, b := range w.Bodies {
		b.reweighed = false
	}
}

// SweepShared improves the constraints' impulses once, and updates velocities and Held.
func (w *World) SweepShared() {
	w.sweep(&w.sharing, &w.sharedPass, 0)
	w.sumHeld()
}

// EndShared ends the solve. After one over the whole step, the bodies in it have
// their final velocities, and Advance only mends what has not converged.
func (w *World) EndShared() {
	if !w.sharedPass.instant {
		w.remember(&w.sharing, w.dt)
	}
	for _, b := range w.Bodies {
		if b.Wet {
			b.Wet = false
			b.dry()
		}
		if b.shared && !w.sharedPass.instant {
			// The substeps apply the constraints' forces again, so take them out as they go.
			held := b.Mobility.Times(&b.Held)
			b.advanced, b.push = true, Vec6{}
			b.push.AddScaled(-1/w.dt, &held)
		}
	}
}

func (w *World) sumHeld() {
	w.ground.Held = Vec6{}
	for _, b := range w.Bodies {
		b.Held = Vec6{}
	}
	for _, i := range w.sharing.contacts {
		w.rows[i].hold()
	}
	for _, j := range w.sharing.joints {
		j.block.hold()
	}
	if w.sharing.spring {
		w.spring.block.hold()
	}
}

// findIslands groups the free bodies that constraints connect.
func (w *World) findIslands() {
	for i, b := range w.Bodies {
		b.island, b.shared = i, false
	}
	for i := range w.manifolds {
		if m := &w.manifolds[i]; m.End > m.First {
			w.link(w.Bodies[m.A], w.Bodies[m.B])
		}
	}
	for _, j := range w.joints {
		w.link(j.Def.A, j.Def.B)
	}
}

// selectShared picks the bodies and constraints of the islands whose roots are marked.
func (w *World) selectShared() {
	for _, b := range w.Bodies {
		b.shared = w.root(b).shared
	}
	set := &w.sharing
	set.contacts, set.joints = set.contacts[:0], set.joints[:0]
	for i := range w.rows {
		if w.rows[i].a.shared || w.rows[i].b.shared {
			set.contacts = append(set.contacts, int32(i))
		}
	}
	for _, j := range w.joints {
		if j.Def.A.shared || j.Def.B.shared {
			set.joints = append(set.joints, j)
		}
	}
	set.spring = w.spring.active() && w.spring.block.a.shared
}

func (w *World) link(a, b *Body) {
	if a.Free() && b.Free() {
		w.root(a).island = w.root(b).index
	}
}

func (w *World) root(b *Body) *Body {
	for b.island != b.index {
		b.island = w.Bodies[b.island].island
		b = w.Bodies[b.island]
	}
	return b
}
