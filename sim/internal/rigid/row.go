package rigid

import "math"

// pass is the kind of sweep over the constraints.
type pass struct {
	h float64 // s; the time that the impulses act for
	// correcting sweeps also close errors of position, as stiff damped springs
	// would. The sweep after each takes the speed of that out again.
	correcting bool
	rate       float64 // 1/s; the share of an error that is closed in a second
	softness   float64 // compliance, over the inverse mass
	pushSpeed  float64 // m/s; overlaps open no faster than this
	springs    bool    // springs are solved; otherwise they keep their pull
	instant    bool    // no time passes, so motors give nothing
}

// row is one scalar constraint between two bodies.
type row struct {
	jacobianA, jacobianB Vec6
	responseA, responseB Vec6    // the velocity that a unit impulse gives
	inverseMass          float64 // of the row
	mass                 float64
	// bearing is the least inverse mass met in this step. Compliance follows it,
	// so a light body with liquid behind it does not sink into what it presses on.
	bearing float64
	gap     float64 // at the start of the step
	drift   float64 // the gap's rate of change that the Jacobian misses
	impulse float64
}

func (r *row) set(jacobianA, jacobianB Vec6, gap float64) {
	r.jacobianA, r.jacobianB, r.gap, r.drift, r.bearing = jacobianA, jacobianB, gap, 0, math.Inf(1)
}

func (r *row) weigh(a, b *Body) {
	r.inverseMass = 0
	r.responseA, r.responseB = Vec6{}, Vec6{}
	if a.Free() {
		r.responseA = a.Mobility.Times(&r.jacobianA)
		r.inverseMass += r.responseA.Dot(&r.jacobianA)
	}
	if b.Free() {
		r.responseB = b.Mobility.Times(&r.jacobianB)
		r.inverseMass += r.responseB.Dot(&r.jacobianB)
	}
	r.setInverseMass(r.inverseMass)
}

func (r *row) setInverseMass(inverseMass float64) {
	r.inverseMass, r.mass = inverseMass, 0
	if inverseMass > 0 {
		r.mass = 1 / inverseMass
	}
	if inverseMass < r.bearing {
		r.bearing = inverseMass
	}
}

func (r *row) speed(a, b *Body) float64 {
	return r.jacobianA.Dot(&a.Velocity) + r.jacobianB.Dot(&b.Velocity) + r.drift
}

func (r *row) gapNow(a, b *Body) float64 {
	return r.gap + r.jacobianA.Dot(&a.moved) + r.jacobianB.Dot(&b.moved)
}

// kick changes the velocities without counting the impulse.
func (r *row) kick(a, b *Body, impulse float64) {
	if impulse != 0 {
		a.Velocity.AddScaled(impulse, &r.responseA)
		b.Velocity.AddScaled(impulse, &r.responseB)
	}
}

func (r *row) setImpulse(a, b *Body, impulse float64) {
	r.kick(a, b, impulse-r.impulse)
	r.impulse = impulse
}

func (r *row) hold(a, b *Body) {
	if r.impulse != 0 {
		a.Held.AddScaled(r.impulse, &r.jacobianA)
		b.Held.AddScaled(r.impulse, &r.jacobianB)
	}
}

// stopping is the impulse of a row that keeps its gap from going below zero.
// A gap that is still open may close within the pass, and no further.
func (r *row) stopping(speed, gap float64, p *pass) float64 {
	change := -r.mass * speed
	switch {
	case gap > 0:
		change -= r.mass * gap / p.h
	case p.correcting:
		compliance := p.softness * r.bearing
		soft := -(speed + p.rate*gap + compliance*r.impulse) / (r.inverseMass + compliance)
		if change += r.mass * p.pushSpeed; soft < change {
			change = soft
		}
	}
	if r.impulse+change > 0 {
		return r.impulse + change
	}
	return 0
}
