package legend

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestRangeCoversTheValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float32Range(-1e6, 1e6), 1, 100).Draw(t, "values")
		var l Legend
		l.Fit("x", append(values, float32(math.NaN())), 1)
		slack := 1e-5 * (l.High - l.Low)
		for _, v := range values {
			if !(l.Low-slack <= float64(v) && float64(v) <= l.High+slack && l.Low < l.High) {
				t.Fatalf("%g is outside %g to %g", v, l.Low, l.High)
			}
		}
	})
}

func TestRangeHoldsStillUntilItNoLongerServes(t *testing.T) {
	var l Legend
	for _, c := range []struct{ greatest, high float32 }{{1.9, 2}, {1.2, 2}, {2.1, 2}, {3.8, 4}, {0.37, 0.4}} {
		if l.Fit("x", []float32{0, c.greatest}, 0.01); float32(l.High) != c.high {
			t.Errorf("with values up to %g the scale ends at %g, want %g", c.greatest, l.High, c.high)
		}
	}
}
