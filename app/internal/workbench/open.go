package workbench

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/slosh-sim/slosh/app/internal/document"
	"github.com/slosh-sim/slosh/app/internal/replay"
	"github.com/slosh-sim/slosh/app/internal/session"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

// The extensions of the files that can be opened.
var (
	sceneExtensions = []string{".toml", ".json", replay.Extension}
	meshExtensions  = []string{".obj", ".stl", ".ply"}
)

// Source is a scene, with where it came from.
type Source struct {
	Name      string   // a file, or a built-in scene
	Overrides []string // as for --set; they also apply when the file is read again
	Scene     *scene.Scene
	Resume    func(*sim.World) error // as in session.Setup
	Recording *replay.Recording
}

func readSource(name string, overrides []string) (Source, error) {
	source := Source{Name: name, Overrides: overrides}
	var err error
	if !replay.Is(name) {
		source.Scene, err = scene.Load(name, overrides...)
	} else if source.Recording, err = replay.Read(name); err == nil {
		source.Scene = source.Recording.Scene
	}
	return source, err
}

// Opens reports whether [Workbench.Open] knows what to do with such a file.
func Opens(path string) bool {
	return hasExtension(path, sceneExtensions...) || hasExtension(path, meshExtensions...)
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// Open loads a built-in scene, a scene file or a recording, or adds a mesh to the scene.
func (w *Workbench) Open(name string) {
	w.Sheet = NoSheet
	if hasExtension(name, meshExtensions...) {
		w.addMesh(name)
		return
	}
	w.opening++
	w.reading = true
	ticket := w.opening
	go func() {
		source, err := readSource(name, nil)
		w.post(func() {
			if ticket != w.opening {
				return
			}
			w.reading = false
			if w.complain(err); err == nil {
				w.guard(func() { w.show(source) })
			}
		})
	}()
}

// NewScene starts an empty scene.
func (w *Workbench) NewScene() {
	w.Sheet = NoSheet
	w.guard(func() {
		w.replace(document.Empty())
		w.watch.end()
		w.ShowTab(EditTab)
		w.Play(false)
		w.Reset()
	})
}

func (w *Workbench) show(source Source) {
	path := ""
	info, err := os.Stat(source.Name)
	onDisk := err == nil && info.Mode().IsRegular() && source.Recording == nil && source.Resume == nil
	if onDisk && !hasExtension(source.Name, ".json") { // an imported file is never written over
		path = source.Name
	}
	w.replace(document.New(source.Scene, document.Stem(source.Name), path))
	w.watch.end()
	if onDisk {
		w.watchFile(source.Name, source.Overrides)
	}
	if w.Prefs.Tab == EditTab {
		w.Prefs.Tab = TuneTab
	}
	if source.Recording != nil {
		w.framing.shots = source.Recording.Shots
	}
	setup := session.Setup{Scene: source.Scene.Clone(), Recording: source.Recording}
	if opened := w.Document; source.Resume != nil {
		setup.Resume = func(world *sim.World) error {
			err := source.Resume(world)
			resumed := world.Scene().Clone() // with what was turned before the checkpoint
			w.post(func() { *opened = *document.New(resumed, opened.Name, "") })
			return err
		}
	}
	w.Session.Load(setup)
	w.Play(true)
	if warnings := source.Scene.Warnings(); len(warnings) > 0 {
		w.tell(warnings[0])
	}
}

func (w *Workbench) replace(d *document.Document) {
	w.letGo()
	w.Document, w.Selected, w.Comparison = d, "", Comparison{}
	w.problem, w.outdated, w.Tried = nil, false, false
	w.framing = framing{pending: true, after: w.Session.Frame().Run}
	w.Frame = w.Session.Frame()
	w.Look.Cut = NoCut
}

// addMesh measures the mesh in the background, and then adds it as a body.
func (w *Workbench) addMesh(path string) {
	w.reading = true
	go func() {
		file, _ := filepath.Abs(path) // on failure it is empty, which is refused below
		bounds, err := sim.ShapeBounds(scene.New(), scene.Shape{Mesh: file, Scale: unscaled})
		w.post(func() {
			w.reading = false
			if w.complain(err); err == nil {
				w.ShowTab(EditTab)
				w.addObject("Add "+filepath.Base(file), func(s *scene.Scene) (string, error) { return document.AddMesh(s, file, bounds) })
			}
		})
	}()
}

// Neighbor opens the built-in scene that is so many places after the present one.
func (w *Workbench) Neighbor(places int) {
	catalog := Catalog()
	at := slices.IndexFunc(catalog, func(e Entry) bool { return e.Name == w.Document.Name })
	if at < 0 && places <= 0 {
		at = 0
	}
	w.tour.shown = 0
	w.Open(catalog[((at+places)%len(catalog)+len(catalog))%len(catalog)].Name)
}
