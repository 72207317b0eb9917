// Package memory says how much memory a world needs, and how much there is.
package memory

import (
	"fmt"
	"math"
	"runtime/debug"
)

// Bytes for each particle, measured on a dam break.
const (
	// BuiltBytes is what it takes in a world that has not stepped yet.
	BuiltBytes = 100
	// RunningBytes is what it takes with neighbour lists and the copy for a retry.
	RunningBytes = 800
)

// Estimate returns the bytes that a world will need when it runs, given what it
// holds before its first step.
func Estimate(built, particles float64) float64 {
	const program = 16e6
	return program + max(built, particles*BuiltBytes) + particles*(RunningBytes-BuiltBytes)
}

// Limit returns the bytes that the program can have: the least of the machine's
// memory, its container's or batch job's limit, and GOMEMLIMIT.
func Limit() float64 {
	limit := float64(debug.SetMemoryLimit(-1))
	if machine := machineLimit(); machine > 0 {
		limit = math.Min(limit, machine)
	}
	return limit
}

// Format returns a number of bytes as people write it.
func Format(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", math.Ceil(bytes/1e6))
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}
