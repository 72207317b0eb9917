package workbench

import "time"

const (
	// tourStay is how long the tour shows a scene that nobody touches.
	tourStay = 12 * time.Second
	// tourTurn is how fast it walks round the scene, in radians a second.
	tourTurn = 0.035
)

type tour struct {
	on    bool
	shown time.Duration // since the scene began or was last touched
}

// Touring reports whether the tour is playing.
func (w *Workbench) Touring() bool { return w.tour.on }

// TourProgress is the share of its time that the scene has been on show.
func (w *Workbench) TourProgress() float64 { return w.tour.shown.Seconds() / tourStay.Seconds() }

// ToggleTour starts or ends a tour of the built-in scenes.
func (w *Workbench) ToggleTour() {
	if w.tour.on {
		w.stopTour()
		return
	}
	w.Sheet = NoSheet
	w.guard(func() {
		w.tour = tour{on: true}
		w.Neighbor(0)
	})
}

func (w *Workbench) stopTour() { w.tour = tour{} }

func (w *Workbench) presenting() bool { return w.tour.on || w.FullScreen && !w.panelInFullScreen }

// ToggleFullScreen fills the screen with the scene alone, or goes back.
func (w *Workbench) ToggleFullScreen() {
	w.FullScreen, w.panelInFullScreen = !w.FullScreen, false
}

// TogglePanel shows or hides the panel, the tools and the timeline.
func (w *Workbench) TogglePanel() {
	w.letGo()
	if !w.presenting() {
		w.Prefs.PanelHidden = !w.Prefs.PanelHidden
		return
	}
	w.stopTour()
	w.panelInFullScreen, w.Prefs.PanelHidden = true, false
}

// updateTour waits while a scene loads, is paused or is being played with, and
// passes over one that fails.
func (w *Workbench) updateTour(elapsed time.Duration) {
	if !w.tour.on || w.reading || w.Status.Loading {
		return
	}
	_, failed := w.Problem()
	switch {
	case w.pointer.gesture != resting:
		w.tour.shown = 0
	case w.tour.shown >= tourStay || failed != nil:
		w.Neighbor(1)
	case w.Status.Playing:
		w.tour.shown += elapsed
		w.Camera.Orbit(tourTurn*elapsed.Seconds(), 0)
	}
}
