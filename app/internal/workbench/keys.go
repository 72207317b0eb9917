package workbench

import (
	"slices"
	"strconv"

	"github.com/slosh-sim/slosh/app/internal/tools"
)

// Speeds are the rates at which the clock can run.
var Speeds = []float64{0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2}

// Shortcut is a key and what it does.
type Shortcut struct {
	Keys, Does string
	Group      string
	Repeats    bool // while it is held
	do         func(*Workbench)
}

// Shortcuts lists the keys, but for the digits that choose a tool.
func Shortcuts() []Shortcut {
	const stride = 0.25 // s
	return []Shortcut{
		{"Space", "Play or pause", "Time", false, func(w *Workbench) { w.Play(!w.Status.Playing) }},
		{".", "One step", "Time", true, func(w *Workbench) { w.Session.Step() }},
		{"R", "Reset", "Time", false, (*Workbench).Reset},
		{"Left", "Rewind a little", "Time", true, func(w *Workbench) { w.Seek(w.Frame.Time - stride*w.Status.Speed) }},
		{"Right", "Go forward again", "Time", true, func(w *Workbench) { w.Seek(w.Frame.Time + stride*w.Status.Speed) }},
		{"Down", "Slower", "Time", false, func(w *Workbench) { w.shiftSpeed(-1) }},
		{"Up", "Faster", "Time", false, func(w *Workbench) { w.shiftSpeed(1) }},

		{"B", "Browse the scenes", "Show", false, func(w *Workbench) { w.toggleSheet(Browser) }},
		{"PageDown", "Next scene", "Show", false, func(w *Workbench) { w.Neighbor(1) }},
		{"PageUp", "Previous scene", "Show", false, func(w *Workbench) { w.Neighbor(-1) }},
		{"V", "Next view", "Show", false, func(w *Workbench) { w.Look.View = Views[(slices.Index(Views, w.Look.View)+1)%len(Views)] }},
		{"F", "Camera back home", "Show", false, (*Workbench).Home},
		{"Tab", "Hide or show the panel", "Show", false, (*Workbench).TogglePanel},
		{"F11", "Full screen", "Show", false, (*Workbench).ToggleFullScreen},
		{"T", "Tour of the scenes", "Show", false, (*Workbench).ToggleTour},
		{"F1", "List the controls", "Show", false, func(w *Workbench) { w.toggleSheet(Help) }},
		{"Escape", "Close, or go back", "Show", false, (*Workbench).Escape},

		{"E", "Edit, or back to Tune", "Edit", false, (*Workbench).toggleEditing},
		{"Ctrl+Z", "Undo", "Edit", true, (*Workbench).Undo},
		{"Ctrl+Y", "Redo", "Edit", true, (*Workbench).Redo},
		{"Ctrl+D", "Duplicate", "Edit", false, (*Workbench).Duplicate},
		{"Delete", "Delete", "Edit", false, (*Workbench).Delete},

		{"Ctrl+N", "New scene", "Files", false, (*Workbench).NewScene},
		{"Ctrl+O", "Open", "Files", false, func(w *Workbench) { w.ShowSheet(OpenFile) }},
		{"Ctrl+S", "Save", "Files", false, (*Workbench).Save},
		{"Ctrl+Shift+S", "Save as", "Files", false, func(w *Workbench) { w.ShowSheet(SaveFile) }},
		{"Ctrl+R", "Save a replay", "Files", false, (*Workbench).SaveReplay},
		{"F12", "Screenshot", "Files", false, (*Workbench).Screenshot},
		{"F9", "Record a film, or stop", "Files", false, (*Workbench).ToggleFilm},
		{"F10", "Ray trace this view", "Files", false, (*Workbench).RayTrace},
		{"Ctrl+Q", "Quit", "Files", false, (*Workbench).Quit},
	}
}

// aliases are other keys that people expect to do the same.
var aliases = map[string]string{"Ctrl+Shift+Z": "Ctrl+Y", "Backspace": "Delete"}

// Press does what a key such as "Ctrl+S" stands for. While a question or a file
// sheet is open, only the keys that answer it work.
func (w *Workbench) Press(keys string, repeated bool) {
	if alias, ok := aliases[keys]; ok {
		keys = alias
	}
	modal := w.Question != nil || w.Sheet == OpenFile || w.Sheet == SaveFile
	switch digit, err := strconv.Atoi(keys); {
	case w.Question != nil && keys == "Enter" && !repeated:
		w.Answer(0)
	case modal && keys != "Escape" && keys != "Ctrl+Q":
	case err == nil && digit >= 1 && digit <= len(tools.All):
		w.ChooseTool(digit - 1)
	default:
		for _, shortcut := range Shortcuts() {
			if shortcut.Keys == keys && (shortcut.Repeats || !repeated) {
				shortcut.do(w)
			}
		}
	}
}

// Escape closes whatever was opened last.
func (w *Workbench) Escape() {
	switch {
	case w.Question != nil:
		w.Answer(len(w.Question.Answers) - 1)
	case w.Sheet != NoSheet:
		w.ShowSheet(NoSheet)
	case w.Picture.Image != nil || w.capture.tracing != nil:
		w.CancelTrace()
	case w.tour.on:
		w.stopTour()
	case w.FullScreen:
		w.ToggleFullScreen()
	default:
		w.letGo()
		w.Selected, w.Hand.Tool = "", tools.Grab
	}
}

func (w *Workbench) toggleSheet(sheet Sheet) {
	if w.Sheet == sheet {
		sheet = NoSheet
	}
	w.ShowSheet(sheet)
}

func (w *Workbench) toggleEditing() {
	if w.Editing() {
		w.ShowTab(TuneTab)
	} else {
		w.ShowTab(EditTab)
	}
}

func (w *Workbench) shiftSpeed(places int) {
	w.Status.Speed = Speeds[max(0, min(len(Speeds)-1, slices.Index(Speeds, w.Status.Speed)+places))]
	w.Session.SetSpeed(w.Status.Speed)
}
