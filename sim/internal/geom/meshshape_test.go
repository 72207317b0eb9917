package geom

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"
)

func cube(side float64) *Mesh { return Box{r3.Vec{X: side, Y: side, Z: side}}.Mesh() }

// joined adds a moved copy of part to base, as loose triangles.
func joined(base, part *Mesh, offset r3.Vec) *Mesh {
	for t := range part.Triangles {
		a, b, c := part.Corners(t)
		first := int32(len(base.Vertices))
		base.Vertices = append(base.Vertices, r3.Add(a, offset), r3.Add(b, offset), r3.Add(c, offset))
		base.Triangles = append(base.Triangles, [3]int32{first, first + 1, first + 2})
	}
	return base
}

func flipped(mesh *Mesh, share float64) *Mesh {
	random := rand.New(rand.NewPCG(1, 2))
	for t := range mesh.Triangles {
		if random.Float64() < share {
			mesh.flip(int32(t))
		}
	}
	return mesh
}

func without(mesh *Mesh, triangles int) *Mesh {
	mesh.Triangles = mesh.Triangles[triangles:]
	return mesh
}

func solid(t *testing.T, mesh *Mesh) *MeshShape {
	t.Helper()
	shape, err := NewSolid(mesh)
	if err != nil {
		t.Fatal(err)
	}
	return shape
}

func TestBadlyMadeCubesAreCubes(t *testing.T) {
	half := Box{r3.Vec{X: 0.5, Y: 1, Z: 1}}.Mesh()
	most := Box{r3.Vec{X: 0.8, Y: 1, Z: 1}}.Mesh()
	for name, mesh := range map[string]*Mesh{
		"clean":              cube(1),
		"loose triangles":    joined(&Mesh{}, cube(1), r3.Vec{}),
		"inside out":         flipped(cube(1), 1),
		"mixed winding":      flipped(cube(1), 0.5),
		"doubled faces":      joined(cube(1), cube(1), r3.Vec{}),
		"two-sided":          joined(cube(1), flipped(cube(1), 1), r3.Vec{}),
		"a hole":             without(flipped(cube(1), 0.5), 1),
		"touching halves":    joined(joined(&Mesh{}, half, r3.Vec{X: -0.25}), half, r3.Vec{X: 0.25}),
		"overlapping parts":  joined(joined(&Mesh{}, most, r3.Vec{X: -0.1}), flipped(most, 1), r3.Vec{X: 0.1}),
		"a part left inside": joined(cube(1), cube(0.3), r3.Vec{X: 0.1}),
	} {
		t.Run(name, func(t *testing.T) {
			shape, want := solid(t, mesh), Box{r3.Vec{X: 1, Y: 1, Z: 1}}
			if got := shape.Moments(); !(math.Abs(got.Volume-1) < 1e-3 && math.Abs(got.Inertia[1][1]-1.0/6) < 1e-3) {
				t.Errorf("moments = %v", got)
			}
			rapid.Check(t, func(t *rapid.T) {
				p := drawPoint(t)
				got, _ := shape.Distance(p)
				if exact, _ := want.Distance(p); !(math.Abs(got-exact) < 1e-9) {
					t.Fatalf("distance = %g, want %g", got, exact)
				}
			})
		})
	}
}

func TestCavitiesStayEmpty(t *testing.T) {
	for _, share := range []float64{0, 0.5, 1} {
		shape := solid(t, flipped(joined(cube(1), flipped(cube(0.8), 1), r3.Vec{}), share))
		if got := shape.Moments().Volume; !(math.Abs(got-0.488) < 1e-9) {
			t.Errorf("%g flipped: volume = %g, want 0.488", share, got)
		}
		if got, _ := shape.Distance(r3.Vec{X: 0.1}); !(math.Abs(got-0.3) < 1e-9) {
			t.Errorf("%g flipped: distance in the cavity = %g, want 0.3", share, got)
		}
	}
}

