package scene

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/slosh-sim/slosh/internal/text"
)

const pool = `[simulation]
particle_radius = 0.05

[[fluids]]
name = "pool"
shape = "box"
size = [1, 1, 1]
`

func TestMistakesNameLineKeyAndRemedy(t *testing.T) {
	const body = "[[bodies]]\nname = \"b\"\n" // lines 8 and 9 after pool
	for _, c := range []struct {
		text string
		line int
		key  string
		says string
	}{
		{pool + "materal = \"oil\"", 8, "fluids.pool", `did you mean "material"`},
		{pool + "material = \"hunny\"", 8, "fluids.pool.material", `did you mean "honey"`},
		{pool + "gravity = [0, 0, 0]", 8, "fluids.pool", "key of [simulation]"},
		{pool + "title = \"x\"", 8, "fluids.pool", "top of the file"},
		{pool + "[[bodys]]", 8, "", `did you mean "bodies"`},
		{pool + "[bodies]\nshape = \"box\"", 8, "bodies", "[[bodies]]"},
		{pool + "[[materials]]", 8, "materials", "[materials.NAME]"},
		{pool + "position = [0, 1]", 8, "fluids.pool.position", "three numbers"},
		{pool + "temperature = \"20\"", 8, "fluids.pool.temperature", "no quotes"},
		{pool + "temperature = nan", 8, "fluids.pool.temperature", "out of range"},
		{pool + "temperature = -300", 8, "fluids.pool.temperature", "-273.15"},
		{pool + "temperature = 1e999", 8, "", "not a number"},
		{pool + "temperature = 20,5", 8, "", "point"},
		{pool + "material = oil", 8, "", "quotes"},
		{pool + "material = “oil”", 8, "", "U+201C"},
		{pool + "material =\u00a0'oil'", 8, "", "U+00A0"},
		{pool + "size = [2, 2, 2]", 8, "", "already given on line 7"},
		{pool + "[materials.x]\ncolor = \"red\"", 9, "materials.x.color", "#rrggbb"},
		{pool + body + "shape = \"sphere\"", 8, "bodies.b.radius", "missing"},
		{pool + body + "shape = \"spere\"", 10, "bodies.b.shape", `did you mean "sphere"`},
		{pool + body + "mesh = \"nowhere.obj\"", 10, "bodies.b.mesh", "no file"},
		{pool + body + "mesh = \"builtin:duk.obj\"", 10, "bodies.b.mesh", `did you mean "duck.obj"`},
		{pool + "[[fluids]]\nname = \"pool\"", 9, "fluids.1.name", "used twice"},
		{pool + "[[joints]]\nkind = \"ball\"\nbodies = [\"none\"]", 10, "joints.joint1.bodies", "unknown"},
		{strings.Replace(pool, "0.05", "0", 1), 2, "simulation.particle_radius", "out of range"},
		{strings.Replace(pool, "particle_radius = 0.05", "", 1), 1, "simulation.particle_radius", "missing"},
		{"[simulation]\nparticle_radius = 1", 1, "", "nothing to simulate"},
		{"\nversion = 2\nnovelty = 1", 2, "version", "newer slosh"},
		{"a = " + strings.Repeat("[", 1e6), 1, "", ""},
		{"a = " + strings.Repeat("[", 40) + strings.Repeat("]", 40), 1, "", "nest"},
		{pool + strings.Repeat("[[probes]]\n", maxEntries+1), 8, "probes", "limit"},
	} {
		_, err := Parse("s.toml", []byte(c.text))
		bad, ok := errors.AsType[*Error](err)
		if !ok || bad.File != "s.toml" || bad.Line != c.line && c.says != "nothing to simulate" || bad.Key != c.key || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%.60q:\n got %v\nwant line %d, key %q and %q", strings.TrimPrefix(c.text, pool), err, c.line, c.key, c.says)
		}
	}
}

func TestBadOverridesBlameTheFlag(t *testing.T) {
	for override, says := range map[string]string{
		"simulation.solvr=iisph":       `did you mean "solver"`,
		"simulation.solver=magic":      "dfsph, iisph",
		"simulation.solver":            "KEY=VALUE",
		"bodies.bal.density=1":         `did you mean "ball"`,
		"bodies.ball.density=-1":       "out of range",
		"bodies.ball=1":                "is a table",
		"materials.watr.density=1":     `did you mean "water"`,
		"simulation.gravity.y.z=1":     "no part",
		"simulation.gravity=1,2":       "three numbers",
		"simulation.duration=1\nx=2":   "number",
		"simulation.max_iterations=.5": "whole number",
	} {
		_, err := Load("floating_ball", override)
		if err == nil || !strings.HasPrefix(err.Error(), "--set ") || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: got %v, want %q", override, err, says)
		}
	}
}

func TestErrorAtFindsTheLineOfAKeyOrOfItsTable(t *testing.T) {
	s, err := Parse("s.toml", []byte(pool))
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"fluids.0.size":        "s.toml:7: fluids.pool.size: is odd; mend it",
		"fluids.pool.velocity": "s.toml:4: fluids.pool.velocity: is odd; mend it",
	} {
		if got := s.ErrorAt(path, "is odd", "mend it").Error(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(pool + "[materials.a]\ncolor = '#102030'\n[[soft_bodies]]\nshape = 'sphere'\nradius = 1\npinned = [{min = [0,0,0], max = [1,1,1]}]"))
	f.Add([]byte(damBreakJSON))
	f.Fuzz(func(t *testing.T, data []byte) {
		clean, _ := text.Decode(data)
		if bytes.ContainsAny(clean, `/\`) && regexp.MustCompile(`mesh|particles|surface|File`).Match(clean) {
			t.Skip("the fuzzer must not name files of this machine")
		}
		s, err := Parse("fuzz", data)
		if err != nil {
			if _, ok := errors.AsType[*Error](err); !ok {
				t.Fatalf("%T is not a scene error: %v", err, err)
			}
			return
		}
		bundle, err := s.MarshalBinary()
		if err != nil {
			return // it names a folder
		}
		again := New()
		if err := again.UnmarshalBinary(bundle); err != nil {
			t.Fatalf("%v in\n%s", err, s.TOML())
		}
		assertSame(t, again, s)
	})
}

func FuzzSet(f *testing.F) {
	f.Add("bodies[1].keyframes", "[{time = 1}]")
	f.Add("materials.oil.color", "0.1,0.2,1")
	base, _ := Load("floating_ball")
	f.Fuzz(func(t *testing.T, path, value string) {
		s := base.Clone()
		if s.Set(path, value) != nil {
			assertSame(t, s, base)
		}
		s.TOML()
	})
}

func FuzzUnmarshalBinary(f *testing.F) {
	s, _ := Load("floating_ball")
	bundle, _ := s.MarshalBinary()
	f.Add(bundle)
	f.Fuzz(func(t *testing.T, data []byte) {
		if s := New(); s.UnmarshalBinary(data) == nil && s.Simulation.ParticleRadius <= 0 {
			t.Fatal("an invalid scene was accepted")
		}
	})
}
