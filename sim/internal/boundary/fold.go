package boundary

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

type symmetry int32

const (
	asymmetric symmetry = iota
	mirrored            // in all three axes
	revolved            // about y, and mirrored in y
	spherical
)

// fold maps all the points that a primitive's symmetry makes alike to one. The
// map of a tank of any size is then that of one corner, and a ball's map is
// exactly round.
type fold struct {
	Symmetry symmetry
	Centre   [3]float32
	Stretch  [3]float32 // half the length of the middle part, along which nothing changes
}

// foldShape gives the fold and the smaller shape that it leads to. Beyond keep
// from an end, the end is not felt.
func foldShape(shape geom.Shape, keep float64) (fold, geom.Shape) {
	excess := func(half float64) float64 { return max(half-keep, 0) }
	switch s := shape.(type) {
	case geom.Sphere:
		return fold{Symmetry: spherical}, s
	case geom.Cylinder:
		stretch := excess(s.Height / 2)
		return fold{Symmetry: revolved, Stretch: [3]float32{1: float32(stretch)}}, geom.Cylinder{Radius: s.Radius, Height: s.Height - 2*stretch}
	case geom.Capsule:
		stretch := excess(s.HalfSpine())
		return fold{Symmetry: revolved, Stretch: [3]float32{1: float32(stretch)}}, geom.Capsule{Radius: s.Radius, Height: s.Height - 2*stretch}
	}
	box, ok := geom.AsBox(shape)
	if !ok {
		return fold{}, shape
	}
	stretch := r3.Vec{X: excess(box.Size.X / 2), Y: excess(box.Size.Y / 2), Z: excess(box.Size.Z / 2)}
	return fold{mirrored, geom.Narrow(shape.Bounds().Center()), geom.Narrow(stretch)}, geom.Box{Size: r3.Sub(box.Size, r3.Scale(2, stretch))}
}

// dimensions counts the folded coordinates that are not always 0.
func (f *fold) dimensions() int {
	return [...]int{asymmetric: 3, mirrored: 3, revolved: 2, spherical: 1}[f.Symmetry]
}

// apply folds a point. The gradient g at the folded point unfolds to
// (g[0]·back[0], g[1]·back[1], g[2]·back[2]), after spread has copied g[0] to
// the axes that the fold has merged with x.
func (f *fold) apply(x, y, z float32) (folded, back [3]float32) {
	switch f.Symmetry {
	case mirrored:
		folded[0], back[0] = mirror(x-f.Centre[0], f.Stretch[0])
		folded[1], back[1] = mirror(y-f.Centre[1], f.Stretch[1])
		folded[2], back[2] = mirror(z-f.Centre[2], f.Stretch[2])
	case revolved:
		folded[0] = root(x*x + z*z + tiny)
		folded[1], back[1] = mirror(y, f.Stretch[1])
		back[0], back[2] = x/folded[0], z/folded[0]
	case spherical:
		folded[0] = root(x*x + y*y + z*z + tiny)
		back = [3]float32{x / folded[0], y / folded[0], z / folded[0]}
	default:
		return [3]float32{x, y, z}, [3]float32{1, 1, 1}
	}
	return folded, back
}

// spread says which component of a folded gradient each axis takes.
func (f *fold) spread() [3]int {
	return [...][3]int{asymmetric: {0, 1, 2}, mirrored: {0, 1, 2}, revolved: {0, 1, 0}, spherical: {0, 0, 0}}[f.Symmetry]
}

func mirror(x, stretch float32) (folded, back float32) {
	switch {
	case x > stretch:
		return x - stretch, 1
	case x < -stretch:
		return -x - stretch, -1
	}
	return 0, 0
}

// tiny keeps lengths that are divided by above 0.
const tiny = 1e-30

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }
