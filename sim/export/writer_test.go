package export

import (
	"bytes"
	"encoding/csv"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"github.com/slosh-sim/slosh/sim"
)

const awkwardName = `=1+1,"<é>"`

// clock is a world whose state is a function of its time: two particles, a body
// under a force of 2t, a soft body, and a probe that reads 2t.
type clock struct{ time float64 }

func (c *clock) Time() float64 { return c.time }

func (c *clock) Snapshot(s *sim.Snapshot) {
	t := c.time
	triangle := sim.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
		Normals:   [][3]float32{{0, 0, 1}, {0, 0, 1}, {0, 0, 1}},
		Triangles: [][3]uint32{{0, 1, 2}},
	}
	*s = sim.Snapshot{
		Time: t, Radius: 0.25, Objects: []string{"pool", awkwardName}, Materials: []sim.Material{{Name: "water", Density: 1000}},
		Stats: sim.Stats{Threads: 1},
		Particles: sim.Particles{
			ID: []uint32{9, 4}, Position: [][3]float32{{1, 2, 3}, {4, 5, float32(t)}}, Velocity: [][3]float32{{-1, -2, -3}, {0, 0, 1}},
			Density: []float32{1000, 999}, Pressure: []float32{7, 8}, Temperature: []float32{20, 21},
			Object: []uint16{0, 1}, Material: []uint8{0, 0}, Flags: []sim.ParticleFlags{0, 0},
		},
		Bodies: []sim.Body{{
			Name: awkwardName, Mesh: &triangle, Position: r3.Vec{X: 10},
			Rotation: r3.NewRotation(math.Pi/2, r3.Vec{Z: 1}), Impulse: r3.Vec{Y: t * t},
		}},
		SoftBodies: []sim.SoftBody{{Name: "jelly", Surface: triangle, Stress: []float32{1, 2, 3}}},
		Probes: []sim.Probe{
			{Name: awkwardName, Averaged: true, Value: r3.Vec{X: 2 * t}, Integral: t * t},
			{Name: "flow", Vector: true, Value: r3.Vec{X: 1, Y: 2, Z: 3}},
		},
	}
}

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c *clock) visit(t rapid.TB, w *Writer, times ...float64) {
	t.Helper()
	for _, c.time = range times {
		must(t, w.Observe(c))
	}
}

func record(t rapid.TB, dir string, o Options, times ...float64) {
	t.Helper()
	w, err := Create(dir, o)
	must(t, err)
	var world clock
	world.visit(t, w, times...)
	must(t, w.Close(&world))
}

func column(t *testing.T, path, name string) (cells []string) {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	must(t, err)
	i := slices.Index(rows[0], name)
	if i < 0 {
		t.Fatalf("%s has no column %q in %q", path, name, rows[0])
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[i])
	}
	return cells
}

func contents(t rapid.TB, dir string) map[string]string {
	entries, err := os.ReadDir(dir)
	must(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		files[entry.Name()] = string(data)
	}
	return files
}

func TestFramesAreTheFirstStatesAtOrAfterTheirTimes(t *testing.T) {
	dir := t.TempDir()
	record(t, dir, Options{FPS: 1}, 0, 0.5, 1, 1.75, 3.5, 3.75)
	for _, c := range [][3]string{
		{"frames.csv", "frame", "0 1 2 3 4"},
		{"frames.csv", "time", "0 1 3.5 3.5 3.75"},
		// The mean of 2t between two times is their sum.
		{"bodies.csv", "fy", "0 1 4.5 4.5 7.25"},
		{"probes.csv", "'" + awkwardName, "0 1 4.5 4.5 7.25"},
		{"probes.csv", "flow.z", "3 3 3 3 3"},
	} {
		if got := strings.Join(column(t, filepath.Join(dir, c[0]), c[1]), " "); got != c[2] {
			t.Errorf("%s of %s = %s, want %s", c[1], c[0], got, c[2])
		}
	}
}

func TestParticleTables(t *testing.T) {
	for header, fields := range map[string][]string{
		"id,object,x,y,z,vx,vy,vz,density,pressure,temperature\n4,\"'=1+1,\"\"<é>\"\"\",4,5,0,0,0,1,999,8,21\n": nil,
		"material,x,y,z,pressure\nwater,4,5,0,8\n":                                                              {"Pressure", "material"},
	} {
		dir := t.TempDir()
		record(t, dir, Options{Formats: []string{"csv"}, Fields: fields}, 0)
		if got := contents(t, dir)["particles_00000.csv"]; !strings.HasPrefix(got, header) {
			t.Errorf("got\n%swant it to start\n%s", got, header)
		}
	}
}

