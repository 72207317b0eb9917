package boundary

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/simd"
)

func thinPlate() geom.Shape {
	return must(geom.NewSolid(tilted(geom.Box{Size: r3.Vec{X: 9, Y: 0.08, Z: 8}}.Mesh())))
}

// crossedSheets meet along an edge that has four faces.
func crossedSheets() geom.Shape {
	mesh := &geom.Mesh{Vertices: []r3.Vec{{Y: -4}, {Y: 4}, {X: 6}, {X: -6}, {Z: 6}, {Z: -6}}, Triangles: [][3]int32{{0, 1, 2}, {0, 1, 3}, {0, 1, 4}, {0, 1, 5}}}
	return must(geom.NewSheet(mesh, 1))
}

func mappedWalls() map[string]*Wall {
	b, walls := unitBuilder(), map[string]*Wall{}
	for name, form := range map[string]*Form{
		"tank":    must(b.MapForm(geom.Box{Size: r3.Vec{X: 20, Y: 9, Z: 14}}, Inside, Outside)),
		"ball":    must(b.MapForm(geom.Sphere{Radius: 5}, Outside)),
		"capsule": must(b.MapForm(geom.Capsule{Radius: 2, Height: 16}, Outside)),
		"rod":     must(b.MapForm(geom.Cylinder{Radius: 0.05, Height: 12}, Outside)),
		"plate":   must(b.MapForm(thinPlate(), Outside)),
		"sheets":  must(b.MapForm(crossedSheets(), Outside)),
	} {
		walls[name] = NewWall(form, tilt)
	}
	return walls
}

func scatter(random *rand.Rand, box r3.Box, count int) []simd.Vec4 {
	positions, size := make([]simd.Vec4, count, count+simd.Lanes), box.Size()
	for i := range positions {
		p := geom.Narrow(r3.Add(box.Min, r3.Vec{X: size.X * random.Float64(), Y: size.Y * random.Float64(), Z: size.Z * random.Float64()}))
		copy(positions[i][:], p[:])
	}
	return positions
}

func readAt(w *Wall, p r3.Vec) Reading {
	var scanner Scanner
	at := geom.Narrow(p)
	if _, readings := scanner.Scan(w, make8(at)); len(readings) > 0 {
		return readings[0]
	}
	return Reading{Distance: float32(w.profile.Reach)}
}

func make8(at [3]float32) []simd.Vec4 { return (&[simd.Lanes]simd.Vec4{{at[0], at[1], at[2]}})[:1] }

// The kernels fuse multiplies with adds, so they agree with their twins to rounding.
func TestVectorLookUpMatchesItsTwin(t *testing.T) {
	if !simd.Best().Vector() {
		t.Skip("no AVX2 kernels here")
	}
	vector, portable := Scanner{Vector: true}, Scanner{}
	for name, wall := range mappedWalls() {
		random := rand.New(rand.NewPCG(1, 2))
		for _, count := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 63, 64, 65, 255, Batch} {
			positions := scatter(random, wall.Reached(), count)
			particles, got := vector.Scan(wall, positions)
			wantParticles, want := portable.Scan(wall, positions)
			if !slices.Equal(particles, wantParticles) {
				t.Fatalf("%s: particles = %v, want %v", name, particles, wantParticles)
			}
			for i := range got {
				a, b := got[i], want[i]
				off := geom.Length(r3.Sub(geom.Widen(a.Gradient), geom.Widen(b.Gradient))) + math.Abs(float64(a.Share-b.Share)) + math.Abs(float64(a.Distance-b.Distance))
				if !(off+float64(b.Share)*geom.Length(r3.Sub(geom.Widen(a.Normal), geom.Widen(b.Normal))) < 2e-3) {
					t.Fatalf("%s: reading = %v, want %v", name, a, b)
				}
			}
		}
	}
}

