//go:build !purego

package field

import (
	"golang.org/x/sys/cpu"

	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

func fastestKernels() kernels {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return kernels{centreAVX2, spreadAVX2, plainAVX2, correctAVX2, sumPatchesAVX2}
	}
	return portableKernels()
}

func centreAVX2(m *moments, sources []vec.Vec, start vec.Vec, cell float32)
func plainAVX2(m *moments, values *[lanes]float32) bool
func correctAVX2(m *moments, values *[lanes]float32)
func sumPatchesAVX2(s *patchSums, patches []patch, start vec.Vec)
func spreadAVX2(m *moments, sources []vec.Vec, start vec.Vec, cell float32)
