package sim

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// slideAcceleration is that of a puddle on its way down a slope of 30°.
func slideAcceleration(t *testing.T, model string, friction float64) float64 {
	slope := r3.NewRotation(-math.Pi/6, r3.Vec{Z: 1})
	down, puddle := slope.Rotate(r3.Vec{X: 1}), slope.Rotate(r3.Vec{X: -0.9, Y: 0.05 + 0.0375})
	w := wallScene(t, model, 0.0125, fmt.Sprintf(`
[[fluids]]
shape = "box"
size = [0.2, 0.075, 0.2]
rotation = [0, 0, -30]
position = [%g, %g, 0]
velocity = [%g, %g, 0]
[[bodies]]
shape = "box"
size = [2.4, 0.1, 1]
rotation = [0, 0, -30]
wall_viscosity = 0
liquid_friction = %g`, puddle.X, puddle.Y, 2*down.X, 2*down.Y, friction))
	speed := func() float64 {
		var state Snapshot
		w.Snapshot(&state)
		return r3.Dot(state.Totals.Momentum, down) / state.Totals.Mass
	}
	before := speed()
	watchUntil(t, w, 0.4, nil)
	return (speed() - before) / w.Time()
}

func TestLiquidSlidesDownAnInclineByCoulombsLaw(t *testing.T) {
	const free = 9.81 / 2
	for _, model := range wallModels {
		for _, friction := range []float64{0, 0.2, 0.5} {
			got, want := slideAcceleration(t, model, friction), free-friction*9.81*math.Cos(math.Pi/6)
			t.Logf("%s, friction %g: %.3f m/s², want %.3f", model, friction, got, want)
			// The puddle spreads, so that some of the friction acts sideways. Boundary particles are rough.
			if tolerance := 0.02*free + 0.05*(free-want); model == "density_map" && !(math.Abs(got-want) < tolerance) || !(math.Abs(got-want) < 0.2*free) {
				t.Fail()
			}
		}
	}
}

func TestSpinningBallStirsThePoolOnlyByFriction(t *testing.T) {
	// A settling pool gains a random swirl of up to 1.3% of the rough ball's, even
	// round a ball at rest. A mean over runs that start microns apart leaves the ball's own.
	spin := func(runs int, keys string) (swirl, rms float64) {
		for run := range runs {
			w := wallScene(t, "density_map", 0.0125, poolText(0.3, 0.25)+fmt.Sprintf(
				"[[bodies]]\nshape = \"sphere\"\nradius = 0.075\nposition = [0, %g, 0]\nmotion = \"driven\"\nwall_viscosity = 0\n%s", 0.125+1e-6*float64(run), keys))
			watchUntil(t, w, 1, nil)
			for i := range w.liquid.Position {
				swirl += r3.Cross(geom.Widen4(&w.liquid.Position[i]), geom.Widen4(&w.liquid.Velocity[i])).Y / float64(runs*w.liquid.Count())
			}
			rms += rmsSpeed(w) / float64(runs)
		}
		return swirl, rms
	}
	_, still := spin(1, "")
	smooth, rms := spin(12, "angular_velocity = [0, 20, 0]")
	rough, _ := spin(1, "angular_velocity = [0, 20, 0]\nliquid_friction = 0.1")
	if _, whirled := spin(1, "angular_velocity = [0, 600, 0]"); !(whirled < 1.2*still) {
		t.Errorf("a smooth ball that turns by half a turn in a step stirs the pool to %.4f m/s", whirled)
	}
	t.Logf("rms speed %.4f m/s, against %.4f with the ball at rest; angular momentum %.2g m²/s, against %.2g with friction", rms, still, smooth, rough)
	if !(rms < 1.2*still && math.Abs(smooth) < 0.01*rough) {
		t.Fail()
	}
}
