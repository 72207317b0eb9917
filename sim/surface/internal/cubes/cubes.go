// Package cubes turns a field into a closed, manifold mesh by marching cubes
// (Lorensen and Cline 1987), tile by tile.
package cubes

import (
	"slices"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/surface/internal/bins"
	"github.com/slosh-sim/slosh/sim/surface/internal/field"
	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

const side = field.Coarse

// Mesher holds scratch space.
type Mesher struct {
	field  *field.Field
	pieces []piece // by tile
	mesh   *sim.Mesh
	smoother
}

// piece is one tile's share of the mesh. A vertex belongs to the tile of the
// node that its edge starts from.
type piece struct {
	*cells
	vertices                   []vec.Vec
	triangles                  int
	firstVertex, firstTriangle int
}

type cells struct {
	cases  [side * side * side]uint8
	vertex [side * side * side][3]uint16 // by axis; set only where the edge is cut
}

// Extract meshes a Coarse field, smooths the mesh and scales it by spacing.
func (m *Mesher) Extract(pool *par.Pool, f *field.Field, spacing float32, into *sim.Mesh) {
	m.field, m.mesh = f, into
	m.pieces = slices.Grow(m.pieces[:0], len(f.Tiles))[:len(f.Tiles)]
	pool.Run(len(m.pieces), m.cut)
	vertices, triangles := 0, 0
	for i := range m.pieces {
		p := &m.pieces[i]
		p.firstVertex, p.firstTriangle = vertices, triangles
		vertices, triangles = vertices+len(p.vertices), triangles+p.triangles
	}
	m.positions, into.Triangles = bins.Sized(m.positions, vertices), bins.Sized(into.Triangles, triangles)
	pool.Run(len(m.pieces), m.connect)
	m.smooth(pool, into.Triangles)
	into.Positions, into.Normals = bins.Sized(into.Positions, vertices), bins.Sized(into.Normals, vertices)
	m.eachVertex(pool, func(v int) {
		into.Positions[v], into.Normals[v] = m.positions[v].Scale(spacing).Array(), m.normals[v].Array()
	})
}

// cut finds a tile's cases and vertices.
func (m *Mesher) cut(tile, _ int) {
	// Vertices keep this share of an edge from its ends, so no triangle is empty.
	const margin = 0.02
	f, t, p, table := m.field, &m.field.Tiles[tile], &m.pieces[tile], cases()
	if p.vertices, p.triangles = p.vertices[:0], 0; !t.Crossed {
		return
	}
	if p.cells == nil {
		p.cells = new(cells)
	}
	strides := [3]int{1, f.Stride(), f.Stride() * f.Stride()}
	var offsets [8]int
	for corner := range offsets {
		offsets[corner] = f.Node(corner&1, corner>>1&1, corner>>2) - f.Node(0, 0, 0)
	}
	for cell := range p.cases {
		x, y, z := cell%side, cell/side%side, cell/side/side
		values, inside := t.Values[f.Node(x, y, z):], uint8(0)
		for corner, offset := range &offsets {
			if values[offset] < 0 {
				inside |= 1 << corner
			}
		}
		if p.cases[cell] = inside; inside == 0 || inside == 255 {
			continue
		}
		p.triangles += len(table[inside])
		for axis, stride := range strides {
			if from, to := values[0], values[stride]; (from < 0) != (to < 0) {
				place := [3]float32{float32(x), float32(y), float32(z)}
				place[axis] += vec.Clamp(from/(from-to), margin, 1-margin)
				p.vertex[cell][axis] = uint16(len(p.vertices))
				p.vertices = append(p.vertices, t.Corner.Along(vec.Of(place), f.Cell()))
			}
		}
	}
}

// connect writes a tile's piece into the mesh.
func (m *Mesher) connect(tile, _ int) {
	t, p, table := &m.field.Tiles[tile], &m.pieces[tile], cases()
	if p.triangles == 0 {
		return
	}
	copy(m.positions[p.firstVertex:], p.vertices)
	next := p.firstTriangle
	for cell, inside := range &p.cases {
		for _, triangle := range table[inside] {
			for k, e := range triangle {
				x, y, z := cell%side+int(e.corner&1), cell/side%side+int(e.corner>>1&1), cell/side/side+int(e.corner>>2)
				owner := &m.pieces[t.Neighbor(x/side, y/side, z/side)]
				m.mesh.Triangles[next][k] = uint32(owner.firstVertex + int(owner.vertex[x%side+side*(y%side+side*(z%side))][e.axis]))
			}
			next++
		}
	}
}
