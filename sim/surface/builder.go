// Package surface finds the surface of a snapshot's particles: as refined
// points, as triangle meshes, or as a ray-traced picture. It follows chapter 6
// of Solenthaler (2009), and needs no OpenGL.
//
// Results are the same at any thread count.
package surface

import (
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/surface/internal/cubes"
	"github.com/slosh-sim/slosh/sim/surface/internal/field"
	"github.com/slosh-sim/slosh/sim/surface/internal/refine"
	"github.com/slosh-sim/slosh/sim/surface/internal/walls"
)

// Builder makes the surfaces of one snapshot after another, and reuses its
// memory: a result lasts until the next call of the method that gave it. One
// goroutine at a time may use it.
type Builder struct {
	pool  *par.Pool
	cloud cloud

	walls  walls.Walls
	field  field.Field
	mesher cubes.Mesher
	meshes []Mesh

	detector refine.Detector
	seeds    []refine.Seed
	refiner  refine.Refiner
	points   []Point
}

// NewBuilder starts a builder's threads. Fewer than one means one for each core.
func NewBuilder(threads int) *Builder { return &Builder{pool: par.New(threads)} }

// Close ends the threads.
func (b *Builder) Close() { b.pool.Close() }

// Mesh is the closed, manifold surface of one material in one state.
type Mesh struct {
	sim.Mesh
	Material uint8 // indexes the snapshot's Materials
	Solid    bool
}

// Meshes reconstructs the surface, in order of material and with liquid before
// solid. It lies flat against containers and rigid bodies.
func (b *Builder) Meshes(s *sim.Snapshot) []Mesh {
	b.cloud.read(s)
	b.walls.Place(s, b.cloud.spacing, b.cloud.points)
	count := 0
	for _, kind := range b.cloud.present() {
		if count == len(b.meshes) {
			b.meshes = append(b.meshes, Mesh{})
		}
		m := &b.meshes[count]
		m.Material, m.Solid = kind.material(), kind.solid()
		points, _ := b.cloud.only(kind)
		b.field.Build(b.pool, points, &b.walls, field.Options{Cells: field.Coarse, Trim: true})
		if b.mesher.Extract(b.pool, &b.field, float32(b.cloud.spacing), &m.Mesh); len(m.Triangles) > 0 {
			count++
		}
	}
	return b.meshes[:count:count]
}
