//go:build validate

package sim

import (
	"math"
	"testing"
)

func TestLiftAtThreeResolutions(t *testing.T) {
	for _, model := range wallModels {
		for _, c := range []struct {
			name, shape string
			radii       []float64
		}{{"ball", sunkBall, []float64{0.02, 0.0125, 0.01}}, {"cube", sunkCube, []float64{0.05 / 3, 0.0125, 0.01}}} {
			for _, radius := range c.radii {
				off := liftError(t, model, radius, c.shape)
				if t.Logf("%s, %s, r = %.4f m: lift %+.1f%%", model, c.name, radius, 100*off); !(math.Abs(off) < 0.05) {
					t.Fail()
				}
			}
		}
	}
}
