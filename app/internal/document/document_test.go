package document

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

func set(path, value string) func(*scene.Scene) error {
	return func(s *scene.Scene) error { _, err := Set(s, path, value); return err }
}

func add(p Preset) func(*scene.Scene) error {
	return func(s *scene.Scene) error { _, err := p.Add(s); return err }
}

func edit(t *testing.T, d *Document, change Change, do func(*scene.Scene) error) {
	t.Helper()
	if _, err := d.Edit(change, do); err != nil {
		t.Fatal(change.Label, ": ", err)
	}
}

func TestUndoAndRedoRestoreEveryRevision(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := Empty()
		texts := []string{string(d.Scene().TOML())}
		for range rapid.IntRange(1, 8).Draw(t, "edits") {
			do := add(rapid.SampledFrom(Presets).Draw(t, "preset"))
			if objects := Objects(d.Scene()); len(objects) > 0 {
				o := rapid.SampledFrom(objects).Draw(t, "object")
				do = []func(*scene.Scene) error{
					do,
					func(s *scene.Scene) error { return Delete(s, o) },
					func(s *scene.Scene) error { _, err := Duplicate(s, o); return err },
					set(o.Path+".shape", "cylinder"),
					set(o.Path+".position", "nonsense"),
				}[rapid.IntRange(0, 4).Draw(t, "kind")]
			}
			if changed, _ := d.Edit(Change{}, do); changed {
				texts = append(texts, string(d.Scene().TOML()))
			}
			d.Settle()
		}
		for _, want := range slices.Backward(texts) {
			if got := string(d.Scene().TOML()); got != want {
				t.Fatalf("undone to\n%s\nwant\n%s", got, want)
			}
			d.Undo()
		}
		if d.Unsaved() {
			t.Fatal("all is undone, and there is still unsaved work")
		}
		for d.CanRedo() {
			d.Redo()
		}
		if got := string(d.Scene().TOML()); got != texts[len(texts)-1] {
			t.Fatalf("redone to\n%s", got)
		}
	})
}

func TestADragUndoesAsOneAndPlayIsNotWork(t *testing.T) {
	d := Empty()
	for _, value := range []string{"1", "2", "3"} {
		edit(t, d, Change{Label: "drag", Play: true}, set("materials.water.viscosity", value))
	}
	if d.Unsaved() {
		t.Error("turning a slider counts as unsaved work")
	}
	if d.Undo(); d.CanUndo() {
		t.Error("the drag takes more than one undo")
	}
	if edit(t, d, Change{}, add(Presets[0])); !d.Unsaved() {
		t.Error("adding a tank does not count as unsaved work")
	}
}

func TestEveryPresetGivesASceneThatRuns(t *testing.T) {
	d := Empty()
	edit(t, d, Change{}, set("simulation.particle_radius", "0.5")) // presets follow the scene's scale
	for _, preset := range Presets {
		edit(t, d, Change{}, add(preset))
		if err := d.Scene().Clone().Validate(); err != nil {
			t.Fatal(preset.Label, ": ", err)
		}
	}
	if testing.Short() {
		return
	}
	world, err := sim.New(d.Scene(), sim.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer world.Close()
	for range 5 {
		if err := world.Step(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestEditsKeepTheSceneValid(t *testing.T) {
	d := Empty()
	for _, preset := range Presets {
		edit(t, d, Change{}, add(preset))
	}
	for i, do := range []func(*scene.Scene) error{
		set("bodies.ball.shape", "box"), set("bodies.ball.shape", "capsule"), set("bodies.ball.mesh", "builtin:duck.obj"),
		set("bodies.ball.shape", "sphere"), set("simulation.time_stepping", "individual"), set("simulation.solver", "dfsph"),
		func(s *scene.Scene) error { return Delete(s, Object{"bodies", "crate", "bodies.crate"}) }, // the hinge's
	} {
		if edit(t, d, Change{}, do); d.Scene().Clone().Validate() != nil {
			t.Errorf("edit %d: %v", i, d.Scene().Clone().Validate())
		}
	}
}

func TestAnglesInvertFromAngles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		angle := rapid.OneOf(rapid.Float64Range(-180, 180), rapid.SampledFrom([]float64{-90, 90}))
		want := FromAngles(r3.Vec{X: angle.Draw(t, "x"), Y: angle.Draw(t, "y"), Z: angle.Draw(t, "z")})
		got := FromAngles(Angles(want))
		for _, v := range []r3.Vec{{X: 1}, {Y: 1}} {
			if !(r3.Norm(r3.Sub(got.Rotate(v), want.Rotate(v))) < 3e-4) { // three roundings of 0.005°
				t.Fatalf("%v turns to %v, want %v", v, got.Rotate(v), want.Rotate(v))
			}
		}
	})
}

func TestSavingKeepsACommentedFile(t *testing.T) {
	const old = "# my notes\n"
	path := filepath.Join(t.TempDir(), "mine.toml")
	if err := os.WriteFile(path, []byte(old), 0o666); err != nil {
		t.Fatal(err)
	}
	d := Empty()
	edit(t, d, Change{}, add(Presets[0]))
	edit(t, d, Change{}, set("bodies.tank.color", "#102030"))
	backup, err := d.Save(path)
	if kept, _ := os.ReadFile(backup); err != nil || string(kept) != old || d.Unsaved() {
		t.Fatalf("kept %q, unsaved %v, error %v", kept, d.Unsaved(), err)
	}
	if backup, err = d.Save(path); backup != "" || err != nil {
		t.Errorf("a file with no comments is backed up to %q, error %v", backup, err)
	}
	if saved, _ := os.ReadFile(path); !strings.Contains(string(saved), "size = [0.8, 0.5, 0.4]\n") {
		t.Errorf("the file is not tidy:\n%s", saved)
	}
}

func TestWatchSeesAFileReplacedByRenaming(t *testing.T) {
	path := filepath.Join(t.TempDir(), "mine.toml")
	changed := make(chan struct{}, 1)
	defer Watch([]string{path}, func() { changed <- struct{}{} })()
	if err := os.WriteFile(path+"~", []byte("new"), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(path+"~", path); err != nil {
		t.Fatal(err)
	}
	select {
	case <-changed:
	case <-time.After(time.Minute):
		t.Error("the change was not seen")
	}
}
