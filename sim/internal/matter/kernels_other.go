//go:build !amd64 || purego

package matter

func vectorKernels() kernels { return portableKernels() }
