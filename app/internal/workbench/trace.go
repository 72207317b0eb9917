package workbench

import (
	"context"
	"image"

	"github.com/slosh-sim/slosh/app/internal/film"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/surface"
)

// Picture is a ray-traced picture of the stage, and its file.
type Picture struct {
	Image *image.RGBA
	Path  string
}

// RayTrace pauses, and ray traces the first world's view in the background.
func (w *Workbench) RayTrace() {
	if w.CancelTrace(); len(w.Frame.Views) == 0 {
		w.complain(errNoWorld)
		return
	}
	w.letGo()
	w.Play(false)
	ctx, cancel := context.WithCancel(context.Background())
	w.capture.tracing, w.capture.traced = cancel, 0
	ifWanted := func(do func()) {
		w.post(func() {
			if ctx.Err() == nil {
				do()
			}
		})
	}
	lens, path := w.lens(w.Stage.Size()), w.newFile(".png")
	shot := surface.Shot{
		Size:     image.Pt(int(float64(w.Stage.Dx())*w.Density), int(float64(w.Stage.Dy())*w.Density)),
		Position: lens.Position, Target: lens.Target, FieldOfView: lens.FieldOfView, Threads: w.options.Session.World.Threads,
		NoFoam:   !w.Look.Foam,
		Progress: func(fraction float64) { ifWanted(func() { w.capture.traced = fraction }) },
	}
	snapshots := make(chan *sim.Snapshot, 1)
	w.Session.Inspect(func(world *sim.World) {
		s := new(sim.Snapshot)
		if world != nil {
			world.Snapshot(s)
		}
		snapshots <- s
	})
	w.background.Go(func() {
		picture, err := surface.Trace(ctx, <-snapshots, shot)
		if err == nil {
			err = film.SavePicture(path, picture)
		}
		ifWanted(func() {
			w.CancelTrace()
			w.Picture = Picture{picture, path}
			w.tell("Saved " + path)
			w.complain(err)
		})
	})
}

// CancelTrace stops ray tracing, and puts the picture away.
func (w *Workbench) CancelTrace() {
	if w.capture.tracing != nil {
		w.capture.tracing()
	}
	w.capture.tracing, w.Picture = nil, Picture{}
}
