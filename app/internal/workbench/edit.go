package workbench

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/app/internal/document"
	"github.com/slosh-sim/slosh/app/internal/session"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

var unscaled = r3.Vec{X: 1, Y: 1, Z: 1}

// Set changes a key. A live one takes effect at once. Any other starts the
// scene again when the gesture ends, with [Workbench.Settle].
func (w *Workbench) Set(path, value string) {
	before := w.Document.Scene()
	trial := before.Clone()
	paths, err := document.Set(trial, path, value)
	if err != nil {
		w.complain(err)
		return
	}
	change := document.Change{Label: "Set " + path}
	if !slices.ContainsFunc(paths, func(path string) bool { return !document.Key(before, path).Live }) {
		change.Keys, change.Play = paths, !w.Editing()
	}
	if change.Play {
		if err := trial.Validate(); err != nil && w.problem == nil && len(w.Frame.Views) > 0 {
			w.complain(err)
			return
		}
	}
	changed, _ := w.Document.Edit(change, func(s *scene.Scene) error { *s = *trial; return nil })
	if !changed {
		return
	}
	if path == w.Selected+".name" {
		table, _, _ := strings.Cut(w.Selected, ".")
		w.Selected = table + "." + value
	}
	w.follow(change.Keys)
}

// follow brings the world up to an edit that changed only the given live keys,
// or if there are none, notes that it must be built again.
func (w *Workbench) follow(keys []string) {
	// An edit at the start is of the start, which a command would leave as it was.
	atStart := w.Editing() && w.Frame.Time == 0 && !w.Status.Playing
	if len(keys) == 0 || atStart || w.outdated || len(w.Frame.Views) == 0 {
		w.outdated = true
		return
	}
	for _, key := range keys {
		w.Session.Apply(sim.Command{Kind: sim.Set, Name: key, Value: document.Key(w.Document.Scene(), key).Value})
	}
}

// Settle ends a gesture of editing.
func (w *Workbench) Settle() {
	w.Document.Settle()
	if w.outdated {
		w.Reset()
	}
}

// Reset starts the scene again as the document now has it.
func (w *Workbench) Reset() {
	if w.pointer.gesture != handling {
		w.letGo()
	}
	w.outdated, w.problem, w.framing.shots, w.Picture = false, nil, nil, Picture{}
	setup := session.Setup{Scene: w.Document.Scene().Clone()}
	if isEmpty(setup.Scene) {
		w.Session.Load(session.Setup{})
		return
	}
	if w.problem = setup.Scene.Validate(); w.problem == nil {
		w.compareIn(&setup)
		w.Session.Load(setup)
		w.Status.Loading = true
	}
}

func isEmpty(s *scene.Scene) bool {
	return len(s.Fluids)+len(s.Bodies)+len(s.Ragdolls)+len(s.SoftBodies)+len(s.Solids)+len(s.Emitters) == 0
}

// followWorld keeps the sliders true to a world that was rewound or is replaying.
func (w *Workbench) followWorld() {
	if w.Editing() || w.outdated || w.problem != nil || w.Status.LoadErr != nil || w.pointer.gesture == using || !w.Settled() {
		return
	}
	for _, setting := range w.Frame.Settings {
		w.Document.Follow(setting.Key, setting.Value)
	}
}

// Undo takes back the last edit.
func (w *Workbench) Undo() {
	w.letGo()
	if change, ok := w.Document.Undo(); ok {
		keys := slices.Clone(change.Keys)
		slices.Reverse(keys)
		w.revised(keys)
	}
}

// Redo makes the last undone edit again.
func (w *Workbench) Redo() {
	w.letGo()
	if change, ok := w.Document.Redo(); ok {
		w.revised(change.Keys)
	}
}

func (w *Workbench) revised(keys []string) {
	if document.Key(w.Document.Scene(), w.Selected).Path == "" {
		w.Selected = ""
	}
	w.follow(keys)
	w.Settle()
}

// Add adds a preset, and selects it.
func (w *Workbench) Add(preset document.Preset) { w.addObject("Add "+preset.Label, preset.Add) }

// Duplicate copies the selected object, and selects the copy.
func (w *Workbench) Duplicate() {
	if object, ok := w.SelectedObject(); ok && w.Editing() {
		w.addObject("Duplicate", func(s *scene.Scene) (string, error) { return document.Duplicate(s, object) })
	}
}

// Delete removes the selected object.
func (w *Workbench) Delete() {
	if object, ok := w.SelectedObject(); ok && w.Editing() {
		w.addObject("Delete", func(s *scene.Scene) (string, error) { return "", document.Delete(s, object) })
	}
}

// AddEntry adds an entry to a list within an object, such as its pinned regions.
func (w *Workbench) AddEntry(list string) {
	w.restructure("Add to "+list, func(s *scene.Scene) error { _, err := s.Add(list); return err })
}

// RemoveEntry is the inverse of [Workbench.AddEntry].
func (w *Workbench) RemoveEntry(path string) {
	w.restructure("Remove "+path, func(s *scene.Scene) error { return s.Remove(path) })
}

// KeepView makes the present view the scene's own.
func (w *Workbench) KeepView() {
	tidy := func(v r3.Vec) *r3.Vec {
		return &r3.Vec{X: document.Round(v.X, 4), Y: document.Round(v.Y, 4), Z: document.Round(v.Z, 4)}
	}
	_, err := w.Document.Edit(document.Change{Label: "Keep the view"}, func(s *scene.Scene) error {
		s.Camera.Position, s.Camera.Target = tidy(w.Camera.Position), tidy(w.Camera.Target)
		return nil
	})
	w.Document.Settle()
	w.complain(err)
}

// addObject makes an edit that returns what to select.
func (w *Workbench) addObject(label string, edit func(*scene.Scene) (string, error)) {
	w.restructure(label, func(s *scene.Scene) error {
		path, err := edit(s)
		if err == nil {
			w.Selected = path
		}
		return err
	})
}

func (w *Workbench) restructure(label string, edit func(*scene.Scene) error) {
	w.letGo()
	w.Document.Settle()
	changed, err := w.Document.Edit(document.Change{Label: label}, edit)
	w.complain(err)
	w.outdated = w.outdated || changed
	w.Settle()
}

// SelectedObject returns the selected object, if the selection is one.
func (w *Workbench) SelectedObject() (document.Object, bool) {
	objects := w.Objects()
	if i := slices.IndexFunc(objects, func(o document.Object) bool { return o.Path == w.Selected }); i >= 0 {
		return objects[i], true
	}
	return document.Object{}, false
}