func TestAMisspeltNameListsTheValidOnes(t *testing.T) {
	for valid, o := range map[string]Options{"temperature": {Fields: []string{"presure"}}, "bgeo": {Formats: []string{"vtu"}}} {
		if _, err := Create(t.TempDir(), o); !errors.As(err, new(OptionError)) || !strings.Contains(err.Error(), valid) {
			t.Errorf("%v: got %v", o, err)
		}
	}
}

func TestEarlierResultsGoOnlyWhenAskedAndOtherFilesStay(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "notes.csv"), nil, 0o666))
	record(t, dir, Options{FPS: 1, Formats: []string{"vtk"}}, 0, 1, 2)
	before := contents(t, dir)
	if _, err := Create(dir, Options{}); !errors.As(err, new(OptionError)) {
		t.Errorf("a used folder gives %v", err)
	}
	unused, err := Create(dir, Options{Replace: true})
	must(t, err)
	must(t, unused.Close(nil))
	if !maps.Equal(contents(t, dir), before) {
		t.Error("results were changed before there were new ones")
	}
	record(t, dir, Options{Replace: true}, 0)
	if got := slices.Sorted(maps.Keys(contents(t, dir))); !slices.Equal(got, []string{"bodies.csv", "frames.csv", "notes.csv", "probes.csv"}) {
		t.Errorf("the folder holds %q", got)
	}
}

func TestAResumedFolderEqualsAnUnbrokenOne(t *testing.T) {
	base, trials := t.TempDir(), 0
	rapid.Check(t, func(t *rapid.T) {
		times := []float64{0}
		for _, step := range rapid.SliceOfN(rapid.Float64Range(0.05, 1.3), 1, 4).Draw(t, "steps") {
			times = append(times, times[len(times)-1]+step)
		}
		marked := rapid.IntRange(1, len(times)).Draw(t, "marked")
		stopped := rapid.IntRange(marked, len(times)).Draw(t, "stopped")
		trials++
		whole, broken := filepath.Join(base, "whole"+strconv.Itoa(trials)), filepath.Join(base, strconv.Itoa(trials))
		o := Options{FPS: 1, Formats: []string{"vtk"}}
		record(t, whole, o, times...)

		var world clock
		w, err := Create(broken, o)
		must(t, err)
		world.visit(t, w, times[:marked]...)
		mark, err := w.Mark()
		must(t, err)
		world.visit(t, w, times[marked:stopped]...)
		must(t, w.Close(&world))
		w, err = Resume(broken, Options{}, mark)
		must(t, err)
		world.visit(t, w, times[marked-1:]...)
		must(t, w.Close(&world))
		if got, want := contents(t, broken), contents(t, whole); !maps.Equal(got, want) {
			t.Fatalf("got %q\nwant %q", got, want)
		}
	})
}

func TestResumingElsewhere(t *testing.T) {
	var world clock
	w, err := Create(t.TempDir(), Options{FPS: 1})
	must(t, err)
	world.visit(t, w, 0, 1)
	mark, err := w.Mark()
	must(t, errors.Join(err, w.Close(nil)))

	foreign, fresh := t.TempDir(), t.TempDir()
	record(t, foreign, Options{FPS: 1}, 0, 1.5, 2)
	if _, err := Resume(foreign, Options{}, mark); !errors.As(err, new(OptionError)) {
		t.Errorf("another run's folder gives %v", err)
	}
	w, err = Resume(fresh, Options{}, mark)
	must(t, err)
	world.visit(t, w, 1, 2)
	must(t, w.Close(&world))
	if got := column(t, filepath.Join(fresh, "frames.csv"), "frame"); !slices.Equal(got, []string{"2"}) {
		t.Errorf("a new folder has the frames %q", got)
	}
}

func FuzzResume(f *testing.F) {
	f.Add([]byte(`{"options":{"fps":1},"frames":1,"logs":{"frames.csv":{"size":0,"crc32":0}},"before":{"time":0}}`))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, mark []byte) {
		if w, err := Resume(dir, Options{Replace: true}, mark); err == nil {
			if w.next < 0 {
				t.Fatal("a negative frame number was accepted")
			}
			must(t, w.Close(nil))
		}
	})
}
