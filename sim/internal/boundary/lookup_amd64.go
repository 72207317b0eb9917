//go:build !purego

package boundary

import "github.com/slosh-sim/slosh/sim/internal/simd"

//go:noescape
func markNearAVX2(marks []uint8, positions []simd.Vec4, z zone)

// lookUpAVX2 works in whole blocks, so out and particles must have room for one more.
//
//go:noescape
func lookUpAVX2(out []Reading, particles []int32, positions []simd.Vec4, nodes []node, cells []cell, v view)
