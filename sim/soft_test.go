package sim

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/scene"
)

var softSolvers = []string{"dfsph", "iisph", "pcisph", "wcsph"}

// softRun adds to a rig what tests of soft bodies ask.
type softRun struct{ *bodyRig }

// startSoft takes a built-in scene's name, or a scene's text.
func startSoft(tb testing.TB, threads int, source string, settings ...string) *softRun {
	tb.Helper()
	load := func() (*scene.Scene, error) { return scene.Load(source, settings...) }
	if strings.Contains(source, "\n") {
		load = func() (*scene.Scene, error) { return scene.Parse("test.toml", []byte(source), settings...) }
	}
	s, err := load()
	if err != nil {
		tb.Fatal(err)
	}
	r := &softRun{&bodyRig{World: startWorld(tb, s, Options{Threads: threads}), t: tb}}
	r.Snapshot(&r.shot)
	return r
}

func (r *softRun) until(seconds float64, each ...func()) {
	r.t.Helper()
	if seconds > 0.1 {
		skipIfShort(r.t)
	}
	r.bodyRig.until(seconds, each...)
}

const softBlock = `
simulation.particle_radius = 0.01
[[soft_bodies]]
name = "block"
shape = "box"
size = [0.1, 0.1, 0.1]
element_size = 0.025
`

func TestSoftSceneFaultsNameTheirKey(t *testing.T) {
	for addition, want := range map[string]string{
		"pinned = [{min = [1, 1, 1], max = [2, 2, 2]}]": "holds no node",
		"thickness = 0.01":          "only a tube, bowl",
		"holes = [{radius = 0.01}]": "only a sheet",
		"surface = 'absent.obj'":    "absent.obj",
		"[[probes]]\nkind = 'point'\nbody = 'block'\nposition = [0, 1, 0]":    "from the soft body block",
		"[[soft_bodies]]\nshape = 'sphere'\nradius = 1\nelement_size = 1e-5":  "raise element_size",
		"[[soft_bodies]]\nshape = 'tube'\nradius = 1\nheight=1\nthickness= 1": "leaves no room",
		"[[soft_bodies]]\nmesh = 'absent.msh'":                                "absent.msh",
	} {
		s, err := scene.Parse("test.toml", []byte(softBlock+addition))
		if err == nil {
			_, err = New(s, Options{Threads: 1})
		}
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "test.toml:") {
			t.Errorf("%s: error = %v, want the file, its line and %q", addition, err, want)
		}
	}
}

func TestHopelessStepIsAnnouncedWithARemedyThatWorks(t *testing.T) {
	steel := []string{"soft_bodies.block.material=steel", "soft_bodies.block.element_size=0.007"}
	warnings := startSoft(t, 1, softBlock, steel...).Warnings()
	if len(warnings) != 1 {
		t.Fatalf("warnings = %q", warnings)
	}
	_, advice, _ := strings.Cut(warnings[0], "raise element_size to about ")
	size, _, _ := strings.Cut(advice, ",")
	if left := startSoft(t, 1, softBlock, steel[0], "soft_bodies.block.element_size="+size).Warnings(); len(left) > 0 {
		t.Errorf("after following %q: %q", warnings[0], left)
	}
}

func TestFineSurfaceRidesOnATetGenVolume(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"a.node":   "4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 1 0\n3 0 0 1\n",
		"a.ele":    "1 4 0\n0 0 1 2 3\n",
		"skin.obj": "v 0 0 0\nv 1.1 0 0\nv 0 0.5 0.2\nf 1 2 3\n",
		"a.toml": "simulation = {particle_radius = 0.01, gravity = [0, 0, 0]}\n" +
			"[[soft_bodies]]\nmesh = 'a.ele'\nsurface = 'skin.obj'\nscale = 0.1\nvelocity = [0, 0, 2]\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	r := startSoft(t, 1, filepath.Join(folder, "a.toml"))
	r.until(0.05)
	r.expect("mass", r.shot.Totals.Mass, 1100*0.001/6, 1e-9)
	var bounds r3.Box
	for _, p := range r.shot.SoftBodies[0].Surface.Positions {
		bounds = geom.Enclose(bounds, geom.Widen(p))
	}
	r.expect("the surface's distance from where it should be", geom.Length(r3.Sub(bounds.Max, r3.Vec{X: 0.11, Y: 0.05, Z: 0.02 + 2*r.Time()})), 0, 1e-5)
}

