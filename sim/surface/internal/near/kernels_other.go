//go:build !amd64 || purego

package near

import "github.com/slosh-sim/slosh/sim/surface/internal/vec"

func mask(groups []group, p vec.Vec, limit float32) uint64 { return maskGeneric(groups, p, limit) }

func sum(sums *[4]float32, groups []group, p vec.Vec, limit float32) {
	sumGeneric(sums, groups, p, limit)
}
