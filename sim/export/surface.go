package export

import (
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/surface"
)

// liquidSurface returns the surfaces of all that is made of particles, each
// vertex with the index of its material.
func (f *folder) liquidSurface(s *sim.Snapshot) geometry {
	if f.builder == nil {
		f.builder = surface.NewBuilder(s.Stats.Threads)
	}
	g := newSurface("material")
	for _, mesh := range f.builder.Meshes(s) {
		g.addPart(int(mesh.Material), &mesh.Mesh, geom.Identity())
	}
	return g
}
