package fluid

import (
	"math"
	"math/bits"

	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// individual is WCSPH with a time step for each particle. A particle that is due
// gets all the impulse of its own step at once, and then drifts, idle, while the
// world takes shorter steps. Blocks of idle particles skip the neighbour search
// and the forces, and their densities are extrapolated.
//
// Own steps are the bulk step halved a number of times, and end on multiples of
// their length. So neighbours fall due together, and their forces cancel.
type individual struct {
	on       bool
	skipping bool      // idle blocks keep what was last found for them, which a sort would lose
	credit   Channel   // s for which the particle has had its impulse already
	kick     []float32 // this step's impulse, in steps; 0 for an idle particle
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
	return untilMultiple(now, float64(s.ownStep(limit)))
}

func (s *System) ownStep(limit float32) float32 {
	step := s.BulkStep()
	for step > (1+stepSlack)*limit {
		step /= 2
	}
	return step
}

func untilMultiple(now, step float64) float64 { return (math.Floor(now/step+stepSlack)+1)*step - now }

func (s *System) beginIndividual() {
	v, was := &s.individual, !s.individual.credit.asleep
	v.on = s.StepsIndividually() && !s.viscous.implicit
	v.skipping = v.on && was && s.resumed
	s.Wake(&v.credit, v.on)
	if v.on {
		v.kick = fit(v.kick, s.Count())
	} else if was {
		for i := range s.Tag {
			s.Tag[i].Flags &^= Idle
		}
	}
}

// Midway tells whether particles have steps of their own that go on past a time.
func (s *System) Midway(now float64) bool {
	return s.individual.on && s.Aligned(now, s.BulkStep()) < float64((1-2*stepSlack)*s.BulkStep())
}

func (s *System) due(credit float32) bool { return credit < (1-stepSlack)*s.step }

// findIdle marks the blocks in which no particle is due.
func (s *System) findIdle(c *chunk) {
	if c.idle = 0; !s.individual.skipping {
		return
	}
	c.idle = 1<<par.Chunks(c.end-c.first, simd.Lanes) - 1
	for k, credit := range s.individual.credit.Values[c.first:c.end] {
		if s.due(credit) {
			c.idle &^= 1 << (uint(k) / simd.Lanes)
		}
	}
}

// rests tells whether a particle's block is idle.
func (c *chunk) rests(particle int) bool { return c.idle>>(uint(particle-c.first)/simd.Lanes)&1 != 0 }

// whereBusy runs a pass on each run of a chunk's blocks that are not idle. The pass may not use contacts.
func (s *System) whereBusy(c *chunk, pass func(*System, *chunk)) {
	if c.idle == 0 {
		pass(s, c)
	} else {
		s.where(c, ^c.idle&(1<<len(c.table.Depths)-1), pass)
	}
}

func (s *System) where(c *chunk, blocks uint64, pass func(*System, *chunk)) {
	run, rows := &s.workers[c.worker].run, c.table.Rows
	for blocks != 0 {
		first := bits.TrailingZeros64(blocks)
		end := first + bits.TrailingZeros64(^(blocks >> first))
		blocks &^= 1<<end - 1
		run.first, run.end, run.worker = c.first+first*simd.Lanes, min(c.first+end*simd.Lanes, c.end), c.worker
		run.table = simd.Table{Rows: rows, Depths: c.table.Depths[first:end], First: run.first}
		for _, depth := range run.table.Depths {
			rows = rows[depth:]
		}
		pass(s, run)
	}
}

// extrapolate carries idle densities on by their last change, which recallRate has found.
func (s *System) extrapolate(c *chunk) {
	density := of(c, s.Density.Values)
	s.Kernels.Blend(density, density, of(c, s.pressure.Residual), 1, 1)
}

// schedule gives each particle that is due the shortest own step among its
// neighbours, and works out its impulse.
func (s *System) schedule(c *chunk) {
	v := &s.individual
	copy(of(c, s.vectors), of(c, s.Velocity))
	clear(of(c, v.kick))
	s.whereBusy(c, (*System).findShortestNearby)
	// A wall that moves is coupled to the liquid step by step.
	for k := range c.contacts {
		if contact := &c.contacts[k]; contact.Velocity != [3]float32{} {
			v.kick[contact.Particle] = min(v.kick[contact.Particle], s.step*s.step)
		}
	}
	tags, credit := s.Tag[c.first:c.end], v.credit.Values[c.first:c.end]
	for k := range tags {
		tags[k].Flags |= Idle
	}
	s.whereBusy(c, (*System).findKicks)
	for k := range credit {
		credit[k] -= s.step
	}
}

func (s *System) findShortestNearby(c *chunk) {
	s.Kernels.Least(c.table, whole(s.individual.kick), whole(s.ownSteps))
}

// findKicks replaces the squares of own steps.
func (s *System) findKicks(c *chunk) {
	kick, credit, tags := s.individual.kick[c.first:c.end], s.individual.credit.Values[c.first:c.end], s.Tag[c.first:c.end]
	var low, high, length float32 // squares from low to high share one length
	for k, square := range kick {
		if !s.due(credit[k]) {
			kick[k] = 0
			continue
		}
		if square < low || square >= high {
			own := s.ownStep(sqrt(square))
			low, high = own*own, 4*own*own
			length = max(float32(untilMultiple(s.Time, float64(own))), s.step)
		}
		kick[k], credit[k] = (length-credit[k])/s.step, length
		tags[k].Flags &^= Idle
	}
}

// stretch scales what this step's forces have done to each particle's own step.
func (s *System) stretch(c *chunk) {
	s.whereBusy(c, (*System).stretchBusy)
	s.where(c, c.idle, (*System).undoForces)
	for k := range c.contacts {
		contact := &c.contacts[k]
		addScaled(&contact.Impulse, s.individual.kick[contact.Particle]-1, &contact.Impulse)
	}
}

func (s *System) stretchBusy(c *chunk) {
	velocity, earlier := s.Velocity[c.first:c.end], s.vectors[c.first:c.end]
	for k, kick := range s.individual.kick[c.first:c.end] {
		if kick != 1 {
			before, v := &earlier[k], &velocity[k]
			v[0], v[1], v[2] = before[0]+kick*(v[0]-before[0]), before[1]+kick*(v[1]-before[1]), before[2]+kick*(v[2]-before[2])
		}
	}
}

func (s *System) undoForces(c *chunk) { copy(of(c, s.Velocity), of(c, s.vectors)) }
