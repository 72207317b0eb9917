package rigid

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// rounding is the radius of a hull's corners, over the shape's least extent.
// A ball just inside a corner finds the right normal when two faces end flush,
// where the corner itself would lie on the other body's edge.
const rounding = 0.02

// hull is a shape's outline as small balls, and rods between them. Contacts are
// found by reading the other body's distance field at their centres.
type hull struct {
	balls    []ball
	features []feature // in the order of the tree's leaves
	nodes    []node
	rims     []rim
	complete bool // the balls and rods are the whole shape, so the other hull need not be tried
	convex   bool
}

type ball struct {
	centre, normal r3.Vec // the normal is zero if the ball faces all ways
	radius         float64
}

// feature is a rod between two balls, or one ball if they are the same.
type feature struct {
	from, to int32
	normal   r3.Vec
}

// rim is a circle of balls round the y axis. It lets a cylinder roll smoothly.
type rim struct{ y, radius, ball float64 }

// node bounds a run of features. Its children, if any, follow it.
type node struct {
	centre     r3.Vec
	radius     float64
	first, end int32
	next       int32 // the node after all that lie below this one
	leaf       bool
}

// newHull outlines a shape from outside, or as the lining of a container.
func newHull(shape geom.Shape, thin, lining bool) *hull {
	h := &hull{}
	if thin || !h.outlinePrimitive(shape) {
		h.outlineMesh(shape, thin, lining)
	} else if lining {
		// A convex room has no corner that could poke a body.
		return &hull{}
	}
	h.split(0, len(h.features))
	return h
}

func (h *hull) outlinePrimitive(shape geom.Shape) bool {
	switch s := shape.(type) {
	case geom.Sphere:
		h.addBall(ball{radius: s.Radius})
		h.complete = true
	case geom.Capsule:
		h.addSpine(s.HalfSpine(), s.Radius)
		h.complete = true
	case geom.Box:
		h.outlineBox(s)
	case geom.Cylinder:
		h.outlineCylinder(s)
	default:
		return false
	}
	h.convex = true
	return true
}

func (h *hull) outlineBox(box geom.Box) {
	radius := rounding * min(box.Size.X, box.Size.Y, box.Size.Z)
	for _, corner := range geom.Grow(box.Bounds(), -radius).Vertices() {
		sign := r3.Vec{X: math.Copysign(1, corner.X), Y: math.Copysign(1, corner.Y), Z: math.Copysign(1, corner.Z)}
		h.addBall(ball{corner, r3.Unit(sign), radius})
	}
	for i := range int32(4) {
		h.addRod(i, (i+1)%4)
		h.addRod(4+i, 4+(i+1)%4)
		h.addRod(i, 4+i)
	}
}

func (h *hull) outlineCylinder(c geom.Cylinder) {
	const around = 12
	radius := rounding * min(2*c.Radius, c.Height)
	for _, side := range []float64{-1, 1} {
		r := rim{y: side * (c.Height/2 - radius), radius: c.Radius - radius, ball: radius}
		h.rims = append(h.rims, r)
		for i := range around {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / around)
			h.addBall(ball{r3.Vec{X: r.radius * cos, Y: r.y, Z: r.radius * sin}, r3.Unit(r3.Vec{X: cos, Y: side, Z: sin}), radius})
		}
	}
	if c.Height > 2*c.Radius {
		h.addSpine(c.Height/2-c.Radius, c.Radius)
		return
	}
	for i := range int32(around) {
		h.addRod(i, around+i)
	}
}

// addSpine adds a capsule along y, in pieces short enough to lie over uneven ground.
func (h *hull) addSpine(half, radius float64) {
	pieces := int(clamp(math.Ceil(half/(2*radius)), 1, 16))
	for i := range pieces + 1 {
		added := h.addBall(ball{centre: r3.Vec{Y: half * (2*float64(i)/float64(pieces) - 1)}, radius: radius})
		if i > 0 {
			h.addRod(added-1, added)
		}
	}
}

func (h *hull) addBall(b ball) int32 {
	index := int32(len(h.balls))
	h.balls = append(h.balls, b)
	h.features = append(h.features, feature{index, index, b.normal})
	return index
}

func (h *hull) addRod(from, to int32) {
	h.features = append(h.features, feature{from, to, r3.Scale(0.5, r3.Add(h.balls[from].normal, h.balls[to].normal))})
}

// split builds the tree of bounding spheres over a run of features.
func (h *hull) split(first, end int) {
	const leafSize = 20 // a box's corners and edges
	if first == end {
		return
	}
	features := h.features[first:end]
	start := h.balls[features[0].from].centre
	box := r3.Box{Min: start, Max: start}
	for _, f := range features {
		box = geom.Enclose(geom.Enclose(box, h.balls[f.from].centre), h.balls[f.to].centre)
	}
	n := node{centre: box.Center(), first: int32(first), end: int32(end), leaf: len(features) <= leafSize}
	for _, f := range features {
		for _, b := range [2]ball{h.balls[f.from], h.balls[f.to]} {
			n.radius = max(n.radius, geom.Length(r3.Sub(b.centre, n.centre))+b.radius)
		}
	}
	index := len(h.nodes)
	h.nodes = append(h.nodes, n)
	if !n.leaf {
		longest := slices.MaxFunc(unitAxes[:], func(a, b r3.Vec) int { return cmp.Compare(r3.Dot(a, box.Size()), r3.Dot(b, box.Size())) })
		along := func(f feature) float64 { return r3.Dot(longest, r3.Add(h.balls[f.from].centre, h.balls[f.to].centre)) }
		slices.SortStableFunc(features, func(a, b feature) int { return cmp.Compare(along(a), along(b)) })
		h.split(first, (first+end)/2)
		h.split((first+end)/2, end)
	}
	h.nodes[index].next = int32(len(h.nodes))
}