func TestDefectsAreRefusedWithTheirPlace(t *testing.T) {
	notFinite := cube(1)
	notFinite.Vertices[2].Y = math.NaN()
	for want, mesh := range map[string]*Mesh{
		"1.41 across at (0, 0, -0.5)": without(cube(1), 2),
		"vertex 3 lies at":            notFinite,
		"no faces":                    {},
		"uses vertex 3 of 2":          {Vertices: make([]r3.Vec, 2), Triangles: [][3]int32{{0, 1, 2}}},
		"have no area":                {Vertices: []r3.Vec{{}, {X: 1}, {X: 2}}, Triangles: [][3]int32{{0, 1, 2}}},
	} {
		if _, err := NewSolid(mesh); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want one with %q", err, want)
		}
	}
}

func TestAnyTrianglesGiveAShapeOrAnError(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mesh := cube(1)
		mesh.Vertices = append(mesh.Vertices, r3.Vec{}, drawPoint(t))
		corner := rapid.Int32Range(0, 9)
		mesh.Triangles = mesh.Triangles[rapid.IntRange(0, 12).Draw(t, "dropped"):]
		for range rapid.IntRange(0, 6).Draw(t, "added") {
			mesh.Triangles = append(mesh.Triangles, [3]int32{corner.Draw(t, "a"), corner.Draw(t, "b"), corner.Draw(t, "c")})
		}
		if shape, err := NewSolid(mesh); err == nil {
			if far, _ := shape.Distance(r3.Vec{X: -3, Y: 0.1, Z: 0.2}); !(far > 1.9 && shape.Moments().Volume > 0) {
				t.Fatalf("distance from afar = %g, volume = %g", far, shape.Moments().Volume)
			}
		}
	})
}

func TestPseudoNormalsAgreeWithWindingNumbers(t *testing.T) {
	bumpy := Sphere{0.6}.Mesh()
	random := rand.New(rand.NewPCG(3, 4))
	for i, v := range bumpy.Vertices {
		bumpy.Vertices[i] = r3.Scale(1+0.03*random.Float64(), v)
	}
	shape := solid(t, bumpy)
	if shape.twins == nil {
		t.Fatal("a manifold has no pseudo-normals")
	}
	fast := Sampled(shape, 0.02)
	rapid.Check(t, func(t *rapid.T) {
		p := drawPoint(t)
		exact, _ := shape.Distance(p)
		if inside := shape.tree.winding(p) != 0; inside != (exact < 0) {
			t.Fatalf("distance = %g, but inside = %v", exact, inside)
		}
		if got, _ := fast.Distance(p); !(math.Abs(got-exact) < 0.005) {
			t.Fatalf("sampled distance = %g, want %g", got, exact)
		}
	})
}

func TestSheetHasTwoOutsides(t *testing.T) {
	sheet, err := NewSheet(without(cube(1), 2), 0.01)
	if err != nil {
		t.Fatal(err)
	}
	for _, y := range []float64{-0.6, -0.4} {
		if distance, away := sheet.Distance(r3.Vec{Y: y}); !(math.Abs(distance-0.1) < 1e-9 && away.Y*(y+0.5) > 0) {
			t.Errorf("at y = %g: distance %g along %v", y, distance, away)
		}
	}
	if got := sheet.Moments().Volume; !(math.Abs(got-0.05) < 1e-12) {
		t.Errorf("volume = %g, want 0.05", got)
	}
}

func TestShadingKeepsCreasesAndSmoothsCurves(t *testing.T) {
	if positions, _, _ := Shade(cube(1)); len(positions) != 24 {
		t.Errorf("a cube has %d shaded vertices, want 24", len(positions))
	}
	positions, normals, _ := Shade(Sphere{1}.Mesh())
	for i, p := range positions {
		if r3.Dot(Widen(p), Widen(normals[i])) < 0.999 {
			t.Fatalf("normal at %v = %v", p, normals[i])
		}
	}
}
