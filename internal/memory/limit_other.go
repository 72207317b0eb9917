//go:build !linux && !darwin && !windows

package memory

func machineLimit() float64 { return 0 }
