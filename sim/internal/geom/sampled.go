package geom

import (
	"math"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	brickCells = 4
	brickNodes = brickCells + 1
	// maxBricks along an axis bounds the table of bricks at a few megabytes.
	maxBricks     = 64
	bricksPerSlab = 128
)

type brick [brickNodes * brickNodes * brickNodes]float32

// sampled interpolates a mesh's distance on a grid. Bricks of nodes are filled
// when first read; their values do not depend on who asks, or when.
type sampled struct {
	*MeshShape
	origin r3.Vec
	cell   float64
	counts [3]int
	bricks []atomic.Pointer[brick]

	mutex sync.Mutex
	slab  []brick
}

// Sampled is a shape whose distance is quick to find, and as good as trilinear
// interpolation with cells of the given size. Primitives are exact and quick
// already, and no grid can hold the crease that a sheet's distance has, so
// both come back as they are. Cells that span a crease or a thin wall stay exact too.
func Sampled(shape Shape, cell float64) Shape {
	mesh, ok := shape.(*MeshShape)
	if !ok || mesh.sheet {
		return shape
	}
	size := mesh.Bounds().Size()
	cell = max(cell, max(size.X, size.Y, size.Z)/(brickCells*maxBricks))
	box := Grow(mesh.Bounds(), 2*brickCells*cell)
	s := &sampled{MeshShape: mesh, origin: box.Min, cell: cell}
	for axis, extent := range components(box.Size()) {
		s.counts[axis] = int(math.Ceil(extent / (brickCells * cell)))
	}
	s.bricks = make([]atomic.Pointer[brick], s.counts[0]*s.counts[1]*s.counts[2])
	return s
}

// Distance implements Shape.
func (s *sampled) Distance(p r3.Vec) (float64, r3.Vec) {
	var (
		which  [3]int
		corner int
		f      [3]float64
	)
	for axis, x := range components(r3.Scale(1/s.cell, r3.Sub(p, s.origin))) {
		if !(x >= 0 && x < float64(brickCells*s.counts[axis])) {
			return s.MeshShape.Distance(p)
		}
		cell := int(x)
		which[axis], corner, f[axis] = cell/brickCells, corner*brickNodes+cell%brickCells, x-float64(cell)
	}
	slot := &s.bricks[(which[0]*s.counts[1]+which[1])*s.counts[2]+which[2]]
	nodes := slot.Load()
	if nodes == nil {
		nodes = s.fill(which)
		slot.Store(nodes)
	}
	value, slope := trilinear(nodes[corner:], f)
	// A true distance has a unit gradient. Where the cell's has not, it spans a crease or a thin wall.
	if length, gradient := Direction(slope); math.Abs(length-s.cell) < 0.03*s.cell {
		return value, gradient
	}
	return s.MeshShape.Distance(p)
}

func trilinear(nodes []float32, f [3]float64) (value float64, slope r3.Vec) {
	const strideY, strideX = brickNodes, brickNodes * brickNodes
	var rise, level [4]float64
	for i, first := range [4]int{0, strideY, strideX, strideX + strideY} {
		rise[i] = float64(nodes[first+1] - nodes[first])
		level[i] = float64(nodes[first]) + f[2]*rise[i]
	}
	mix := func(a, b, t float64) float64 { return a + t*(b-a) }
	low, high := mix(level[0], level[1], f[1]), mix(level[2], level[3], f[1])
	return mix(low, high, f[0]), r3.Vec{
		X: high - low,
		Y: mix(level[1]-level[0], level[3]-level[2], f[0]),
		Z: mix(mix(rise[0], rise[1], f[1]), mix(rise[2], rise[3], f[1]), f[0]),
	}
}

func (s *sampled) fill(which [3]int) *brick {
	s.mutex.Lock()
	if len(s.slab) == 0 {
		s.slab = make([]brick, bricksPerSlab)
	}
	nodes := &s.slab[0]
	s.slab = s.slab[1:]
	s.mutex.Unlock()
	for i := range nodes {
		node := r3.Vec{
			X: float64(brickCells*which[0] + i/(brickNodes*brickNodes)),
			Y: float64(brickCells*which[1] + i/brickNodes%brickNodes),
			Z: float64(brickCells*which[2] + i%brickNodes),
		}
		distance, _ := s.MeshShape.Distance(r3.Add(s.origin, r3.Scale(s.cell, node)))
		nodes[i] = float32(distance)
	}
	return nodes
}
