//go:build !purego

package refine

import (
	"golang.org/x/sys/cpu"

	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

func interpolate(l *litter, places, normals []vec.Vec, partners []int32, place, normal vec.Vec, highest float32) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		interpolateAVX2(l, places, normals, partners, place, normal, highest)
	} else {
		interpolateGeneric(l, places, normals, partners, place, normal, highest)
	}
}

//go:noescape
func interpolateAVX2(l *litter, places, normals []vec.Vec, partners []int32, place, normal vec.Vec, highest float32)
