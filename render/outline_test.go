//go:build cgo

package render

import (
	"image"
	"testing"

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

func simulate(t *testing.T, text string, until float64) *sim.Snapshot {
	s, err := scene.Parse("test.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	w, err := sim.New(s, sim.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	for w.Time() < until {
		if err := w.Step(); err != nil {
			t.Fatal(err)
		}
	}
	var snapshot sim.Snapshot
	w.Snapshot(&snapshot)
	return &snapshot
}

// dyed tells the magenta liquid from all else: also where it mirrors the sky, and
// from the ground that it tints in the ray tracer.
func dyed(picture *image.RGBA, x, y int) bool {
	c := picture.RGBAAt(x, y)
	return int(min(c.R, c.B)) > int(c.G)+35
}

func TestOutlineAgreesWithTheRayTracer(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates and ray traces")
	}
	s := newStudio(t, 720, 406) // tall enough for Low to halve it
	for name, snapshot := range map[string]*sim.Snapshot{"pool": pool(), "wave": slosh(), "dam break": simulate(t, breakingDam, 0.25)} {
		// Just clear enough to be drawn as water is.
		snapshot.Materials[0] = sim.Material{Color: [3]float32{1, 0, 1}, Opacity: leastOpaque - 0.01}
		for i := range snapshot.Bodies {
			snapshot.Bodies[i].Color = [3]float32{0, 1, 0}
		}
		traced, err := surface.Trace(t.Context(), snapshot, surface.Shot{Size: s.size, Position: tankCamera.Position, Target: tankCamera.Target, Samples: 1, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range []Options{{Quality: Low}, {Quality: High}, {Filter: CurvatureFlow}} {
			o.Scale, o.NoFoam = 0.1, true // thin edges on the glass, which would hide the outline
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
