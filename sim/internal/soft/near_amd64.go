//go:build !purego

package soft

import "golang.org/x/sys/cpu"

func fastestNear() nearKernel {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return nearAVX2
	}
	return nearGeneric
}

func nearAVX2(out []measures, packets []packet, listed []int32, point *[4]float32) int
