package tetmesh

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// checkSound fails unless the tetrahedra fit together. If two neighbours cut
// their common face differently, the crack shows as an edge with four faces.
func checkSound(t interface{ Fatalf(string, ...any) }, m *Mesh) (worst float64) {
	worst = 1
	for tet := range m.Tets {
		worst = min(worst, Quality(m.Corners(tet)))
	}
	boundary := m.Boundary()
	edges := map[[2]int32]int{}
	for _, face := range boundary.Triangles {
		for i := range face {
			edges[[2]int32{face[i], face[(i+1)%3]}]++
		}
	}
	for edge, uses := range edges {
		if uses != 1 || edges[[2]int32{edge[1], edge[0]}] != 1 {
			t.Fatalf("the boundary is not a closed surface at edge %v", edge)
		}
	}
	if enclosed := boundary.Moments().Volume; !(math.Abs(enclosed/m.Volume()-1) < 1e-9) {
		t.Fatalf("the boundary encloses %g, and the elements fill %g", enclosed, m.Volume())
	}
	return worst
}

func TestShapesAreFilledWithGoodElements(t *testing.T) {
	const element = 0.1
	capsule := geom.Capsule{Radius: 0.4, Height: 1.5}
	cone := func(inset float64) float64 { return math.Pi / 3 * math.Pow(1-inset*math.Sqrt2, 3) }
	cases := map[string]struct {
		mesh   func() (*Mesh, error)
		volume float64
	}{
		"box":      {func() (*Mesh, error) { return Solid(geom.Box{Size: r3.Vec{X: 1, Y: 0.3, Z: 0.55}}, element) }, 0.165},
		"sphere":   {func() (*Mesh, error) { return Solid(geom.Sphere{Radius: 0.5}, element) }, math.Pi / 6},
		"capsule":  {func() (*Mesh, error) { return Solid(capsule, element) }, capsule.Moments().Volume},
		"cylinder": {func() (*Mesh, error) { return Solid(geom.Cylinder{Radius: 0.5, Height: 1}, element) }, math.Pi / 4},
		"tube":     {func() (*Mesh, error) { return Tube(0.5, 1, 0.1, element) }, math.Pi * 0.09},
		"bowl":     {func() (*Mesh, error) { return Bowl(1, 0.6, 0.1, element) }, 2 * math.Pi / 3 * (0.6 - 0.81*0.5)},
		"funnel":   {func() (*Mesh, error) { return Funnel(1, 1, 0.08, element) }, cone(0) - cone(0.08)},
		"sheet": {func() (*Mesh, error) {
			return Sheet(r3.Vec{X: 2, Y: 0.07, Z: 1}, []Hole{{X: 0.5, Radius: 0.25}, {X: -0.43, Z: 0.07, Radius: 0.2}}, element)
		}, 0.07 * (2 - math.Pi*0.1025)},
		"thickened": {func() (*Mesh, error) { return Thicken(grid(r3.Vec{X: 1, Z: 1}, 10, 10), 0.2, element) }, 0.2},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			m, err := c.mesh()
			if err != nil {
				t.Fatal(err)
			}
			worst := checkSound(t, m)
			t.Logf("%d elements, worst quality %.2f, volume %.3f of the shape's", len(m.Tets), worst, m.Volume()/c.volume)
			if worst < 0.15 {
				t.Errorf("the worst element has quality %.3f", worst)
			}
			// Flat faces cut off up to about (element/radius)²/2.
			if !(math.Abs(m.Volume()/c.volume-1) < 0.03) {
				t.Errorf("volume = %g, want %g", m.Volume(), c.volume)
			}
		})
	}
}

func TestAnyProportionsGiveASoundMesh(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		radius, height := rapid.Float64Range(0.3, 1).Draw(t, "radius"), rapid.Float64Range(0.3, 1).Draw(t, "height")
		thickness, element := rapid.Float64Range(0.01, 0.1).Draw(t, "thickness"), rapid.Float64Range(0.15, 3).Draw(t, "element")
		for _, wall := range []func(_, _, _, _ float64) (*Mesh, error){Tube, Bowl, Funnel} {
			m, err := wall(radius, height, thickness, element)
			if err != nil {
				t.Fatal(err)
			}
			if worst := checkSound(t, m); worst <= 0 {
				t.Fatalf("an element has quality %g", worst)
			}
		}
	})
}

func TestUnfitElementSizesNameTheRemedy(t *testing.T) {
	for element, remedy := range map[float64]string{1e-30: "raise element_size", 50: "lower element_size"} {
		if _, err := Solid(geom.Sphere{Radius: 1}, element); err == nil || !strings.Contains(err.Error(), remedy) {
			t.Errorf("element size %g: error = %v, want %q", element, err, remedy)
		}
	}
}

func TestAnchorsRebuildTheirPoints(t *testing.T) {
	sphere := geom.Sphere{Radius: 1}
	m, err := Solid(sphere, 0.4)
	if err != nil {
		t.Fatal(err)
	}
	points := append([]r3.Vec{{X: 0.1, Y: 0.2, Z: 0.3}}, sphere.Mesh().Vertices...)
	for i, anchor := range m.Embed(points) {
		p := anchor.Offset
		for corner, node := range anchor.Nodes {
			p = r3.Add(p, r3.Scale(anchor.Weights[corner], m.Nodes[node]))
		}
		if offset := geom.Length(anchor.Offset); geom.Length(r3.Sub(p, points[i])) > 1e-12 || offset > 0.15 || i == 0 && offset > 1e-12 {
			t.Fatalf("point %v is rebuilt at %v, %g from its element", points[i], p, offset)
		}
	}
}
