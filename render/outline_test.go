//go:build cgo

package render

import (
	"image"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/internal/look"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
	"github.com/slosh-sim/slosh/sim/surface"
)

const breakingDam = `
[simulation]
particle_radius = 0.0125

[[fluids]]
shape = "box"
size = [0.45, 0.5, 0.5]
position = [-0.375, 0.25, 0]

[[bodies]]
shape = "box"
size = [1.2, 0.7, 0.5]
position = [0, 0.35, 0]
container = true
`

func simulate(t *testing.T, text string, times ...float64) (snapshots []*sim.Snapshot) {
	s, err := scene.Parse("test.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	w, err := sim.New(s, sim.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	for _, until := range times {
		for w.Time() < until {
			if err := w.Step(); err != nil {
				t.Fatal(err)
			}
		}
		snapshots = append(snapshots, new(sim.Snapshot))
		w.Snapshot(snapshots[len(snapshots)-1])
	}
	return snapshots
}

// dyed tells the magenta liquid, and the glints on it, from all else.
func dyed(picture *image.RGBA, x, y int) bool {
	c := picture.RGBAAt(x, y)
	return int(min(c.R, c.B)) > int(c.G)+35 || min(c.R, c.B) > 220
}

func TestOutlineAgreesWithTheRayTracer(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates and ray traces")
	}
	s := newStudio(t, 720, 406) // tall enough for Low to halve it
	states := map[string]*sim.Snapshot{"pool": pool(), "wave": slosh()}
	for i, snapshot := range simulate(t, breakingDam, 0.25, 0.7, 0.9) {
		states[[]string{"dam break", "splash", "spray"}[i]] = snapshot
	}
	for name, snapshot := range states {
		// On so small a stage the ground is lost in dark haze, and the glass's edges are
		// too thin to hide the outline.
		snapshot.Stage = r3.Box{Min: r3.Scale(0.1, snapshot.Stage.Min), Max: r3.Scale(0.1, snapshot.Stage.Max)}
		// Just clear enough to be drawn as water is.
		snapshot.Materials[0] = sim.Material{Color: [3]float32{1, 0, 1}, Opacity: look.LeastOpaque - 0.01}
		for i := range snapshot.Bodies {
			snapshot.Bodies[i].Color = [3]float32{0, 1, 0}
		}
		traced, err := surface.Trace(t.Context(), snapshot, surface.Shot{Size: s.size, Position: tankCamera.Position, Target: tankCamera.Target, Samples: 1, Threads: 1, NoFoam: true})
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range []Options{{Quality: Low}, {Quality: High}, {Filter: CurvatureFlow}} {
			o.Scale, o.NoFoam = 0.1, true // thin edges here too
			live := s.picture(snapshot, tankCamera, o)
			var area, inOneOnly float64
			for i := range s.size.X * s.size.Y {
				x, y := i%s.size.X, i/s.size.X
				if dyed(traced, x, y) {
					area++
				}
				if dyed(traced, x, y) != dyed(live, x, y) {
					inOneOnly++
				}
			}
			t.Logf("%s, %s%s: %.1f%% of %.0f pixels", name, o.Quality, o.Filter, 100*inOneOnly/area, area)
			if !(inOneOnly/area <= 0.03) {
				t.Errorf("%s, %s%s: the outlines differ by more than 3%% of the area", name, o.Quality, o.Filter)
			}
		}
	}
}
