package workbench

import (
	"math"

	"github.com/slosh-sim/slosh/app/internal/document"
	"github.com/slosh-sim/slosh/sim/scene"
)

// ScaleDetail starts the scene again with about factor times as many particles.
func (w *Workbench) ScaleDetail(factor float64) {
	w.setRadius(document.Round(w.Document.Scene().Simulation.ParticleRadius/math.Cbrt(factor), 3))
}

// setRadius counts as play: it suits the scene to a machine, and is no work to lose.
func (w *Workbench) setRadius(radius float64) {
	changed, err := w.Document.Edit(document.Change{Label: "Detail", Play: true}, func(s *scene.Scene) error {
		return s.Set("simulation.particle_radius", document.Number(radius))
	})
	w.complain(err)
	w.outdated = w.outdated || changed
	w.Settle()
}
