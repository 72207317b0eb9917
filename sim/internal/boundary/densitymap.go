package boundary

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// Map is the density map of one side of a shape. It never changes, and all
// bodies of that shape share it.
//
// It is a grid of octrees whose leaves are cubic cells in a narrow band round
// the surface. Equal cells, such as those along a plane, are stored once.
type Map struct {
	layout
	profile Profile
	nodes   []node // the grid's roots, x fastest, and then groups of eight children
	cells   []cell
}

// layout places a map's grid in the folded frame of its shape.
type layout struct {
	Fold    fold
	Origin  [3]float32
	PerRoot float32 // roots per metre
	Counts  [3]int32
}

// node is one of the constants below, minus the index of its first child, or
// twice the index of a cell. An odd leaf's cell holds the square of the plane
// distance, which has no crease across a sheet or a thin wall.
type node int32

// The first cells are constant, so that the space beyond the band needs no special case.
const (
	open   node = 0 // beyond the wall's reach
	buried node = 2 // behind the wall
)

func constantCells(p Profile) []cell { return []cell{{float32(2 * p.Reach)}, {float32(-p.Reach)}} }

// place is where a point lies in a map.
type place struct {
	within [3]float32 // its cell's unit cube
	leaf   node
}

// locate finds the cell of a folded point, and how many such cells make a metre.
func (m *Map) locate(p [3]float32) (at place, perCell float32) {
	x, y, z := (p[0]-m.Origin[0])*m.PerRoot, (p[1]-m.Origin[1])*m.PerRoot, (p[2]-m.Origin[2])*m.PerRoot
	i, j, k := int32(x), int32(y), int32(z)
	if !(x >= 0 && y >= 0 && z >= 0) || uint32(i) >= uint32(m.Counts[0]) || uint32(j) >= uint32(m.Counts[1]) || uint32(k) >= uint32(m.Counts[2]) {
		return place{}, 0
	}
	found, perCell := m.nodes[i+m.Counts[0]*(j+m.Counts[1]*k)], m.PerRoot
	x, y, z = x-float32(i), y-float32(j), z-float32(k)
	for found < 0 {
		i, j, k = int32(2*x), int32(2*y), int32(2*z)
		x, y, z = 2*x-float32(i), 2*y-float32(j), 2*z-float32(k)
		found, perCell = m.nodes[i+2*j+4*k-int32(found)], 2*perCell
	}
	return place{[3]float32{x, y, z}, found}, perCell
}

// planeDistance gives the distance from a plane that has the same B as the
// point p of the shape's frame, and the gradient of that distance.
func (m *Map) planeDistance(p r3.Vec) (float64, r3.Vec) {
	folded, back := m.Fold.apply(float32(p.X), float32(p.Y), float32(p.Z))
	at, scale := m.locate(folded)
	result := m.cells[at.leaf/2].evaluate(at.within[0], at.within[1], at.within[2])
	distance := result[3]
	if at.leaf%2 == 1 {
		distance, scale = m.unsquare(distance, scale)
	}
	for axis, from := range m.Fold.spread() {
		back[axis] *= scale * result[from]
	}
	return float64(distance), geom.Widen(back)
}

// unsquare takes the root of a cell's value, and adjusts the factor for its gradient.
func (m *Map) unsquare(squared, scale float32) (distance, rescaled float32) {
	floor := float32(clearance * m.profile.Gap / 2)
	if distance = floor; squared > floor*floor {
		distance = root(squared)
	}
	return distance, scale / (2 * distance)
}

// Bytes is the memory that the map takes.
func (m *Map) Bytes() int { return 4*len(m.nodes) + 4*len(cell{})*len(m.cells) }
