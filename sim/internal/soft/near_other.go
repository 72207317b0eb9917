//go:build !amd64 || purego

package soft

func fastestNear() nearKernel { return nearGeneric }