func TestReadingsAreSafeAndTheirGradientIsTrue(t *testing.T) {
	walls, b := mappedWalls(), unitBuilder()
	walls["sampled ball"] = NewWall(must(b.SampledForm(geom.Sphere{Radius: 5}, false)), tilt)
	walls["sampled sheets"] = NewWall(must(b.SampledForm(crossedSheets(), false)), tilt)
	for name, wall := range walls {
		var errors []float64
		for _, position := range scatter(rand.New(rand.NewPCG(3, 4)), wall.Reached(), 20000) {
			p := geom.Widen4(&position)
			distance, r := wall.Distance(p), readAt(wall, p)
			if wall.barrier.Hollow {
				distance = math.Abs(distance)
			}
			if distance > clearance && (float64(wall.Leeway(r.Distance)) > distance-clearance+1e-4 || distance < 2 && !wall.Acts(&r)) {
				t.Errorf("%s: reading %v at the distance %.3f", name, r, distance)
			}
			// Were the normal to point into an edge, pressure would hold a particle there for ever.
			if onward := wall.Distance(r3.Add(p, r3.Scale(0.05, geom.Widen(r.Normal)))); distance > clearance/2 && distance < 0.7 && math.Abs(onward) < distance {
				t.Errorf("%s: at the distance %.3f, %v leads closer", name, distance, r)
			}
			if distance > 0.7 && distance < 1.5 {
				step := r3.Scale(2e-3, geom.Widen(r.Normal))
				change := float64(readAt(wall, r3.Add(p, step)).Share - readAt(wall, r3.Sub(p, step)).Share)
				errors = append(errors, math.Abs(change/(2*r3.Dot(step, geom.Widen(r.Gradient)))-1))
			}
		}
		// A few differences span the border of a cell.
		if slices.Sort(errors); !(errors[len(errors)*9/10] < 0.01) {
			t.Errorf("%s: a tenth of the gradients are off by %.3f or more", name, errors[len(errors)*9/10])
		}
	}
}

func TestNothingCrossesABarrier(t *testing.T) {
	closed := geom.Box{Size: r3.Vec{X: 6, Y: 5, Z: 7}}
	barriers := []Barrier{{closed, true, 1}, {closed, false, 1}, {must(geom.NewSheet(closed.Mesh(), 1)), true, 1}, {geom.Sphere{Radius: 3}, true, 1}}
	rapid.Check(t, func(t *rapid.T) {
		draw := func(label string, reach float64) r3.Vec {
			x := rapid.SliceOfN(rapid.Float64Range(-reach, reach), 3, 3).Draw(t, label)
			return r3.Vec{X: x[0], Y: x[1], Z: x[2]}
		}
		start, goal := draw("start", 5), draw("goal", 40)
		for i, barrier := range barriers {
			solid := barrier.Shape
			if geom.IsSheet(solid) {
				solid = closed
			}
			before, _ := solid.Distance(start)
			if math.Abs(before) < clearance || before < 0 && !barrier.Hollow {
				continue
			}
			end, _ := barrier.Sweep(start, goal)
			if after, _ := solid.Distance(end); !(after*math.Copysign(1, before) >= clearance/2-1e-9) {
				t.Fatalf("barrier %d: the distance went from %g to %g", i, before, after)
			}
		}
	})
}

func TestSweepSlidesAlongAWall(t *testing.T) {
	floor := Barrier{geom.Box{Size: r3.Vec{X: 100, Y: 2, Z: 100}}, false, 1}
	end, blocked := floor.Sweep(r3.Vec{Y: 2}, r3.Vec{X: 3, Y: -5})
	if !(geom.Length(r3.Sub(end, r3.Vec{X: 3, Y: 1 + clearance})) < 1e-9) || !blocked {
		t.Errorf("ended at %v; blocked: %v", end, blocked)
	}
}

func unevenness(points []r3.Vec) float64 {
	s := sampling{pointGrid: newPointGrid(points, 3), profile: NewProfile(8, 4)}
	crowds := make([]float64, len(points))
	for i, p := range points {
		crowds[i] = float64(s.crowdAt(p))
	}
	mean, deviation := stat.MeanStdDev(crowds, nil)
	return deviation / mean
}

