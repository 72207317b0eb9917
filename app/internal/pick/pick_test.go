package pick

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

func puddle(t *testing.T, overrides ...string) *sim.Snapshot {
	s, err := scene.Load("../testdata/puddle.toml", overrides...)
	if err != nil {
		t.Fatal(err)
	}
	world, err := sim.New(s, sim.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer world.Close()
	snapshot := new(sim.Snapshot)
	world.Snapshot(snapshot)
	return snapshot
}

func towards(from, to r3.Vec) Ray { return Ray{from, r3.Unit(r3.Sub(to, from))} }

func TestWhatIsPicked(t *testing.T) {
	s := puddle(t, "bodies.green.position=0.15,0.07,0")
	for _, c := range []struct {
		what            string
		at              r3.Vec
		cut             Cut
		object, nearest Kind
		name            string
	}{
		{"a ball through the glass", r3.Vec{X: -0.15, Y: 0.22}, Cut{}, FreeBody, FreeBody, "red"},
		{"the pool", r3.Vec{Y: 0.08}, Cut{}, Liquid, Liquid, "pool"},
		{"the far wall", r3.Vec{Y: 0.38}, Cut{}, Container, Container, "tank"},
		{"the sky", r3.Vec{Y: 2}, Cut{}, Nothing, Nothing, ""},
		{"a ball that is cut away", r3.Vec{X: -0.15, Y: 0.22}, Cut{r3.Vec{Z: -0.07}, r3.Vec{Z: 1}}, Container, Container, "tank"},
	} {
		hits := Cast(s, towards(r3.Add(c.at, r3.Vec{Z: 1}), c.at), c.cut)
		if got := hits.Object(); got.Kind != c.object || got.Name != c.name || hits.Nearest().Kind != c.nearest {
			t.Errorf("%s: got %+v, nearest %v", c.what, got, hits.Nearest().Kind)
		}
	}
	sunk := Cast(s, towards(r3.Vec{X: -1, Y: 0.07}, r3.Vec{X: 0.15, Y: 0.07}), Cut{})
	if sunk.Object().Name != "green" || sunk.Nearest().Kind != Liquid {
		t.Errorf("a sunk ball: got %+v", sunk)
	}
}

func TestAHitLiesOnTheBodyAndFollowsIt(t *testing.T) {
	s := puddle(t, "bodies.red.rotation=20,50,-70")
	centre := s.Bodies[1].Position
	rapid.Check(t, func(t *rapid.T) {
		coordinate := rapid.Float64Range(-1, 1)
		from := r3.Add(centre, r3.Vec{X: coordinate.Draw(t, "x") / 2, Y: coordinate.Draw(t, "y"), Z: 1})
		hit := Cast(s, towards(from, centre), Cut{}).Opaque
		// The mesh's facets lie a little inside the sphere.
		if radius := r3.Norm(r3.Sub(hit.Point, centre)); hit.Name != "red" || !(math.Abs(radius-0.06) < 0.001) {
			t.Fatalf("hit %+v, %g m from the centre", hit, radius)
		}
		if at, ok := hit.Follow(s); !ok || !(r3.Norm(r3.Sub(at, hit.Point)) < 1e-9) {
			t.Fatalf("the point %v is followed to %v", hit.Point, at)
		}
	})
}

func TestSoftBodiesAndParticleSolids(t *testing.T) {
	s := &sim.Snapshot{
		Radius: 0.1, Objects: []string{"wax"},
		Particles: sim.Particles{ID: []uint32{7, 9}, Position: [][3]float32{{5, 0, -1}, {5, 0, 0}}, Flags: []sim.ParticleFlags{sim.Solid, sim.Solid}, Object: []uint16{0, 0}},
		SoftBodies: []sim.SoftBody{{Name: "sheet", Surface: sim.Mesh{
			Positions: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, Triangles: [][3]uint32{{0, 1, 2}},
		}}},
	}
	down := r3.Vec{Z: -1}
	if hit := Cast(s, Ray{r3.Vec{X: 0.1, Y: 0.8, Z: 1}, down}, Cut{}).Object(); hit.Kind != SoftBody || hit.Index != 2 {
		t.Errorf("got %+v, want the sheet's vertex 2", hit)
	}
	if hit := Cast(s, Ray{r3.Vec{X: 5, Z: 1}, down}, Cut{}).Object(); hit.Kind != Solid || hit.Index != 9 || hit.Name != "wax" {
		t.Errorf("got %+v, want the nearer particle, 9", hit)
	}
}
