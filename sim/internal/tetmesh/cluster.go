package tetmesh

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// Cluster orders points so that each run of the given size is compact in
// space, by halving along the longest axis. It returns their indices.
func Cluster(points []r3.Vec, size int) []int32 {
	order := make([]int32, len(points))
	for i := range order {
		order[i] = int32(i)
	}
	halve(points, order, size)
	return order
}

func halve(points []r3.Vec, order []int32, size int) {
	if len(order) <= size {
		return
	}
	bounds := r3.Box{Min: points[order[0]], Max: points[order[0]]}
	for _, i := range order {
		bounds = geom.Enclose(bounds, points[i])
	}
	axis, extent := r3.Vec{X: 1}, bounds.Size()
	if extent.Y > max(extent.X, extent.Z) {
		axis = r3.Vec{Y: 1}
	} else if extent.Z > extent.X {
		axis = r3.Vec{Z: 1}
	}
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(r3.Dot(points[a], axis), r3.Dot(points[b], axis)), cmp.Compare(a, b))
	})
	middle := (len(order) + size - 1) / size / 2 * size
	halve(points, order[:middle], size)
	halve(points, order[middle:], size)
}
