package geom

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"
)

func primitives() []Shape {
	return []Shape{Box{r3.Vec{X: 0.4, Y: 1, Z: 0.7}}, Sphere{0.5}, Cylinder{0.3, 1.1}, Capsule{0.25, 1.2}}
}

func drawPoint(t *rapid.T) r3.Vec {
	coordinate := rapid.Float64Range(-1, 1)
	return r3.Vec{X: coordinate.Draw(t, "x"), Y: coordinate.Draw(t, "y"), Z: coordinate.Draw(t, "z")}
}

func TestSteppingBackAlongTheGradientLandsOnTheSurface(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPoint(t)
		for _, shape := range primitives() {
			distance, gradient := shape.Distance(p)
			if left, _ := shape.Distance(r3.Sub(p, r3.Scale(distance, gradient))); !(math.Abs(left) < 1e-9) {
				t.Fatalf("%s: landed %g from the surface", shape.Key(), left)
			}
		}
	})
}

func TestMomentsOfPrimitivesMatchTheirMeshes(t *testing.T) {
	const tolerance = 0.015 // the facets lie inside the curved surface
	for _, shape := range primitives() {
		got, want := shape.Mesh().Moments(), shape.Moments()
		if !(math.Abs(got.Volume/want.Volume-1) < tolerance) {
			t.Errorf("%s: the mesh's volume is %g, want %g", shape.Key(), got.Volume, want.Volume)
		}
		for i := range 3 {
			if !(math.Abs(got.Inertia[i][i]/want.Inertia[i][i]-1) < tolerance) {
				t.Errorf("%s: the mesh's inertia is %v, want %v", shape.Key(), got.Inertia, want.Inertia)
			}
		}
	}
}

func TestPoseMapsBothWays(t *testing.T) {
	pose := Pose{Position: r3.Vec{X: 1, Y: 2, Z: 3}, Rotation: r3.NewRotation(0.7, r3.Vec{X: 1, Y: -2, Z: 0.5})}
	for i, local := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		if got := pose.ToLocal(r3.Add(pose.Position, pose.Axes()[i])); !(Length(r3.Sub(got, local)) < 1e-12) {
			t.Errorf("axis %d maps back to %v", i, got)
		}
	}
}
