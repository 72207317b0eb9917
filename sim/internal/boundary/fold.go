package boundary

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// fold maps all the points that a primitive's symmetry makes alike to one. The
// map of a tank of any size is then that of one corner, and a ball's map is
// exactly round.
//
// It mirrors in all three axes about centre, cuts out the middle, and then
// turns z, or y and z, onto x. A shape with no symmetry has its centre at a
// corner of its map, so that nothing is mirrored.
type fold struct {
	centre     r3.Vec
	stretch    r3.Vec // half the length of the middle, along which nothing changes
	dimensions int    // that are left after turning
}

// foldShape gives the fold and the smaller shape that it leads to. Beyond keep
// from an end, the end is not felt.
func foldShape(shape geom.Shape, keep float64) (f fold, core geom.Shape, symmetric bool) {
	excess := func(half float64) float64 { return max(half-keep, 0) }
	switch s := shape.(type) {
	case geom.Sphere:
		return fold{dimensions: 1}, s, true
	case geom.Cylinder:
		stretch := excess(s.Height / 2)
		return fold{dimensions: 2, stretch: r3.Vec{Y: stretch}}, geom.Cylinder{Radius: s.Radius, Height: s.Height - 2*stretch}, true
	case geom.Capsule:
		stretch := excess(s.HalfSpine())
		return fold{dimensions: 2, stretch: r3.Vec{Y: stretch}}, geom.Capsule{Radius: s.Radius, Height: s.Height - 2*stretch}, true
	}
	box, ok := geom.AsBox(shape)
	if !ok {
		return fold{dimensions: 3}, shape, false
	}
	stretch := r3.Vec{X: excess(box.Size.X / 2), Y: excess(box.Size.Y / 2), Z: excess(box.Size.Z / 2)}
	return fold{shape.Bounds().Center(), stretch, 3}, geom.Box{Size: r3.Sub(box.Size, r3.Scale(2, stretch))}, true
}
