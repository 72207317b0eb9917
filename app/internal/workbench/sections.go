package workbench

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/app/internal/document"
	"github.com/slosh-sim/slosh/sim/scene"
)

const gravityKey = "simulation.gravity"

// Section is a group of live keys in the Tune tab.
type Section struct {
	Title string
	Keys  []scene.Key
	More  []scene.Key // those that few people want
}

// sectionCache holds what is worked out from a scene, which never changes.
type sectionCache struct {
	scene    *scene.Scene
	selected string
	objects  []document.Object
	sections []Section
	places   []document.Placement // of the objects; with no Path if one has no position
}

func (w *Workbench) cache() *sectionCache {
	s, c := w.Document.Scene(), &w.sections
	if c.scene != s || c.selected != w.Selected {
		*c = sectionCache{scene: s, selected: w.Selected, objects: document.Objects(s)}
		c.sections = sectionsOf(s, c.objects, w.Selected)
		c.places = make([]document.Placement, len(c.objects))
		for i, object := range c.objects {
			if place, ok := document.PlacementOf(s, object.Path); ok {
				c.places[i] = place
			}
		}
	}
	return c
}

// Objects lists the entries of the scene.
func (w *Workbench) Objects() []document.Object { return w.cache().objects }

// Sections lists the live keys that matter to the scene, the most wanted first.
func (w *Workbench) Sections() []Section { return w.cache().sections }

func sectionsOf(s *scene.Scene, objects []document.Object, selected string) []Section {
	var sections []Section
	add := func(title, path string, first ...string) {
		if section := sectionOf(s, title, path, first); len(section.Keys)+len(section.More) > 0 {
			sections = append(sections, section)
		}
	}
	var materials []string
	wanted := map[string][]string{}
	for _, o := range objects {
		keys, ok := materialKeys[o.Table]
		if name := document.Key(s, o.Path+".material").Value; ok && name != "" {
			if wanted[name] == nil {
				materials = append(materials, name)
			}
			wanted[name] = append(wanted[name], keys...)
		}
	}
	for _, name := range materials {
		add(name, "materials."+name, wanted[name]...)
	}
	add("World", "simulation", "gravity", "solver", "density_tolerance", "stiffness")
	shown := tunedObject(s, objects, selected)
	for _, o := range objects {
		if o.Table == "emitters" || o == shown {
			add(o.Name, o.Path, objectKeys(s, o)...)
		}
	}
	return sections
}

// materialKeys are the properties that matter most, by the table of the object that is made of it.
var materialKeys = map[string][]string{
	"fluids":      {"viscosity", "surface_tension"},
	"emitters":    {"viscosity", "surface_tension"},
	"soft_bodies": {"youngs_modulus"},
	"solids":      {"youngs_modulus", "yield_strain", "melting_point"},
}

func objectKeys(s *scene.Scene, o document.Object) []string {
	switch {
	case o.Table == "bodies" && document.Key(s, o.Path+".motion").Value != "free":
		return []string{"wall_viscosity", "liquid_friction"}
	case o.Table == "emitters":
		return []string{"speed"}
	}
	return []string{"density", "damping", "strength", "motor_speed"}
}

// tunedObject is the one that was picked, or else the first that could be.
func tunedObject(s *scene.Scene, objects []document.Object, selected string) document.Object {
	var first document.Object
	for _, o := range objects {
		if o.Path == selected && slices.Contains([]string{"bodies", "ragdolls", "soft_bodies", "joints"}, o.Table) {
			return o
		}
		if first.Path == "" && (o.Table == "ragdolls" || o.Table == "soft_bodies" || document.Key(s, o.Path+".motion").Value == "free") {
			first = o
		}
	}
	return first
}

func sectionOf(s *scene.Scene, title, path string, first []string) Section {
	section := Section{Title: title}
	for _, key := range document.Keys(s, path) {
		switch {
		case !key.Live:
		case slices.Contains(first, key.Name):
			section.Keys = append(section.Keys, key)
		default:
			section.More = append(section.More, key)
		}
	}
	return section
}

// Idle says why a key has no effect at present. It is empty if it has one.
func (w *Workbench) Idle(path string) string {
	solver := w.Document.Scene().Simulation.Solver
	switch {
	case path == "simulation.stiffness" && solver != "wcsph":
		return "Only the wcsph solver has a stiffness: choose it under Solver."
	case path == "simulation.density_tolerance" && solver == "wcsph":
		return "The wcsph solver does not iterate: turn its stiffness instead."
	case path == "simulation.divergence_tolerance" && solver != "dfsph":
		return "Only the dfsph solver uses it."
	}
	return ""
}

// Strength turns the key of gravity into one for its size alone. It is not ok for any other key.
func Strength(key scene.Key) (scene.Key, bool) {
	const strongest = 30 // m/s², a little more than Jupiter's
	if key.Path != gravityKey {
		return key, false
	}
	size := document.Round(r3.Norm(document.VectorOf(key)), 6)
	key.Kind, key.Numbers, key.Value = scene.KindNumber, []float64{size}, document.Number(size)
	key.Min, key.SliderMin, key.SliderMax, key.Default = 0, 0, strongest, "9.81"
	return key, true
}

// SetStrength sets the size of gravity, and keeps its direction.
func (w *Workbench) SetStrength(size float64) {
	down := r3.Vec{Y: -1}
	if g := w.Document.Scene().Simulation.Gravity; g != (r3.Vec{}) {
		down = r3.Unit(g)
	}
	w.Set(gravityKey, document.Vector(r3.Scale(size, down)))
}

// objectNamed finds the object that a snapshot calls by the name.
func (w *Workbench) objectNamed(name string) (document.Object, bool) {
	for _, o := range w.Objects() {
		owns := o.Name == name || o.Table == "ragdolls" && strings.HasPrefix(name, o.Name+"_")
		if owns && !slices.Contains([]string{"materials", "joints", "probes", "drains"}, o.Table) {
			return o, true
		}
	}
	return document.Object{}, false
}
