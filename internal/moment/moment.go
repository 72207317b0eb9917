// Package moment compares simulated times.
package moment

// Reached reports whether time is at or after target. It forgives the rounding
// that a sum of steps gathers, so that 200 steps of 0.005 s reach 1 s.
func Reached(time, target float64) bool { return time >= target*(1-1e-10) }
