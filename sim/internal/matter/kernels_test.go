package matter

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/internal/simd"
)

func drawVec(t *rapid.T, size float32) vec {
	one := rapid.Map(rapid.IntRange(-1000, 1000), func(n int) float32 { return size * float32(n) / 1000 })
	return vec{one.Draw(t, "x"), one.Draw(t, "y"), one.Draw(t, "z")}
}

// drawSolid is a strand, a sheet or a block of spacing 1.
func drawSolid(t *rapid.T, yield float32) *System {
	pool := par.New(1)
	t.Cleanup(pool.Close)
	liquid := fluid.New(pool, simd.Portable(), 0.5, 1)
	s := New(liquid, pool)
	s.ShortestSubstep = 1e-3
	s.Materials = []Material{{Density: 1, MeltingPoint: Never, Modulus: 1, Poisson: 0.3, Yield: yield, Fracture: Never, RigidFrom: Never}}
	side := rapid.IntRange(1, 3)
	nx, ny, nz := 1+side.Draw(t, "nx"), side.Draw(t, "ny"), side.Draw(t, "nz")
	rotation, jitter := identity.plus(1, turn(drawVec(t, 2))), rapid.SampledFrom([]float32{0, 0.1}).Draw(t, "jitter")
	for k := range nx * ny * nz {
		p := rotation.times(vec{float32(k % nx), float32(k / nx % ny), float32(k / nx / ny)}).add(drawVec(t, jitter))
		liquid.Add(fluid.Particle{Position: [3]float32{p.x, p.y, p.z}, Mass: 1})
		s.Solidify(k, false)
	}
	s.Weld(func(_, _ uint16) bool { return true })
	s.arrange()
	return s
}

// forces lets the elements see the positions for long enough to forget the lead.
func (s *System) forces(k kernels, positions []vec4) []vec4 {
	blocks, force := slices.Clone(s.blocks), make([]vec4, len(positions))
	for range 12 {
		clear(force)
		k.strain(blocks, positions, force, 1)
	}
	return force
}

func (s *System) moved(move func(p vec) vec) []vec4 {
	positions := slices.Clone(s.liquid.Position)
	for i := range positions {
		move(xyz(&positions[i])).store(&positions[i])
	}
	return positions
}

func agree(t *rapid.T, what string, got, want []vec4, tolerance float32) {
	for i := range want {
		if !(xyz(&got[i]).sub(xyz(&want[i])).length() <= tolerance*(1+xyz(&want[i]).length())) {
			t.Fatalf("%s %d = %v, want %v", what, i, got[i], want[i])
		}
	}
}

func TestRotationCausesNoForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, rotation, shift := drawSolid(t, Never), identity.plus(1, turn(drawVec(t, 3))), drawVec(t, 2)
		force := s.forces(portableKernels(), s.moved(func(p vec) vec { return rotation.times(p).add(shift) }))
		agree(t, "force", force, make([]vec4, len(force)), 1e-3)
	})
}

func TestElementsConserveMomentum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSolid(t, Never)
		positions := s.moved(func(p vec) vec { return p.add(drawVec(t, 0.1)) })
		var total wrench
		for i, f := range s.forces(portableKernels(), positions) {
			total = total.add(wrench{xyz(&f), xyz(&positions[i]).cross(xyz(&f))})
		}
		if !(total.linear.length() < 1e-4 && total.angular.length() < 1e-4) {
			t.Fatalf("the forces add up to %v", total)
		}
	})
}

// A zigzag is the motion that a gradient cannot see.
func TestZigzagIsResisted(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, sign := drawSolid(t, Never), float32(1)
		if s.position(2%int32(len(s.grains))).sub(s.position(0)).length() < 1.65 {
			t.Skip("along two points, a zigzag is a rotation")
		}
		zig := vec{0.01, 0.007, 0.003}
		positions := s.moved(func(p vec) vec { sign = -sign; return p.plus(sign, zig) })
		var work float32
		for i, f := range s.forces(portableKernels(), positions) {
			work -= xyz(&f).dot(xyz(&positions[i]).sub(xyz(&s.liquid.Position[i])))
		}
		if !(work > 0.02*zig.dot(zig)) {
			t.Fatalf("it takes the work %g", work)
		}
	})
}

func TestAssemblyMatchesThePortableKernels(t *testing.T) {
	if !simd.Best().Vector() {
		t.Skip("there is no assembly for this processor or build")
	}
	rapid.Check(t, func(t *rapid.T) {
		s, squash := drawSolid(t, rapid.SampledFrom([]float32{0.02, Never}).Draw(t, "yield")), drawVec(t, 1).x
		positions := s.moved(func(p vec) vec { return vec{p.x, squash * p.y, p.z}.add(drawVec(t, 0.1)) })
		agree(t, "force", s.forces(vectorKernels(), positions), s.forces(portableKernels(), positions), 1e-3)

		l := s.liquid
		l.Sort(1, 1)
		l.FindNeighbors()
		padded := (l.Count() + simd.Lanes - 1) &^ (simd.Lanes - 1)
		sample, marked, conductivity := slices.Clone(l.Position[:padded]), make([]vec4, padded), make([]float32, padded)
		for i := range l.Count() {
			v := drawVec(t, 1)
			sample[i][3], marked[i], conductivity[i] = v.x, vec4{v.x, v.y, v.z, float32(min(i%3, 1))}, max(v.y, 0)
		}
		var pushes, sums [2][]vec4
		for k, kernels := range [2]kernels{vectorKernels(), portableKernels()} {
			flow, solid := make([]float32, padded), make([]float32, padded)
			pushes[k] = make([]vec4, padded)
			kernels.conduct(l.Table(0), flow, sample, conductivity, 0.5)
			kernels.unsmooth(l.Table(0), pushes[k], l.Position[:padded], marked, solid, 0.5, 3)
			for i := range l.Count() {
				sums[k] = append(sums[k], vec4{flow[i], solid[i]})
			}
		}
		agree(t, "push", pushes[0], pushes[1], 1e-5)
		agree(t, "flow and solid share", sums[0], sums[1], 1e-5)
	})
}

func TestAbsorbKeepsEnthalpy(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := Material{MeltingPoint: 50, Latent: rapid.SampledFrom([]float32{0, 80}).Draw(t, "latent")}
		temperature, frozen, want := float32(20), float32(1), 20-m.Latent
		for range 10 {
			rise := drawVec(t, 60).x
			m.absorb(&temperature, &frozen, rise)
			want += rise
			if math.Abs(float64(temperature-m.Latent*frozen-want)) > 1e-3 || frozen > 0 && temperature > 50 || frozen < 1 && temperature < 50 {
				t.Fatalf("%g °C with %g frozen, at an enthalpy of %g K", temperature, frozen, want)
			}
		}
	})
}
