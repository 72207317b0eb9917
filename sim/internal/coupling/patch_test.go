package coupling

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

func TestPressureOnPatchesGivesArchimedes(t *testing.T) {
	for _, shape := range []geom.Shape{
		geom.Box{Size: r3.Vec{X: 0.3, Y: 0.02, Z: 0.1}}, geom.Sphere{Radius: 0.125}, geom.Cylinder{Radius: 0.05, Height: 0.3},
	} {
		var force r3.Vec
		for _, p := range patchesOf(shape, false, 0.0125) {
			force = r3.Sub(force, r3.Scale((5-p.centre.Y)*p.area, p.normal))
		}
		// Patches are chords of a curved surface, and so lie a little inside it.
		if volume := shape.Moments().Volume; !(math.Abs(force.Y/volume-1)+math.Hypot(force.X, force.Z)/volume < 0.02) {
			t.Errorf("%s: the force is %v, want %.3g upwards", shape.Key(), force, volume)
		}
	}
}
