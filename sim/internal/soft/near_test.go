package soft

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"github.com/slosh-sim/slosh/sim/internal/fem"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/internal/tetmesh"
)

func TestSearchesAgreeWithTheExactDistance(t *testing.T) {
	const reach = 0.2
	mesh, err := tetmesh.Funnel(0.5, 1, 0.1, 0.17)
	if err != nil {
		t.Fatal(err)
	}
	exact, err := geom.NewSolid(mesh.Boundary())
	if err != nil {
		t.Fatal(err)
	}
	w := New(par.New(1), []fem.Solid{{Mesh: mesh, Material: rubber(1e5)}}, nil)
	w.Begin(reach, r3.Vec{})
	s := &w.Bodies[0].surface
	rapid.Check(t, func(t *rapid.T) {
		coordinate := rapid.Map(rapid.IntRange(-150, 150), func(i int) float64 { return float64(i) / 997 })
		p := rapid.SampledFrom(mesh.Nodes).Draw(t, "node")
		p = r3.Add(p, r3.Vec{X: coordinate.Draw(t, "x"), Y: coordinate.Draw(t, "y"), Z: coordinate.Draw(t, "z")})
		want, _ := exact.Distance(p)
		var found [2][]hit
		for i, kernel := range []nearKernel{nearGeneric, fastestNear()} {
			w.near = kernel
			found[i] = slices.DeleteFunc(slices.Clone(w.find(&w.searches[0], s, p, reach)), func(h hit) bool { return h.square > 0.0399 })
			var feet [mostFeet]foot
			if count := s.feet(&feet, slices.Clone(found[i]), p); want < 0.19 && (count == 0 || math.Abs(math.Abs(feet[0].distance)-math.Abs(want)) > 0.006*math.Abs(want)+1e-6) {
				t.Fatalf("distance = %g, want %g", feet[0].distance, want)
			} else if want > 1e-5 && feet[0].distance < 0 {
				t.Fatalf("a point %g outside is taken to be inside", want)
			}
		}
		if !slices.EqualFunc(found[0], found[1], func(a, b hit) bool {
			return a.triangle == b.triangle && math.Abs(float64(a.square-b.square)) < 1e-6 && math.Abs(float64(a.height-b.height)) < 1e-6
		}) {
			t.Fatalf("the vector kernel finds %v, and the portable one %v", found[1], found[0])
		}
	})
}
