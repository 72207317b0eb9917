package fem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/internal/tetmesh"
)

var models = map[string]Model{"neo_hookean": NeoHookean, "stvk": StVenantKirchhoff}

func boxMesh(t testing.TB, size r3.Vec, element float64) *tetmesh.Mesh {
	t.Helper()
	m, err := tetmesh.Box(size, element)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func newBody(t testing.TB, threads int, m *tetmesh.Mesh, material Material) (*System, *Body) {
	t.Helper()
	pool := par.New(threads)
	t.Cleanup(pool.Close)
	s := New(pool, []Solid{{m, material}})
	return s, s.Bodies[0]
}

func run(t testing.TB, s *System, seconds float64) {
	t.Helper()
	const dt = 0.002
	for range int(math.Round(seconds / dt)) {
		if _, err := s.Advance(dt, nil); err != nil {
			t.Fatal(err)
		}
	}
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("simulates for more than a moment")
	}
}

func jitter(s *System, size float64, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	for i := range s.Nodes {
		shift := r3.Vec{X: random.Float64() - 0.5, Y: random.Float64() - 0.5, Z: random.Float64() - 0.5}
		s.Nodes[i].Position = r3.Add(s.Nodes[i].Position, r3.Scale(size, shift))
	}
}

// worstStrain is the largest relative change in the length of an edge.
func worstStrain(s *System, b *Body) (worst float64) {
	for node, others := range b.Rest.Neighbors() {
		for _, other := range others {
			now := geom.Length(r3.Sub(s.Nodes[node].Position, s.Nodes[other].Position))
			worst = max(worst, math.Abs(now/geom.Length(r3.Sub(b.Rest.Nodes[node], b.Rest.Nodes[other]))-1))
		}
	}
	return worst
}

// cantileverSag is the tip's sag under its own weight, over beam theory's.
func cantileverSag(t *testing.T, layers int, material Material) float64 {
	const length, depth, width, gravity = 0.8, 0.1, 0.05, 0.1
	material.Young, material.Density = 1e6, 1000
	first := 3.516 * math.Sqrt(material.Young*depth*depth/12/material.Density) / (length * length)
	material.Damping = 2 * first // critical
	s, b := newBody(t, 1, boxMesh(t, r3.Vec{X: length, Y: depth, Z: width}, depth/float64(layers)), material)
	for i, p := range b.Rest.Nodes {
		s.Nodes[i].Load.Y = -gravity
		if p.X < -length/2+1e-9 {
			s.Pin(b, i, [3]bool{true, true, true})
		}
	}
	run(t, s, 7/first)
	tip := b.Rest.Embed([]r3.Vec{{X: length / 2}})[0]
	var sag float64
	for i, node := range tip.Nodes {
		sag -= tip.Weights[i] * s.Nodes[node].Position.Y
	}
	return sag / (1.5 * material.Density * gravity * math.Pow(length, 4) / (material.Young * depth * depth))
}

func TestCantileverEightElementsThickSagsAsBeamTheorySays(t *testing.T) {
	skipIfShort(t)
	for name, model := range models {
		ratio := cantileverSag(t, 8, Material{Model: model, Poisson: 0.3})
		t.Logf("%s: %.3f of beam theory", name, ratio)
		if !(math.Abs(ratio-1) < 0.1) {
			t.Errorf("%s: the sag is %.3f of beam theory's", name, ratio)
		}
	}
}

// A locked mesh would sag several times less as the bulk modulus grows 200-fold.
func TestNearlyIncompressibleMaterialDoesNotLock(t *testing.T) {
	skipIfShort(t)
	plain, rubber := cantileverSag(t, 4, Material{Poisson: 0.3}), cantileverSag(t, 4, Material{Poisson: 0.499})
	t.Logf("%.3f of beam theory at a ratio of 0.3, %.3f at 0.499", plain, rubber)
	if !(math.Abs(rubber/plain-1) < 0.15) {
		t.Errorf("the sag is %.3f of beam theory's at a ratio of 0.499, and %.3f at 0.3", rubber, plain)
	}
}

func TestScrambledAndInvertedBodiesRecover(t *testing.T) {
	skipIfShort(t)
	injuries := map[string]func(*System){
		"scrambled": func(s *System) { jitter(s, 0.06, 1) },
		"flattened": func(s *System) {
			for i := range s.Nodes {
				s.Nodes[i].Position.Y = 0
			}
		},
		"mirrored": func(s *System) {
			for i := range s.Nodes {
				s.Nodes[i].Position.Y *= -1
			}
		},
	}
	for name, model := range models {
		for injury, apply := range injuries {
			for _, poisson := range []float64{0, 0.3, 0.47} {
				if injury == "mirrored" && poisson > 0.4 {
					continue // turning wholly inside out at constant volume can tie a knot
				}
				t.Run(fmt.Sprint(name, "/", injury, "/", poisson), func(t *testing.T) {
					material := Material{Model: model, Young: 1e5, Poisson: poisson, Density: 1000, Damping: 50}
					s, b := newBody(t, 1, boxMesh(t, r3.Vec{X: 0.1, Y: 0.1, Z: 0.1}, 0.025), material)
					apply(s)
					b.Held = 1 // so that damping stops any spin too
					run(t, s, 1)
					volume := tetmesh.Mesh{Nodes: make([]r3.Vec, len(s.Nodes)), Tets: b.Rest.Tets}
					for i := range volume.Nodes {
						volume.Nodes[i] = s.Nodes[i].Position
					}
					if strain := worstStrain(s, b); !(strain < 0.01) || volume.Volume() < 0 {
						t.Errorf("strain %.3f, volume %g", strain, volume.Volume())
					}
				})
			}
		}
	}
}

