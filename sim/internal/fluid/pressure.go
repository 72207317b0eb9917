package fluid

import (
	"math"

	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// Names of the stages that the liquid's time counts towards.
const (
	StageDivergence = "divergence"
	StageForces     = "forces"
	StagePressure   = "pressure"
	stageCoupling   = "coupling"
)

const (
	// relaxation damps the Jacobi update, whose largest eigenvalue is near 2.6.
	// From 0.6 up, momentum makes the iteration diverge.
	relaxation = 0.45
	// Momentum rises as k/(k+momentumDelay) with the iteration k (Nesterov 1983).
	momentumDelay, maxMomentum = 1.5, 0.95

	// A solve starts from a share of the last step's pressure and a share of the
	// mean over steadySteps or steadyFalls fall times, whichever is longer. Recent
	// pressure makes a pool shiver when its share is much above a half. The mean has no such limit, and it
	// carries the weight of the liquid, which Jacobi iterations are slowest to find.
	warmShare, steadyShare   = 0.4, 0.57
	steadySteps, steadyFalls = 15, 1.5

	// surfaceDensity is where a particle counts as part of the surface or of
	// spray, which may close up and so need not be free of divergence.
	surfaceDensity = 0.8
)

// pressureSolver is the projected Jacobi iteration that DFSPH, IISPH and PCISPH
// share. They differ in how they predict compression.
type pressureSolver struct {
	Solve
	warm      Channel   // the last constant-density solve's pressures
	steady    Channel   // the running mean of all solves' pressures
	last      []float32 // the last iterate, before momentum
	density   []float32 // what is to be corrected: see spreadCorrection
	predicted []Vec4    // velocities at the trial pressures
	predict   func(*System, *chunk)
	// While owing, Pressure holds the divergence solve's answer, which has not acted on the
	// velocities yet. Neighbours then read it added to Trial and to last.
	owing               bool
	owedTrial, owedLast []float32
	ignoreFrom          float32
	momentum            float32
	coupled             []Coupler
	stage               string
}

// Convergence is how a solve ended.
type Convergence struct {
	Iterations int
	Error      float32 // mean predicted compression or expansion before the last update
}

func (s *System) beginPressure() {
	p, count := &s.pressure, s.Count()
	p.Solve = Solve{
		Step: s.step, Volume: s.Volume, Fresh: true,
		Trial: fit(p.Trial, count), Residual: fit(p.Residual, count), Relief: fit(p.Relief, count), Gain: fit(p.Gain, count),
	}
	p.last, p.owing = fit(p.last, count), false
}

// RemoveDivergence is DFSPH's first solve (Bender and Koschier 2017): it stops
// the velocities from compressing the liquid. Other solvers have none.
func (s *System) RemoveDivergence() Convergence {
	s.beginPressure()
	if s.Solver != DFSPH || s.Count() == 0 {
		return Convergence{}
	}
	p := &s.pressure
	p.stage, p.predict, p.ignoreFrom = StageDivergence, (*System).recallRate, surfaceDensity
	s.each((*System).startCold)
	result := s.iterate(s.DivergenceTolerance, 1)
	// Pressure forces add, so the next solve's passes can carry these for nothing,
	// unless a force in between depends much on the velocities.
	if p.owing = !s.viscous.implicit && s.Vorticity == 0 && s.Solids == nil && len(s.Holds) == 0; p.owing {
		p.owedTrial, p.owedLast = s.coordinates[0], s.coordinates[1] // the search is done with them
	} else {
		s.each((*System).applyPressure)
	}
	return result
}

// SolvePressure changes the velocities so that the liquid is at rest density after the step.
func (s *System) SolvePressure() Convergence {
	if s.Count() == 0 {
		return Convergence{}
	}
	p := &s.pressure
	p.stage, p.Forced, p.ignoreFrom = StagePressure, true, math.MaxFloat32
	var result Convergence
	switch s.Solver {
	case WCSPH:
		result = s.solveStateEquation()
	case PCISPH:
		p.predict = (*System).predictBySummation
		s.each((*System).startWarm)
		s.each((*System).limitGains)
		s.each((*System).findOffsets)
		p.predicted = s.spareVelocity
		s.predictVelocities()
		result = s.iterate(s.DensityTolerance*s.Strictness, 3)
	default:
		p.predict = (*System).predictLinearly
		s.each((*System).startWarm)
		p.predicted = s.spareVelocity
		s.predictVelocities()
		result = s.iterate(s.DensityTolerance*s.Strictness, 1)
	}
	s.each((*System).finishPressure)
	return result
}

// iterate starts from the trial pressures and their predicted velocities, and
// leaves its answer in last.
func (s *System) iterate(tolerance float32, minIterations int) Convergence {
	p := &s.pressure
	s.beginCoupling()
	run, previous := float32(0), float32(math.MaxFloat32)
	for iteration := 1; ; iteration++ {
		p.momentum = min(run/(run+momentumDelay), maxMomentum)
		var compression float32
		if len(p.coupled) == 0 {
			compression = s.mean((*System).predictAndRelax)
		} else {
			s.each(p.predict)
			s.couple()
			compression = s.mean((*System).relax)
		}
		// Too much pressure is as wrong as too little: it would throw the liquid apart.
		compression = max(compression, s.expansion())
		if !(compression > tolerance) && iteration >= minIterations || iteration >= s.MaxIterations {
			return Convergence{iteration, compression}
		}
		// Momentum starts again when it has overshot (O'Donoghue and Candès 2015).
		if run++; compression > previous {
			run = 0
		}
		previous = compression
		if !p.Forced {
			p.predict = (*System).predictLinearly
		}
		p.predicted = s.spareVelocity
		s.predictVelocities()
	}
}

// expansion is the mean by which the liquid under pressure falls short of rest density.
func (s *System) expansion() float32 {
	var net float32
	for k := range s.chunks {
		net += s.chunks[k].net
	}
	return -net / float32(s.Count())
}

func (s *System) findGains(c *chunk) {
	p := &s.pressure
	s.Kernels.Gain(of(c, p.Gain), of(c, s.Position), of(c, s.Gradient), relaxation/(s.Volume*s.step*s.step))
	clear(of(c, p.Relief))
	clear(of(c, s.Pressure.Values))
}

func (s *System) startCold(c *chunk) {
	s.findGains(c)
	clear(of(c, s.pressure.Trial))
	clear(of(c, s.pressure.last))
}

func (s *System) startWarm(c *chunk) {
	p := &s.pressure
	if p.Fresh {
		s.findGains(c)
	}
	s.Kernels.Blend(of(c, p.Trial), of(c, p.warm.Values), of(c, p.steady.Values), warmShare, steadyShare)
	copy(of(c, p.last), of(c, p.Trial))
	s.addOwed(c, p.owedTrial, p.Trial)
}

func (s *System) addOwed(c *chunk, sum, pressure []float32) {
	if s.pressure.owing {
		s.Kernels.Blend(of(c, sum), of(c, pressure), of(c, s.Pressure.Values), 1, 1)
	}
}

// acting is the pressures that are to act on the velocities: a solve's own, or their sum with those owed.
func (p *pressureSolver) acting(own, withOwed []float32) []float32 {
	if p.owing {
		return withOwed
	}
	return own
}

func (s *System) accelerateBy(c *chunk, out []Vec4, pressure []float32, step float32) {
	s.Kernels.Accelerate(c.table, whole(out), whole(s.Velocity), whole(s.Position), whole(s.Gradient), whole(pressure), s.SlopeUnit(), s.Volume*step)
}

func (s *System) accelerate(c *chunk) {
	p := &s.pressure
	s.accelerateBy(c, p.predicted, p.acting(p.Trial, p.owedTrial), s.step)
	if s.Solver == PCISPH {
		s.predictPositions(c)
	}
}

// predictLinearly is the continuity equation, as in DFSPH and IISPH (Ihmsen et al. 2014).
func (s *System) predictLinearly(c *chunk) {
	p := &s.pressure
	scales := simd.CompressScales{Unit: s.SlopeUnit(), Step: s.step, IgnoreFrom: p.ignoreFrom}
	s.Kernels.Compress(c.table, whole(p.Residual), whole(p.density), whole(s.wallRate), whole(p.predicted), whole(s.Gradient), scales)
}

// recallRate is predictLinearly for the velocities that the step began with, whose
// sum over neighbours the pair pass has made already.
func (s *System) recallRate(c *chunk) {
	p := &s.pressure
	s.Kernels.Recall(of(c, p.Residual), of(c, p.density), of(c, s.wallRate), of(c, s.push), s.step, p.ignoreFrom)
}

func (s *System) relax(c *chunk) {
	p := &s.pressure
	c.sum, c.net = s.Kernels.Relax(of(c, p.Trial), of(c, p.last), of(c, p.Residual), of(c, p.Relief), of(c, p.Gain), p.momentum)
	s.addOwed(c, p.owedTrial, p.Trial)
	s.addOwed(c, p.owedLast, p.last)
}

func (s *System) predictAndRelax(c *chunk) {
	s.pressure.predict(s, c)
	s.relax(c)
}

func (s *System) applyPressure(c *chunk) {
	s.whereBusy(c, (*System).pushParticles)
	s.recordPressure(c)
}

func (s *System) pushParticles(c *chunk) {
	p := &s.pressure
	s.accelerateBy(c, s.Velocity, p.acting(p.last, p.owedLast), s.step)
}

// recordPressure gives the walls a solve's pressures, and adds them to the step's.
func (s *System) recordPressure(c *chunk) {
	p := &s.pressure
	s.pressWalls(c, p.last)
	s.Kernels.Blend(of(c, s.Pressure.Values), of(c, s.Pressure.Values), of(c, p.last), 1, 1)
}

func (s *System) finishPressure(c *chunk) {
	s.applyPressure(c)
	copy(of(c, s.pressure.warm.Values), of(c, s.pressure.last))
	steady, rate := of(c, s.pressure.steady.Values), min(1.0/steadySteps, s.step/(steadyFalls*s.FallTime))
	s.Kernels.Blend(steady, steady, of(c, s.Pressure.Values), 1-rate, rate)
	s.rubWalls(c)
	s.measureLoad(c)
	if s.individual.on {
		s.stretch(c)
	}
}
