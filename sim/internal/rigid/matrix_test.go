package rigid

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestFactorsSolveAndInvert(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func() Vec6 { return Vec6(rapid.SliceOfN(rapid.Float64Range(-3, 3), 6, 6).Draw(t, "vector")) }
		var m, inverse Mat6
		want := draw()
		product := want
		for i := range m {
			u := draw()
			m[i][i]++
			m.AddSquare(2, &u)
			product.AddScaled(2*u.Dot(&want), &u)
		}
		var f Factors
		f.Factor(&m, len(m))
		f.invert(&inverse)
		inverted := inverse.Times(&product)
		f.Solve(&product)
		for i := range want {
			if !(math.Abs(product[i]-want[i])+math.Abs(inverted[i]-want[i]) < 1e-9) {
				t.Fatalf("solved %v, inverted %v, want %v", product, inverted, want)
			}
		}
	})
}