func TestSoftBodyFollowsThePointerAndFliesOnWhenLetGo(t *testing.T) {
	for _, young := range []float64{2e4, 1e8} {
		r := startSoft(t, 1, softBlock, "simulation.gravity=0,0,0", fmt.Sprint("materials.rubber.youngs_modulus=", young))
		vertex := func() r3.Vec { return geom.Widen(r.shot.SoftBodies[0].Surface.Positions[7]) }
		start := vertex()
		r.do(Command{Kind: Grab, Name: "block", Index: 7, Point: start})
		r.until(0.6, func() { r.do(Command{Kind: Drag, Point: r3.Add(start, r3.Vec{X: r.Time()})}) })
		r.expect("lag behind the pointer", r.Time()+start.X-vertex().X, 0.05, 0.04)
		r.do(Command{Kind: Release})
		r.until(0.7)
		r.expect("speed when let go", r.shot.Totals.Momentum.X/r.shot.Totals.Mass, 1, 0.3)
		if err := r.Apply(Command{Kind: Grab, Name: "block", Index: 1 << 30}); err == nil {
			t.Error("a vertex that does not exist was grabbed")
		}
	}
}

func TestSoftBodyPinnedToADrivenBodyGoesWithIt(t *testing.T) {
	r := startSoft(t, 1, softBlock+`pinned = [{min = [-1, 0.049, -1], max = [1, 1, 1], body = "arm"}]
damping = 30
[[bodies]]
name = "arm"
shape = "box"
size = [0.2, 0.1, 0.2]
position = [0, 0.1, 0]
motion = "driven"
velocity = [0.5, 0, 0]
angular_velocity = [0, 3, 0]
`)
	r.until(1)
	corner := r3.Vec{X: 0.05, Y: 0.05, Z: 0.05}
	want := r3.Add(r3.Vec{X: 0.5 * r.Time()}, r3.Sub(r3.Rotate(corner, 3*r.Time(), r3.Vec{Y: 1}), corner))
	r.expect("the pinned corner's distance from its place", geom.Length(r3.Sub(r.soft.displacement("block", corner), want)), 0, 1e-4)
}

func TestSoftScenesRepeatAtAnyThreadCountAndAfterARestore(t *testing.T) {
	play := func(r *softRun, seconds float64) uint64 {
		r.until(seconds)
		return r.Hash()
	}
	coarse := "simulation.particle_radius=0.022"
	first := startSoft(t, 1, "jelly_pool", coarse)
	first.until(0.25)
	first.do(Command{Kind: Grab, Name: "ball", Point: r3.Vec{Y: 0.2}})
	first.do(Command{Kind: Drag, Point: r3.Vec{Y: 0.1}})
	first.do(Command{Kind: Set, Name: "materials.foam.youngs_modulus", Value: "3e5"})
	first.do(Command{Kind: Set, Name: "materials.jelly.density", Value: "100"})
	first.until(0.3)
	saved, want := first.Save(nil), play(first, 0.4)
	for _, threads := range []int{2, 7} {
		r := startSoft(t, threads, "jelly_pool", coarse)
		if err := r.Restore(saved); err != nil {
			t.Fatal(err)
		}
		if got := play(r, 0.4); got != want {
			t.Errorf("restored on %d threads, the hash is %x, not %x", threads, got, want)
		}
	}
	first.do(Command{Kind: Release})
	first.until(1.5)
	if allocations := testing.AllocsPerRun(20, func() { _ = first.Step() }); allocations > 0 {
		t.Errorf("a step allocates %g times", allocations)
	}
}
