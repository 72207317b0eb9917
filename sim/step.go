package sim

import (
	"errors"
	"fmt"
	"math"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
)

// maxRetries halves a bad step this many times before the world gives up.
const maxRetries = 8

// crushed is a mean compression from which results mean nothing, and every step finds more neighbours than the last.
const crushed = 1

// tally is the solver's record, which is saved so that a resumed run reports the same.
type tally struct {
	Error, ErrorSum          float64
	Iterations, IterationSum int64
	Retries                  int64
}

// Step advances the world by one time step of its own choosing. A step that goes
// wrong is taken again, shorter. If that does not help, the world stays as it
// was, and the error names the cause.
func (w *World) Step() error {
	w.timers.start(stageCheck)
	defer w.timers.stop()
	w.backup.BeginWrite()
	w.visit(&w.backup)
	dt := w.chooseStep()
	for retries := 0; ; retries++ {
		fault := w.attempt(dt, w.liquid.Sort)
		if fault == nil && retries < maxRetries && w.overloaded(dt) {
			fault = errOverloaded
		}
		if fault == nil {
			w.clock.tick(dt, retries > 0)
			if retries == 0 {
				fault = w.finishOwnSteps()
			}
		}
		if fault == nil {
			w.tally.Retries += int64(retries)
			w.tally.count()
			return nil
		}
		if err := w.read(w.backup.Bytes()); err != nil {
			return errors.Join(fault, err)
		}
		if retries == maxRetries {
			return fmt.Errorf("the simulation failed at %.4g s, even with a step of %.3g s: %w", w.Time(), dt, fault)
		}
		dt /= 2
	}
}

// finishOwnSteps goes on until individual steps are all in time again, so that
// their short steps need no backup and no sort of their own.
func (w *World) finishOwnSteps() error {
	const mostDrift = 0.25 // spacings that a particle may move out of order
	for drift := 0.0; w.clock.Limit == 0 && w.liquid.Midway(w.Time()); {
		dt := w.chooseStep()
		if drift += w.clock.Speed * dt; drift > mostDrift*w.spacing() || w.clock.Step+dt > w.maxStep() {
			break
		}
		if err := w.attempt(dt, w.liquid.Resume); err != nil {
			return err
		}
		w.clock.Time, w.clock.Step = w.clock.Time+dt, w.clock.Step+dt
	}
	return nil
}

// ordering is the liquid's Sort or Resume.
type ordering func(time, dt float64)

func (w *World) attempt(dt float64, order ordering) error {
	w.eachPart(part.begin, dt)
	compression := w.findNeighbors(dt, order)
	w.timers.enter(fluid.StageDivergence)
	w.liquid.RemoveDivergence()
	w.timers.enter(fluid.StageForces)
	w.liquid.AddForces()
	w.eachPart(part.addForces, dt)
	w.timers.enter(fluid.StagePressure)
	w.holdTolerance(float64(compression))
	solve := w.liquid.SolvePressure()
	w.governor.noteLoad(float64(w.liquid.LoadStep()))
	w.eachPart(part.solved, dt)
	w.timers.enter(stageMove)
	w.liquid.Move()
	w.eachPart(part.advance, dt)
	w.eachPart(part.confine, dt)
	w.timers.enter(stageCheck)
	w.tally.Error, w.tally.Iterations = float64(compression), int64(solve.Iterations)
	return w.check(dt)
}

func (w *World) findNeighbors(dt float64, order ordering) (compression float32) {
	w.timers.enter(stageSort)
	w.liquid.Slowing = float32(w.governor.slowing())
	order(w.Time(), dt)
	w.eachPart(part.sorted, dt)
	w.timers.enter(stageNeighbors)
	compression = w.liquid.FindNeighbors()
	w.liquids.stableStep = w.liquid.StableStep()
	return compression
}

// survey finds the densities and speeds of a world that has not stepped yet.
func (w *World) survey() {
	w.clock.Speed = float64(w.liquid.MaxSpeed())
	w.tally.Error = float64(w.findNeighbors(w.maxStep(), w.liquid.Sort))
	w.governor.LoadStep = w.liquids.restingLoadStep()
	w.probes.solved(0)
}

func (w *World) eachPart(hook func(part, float64), dt float64) {
	for _, p := range w.parts {
		w.timers.enter(p.stage())
		hook(p, dt)
	}
}

func (t *tally) count() {
	t.ErrorSum += t.Error
	t.IterationSum += t.Iterations
}

// check looks for values that are not finite, and for a shock: particles that a
// step has made too fast for that step (Akinci et al. 2012, section 3).
func (w *World) check(dt float64) error {
	speed := float64(w.liquid.MaxSpeed())
	if math.IsNaN(speed) {
		return fmt.Errorf("a particle's velocity is not finite; %s", w.remedy())
	}
	if speed*dt > w.longestMove() || speed > w.clock.Speed && speed > w.absurdSpeed() {
		return runawayError{w, speed}
	}
	w.clock.Speed = speed
	for _, p := range w.parts {
		if err := p.check(); err != nil {
			return err
		}
	}
	// The mass sum is far off at an interface, and is meant to be.
	if w.tally.Error > crushed && !w.liquid.MassSum {
		return fmt.Errorf("the liquid is crushed to %.2g times its density; see that no jet or body drives it where it has no way out, "+
			"and that particles from a file lie two radii apart", 1+w.tally.Error)
	}
	return nil
}

type runawayError struct {
	world *World
	speed float64
}

func (e runawayError) Error() string {
	return fmt.Sprintf("a particle ran away at %.3g m/s; %s", e.speed, e.world.remedy())
}

func (w *World) remedy() string {
	if w.scene.Simulation.TimeStepping == "fixed" {
		return `lower simulation.max_time_step, or set simulation.time_stepping = "adaptive"`
	}
	return "see that no body crushes liquid that has no way out, or lower simulation.max_time_step"
}
