package scene

import (
	"bytes"
	"testing"
)

func mustLoad(t *testing.T, name string, overrides ...string) *Scene {
	t.Helper()
	s, err := Load(name, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestBuiltinScenesLoadAndSurviveWriting(t *testing.T) {
	for _, name := range Builtins() {
		t.Run(name, func(t *testing.T) {
			s := mustLoad(t, name)
			if s.Title == "" || s.Subject == "" || s.Hint == "" {
				t.Error("a built-in scene needs a title, a subject and a hint")
			}
			again, err := Parse(name, s.TOML())
			if err != nil {
				t.Fatalf("%v in\n%s", err, s.TOML())
			}
			if !bytes.Equal(again.TOML(), s.TOML()) {
				t.Errorf("wrote\n%s\nthen\n%s", s.TOML(), again.TOML())
			}
		})
	}
}

func TestOverridesChangeKeys(t *testing.T) {
	s := mustLoad(t, "floating_ball", "simulation.solver=IISPH", "simulation.gravity=0,-1.6,0",
		"materials.water.viscosity=2", "bodies.ball.density=750", "bodies[0].wall_viscosity=0")
	water, _ := s.Material("water")
	switch {
	case s.Simulation.Solver != "iisph", s.Simulation.Gravity.Y != -1.6, s.Bodies[1].Density != 750,
		s.Bodies[0].WallViscosity == nil, water.Viscosity != 2, water.SurfaceTension == 0:
		t.Errorf("got\n%s", s.TOML())
	}
	if builtin, _ := New().Material("water"); builtin.Viscosity == 2 {
		t.Error("the change reached the built-in material")
	}
}
