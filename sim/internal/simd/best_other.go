//go:build !amd64 || purego

package simd

// Best is the fastest set that this processor runs.
func Best() *Kernels { return Portable() }
