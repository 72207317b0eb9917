// Package window opens the window, and runs the loop that draws it.
package window

import (
	"image"

	"github.com/slosh-sim/slosh/app/internal/workbench"
	"github.com/slosh-sim/slosh/sim"
)

// Options are the settings of a window.
type Options struct {
	// Bench says what to show. Its Prefs, Rescue and Session.Notify are the window's to fill in.
	Bench workbench.Options
	Size  image.Point // zero for the one that was remembered

	// Last is called as the window closes, with the world if there is one.
	Last func(*sim.World, Report)
}

// Report is what a window did.
type Report struct {
	FramesDrawn int
	WallSeconds float64
	Err         error // why the world had stopped, if it had
}
