package sim

import (
	"testing"
	"time"

	"github.com/slosh-sim/slosh/sim/scene"
)

// BenchmarkMeltingScene reports simulated seconds per second, over a whole run.
func BenchmarkMeltingScene(b *testing.B) {
	s, err := scene.Load("wax_rabbit")
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		w, err := New(s, Options{})
		if err != nil {
			b.Fatal(err)
		}
		start := time.Now()
		for w.Time() < s.Simulation.Duration {
			if err := w.Step(); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(w.Time()/time.Since(start).Seconds(), "x-real-time")
		b.ReportMetric(float64(w.liquid.Count()), "particles")
		w.Close()
	}
}

// BenchmarkMixedPhases compares steps of 40,000 particles. In one world all are water.
// In the other, half are hot water, a quarter are wax that softens and melts in it, an
// eighth are ice and an eighth are rubber.
func BenchmarkMixedPhases(b *testing.B) {
	tank := matterBox("bodies", "tank", [3]float64{50, 40, 40}, [3]float64{0, 20, 0}, "container = true")
	pool := matterBox("fluids", "pool", [3]float64{50, 20, 40}, [3]float64{0, 10, 0}, "temperature = 95")
	solids := matterBox("solids", "wax", [3]float64{25, 16, 25}, [3]float64{-10.5, 10, -5.5}, "temperature = 30") +
		matterBox("solids", "ice", [3]float64{20, 16, 16}, [3]float64{14, 10, -10}, "material = 'ice'") +
		matterBox("solids", "rubber", [3]float64{20, 16, 16}, [3]float64{14, 8, 10}, "material = 'rubber'")
	worlds := [2]*matterRig{startMatter(b, 0, tank+pool), startMatter(b, 0, "heat_speedup = 1000\n"+tank+pool+solids)}
	for _, w := range worlds {
		w.run(0.4)
	}
	var spent [2]time.Duration
	for b.Loop() {
		for k, w := range worlds {
			start := time.Now()
			for range 10 {
				if err := w.World.Step(); err != nil {
					b.Fatal(err)
				}
			}
			spent[k] += time.Since(start)
		}
	}
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "mixed/plain")
	b.ReportMetric(worlds[1].solids(), "solid-particles")
}
