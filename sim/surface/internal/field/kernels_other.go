//go:build !amd64 || purego

package field

func fastestKernels() kernels { return portableKernels() }
