package sim

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/scene"
)

// openBox lacks its top, which is closingFace.
const (
	openBox     = "v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\nv 0 1 0\nv 1 1 0\nv 1 1 1\nv 0 1 1\nf 1 2 3 4\nf 1 5 6 2\nf 2 6 7 3\nf 3 7 8 4\nf 4 8 5 1\n"
	closingFace = "f 5 8 7 6\n"
)

func TestMeshFaultsNameTheKeyAndTheRemedy(t *testing.T) {
	for _, c := range []struct{ mesh, keys, refusal, warning string }{
		{mesh: openBox + closingFace, keys: "scale = 0.1"},
		{mesh: openBox, keys: "scale = 0.1\nthin = true"},
		{mesh: openBox, keys: "scale = 0.1", refusal: "opening 0.141 across at (0.05, 0.1, 0.05)"},
		{mesh: openBox, keys: "scale = 0.1", refusal: "thin = true"},
		{mesh: openBox + "f 5 8 9\n", refusal: "part.obj: line 14: a face uses vertex 9"},
		{mesh: openBox + "f 5 8 7\n", keys: "scale = 0.1", warning: "closed 1 hole"},
		{mesh: openBox + closingFace, keys: "scale = 200", warning: "millimetres, set scale = 0.2"},
		{mesh: openBox, keys: "scale = 200\nthin = true", refusal: "millimetres"},
	} {
		dir := t.TempDir()
		text := "[simulation]\nparticle_radius = 0.02\n" + poolText(0.2, 0.1) + "[[bodies]]\nname = \"part\"\nmesh = \"part.obj\"\nposition = [0, 0.2, 0]\n" + c.keys
		if err := errors.Join(os.WriteFile(filepath.Join(dir, "part.obj"), []byte(c.mesh), 0o600), os.WriteFile(filepath.Join(dir, "s.toml"), []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
		s, err := scene.Load(filepath.Join(dir, "s.toml"))
		if err != nil {
			t.Fatal(err)
		}
		w, err := New(s, Options{Threads: 1})
		if fault := new(scene.Error); c.refusal != "" || err != nil {
			if !errors.As(err, &fault) || c.refusal == "" || !strings.Contains(err.Error(), c.refusal) || !strings.Contains(err.Error(), "bodies.part") {
				t.Errorf("error = %v, want one with %q", err, c.refusal)
			}
			continue
		}
		if got := strings.Join(w.Warnings(), "\n"); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("warnings = %q, want %q", got, c.warning)
		}
		w.Close()
	}
}

func TestRotationIsAboutXThenYThenZ(t *testing.T) {
	// y goes to z, z to x, and x back to y.
	pose := poseOf(scene.Shape{Rotation: r3.Vec{X: 90, Y: 90, Z: 90}})
	if got := pose.ToWorld(r3.Vec{Y: 1}); !(geom.Length(r3.Sub(got, r3.Vec{Y: 1})) < 1e-12) {
		t.Errorf("y goes to %v", got)
	}
}
