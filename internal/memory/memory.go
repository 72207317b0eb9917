// Package memory says how much memory a world needs, and how much there is.
package memory

import (
	"fmt"
	"math"
	"runtime/debug"
)

// Bytes for each particle, measured as resident memory on a pool of 144,000.
const (
	runningBytes = 800 // in all
	steppedBytes = 100 // of those, what only stepping adds
)

// Estimate returns the bytes that a world will need when it runs, given what it
// holds before its first step.
func Estimate(built, particles float64) float64 {
	const program = 16e6
	return program + max(built+particles*steppedBytes, particles*runningBytes)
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
