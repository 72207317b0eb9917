//go:build !amd64 || purego

package boundary

import "github.com/slosh-sim/slosh/sim/internal/simd"

// With no assembly in the build, the portable twins stand in.

func markNearAVX2(marks []uint8, positions []simd.Vec4, z zone) { markNear(marks, positions, z) }

func lookUpAVX2(out []Reading, particles []int32, positions []simd.Vec4, nodes []node, cells []cell, v view) {
	(&Map{nodes: nodes, cells: cells}).lookUp(out, particles, positions, &v)
}
