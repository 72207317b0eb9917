package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	leafTriangles = 4
	// Below unevenDepth a tree splits by count, so no mesh can make it deeper than maxDepth.
	unevenDepth = 32
	maxDepth    = 64
)

// Tree is a hierarchy of boxes round a mesh's triangles.
type Tree struct {
	mesh  *Mesh
	nodes []treeNode
	order []int32 // triangles, leaf by leaf
}

// treeNode is a leaf of count triangles from order[first], or, if count is 0,
// the parent of the nodes first and first+1.
type treeNode struct {
	bounds       r3.Box
	first, count int32
}

// NewTree indexes a mesh with at least one triangle.
func NewTree(mesh *Mesh) *Tree {
	count := len(mesh.Triangles)
	t := &Tree{mesh: mesh, nodes: make([]treeNode, 1, count+1), order: make([]int32, count)}
	centres := make([][3]float64, count)
	for i := range count {
		a, b, c := mesh.Corners(i)
		t.order[i], centres[i] = int32(i), components(centroid(a, b, c))
	}
	t.split(0, 0, count, 0, centres)
	return t
}

func (t *Tree) split(node, first, end, depth int, centres [][3]float64) {
	if end-first <= leafTriangles {
		a, _, _ := t.mesh.Corners(int(t.order[first]))
		bounds := r3.Box{Min: a, Max: a}
		for _, triangle := range t.order[first:end] {
			a, b, c := t.mesh.Corners(int(triangle))
			bounds = Enclose(Enclose(Enclose(bounds, a), b), c)
		}
		t.nodes[node] = treeNode{bounds, int32(first), int32(end - first)}
		return
	}
	middle := first + partition(t.order[first:end], centres[first:end])
	if middle == first || middle == end || depth >= unevenDepth {
		middle = (first + end) / 2
	}
	left := len(t.nodes)
	t.nodes = append(t.nodes, treeNode{}, treeNode{})
	t.split(left, first, middle, depth+1, centres)
	t.split(left+1, middle, end, depth+1, centres)
	right := t.nodes[left+1].bounds
	t.nodes[node] = treeNode{bounds: Enclose(Enclose(t.nodes[left].bounds, right.Min), right.Max), first: int32(left)}
}

// partition moves the triangles in the lower half of the longest axis to the front, and counts them.
func partition(order []int32, centres [][3]float64) int {
	low, high := centres[0], centres[0]
	for _, c := range centres {
		for axis, x := range c {
			if x < low[axis] {
				low[axis] = x
			} else if x > high[axis] {
				high[axis] = x
			}
		}
	}
	longest := 0
	for axis := range 3 {
		if high[axis]-low[axis] > high[longest]-low[longest] {
			longest = axis
		}
	}
	cut, lower := (low[longest]+high[longest])/2, 0
	for i := range order {
		if centres[i][longest] < cut {
			order[i], order[lower] = order[lower], order[i]
			centres[i], centres[lower] = centres[lower], centres[i]
			lower++
		}
	}
	return lower
}

// nearest is the point of a mesh that is closest to some other point.
type nearest struct {
	point    r3.Vec
	triangle int32
	feature  feature
}

// nearest is quicker the closer the triangle guess is to the answer.
func (t *Tree) nearest(p r3.Vec, guess int32) nearest {
	type pending struct {
		node    int32
		squared float64
	}
	var stack [maxDepth + 1]pending
	found := t.closest(p, guess)
	best := r3.Norm2(r3.Sub(p, found.point))
	for size := 1; size > 0; {
		size--
		if stack[size].squared >= best {
			continue
		}
		node := &t.nodes[stack[size].node]
		if node.count == 0 {
			near := pending{node.first, SquaredGap(&t.nodes[node.first].bounds, p)}
			far := pending{node.first + 1, SquaredGap(&t.nodes[node.first+1].bounds, p)}
			if far.squared < near.squared {
				near, far = far, near
			}
			stack[size], stack[size+1] = far, near
			size += 2
			continue
		}
		for _, triangle := range t.order[node.first : node.first+node.count] {
			candidate := t.closest(p, triangle)
			if squared := r3.Norm2(r3.Sub(p, candidate.point)); squared < best {
				best, found = squared, candidate
			}
		}
	}
	return found
}

func (t *Tree) closest(p r3.Vec, triangle int32) nearest {
	corners, vertices := &t.mesh.Triangles[triangle], t.mesh.Vertices
	point, part := closestOnTriangle(p, &vertices[corners[0]], &vertices[corners[1]], &vertices[corners[2]])
	return nearest{point, triangle, part}
}

// SquaredGap is the square of the distance from a point to a box, and 0 inside it.
func SquaredGap(b *r3.Box, p r3.Vec) float64 {
	// |u| + u is twice max(u, 0), with no branch to mispredict.
	twice := func(low, high, x float64) float64 {
		below, above := low-x, x-high
		return (math.Abs(below) + below) + (math.Abs(above) + above)
	}
	x, y, z := twice(b.Min.X, b.Max.X, p.X), twice(b.Min.Y, b.Max.Y, p.Y), twice(b.Min.Z, b.Max.Z, p.Z)
	return (x*x + y*y + z*z) / 4
}

// Visit calls found for every triangle that touches a box, and some near it.
func (t *Tree) Visit(box r3.Box, found func(triangle int)) {
	var stack [maxDepth + 1]int32
	for size := 1; size > 0; {
		size--
		node := &t.nodes[stack[size]]
		switch {
		case !overlap(&node.bounds, &box):
		case node.count == 0:
			stack[size], stack[size+1] = node.first+1, node.first
			size += 2
		default:
			for _, triangle := range t.order[node.first : node.first+node.count] {
				found(int(triangle))
			}
		}
	}
}

// Overlap tells whether two boxes share a point.
func Overlap(a, b r3.Box) bool { return overlap(&a, &b) }

func overlap(a, b *r3.Box) bool {
	return a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y && a.Min.Z <= b.Max.Z && b.Min.Z <= a.Max.Z && a.Min.X <= b.Max.X && b.Min.X <= a.Max.X
}

// crossings reports where the ray from p along +x meets the mesh, with the
// sign +1 where it leaves the solid and -1 where it enters.
func (t *Tree) crossings(p r3.Vec, found func(triangle int, x float64, sign int)) {
	t.Visit(r3.Box{Min: p, Max: r3.Vec{X: math.Inf(1), Y: p.Y, Z: p.Z}}, func(triangle int) {
		a, b, c := t.mesh.Corners(triangle)
		if x, sign := crossTriangle(r3.Sub(a, p), r3.Sub(b, p), r3.Sub(c, p)); sign != 0 && x > 0 {
			found(triangle, p.X+x, sign)
		}
	})
}

// winding counts how often a closed mesh wraps round a point.
func (t *Tree) winding(p r3.Vec) int {
	turns := 0
	t.crossings(p, func(_ int, _ float64, sign int) { turns += sign })
	return turns
}
