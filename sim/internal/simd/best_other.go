//go:build !amd64 || purego

package simd

// Available lists the sets that this processor runs, slowest first.
func Available() []*Kernels { return []*Kernels{Portable()} }
