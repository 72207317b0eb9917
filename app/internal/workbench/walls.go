package workbench

import (
	"github.com/slosh-sim/slosh/render"
	"github.com/slosh-sim/slosh/sim"
)

// walls is the view of the walls as the liquid sees them. Only the world can
// give it, so it comes a moment after it is asked for.
type walls struct {
	samples render.Samples
	asked   wallsQuery
	waiting bool
}

type wallsQuery struct {
	run, step int
	plane     render.Plane
}

func (w *Workbench) updateWalls() {
	if !w.Look.Walls || len(w.Frame.Views) == 0 {
		w.walls = walls{}
		return
	}
	query := wallsQuery{w.Frame.Run, w.Snapshot().Step, w.section()}
	if w.walls.waiting || query == w.walls.asked {
		return
	}
	w.walls.asked, w.walls.waiting = query, true
	w.Session.Inspect(func(world *sim.World) {
		var view sim.WallView
		if world != nil {
			world.ViewWalls(query.plane.Point, query.plane.Normal, &view)
		}
		w.post(func() { w.walls.samples, w.walls.waiting = render.Samples(view), false })
	})
}
