package sim

import (
	"errors"
	"math"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
)

// governor makes the compression that is measured meet the tolerance. A solver
// meets it only in its forecast, which misses what curved paths and new
// neighbours add. So when the measurement is too high the governor first asks the
// solver for more, and then shortens the step (as Ihmsen et al. 2010 do).
type governor struct {
	// Caution runs from 0 to 1 over the solver's range, and on to 2 over the step's.
	Caution  float64
	LoadStep float64 // the liquid's, at the last step; 0 if unknown
}

const (
	// aim leaves room for the measurement's swings around its mean.
	aim = 0.85
	// The least shares of the tolerance, and of the step, that the governor goes down to.
	strictest, shortest = 0.25, 0.25
	// governorGain is how much Caution rises in a step at twice the compression aimed at.
	governorGain = 0.1
)

func (w *World) holdTolerance(compression float64) {
	keys, g := &w.scene.Simulation, &w.governor
	if w.governed() {
		miss := min(compression/(aim*keys.DensityTolerance)-1, 2)
		g.Caution = min(max(g.Caution+governorGain*miss, 0), 2)
	} else {
		g.Caution = 0
	}
	w.liquid.Strictness = float32(math.Pow(strictest, min(g.Caution, 1)))
}

func (w *World) governed() bool {
	return w.scene.Simulation.ToleranceOn == "measured" && w.liquid.Solver != fluid.WCSPH
}

func (w *World) governStep(dt float64) float64 {
	g := &w.governor
	if w.governed() && g.LoadStep > 0 {
		// One spike of pressure is over before a much shorter step could help.
		dt = min(dt, max(g.LoadStep, w.clock.Step/2, w.leastLoadStep()))
	}
	return dt * g.slowing()
}

// leastLoadStep bounds how far pressure shortens a mixture's step, and is 0 for one density
// or with no gravity. A shorter step raises the pressure of an impact, which shortens it again.
func (w *World) leastLoadStep() float64 {
	return min(w.liquids.restingLoadStep()/4, w.maxStep()/16)
}

var errOverloaded = errors.New("the pressure is too high for the step")

// overloaded tells whether a mixture's step of dt made more pressure than it could bear.
// When heavy liquid lands on light, one such step is enough to throw both apart.
func (w *World) overloaded(dt float64) bool {
	least := w.leastLoadStep()
	return w.governed() && w.scene.Simulation.TimeStepping != "fixed" && least > 0 && dt > max(least, float64(w.liquid.LoadStep()))
}

func (g *governor) slowing() float64 { return math.Pow(shortest, max(g.Caution-1, 0)) }

// noteLoad lets the step back up only slowly, because pressure comes in pulses.
func (g *governor) noteLoad(step float64) {
	const recovery = 1.03
	if g.LoadStep > 0 {
		step = min(step, recovery*g.LoadStep)
	}
	g.LoadStep = step
}