func TestStiffBodyFarFromHomeKeepsItsShapeAndSpin(t *testing.T) {
	skipIfShort(t)
	s, b := newBody(t, 1, boxMesh(t, r3.Vec{X: 0.2, Y: 0.2, Z: 0.2}, 0.1), Material{Young: 3e9, Poisson: 0.35, Density: 1000, Damping: 5})
	for i := range s.Nodes {
		n := &s.Nodes[i]
		n.Velocity = r3.Add(r3.Vec{X: 1e-4}, r3.Cross(r3.Vec{Y: 3}, n.Position))
		n.Position.Z += 1000
	}
	run(t, s, 1)
	centre, spin := s.Motion(b).Centre, s.RigidMotion(b).spin
	if strain := worstStrain(s, b); !(strain < 1e-6) || math.Abs(spin.Y-3) > 1e-3 || math.Abs(centre.X-1e-4) > 1e-5 {
		t.Errorf("strain %g, spin %g rad/s (want 3), travel %g m (want 1e-4)", strain, spin.Y, centre.X)
	}
}

func TestSliversDoNotSetTheStep(t *testing.T) {
	material := Material{Model: StVenantKirchhoff, Young: 1e5, Poisson: 0.4, Density: 1000, Damping: 50}
	m := boxMesh(t, r3.Vec{X: 0.1, Y: 0.1, Z: 0.1}, 0.025)
	_, sound := newBody(t, 1, m, material)
	// A node just inside one face of an element cuts it into a sliver and three others.
	for n, height := range []float64{1e-2, 1e-4, 1e-7, 0} {
		tet := 50 * (n + 1)
		c, old := m.Corners(tet), m.Tets[tet]
		face := r3.Scale(1.0/3, r3.Add(c[1], r3.Add(c[2], c[3])))
		m.Nodes = append(m.Nodes, r3.Add(face, r3.Scale(height, r3.Sub(c[0], face))))
		for corner := 1; corner < 4; corner++ {
			piece := old
			piece[corner] = int32(len(m.Nodes) - 1)
			m.Tets = append(m.Tets, piece)
		}
		m.Tets[tet][0] = int32(len(m.Nodes) - 1)
	}
	s, b := newBody(t, 1, m, material)
	if b.StableStep() < sound.StableStep()/3 {
		t.Errorf("slivers cut the step from %g s to %g s", sound.StableStep(), b.StableStep())
	}
	jitter(s, 0.005, 2)
	run(t, s, 0.5)
	if strain := worstStrain(s, b); !(strain < 0.01) {
		t.Errorf("the strain is still %g", strain)
	}
}

func TestThreadsChangeNothingAndStepsDoNotAllocate(t *testing.T) {
	var want []Node
	for _, threads := range []int{1, 2, 7} {
		s, _ := newBody(t, threads, boxMesh(t, r3.Vec{X: 1, Y: 1, Z: 1}, 0.1), Material{Young: 1e6, Poisson: 0.45, Density: 1000, Damping: 1})
		jitter(s, 0.02, 3)
		if allocations := testing.AllocsPerRun(3, func() { run(t, s, 0.002) }); allocations > 0 && threads == 1 {
			t.Errorf("a step allocates %g times", allocations)
		}
		if threads == 1 {
			want = s.Nodes
		} else if !slices.Equal(s.Nodes, want) {
			t.Errorf("%d threads give another result than one", threads)
		}
	}
}

func TestFieldGivesUniaxialStressAndCarriesOutsidePoints(t *testing.T) {
	const young, poisson, strain = 1e6, 0.3, 1e-3
	for name, model := range models {
		s, b := newBody(t, 1, boxMesh(t, r3.Vec{X: 1, Y: 1, Z: 1}, 0.5), Material{Model: model, Young: young, Poisson: poisson, Density: 1})
		deform := func(p r3.Vec) r3.Vec {
			p = r3.Vec{X: p.X * (1 + strain), Y: p.Y * (1 - poisson*strain), Z: p.Z * (1 - poisson*strain)}
			return r3.Rotate(p, 1, r3.Vec{X: 1, Y: 2, Z: 3})
		}
		for i := range s.Nodes {
			s.Nodes[i].Position = deform(s.Nodes[i].Position)
		}
		field, point := s.NewField(b), r3.Vec{X: 0.6, Y: 0.1}
		field.Update()
		position, _, stress := field.At(&b.Rest.Embed([]r3.Vec{point})[0])
		if !(math.Abs(stress/(young*strain)-1) < 0.01) || !(geom.Length(r3.Sub(position, deform(point))) < 1e-12) {
			t.Errorf("%s: stress %g Pa at %v, want %g Pa at %v", name, stress, position, young*strain, deform(point))
		}
	}
}

func BenchmarkElementUpdates(b *testing.B) {
	for _, name := range []string{"neo_hookean", "stvk"} {
		for _, c := range []struct {
			name    string
			threads int
			kernels kernels
		}{{"portable", 1, portableKernels()}, {"one_thread", 1, fastestKernels()}, {"two_threads", 2, fastestKernels()}} {
			b.Run(name+"/"+c.name, func(b *testing.B) {
				material := Material{Model: models[name], Young: 1e6, Poisson: 0.45, Density: 1000, Damping: 1}
				s, _ := newBody(b, c.threads, boxMesh(b, r3.Vec{X: 0.3, Y: 0.1, Z: 0.1}, 0.01), material)
				s.kernels = c.kernels
				jitter(s, 1e-3, 4)
				for b.Loop() {
					run(b, s, 0.002)
				}
				b.ReportMetric(float64(s.Updates)/b.Elapsed().Seconds()/1e6, "Mupdates/s")
			})
		}
	}
}
