package sim

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// earthGravity sets the scale of time where a scene's own gravity is weaker.
	earthGravity = 9.81
	// recovery is how much longer a step may be than the one before. After a
	// shock, steps so grow back slowly (Ihmsen et al. 2010).
	recovery = 1.1
)

// clock is the simulated time, and what the next step's length depends on.
type clock struct {
	Time  float64
	Steps int64
	Step  float64 // the last one's length
	Limit float64 // on the next one, since a retry; 0 for none
	Speed float64 // the fastest particle's
}

func (c *clock) tick(dt float64, retried bool) {
	c.Time, c.Steps, c.Step = c.Time+dt, c.Steps+1, dt
	if retried || dt == c.Limit {
		c.Limit = recovery * dt
	} else {
		c.Limit = 0
	}
}

func (w *World) spacing() float64 { return 2 * w.scene.Simulation.ParticleRadius }

// fallTime is the scale of time at the size of a particle: √(spacing/g).
func (w *World) fallTime() float64 {
	return math.Sqrt(w.spacing() / max(r3.Norm(w.scene.Simulation.Gravity), earthGravity))
}

// maxStep is by default the time in which a particle falls half a percent of a spacing.
func (w *World) maxStep() float64 {
	if step := w.scene.Simulation.MaxTimeStep; step > 0 {
		return step
	}
	return 0.1 * w.fallTime()
}

func (w *World) chooseStep() float64 {
	dt := w.maxStep()
	if w.scene.Simulation.TimeStepping == "fixed" {
		return dt
	}
	speed := w.clock.Speed
	for _, p := range w.parts {
		speed, dt = max(speed, p.speed()), min(dt, p.stepLimit())
	}
	if speed > 0 {
		dt = min(dt, w.scene.Simulation.CFL*w.spacing()/speed)
	}
	dt = w.governStep(dt)
	if w.clock.Limit > 0 {
		dt = min(dt, w.clock.Limit)
	}
	return dt
}

// longestMove is how far a particle may go in one step before the step counts as bad.
func (w *World) longestMove() float64 {
	if w.scene.Simulation.TimeStepping == "fixed" {
		return 4 * w.spacing()
	}
	return max(1, 2.5*w.scene.Simulation.CFL) * w.spacing()
}

// absurdSpeed is far beyond what anything in the scene could give a particle.
func (w *World) absurdSpeed() float64 {
	driven := w.liquids.flowSpeed()
	for _, p := range w.parts {
		driven = max(driven, p.speed())
	}
	return 300*driven + max(r3.Norm(w.scene.Simulation.Gravity), earthGravity)*w.Time()
}