func TestRelaxedSamplesAreMoreEven(t *testing.T) {
	shape := geom.Sphere{Radius: 10}
	raw := poissonDisks(newSurface(shape, Outside), 1, func(float64) {})
	for i, p := range raw {
		if slices.ContainsFunc(raw[:i], func(q r3.Vec) bool { return geom.Length(r3.Sub(p, q)) < 1 }) {
			t.Fatalf("sample %d lies within another's disk", i)
		}
	}
	before, after := unevenness(raw), unevenness(must(unitBuilder().sample(shape)).points)
	t.Logf("%d samples; their density varies by %.1f%%, and by %.1f%% once relaxed", len(raw), 100*before, 100*after)
	if !(after < before/2) {
		t.Fail()
	}
}

// meanShare is B over a patch at a height.
func meanShare(y float64, walls ...*Wall) (mean, deviation float64) {
	var shares []float64
	for _, p := range scatter(rand.New(rand.NewPCG(5, 6)), r3.Box{Min: r3.Vec{X: -4, Y: y, Z: -4}, Max: r3.Vec{X: 4, Y: y, Z: 4}}, 300) {
		var sum float32
		for _, w := range walls {
			sum += readAt(w, geom.Widen4(&p)).Share
		}
		shares = append(shares, float64(sum))
	}
	return stat.MeanStdDev(shares, nil)
}

func TestSamplesGiveTheProfileHoweverWallsOverlap(t *testing.T) {
	slab := func(thickness, x float64) *Wall {
		pose := geom.Identity()
		pose.Position = r3.Vec{X: x, Y: -thickness / 2}
		return NewWall(must(unitBuilder().SampledForm(geom.Box{Size: r3.Vec{X: 22, Y: thickness, Z: 18}}, false)), pose)
	}
	for name, walls := range map[string][]*Wall{"thick": {slab(6, 0)}, "thin": {slab(0.08, 0)}, "thickish": {slab(1.5, 0)}, "overlapping": {slab(6, 0), slab(5, 1.3)}} {
		for range 2 { // counting again must change nothing
			for _, w := range walls {
				w.Recount(walls)
			}
		}
		// 0.02 moves the first layer by 0.05 r.
		mean, deviation := meanShare(1, walls...)
		t.Logf("%s: B at r = %.4f ± %.4f", name, mean, deviation)
		if !(math.Abs(mean-0.15) < 0.02 && deviation < 0.015) {
			t.Fail()
		}
	}
}

func TestSamplesAreNoSpikesToAParticleThatSlidesOverThem(t *testing.T) {
	pose := geom.Identity()
	pose.Position.Y = -3
	floor := NewWall(must(unitBuilder().SampledForm(geom.Box{Size: r3.Vec{X: 22, Y: 6, Z: 18}}, false)), pose)
	plane, _ := floor.profile.Share(clearance)
	for _, p := range floor.samples.points {
		if p.Y > 2.99 && math.Abs(p.X) < 4 && math.Abs(p.Z) < 4 {
			if share := readAt(floor, r3.Vec{X: p.X, Y: clearance, Z: p.Z}).Share; !(float64(share) < 1.2*plane) {
				t.Fatalf("B = %.2f over a sample, where a plane gives %.2f", share, plane)
			}
		}
	}
}

func BenchmarkScan(b *testing.B) {
	box := geom.Box{Size: r3.Vec{X: 48, Y: 80, Z: 48}}
	mapped := NewWall(must(unitBuilder().MapForm(box, Inside)), geom.Identity())
	sampled := NewWall(must(unitBuilder().SampledForm(box, true)), geom.Identity())
	random := rand.New(rand.NewPCG(1, 2))
	near := scatter(random, r3.Box{Min: r3.Vec{X: -23, Y: -39, Z: -23}, Max: r3.Vec{X: 23, Y: -38, Z: 23}}, Batch)
	for _, c := range []struct {
		name      string
		wall      *Wall
		vector    bool
		positions []simd.Vec4
	}{
		{"far", mapped, simd.Best().Vector(), scatter(random, around(r3.Vec{}, 10), Batch)},
		{"map", mapped, simd.Best().Vector(), near},
		{"map_portable", mapped, false, near},
		{"samples", sampled, simd.Best().Vector(), near},
	} {
		b.Run(c.name, func(b *testing.B) {
			scanner := Scanner{Vector: c.vector}
			for b.Loop() {
				scanner.Scan(c.wall, c.positions)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*Batch), "ns/particle")
		})
	}
}
