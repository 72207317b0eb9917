// Package workbench is the state of the window, and all that a user can do to
// it. It draws nothing: the panel shows it and calls its methods, and the window
// renders its panes. All of it belongs to the main goroutine.
package workbench

import (
	"image"
	"strings"
	"sync"
	"time"

	"github.com/slosh-sim/slosh/app/internal/document"
	"github.com/slosh-sim/slosh/app/internal/session"
	"github.com/slosh-sim/slosh/app/internal/tools"
	"github.com/slosh-sim/slosh/render"
	"github.com/slosh-sim/slosh/sim"
)

// Tab is a page of the panel.
type Tab string

// The tabs.
const (
	TuneTab    Tab = "Tune"
	EditTab    Tab = "Edit"
	ViewTab    Tab = "View"
	PlotsTab   Tab = "Plots"
	CompareTab Tab = "Compare"
)

// Tabs lists the tabs in order.
var Tabs = []Tab{TuneTab, EditTab, ViewTab, PlotsTab, CompareTab}

// Sheet is something that covers the view until it is dismissed.
type Sheet int

// The sheets.
const (
	NoSheet Sheet = iota
	Browser
	Help
	OpenFile
	SaveFile
)

// Options are the settings of a workbench.
type Options struct {
	Session session.Options // but for Budget, which is a preference
	Start   Source
	Prefs   Prefs
	// Folder takes pictures, films, plots and recordings.
	Folder string
	// Rescue is the file that takes unsaved work if there is no chance to ask.
	Rescue string
}

// Workbench is the state of the window.
type Workbench struct {
	Prefs    Prefs
	Document *document.Document
	Session  *session.Session
	Frame    *session.Frame
	Status   session.Status

	Camera  render.Camera
	Look    Look
	Hand    tools.Hand
	Handles tools.Handles

	Selected   string // the path of an object or a table
	Comparison Comparison
	Picture    Picture // the last one that was ray traced

	Sheet      Sheet
	Question   *Question
	Notice     Notice
	FullScreen bool
	Quitting   bool
	Tried      bool // a tool has been used on this scene

	// Stage is the part of the window that shows the scene, and Scale the size
	// of a point, both in the window's coordinates. The panel sets them.
	Stage image.Rectangle
	Scale float64
	// Density is the pixels in a unit of those coordinates. The window sets it.
	Density float64

	options   Options
	now       time.Time
	problem   error  // with the scene or its file
	warned    string // the world's warnings, as last told
	outdated  bool   // the document has edits that no world has yet
	watch     watch
	afterSave func()
	opening   int // counts the files that were asked for
	fitting   bool
	reading   bool
	framing   framing
	pointer   pointing
	capture   capture
	walls     walls
	tour      tour
	sections  sectionCache
	tipped    [2]sim.Snapshot

	panelInFullScreen bool

	background sync.WaitGroup // work that must be finished before the program ends
	mu         sync.Mutex
	posted     []func()
}

// New returns a workbench that is playing the first scene.
func New(options Options) *Workbench {
	options.Session.Budget = options.Prefs.budget()
	w := &Workbench{
		Prefs: options.Prefs, Session: session.Start(options.Session),
		Look: newLook(), Hand: tools.NewHand(), Scale: 1, Density: 1,
		options: options, now: time.Now(),
	}
	w.Frame = w.Session.Frame()
	w.show(options.Start)
	return w
}

// Update takes in what other goroutines have done, and moves on whatever goes
// by the clock. Call it before each frame.
func (w *Workbench) Update(now time.Time) {
	elapsed := now.Sub(w.now)
	w.now = now
	w.mu.Lock()
	posted := w.posted
	w.posted = nil
	w.mu.Unlock()
	for _, do := range posted {
		do()
	}
	w.Status, w.Frame = w.Session.Status(), w.Session.Frame()
	for _, err := range w.Session.Refusals() {
		w.complain(err)
	}
	if warnings := strings.Join(w.Frame.Warnings, "\n"); warnings != w.warned {
		if w.warned = warnings; warnings != "" {
			w.tell(warnings)
		}
	}
	w.followWorld()
	w.updateCamera()
	w.updateWalls()
	w.updateTour(elapsed)
	if w.Notice.Text != "" && now.After(w.Notice.until) {
		w.Notice = Notice{}
	}
	w.Quitting = w.Quitting || w.Status.Finished
}

