//go:build !amd64 || purego

package fem

func fastestKernels() kernels { return portableKernels() }
