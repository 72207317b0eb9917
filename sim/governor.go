package sim

import (
	"math"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
)

// governor makes the compression that is measured meet the tolerance. A solver
// meets it only in its forecast, which misses what curved paths and new
// neighbours add. So when the measurement is too high the governor first asks the
// solver for more, and then shortens the step (as Ihmsen et al. 2010 do).
type governor struct {
	// Caution runs from 0 to 1 over the solver's range, and on to 2 over the step's.
	Caution float64
}

const (
	// aim leaves room for the measurement's swings around its mean.
	aim = 0.9
	// The least shares of the tolerance, and of the step, that the governor goes down to.
	strictest, shortest = 0.25, 0.25
	// governorGain is how much Caution rises in a step at twice the compression aimed at.
	governorGain = 0.1
)

func (w *World) holdTolerance(compression float64) {
	keys, g := &w.scene.Simulation, &w.governor
	if keys.ToleranceOn == "measured" && w.liquid.Solver != fluid.WCSPH {
		miss := min(compression/(aim*keys.DensityTolerance)-1, 2)
		g.Caution = min(max(g.Caution+governorGain*miss, 0), 2)
	} else {
		g.Caution = 0
	}
	w.liquid.Strictness = float32(math.Pow(strictest, min(g.Caution, 1)))
}

func (g *governor) stepShare() float64 { return math.Pow(shortest, max(g.Caution-1, 0)) }
