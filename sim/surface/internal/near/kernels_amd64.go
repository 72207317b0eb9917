//go:build !purego

package near

import (
	"golang.org/x/sys/cpu"

	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

func mask(groups []group, p vec.Vec, limit float32) uint64 {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return maskAVX2(groups, p, limit)
	}
	return maskGeneric(groups, p, limit)
}

func sum(sums *[4]float32, groups []group, p vec.Vec, limit float32) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sumAVX2(sums, groups, p, limit)
	} else {
		sumGeneric(sums, groups, p, limit)
	}
}

//go:noescape
func maskAVX2(groups []group, p vec.Vec, limit float32) uint64

//go:noescape
func sumAVX2(sums *[4]float32, groups []group, p vec.Vec, limit float32)
