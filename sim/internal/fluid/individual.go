package fluid

import (
	"math"

	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// individual is WCSPH with a time step for each particle. A particle that is due
// gets all the impulse of its own step at once, and then drifts, idle, while the
// world takes shorter steps. Blocks of idle particles skip the neighbour search,
// and their densities are extrapolated.
//
// Own steps are the bulk step halved a number of times, and end on multiples of
// their length. So neighbours fall due together, and their forces cancel.
type individual struct {
	on     bool
	credit Channel   // s for which the particle has had its impulse already
	rate   Channel   // dn/dt when its block was last active
	kick   []float32 // this step's impulse, in steps; 0 for an idle particle
}

// stepSlack absorbs rounding in times, as a fraction of a step.
const stepSlack = 1e-3

// StepsIndividually tells whether particles take steps of their own. They do not
// while a force is in use that needs every neighbourhood in every step.
func (s *System) StepsIndividually() bool {
	surface, between := s.tensions()
	return s.Individual && s.Solver == WCSPH && s.Solids == nil && s.Vorticity == 0 && !s.MassSum && !surface && !between
}

// Aligned is the time from now to the end of an own step that is at most limit long.
func (s *System) Aligned(now float64, limit float32) float64 {
	step := float64(s.BulkStep())
	for step > (1+stepSlack)*float64(limit) {
		step /= 2
	}
	return (math.Floor(now/step+stepSlack)+1)*step - now
}

func (s *System) beginIndividual() {
	v, was := &s.individual, !s.individual.credit.asleep
	v.on = s.StepsIndividually() && !s.viscous.implicit
	s.Wake(&v.credit, v.on)
	s.Wake(&v.rate, v.on)
	if v.on {
		v.kick = fit(v.kick, s.Count())
	} else if was {
		for i := range s.Tag {
			s.Tag[i].Flags &^= Idle
		}
	}
}

func (s *System) due(i int) bool { return s.individual.credit.Values[i] < (1-stepSlack)*s.step }

// idle tells whether the block that starts at first can be passed over.
func (s *System) idle(first int) bool {
	if !s.individual.on || s.grown {
		return false
	}
	for i := first; i < min(first+simd.Lanes, s.Count()); i++ {
		if s.due(i) {
			return false
		}
	}
	return true
}

// extrapolate replaces what was summed for blocks that have no neighbours listed.
func (s *System) extrapolate(c *chunk, before []float32) {
	for first := c.first; first < c.end; first += simd.Lanes {
		c.idle[(first-c.first)/simd.Lanes] = s.idle(first)
	}
	for i := c.first; i < c.end; i++ {
		if c.idle[(i-c.first)/simd.Lanes] {
			s.Density.Values[i] = before[i-c.first] + s.step*s.individual.rate.Values[i]
		}
	}
}

// schedule gives each particle that is due the shortest own step among its
// neighbours, and works out its impulse.
func (s *System) schedule(c *chunk) {
	v := &s.individual
	copy(of(c, s.vectors), of(c, s.Velocity))
	s.Kernels.Least(c.table, whole(v.kick), whole(s.scalar))
	// A wall that moves is coupled to the liquid step by step.
	for k := range c.contacts {
		if contact := &c.contacts[k]; contact.Velocity != [3]float32{} {
			v.kick[contact.Particle] = min(v.kick[contact.Particle], s.step*s.step)
		}
	}
	var square, length float32
	for i := c.first; i < c.end; i++ {
		kick := float32(0)
		s.Tag[i].Flags |= Idle
		if s.due(i) {
			if v.kick[i] != square {
				square = v.kick[i]
				length = max(float32(s.Aligned(s.Time, sqrt(square))), s.step)
			}
			kick, v.credit.Values[i] = (length-v.credit.Values[i])/s.step, length
			s.Tag[i].Flags &^= Idle
		}
		v.kick[i] = kick
		v.credit.Values[i] -= s.step
	}
}

// stretch scales what this step's forces have done to each particle's own step.
func (s *System) stretch(c *chunk) {
	for i := c.first; i < c.end; i++ {
		if kick := s.individual.kick[i]; kick != 1 {
			before, v := &s.vectors[i], &s.Velocity[i]
			v[0], v[1], v[2] = before[0]+kick*(v[0]-before[0]), before[1]+kick*(v[1]-before[1]), before[2]+kick*(v[2]-before[2])
		}
	}
	for k := range c.contacts {
		contact := &c.contacts[k]
		addScaled(&contact.Impulse, s.individual.kick[contact.Particle]-1, &contact.Impulse)
	}
}

// keepRates saves the active blocks' change of density, and gives the idle blocks theirs.
func (s *System) keepRates(c *chunk, change []float32) {
	rate := s.individual.rate.Values[c.first:c.end]
	for k := range rate {
		if c.idle[k/simd.Lanes] {
			change[k] = rate[k] * s.step
		} else {
			rate[k] = change[k] / s.step
		}
	}
}