// Animated reports whether the window changes by the clock alone.
func (w *Workbench) Animated() bool {
	return w.Filming() || w.Status.Playing && (w.Touring() || w.pointer.gesture == using)
}

// Busy returns what slow work is under way, and how much of it is done. The
// fraction is 0 if that is not known.
func (w *Workbench) Busy() (task string, fraction float64) {
	switch {
	case w.fitting:
		return "Timing the scene", 0
	case w.reading:
		return "Reading the file", 0
	case w.Status.Loading && w.Status.Task != "":
		return w.Status.Task, w.Status.Fraction
	case w.Status.Loading:
		return "Building the scene", 0
	case w.capture.tracing != nil:
		return "Ray tracing (Escape stops it)", w.capture.traced
	case w.Frame.Seeking:
		return "Catching up", 0
	}
	return "", 0
}

// Settled reports whether the frame shows the effect of all that was asked for.
func (w *Workbench) Settled() bool {
	return !w.reading && !w.fitting && w.Session.Settled(w.Frame)
}

// Problem returns what is wrong with the scene, or why the world stopped, with
// a line on what the window does about it.
func (w *Workbench) Problem() (heading string, err error) {
	err = w.problem
	if err == nil {
		err = w.Status.LoadErr
	}
	switch {
	case err != nil && len(w.Frame.Views) > 0:
		return "The scene has a mistake, so this is still the last good one", err
	case err != nil:
		return "The scene has a mistake", err
	case w.Status.StepErr != nil:
		return "Stopped at the last good state", w.Status.StepErr
	}
	return "", nil
}

// Snapshot returns the first world's snapshot, which is empty if there is no world.
func (w *Workbench) Snapshot() *sim.Snapshot { return w.snapshot(0) }

func (w *Workbench) snapshot(view int) *sim.Snapshot {
	if view < len(w.Frame.Views) {
		return &w.Frame.Views[view].Snapshot
	}
	s := w.Document.Scene()
	return &sim.Snapshot{Stage: document.Room(s), Radius: s.Simulation.ParticleRadius, Gravity: s.Simulation.Gravity}
}

// ShowTab turns to a tab. Editing is of how things start, so it goes back there.
func (w *Workbench) ShowTab(tab Tab) {
	w.letGo()
	if tab == EditTab && w.Prefs.Tab != EditTab {
		w.Play(false)
		w.Session.Seek(0)
	}
	w.Prefs.Tab, w.Prefs.PanelHidden = tab, false
}

// Editing reports whether the pointer works handles instead of tools.
func (w *Workbench) Editing() bool { return w.Prefs.Tab == EditTab && w.PanelShown() }

// PanelShown reports whether the panel, the tools and the timeline are on show.
func (w *Workbench) PanelShown() bool { return !w.Prefs.PanelHidden && !w.presenting() }

// Play starts or stops the clock.
func (w *Workbench) Play(playing bool) {
	if w.Status.Playing = playing; playing {
		w.Picture = Picture{}
	}
	w.Session.Play(playing)
}

// Seek pauses, and goes to a time on the timeline.
func (w *Workbench) Seek(time float64) {
	w.letGo()
	w.Play(false)
	w.Picture = Picture{}
	w.Session.Seek(time)
}

// SetRewindMemory sets the budget for rewinding, in MB.
func (w *Workbench) SetRewindMemory(megabytes int) {
	w.Prefs.RewindMemory = megabytes
	w.Session.SetBudget(w.Prefs.budget())
}

// Close finishes the files that are being written and ends the session, passing
// last on to it. It returns where it put unsaved work, if there was any.
func (w *Workbench) Close(last func(*sim.World)) (rescued string, err error) {
	w.watch.end()
	w.stopFilm()
	w.CancelTrace()
	w.Session.Close(last)
	w.background.Wait()
	if !w.Document.Unsaved() || w.options.Rescue == "" {
		return "", nil
	}
	return w.rescue()
}

// post has the main goroutine call do. It may be called from any goroutine.
func (w *Workbench) post(do func()) {
	w.mu.Lock()
	w.posted = append(w.posted, do)
	w.mu.Unlock()
	if notify := w.options.Session.Notify; notify != nil {
		notify()
	}
}
