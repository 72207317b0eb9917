package workbench

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/slosh-sim/slosh/app/internal/document"
	"github.com/slosh-sim/slosh/app/internal/session"
	"github.com/slosh-sim/slosh/sim/scene"
)

// Comparison is a second world, on the right, that differs from the first in
// one key. With no Path there is none.
type Comparison struct {
	Path, Value string
}

// Comparable lists the keys that two worlds can differ in.
func (w *Workbench) Comparable() []scene.Key {
	s := w.Document.Scene()
	keys := []scene.Key{document.Key(s, "simulation.solver"), document.Key(s, "simulation.boundary")}
	for _, section := range w.Sections() {
		for _, key := range section.Keys {
			if key.Kind == scene.KindNumber {
				keys = append(keys, key)
			}
		}
	}
	return append(keys, document.Key(s, "simulation.particle_radius"))
}

// Compare splits the view, and gives the right side a value of the key that is
// plainly another. An empty path ends the comparison.
func (w *Workbench) Compare(path string) {
	w.Comparison = Comparison{}
	if path == "simulation.stiffness" {
		w.Set("simulation.solver", "wcsph")
	}
	if path != "" {
		w.Comparison = Comparison{path, contrast(document.Key(w.Document.Scene(), path))}
	}
	w.outdated = true
	w.Settle()
	w.Play(true)
}

// contrast returns a value of the key that is far from its present one.
func contrast(key scene.Key) string {
	if len(key.Choices) > 0 {
		last := key.Choices[len(key.Choices)-1]
		if key.Value == last {
			return key.Choices[0]
		}
		return last
	}
	if len(key.Numbers) == 0 {
		return document.Number(key.SliderMin)
	}
	now := key.Numbers[0]
	switch {
	case key.Name == "particle_radius":
		return document.Number(1.5 * now)
	case key.Name == "viscosity" && now < 1:
		return "10" // honey's; anything much thinner looks like water
	case key.Log && now/key.SliderMin > key.SliderMax/now:
		return document.Number(now / 10)
	case key.Log:
		return document.Number(max(10*now, key.SliderMin))
	case now > (key.SliderMin+key.SliderMax)/2:
		return document.Number(key.SliderMin)
	}
	return document.Number(document.Round((now+key.SliderMax)/2, 2))
}

// SetCompared gives one side a new value. Both start again when the gesture
// ends, or they would no longer differ in that alone.
func (w *Workbench) SetCompared(right bool, value string) {
	w.outdated = true
	if !right {
		w.Set(w.Comparison.Path, value)
	} else if _, err := document.Set(w.Document.Scene().Clone(), w.Comparison.Path, value); err != nil {
		w.complain(err)
	} else {
		w.Comparison.Value = value
	}
}

// Compared returns the key as the left and the right world have it.
func (w *Workbench) Compared() [2]scene.Key {
	twin := w.Document.Scene().Clone()
	_ = twin.Set(w.Comparison.Path, w.Comparison.Value) // it was checked when it was chosen
	return [2]scene.Key{document.Key(w.Document.Scene(), w.Comparison.Path), document.Key(twin, w.Comparison.Path)}
}

// WorldNames returns what to call each world in a legend.
func (w *Workbench) WorldNames() []string {
	if w.Comparison.Path == "" {
		return []string{w.Document.Name}
	}
	var names []string
	for _, key := range w.Compared() {
		names = append(names, strings.TrimSpace(fmt.Sprintf("%s = %s %s", key.Name, cmp.Or(key.Value, "auto"), key.Unit)))
	}
	return names
}

// compareIn adds the twin to a setup. If an edit has made that impossible, it ends the comparison.
func (w *Workbench) compareIn(setup *session.Setup) {
	if w.Comparison.Path == "" {
		return
	}
	twin := setup.Scene.Clone()
	_, err := document.Set(twin, w.Comparison.Path, w.Comparison.Value)
	if err = cmp.Or(err, twin.Validate()); err != nil {
		w.Comparison = Comparison{}
		w.complain(fmt.Errorf("the comparison has ended: %w", err))
		return
	}
	setup.Twin, setup.Differs = twin, w.Comparison.Path
}

// Owner returns the name of the material or object that a key belongs to, if it does to one.
func Owner(key scene.Key) string {
	parts := strings.Split(key.Path, ".")
	if len(parts) < 3 {
		return ""
	}
	return strings.Join(parts[1:len(parts)-1], ".")
}
