package rigid

// block is a set of rows between two bodies that is solved at once. One by one
// they would take thousands of sweeps for a small bob on a long arm.
type block struct {
	a, b    *Body
	rows    [8]row // up to six equalities, then the motor and the stop
	count   int    // of equalities
	factors Factors

	// In substeps: the impulses that they began with, and the sum of those given.
	recalled, given [8]float64

	motorForce   float64 // N or N m; no motor if zero
	hasStop      bool
	compensation [2]Vec6 // the equalities' impulses that a unit impulse of motor or stop calls up

	// Rows with damping are springs. Backward Euler makes of each a compliance,
	// and a rate at which it closes its gap.
	stiffness, damping Vec6
	compliance, rate   Vec6
}

const (
	motorRow = 6
	stopRow  = 7
)

func (k *block) add(jacobianA, jacobianB Vec6, gap float64) *row {
	r := &k.rows[k.count]
	r.set(jacobianA, jacobianB, gap)
	k.stiffness[k.count], k.damping[k.count] = 0, 0
	k.count++
	return r
}

func (k *block) addSpring(jacobianA, jacobianB Vec6, gap, stiffness, damping float64) {
	k.add(jacobianA, jacobianB, gap)
	k.stiffness[k.count-1], k.damping[k.count-1] = stiffness, damping
}

func (k *block) uses(i int) bool {
	return i < k.count || i == motorRow && k.motorForce > 0 || i == stopRow && k.hasStop
}

// coupling is the speed of one row that a unit impulse of another causes.
func coupling(r, other *row) float64 {
	return r.jacobianA.Dot(&other.responseA) + r.jacobianB.Dot(&other.responseB)
}

func (k *block) weigh(h float64) {
	var matrix Mat6
	for i := range k.count {
		k.compliance[i] = 0
		if resistance := k.damping[i] + h*k.stiffness[i]; resistance > 0 {
			k.compliance[i], k.rate[i] = 1/(h*resistance), k.stiffness[i]/resistance
		}
		k.rows[i].weigh(k.a, k.b)
		for j := range i {
			matrix[i][j] = coupling(&k.rows[i], &k.rows[j])
		}
		matrix[i][i] = k.rows[i].inverseMass + k.compliance[i]
	}
	k.factors.Factor(&matrix, k.count)
	for extra := motorRow; extra <= stopRow; extra++ {
		if !k.uses(extra) {
			continue
		}
		// The Schur complement: the mass that the row meets while the equalities hold.
		r := &k.rows[extra]
		r.weigh(k.a, k.b)
		var couplings Vec6
		for i := range k.count {
			couplings[i] = -coupling(&k.rows[i], r)
		}
		compensation := couplings
		k.factors.Solve(&compensation)
		k.compensation[extra-motorRow] = compensation
		r.setInverseMass(r.inverseMass - compensation.Dot(&couplings))
	}
}

func (k *block) recall(forces *[8]float64, h float64) {
	for i := range k.rows {
		k.rows[i].impulse = 0
		if k.uses(i) {
			k.rows[i].impulse = h * forces[i]
		}
		k.recalled[i], k.given[i] = k.rows[i].impulse, 0
	}
}

func (k *block) remember(forces *[8]float64, h float64) {
	for i := range k.rows {
		forces[i] = k.rows[i].impulse / h
	}
}

// endSubstep keeps only a part of what the sweeps have changed. A chain, in which
// sweeps converge slowly, would ring ever louder on whole warm starts.
func (k *block) endSubstep() {
	const kept = 0.5
	for i := range k.rows {
		r := &k.rows[i]
		k.given[i] += r.impulse
		r.impulse = k.recalled[i] + kept*(r.impulse-k.recalled[i])
	}
}

// average makes the impulses the mean of all substeps', which the next step starts from.
func (k *block) average(substeps float64) {
	for i := range k.rows {
		k.rows[i].impulse = k.given[i] / substeps
	}
}

func (k *block) repeat() {
	for i := range k.rows {
		k.rows[i].kick(k.a, k.b, k.rows[i].impulse)
	}
}

func (k *block) hold() {
	for i := range k.rows {
		k.rows[i].hold(k.a, k.b)
	}
}

func (k *block) addImpulses(scale float64, impulses *Vec6) {
	for i := range k.count {
		k.rows[i].setImpulse(k.a, k.b, k.rows[i].impulse+scale*impulses[i])
	}
}

// solve improves the impulses, when the step has run for the given time.
func (k *block) solve(p *pass, elapsed float64) {
	// A joint closes this share of its error in a substep.
	const closing = 0.2
	var change Vec6
	for i := range k.count {
		switch r := &k.rows[i]; {
		case k.compliance[i] > 0 && p.springs:
			change[i] = -(r.speed(k.a, k.b) + k.rate[i]*r.gapNow(k.a, k.b) + k.compliance[i]*r.impulse)
		case k.compliance[i] > 0:
		case p.correcting:
			change[i] = -r.speed(k.a, k.b) - closing/p.h*(r.gapNow(k.a, k.b)+elapsed*r.drift)
		default:
			change[i] = -r.speed(k.a, k.b)
		}
	}
	k.factors.Solve(&change)
	k.addImpulses(1, &change)
	if r := &k.rows[motorRow]; k.motorForce > 0 && !p.instant {
		k.setExtra(motorRow, clamp(r.impulse-r.mass*r.speed(k.a, k.b), -k.motorForce*p.h, k.motorForce*p.h))
	}
	if r := &k.rows[stopRow]; k.hasStop && r.mass > 0 {
		k.setExtra(stopRow, r.stopping(r.speed(k.a, k.b), r.gapNow(k.a, k.b), p))
	}
}

func (k *block) setExtra(extra int, impulse float64) {
	if r := &k.rows[extra]; impulse != r.impulse {
		k.addImpulses(impulse-r.impulse, &k.compensation[extra-motorRow])
		r.setImpulse(k.a, k.b, impulse)
	}
}
