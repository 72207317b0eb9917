//go:build validate

package sim

import (
	"fmt"
	"math"
	"testing"
)

func TestLiftAtThreeResolutions(t *testing.T) {
	for _, model := range wallModels {
		for _, c := range []struct {
			name, shape string
			radii       []float64
		}{{"ball", sunkBall, []float64{0.02, 0.0125, 0.01}}, {"cube", sunkCube, []float64{0.0125, 0.01, 0.05 / 6}}} {
			for _, radius := range c.radii {
				t.Run(fmt.Sprintf("%s/%s/%.4f", model, c.name, radius), func(t *testing.T) {
					off := liftError(t, model, radius, c.shape)
					if t.Logf("lift %+.1f%%", 100*off); !(math.Abs(off) < 0.05) {
						t.Fail()
					}
				})
			}
		}
	}
}
