package render

import (
	"image"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"
)

func anyVec(t *rapid.T, name string) r3.Vec {
	part := rapid.Float64Range(-10, 10)
	return r3.Vec{X: part.Draw(t, name), Y: part.Draw(t, name), Z: part.Draw(t, name)}
}

func anyView(t *rapid.T) (Camera, image.Point) {
	c := Camera{Target: anyVec(t, "target"), FieldOfView: rapid.Float64Range(10, 100).Draw(t, "degrees")}
	c.Position = r3.Add(c.Target, r3.Vec{Z: rapid.Float64Range(0.01, 50).Draw(t, "distance")})
	c.Orbit(rapid.Float64Range(-4, 4).Draw(t, "yaw"), rapid.Float64Range(-2, 2).Draw(t, "pitch"))
	return c, image.Pt(rapid.IntRange(16, 4000).Draw(t, "width"), rapid.IntRange(16, 4000).Draw(t, "height"))
}

func TestRayProjectsToItsPixel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, size := anyView(t)
		x, y := rapid.Float64Range(0, float64(size.X)).Draw(t, "x"), rapid.Float64Range(0, float64(size.Y)).Draw(t, "y")
		origin, direction := c.Ray(x, y, size)
		if gotX, gotY, ok := c.Project(r3.Add(origin, direction), size); !ok || !(math.Hypot(gotX-x, gotY-y) < 1e-3) {
			t.Fatalf("projects to %g, %g (%v), want %g, %g", gotX, gotY, ok, x, y)
		}
	})
}

func TestPanKeepsTheTargetUnderThePointer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, size := anyView(t)
		grabbed := c.Target
		c.Pan(30, -20, size)
		if x, y, _ := c.Project(grabbed, size); !(math.Hypot(x-float64(size.X)/2-30, y-float64(size.Y)/2+20) < 1e-3) {
			t.Fatalf("the old target is at %g, %g in %v", x, y, size)
		}
	})
}

func TestFrameShowsEveryCorner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, size := anyView(t)
		low := anyVec(t, "corner")
		box := r3.Box{Min: low, Max: r3.Add(low, r3.Vec{X: 1, Y: rapid.Float64Range(0.01, 9).Draw(t, "height"), Z: 2})}
		c.Frame(box, size)
		for _, corner := range box.Vertices() {
			if x, y, ok := c.Project(corner, size); !ok || !(x >= 0 && y >= 0 && x <= float64(size.X) && y <= float64(size.Y)) {
				t.Fatalf("corner %v is at %g, %g in %v", corner, x, y, size)
			}
		}
	})
}

func TestOrbitKeepsItsDistanceAndStopsAtThePole(t *testing.T) {
	c := Camera{Position: r3.Vec{Z: 3}}
	c.Orbit(1, 5)
	if _, up, _ := c.Axes(); !(math.Abs(r3.Norm(c.Position)-3) < 1e-12 && up.Y > 0) {
		t.Errorf("position %v and up %v, want a distance of 3 and the right way up", c.Position, up)
	}
}
