package boundary

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// The tests' particles have a radius of 1.
func unitBuilder() Builder { return Builder{Profile: NewProfile(8, 4), Pool: par.New(1)} }

func must[T comparable](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// planeDistance gives the value and the direction of its gradient.
func (m *Map) planeDistance(p r3.Vec) (float64, r3.Vec) {
	view, at := m.view(geom.Identity()), geom.Narrow(p)
	reading := m.read(&view, &simd.Vec4{at[0], at[1], at[2]})
	return float64(reading.Distance), geom.Widen(reading.Normal)
}

func (m *Map) share(p r3.Vec) float64 {
	distance, _ := m.planeDistance(p)
	share, _ := m.profile.Share(distance)
	return share
}

var tilt = geom.Pose{Position: r3.Vec{X: 0.3, Y: 0.1}, Rotation: r3.NewRotation(0.6, r3.Vec{X: 1, Y: 0.4, Z: -0.7})}

// tilted is a mesh that no fold applies to and no grid lines up with.
func tilted(mesh *geom.Mesh) *geom.Mesh {
	for i, v := range mesh.Vertices {
		mesh.Vertices[i] = tilt.ToWorld(v)
	}
	return mesh
}

// torus has 2·around·around/4 triangles.
func torus(major, minor float64, around int) *geom.Mesh {
	mesh, across := &geom.Mesh{}, around/4
	index := func(i, j int) int32 { return int32(i%around*across + j%across) }
	for i := range around {
		for j := range across {
			u, v := 2*math.Pi*float64(i)/float64(around), 2*math.Pi*float64(j)/float64(across)
			radius := major + minor*math.Cos(v)*(1+0.25*math.Sin(9*u)*math.Cos(3*v))
			mesh.Vertices = append(mesh.Vertices, r3.Vec{X: radius * math.Cos(u), Y: minor * math.Sin(v), Z: radius * math.Sin(u)})
			mesh.Triangles = append(mesh.Triangles, [3]int32{index(i, j), index(i+1, j+1), index(i+1, j)}, [3]int32{index(i, j), index(i, j+1), index(i+1, j+1)})
		}
	}
	return mesh
}

func TestProfileSuppliesTheMissingLayer(t *testing.T) {
	p := NewProfile(8, 4)
	if share, _ := p.Share(1); !(math.Abs(share-0.150) < 5e-4) {
		t.Errorf("B at r = %.4f, want 0.150", share)
	}
	for _, distance := range []float64{0.3, 1, 2.5} {
		share, slope := p.Share(distance)
		above, _ := p.Share(distance + 1e-6)
		if !(math.Abs((above-share)/1e-6/slope-1) < 1e-4 && math.Abs(p.distance(share)-distance) < 1e-5) {
			t.Errorf("at %g: slope %g against %g, inverse %g", distance, slope, (above-share)/1e-6, p.distance(share))
		}
	}
}

func TestCellReproducesItsPolynomials(t *testing.T) {
	f := func(x, y, z float64) float64 { return 1 + x*y*z*(x*x-2*y+3*z*z) - y*y*y*z + 2*x*z*z + y*y*x + z*z*z*y }
	c := fitCell(func(at [3]int) float64 { return f(float64(at[0])/3, float64(at[1])/3, float64(at[2])/3) })
	const x, y, z, e = 0.2, 0.7, 0.45, 1e-7
	value := f(x, y, z)
	for i, want := range [4]float64{(f(x+e, y, z) - value) / e, (f(x, y+e, z) - value) / e, (f(x, y, z+e) - value) / e, value} {
		if got := c.evaluate(x, y, z)[i]; !(math.Abs(float64(got)-want) < 1e-4) {
			t.Errorf("component %d = %g, want %g", i, got, want)
		}
	}
}

func TestLatticeInABoxHasItsRestDensity(t *testing.T) {
	// Edges are made exact for particles of (2r)³. Imported scenes, which have smaller ones, do not start on this lattice.
	for volume, laxity := range map[float64]float64{8: 1, 0.8 * 8: 5} {
		b := Builder{Profile: NewProfile(volume, 4), Pool: par.New(1)}
		gap := b.Profile.Gap
		box := geom.Box{Size: r3.Scale(gap, r3.Vec{X: 16, Y: 20, Z: 14})}
		for _, c := range []struct {
			name      string
			shape     geom.Shape
			side      Side
			pose      geom.Pose
			tolerance float64
		}{
			{"box", box, Inside, geom.Identity(), 0.002},
			{"tilted mesh", must(geom.NewSolid(tilted(box.Mesh()))), Inside, tilt, 0.03},
			{"tilted sheet", must(geom.NewSheet(tilted(box.Mesh()), 1)), Outside, tilt, 0.03},
		} {
			if laxity > 1 && c.pose == tilt {
				continue
			}
			m := must(b.Map(c.shape, c.side))
			for walls, at := range []r3.Vec{{X: -7, Y: 1, Z: 2}, {X: 7, Y: -9}, {X: 7, Y: 9, Z: -6}} {
				got, want := m.share(c.pose.ToWorld(r3.Scale(gap, at))), latticeDeficit(2*gap, 4, walls+1)
				t.Logf("volume %g, %s, %d walls: B = %.4f, want %.4f; %d bytes", volume, c.name, walls+1, got, want, m.Bytes())
				if !(math.Abs(got-want) < laxity*c.tolerance) {
					t.Fail()
				}
			}
		}
	}
}

// inBand draws points where particles can be.
func inBand(s *surface, count int) []r3.Vec {
	random, box := rand.New(rand.NewPCG(1, 2)), geom.Grow(s.shape.Bounds(), 2.5)
	var points []r3.Vec
	for len(points) < count {
		size := box.Size()
		p := r3.Add(box.Min, r3.Vec{X: size.X * random.Float64(), Y: size.Y * random.Float64(), Z: size.Z * random.Float64()})
		if distance, _ := s.distance(p); distance > 0.8 && distance < 2.5 {
			points = append(points, p)
		}
	}
	return points
}

func directly(s *surface, profile Profile) func(p r3.Vec) float64 {
	q := newQuadrature(s, profile)
	return func(p r3.Vec) float64 {
		q.focus(geom.Grow(r3.Box{Min: p, Max: p}, 1))
		return q.planeDistance(p)
	}
}

func TestMapsMatchTheQuadrature(t *testing.T) {
	b := unitBuilder()
	plate := geom.Box{Size: r3.Vec{X: 14, Y: 0.08, Z: 12}}
	for name, shape := range map[string]geom.Shape{
		"box":       geom.Box{Size: r3.Vec{X: 21, Y: 5, Z: 9}},
		"sphere":    geom.Sphere{Radius: 7.3},
		"cylinder":  geom.Cylinder{Radius: 6, Height: 15},
		"capsule":   geom.Capsule{Radius: 3, Height: 20},
		"torus":     must(geom.NewSolid(torus(7, 3, 64))),
		"thin wall": must(geom.NewSolid(tilted(plate.Mesh()))),
	} {
		for _, side := range []Side{Outside, Inside} {
			if side == Inside && name == "thin wall" {
				continue
			}
			m, s := must(b.Map(shape, side)), newSurface(shape, side)
			var worst, squares float64
			const count = 200
			exact := directly(s, b.Profile)
			for _, p := range inBand(s, count) {
				want, _ := b.Profile.Share(exact(p))
				worst, squares = max(worst, math.Abs(m.share(p)-want)), squares+math.Pow(m.share(p)-want, 2)
			}
			t.Logf("%s, side %d: error in B: rms %.4f, worst %.4f; %d bytes", name, side, math.Sqrt(squares/count), worst, m.Bytes())
			if !(math.Sqrt(squares/count) < 0.004 && worst < 0.04) {
				t.Fail()
			}
		}
	}
}

func fitTrilinear(node func(at [3]int) float64) (c cell) {
	var near, rise [4]float64
	for i := range near {
		near[i] = node([3]int{0, 3 * (i % 2), 3 * (i / 2)})
		rise[i] = node([3]int{3, 3 * (i % 2), 3 * (i / 2)}) - near[i]
	}
	c.add(0, near)
	c.add(1, rise)
	return c
}

// A grid has seven nodes for each cubic cell, and one for each linear cell.
func TestCubicCellsBeatLinearOnesAtEqualNodeCount(t *testing.T) {
	profile, s := NewProfile(8, 4), newSurface(must(geom.NewSolid(torus(10, 4, 320))), Outside)
	q := newQuadrature(s, profile)
	q.elementSize = 0.4 // so that the quadrature's own error does not hide the cells'
	same := func(x float64) float64 { return x }
	share := func(distance float64) float64 { b, _ := profile.Share(distance); return b }
	for name, order := range map[string]struct{ before, after func(float64) float64 }{"B": {share, same}, "the plane distance": {same, share}} {
		miss := func(p r3.Vec, size float64, fit func(func([3]int) float64) cell) float64 {
			corner := r3.Scale(size, r3.Vec{X: math.Floor(p.X / size), Y: math.Floor(p.Y / size), Z: math.Floor(p.Z / size)})
			c := fit(func(at [3]int) float64 {
				return order.before(q.planeDistance(r3.Add(corner, r3.Scale(size/3, vector(at)))))
			})
			within := geom.Narrow(r3.Scale(1/size, r3.Sub(p, corner)))
			return math.Abs(order.after(float64(c.evaluate(within[0], within[1], within[2])[3])) - share(q.planeDistance(p)))
		}
		var cubic, linear float64
		for _, p := range inBand(s, 150) {
			q.focus(around(p, 1))
			cubic, linear = cubic+miss(p, 1, fitCell), linear+miss(p, 1/math.Cbrt(7), fitTrilinear)
		}
		if t.Logf("storing %s, linear cells have %.1f times the mean error of cubic ones", name, linear/cubic); !(linear > 1.5*cubic) {
			t.Fail()
		}
	}
}

func TestThinPartsHoldLiquidAsFarAwayAsThickOnes(t *testing.T) {
	b := unitBuilder()
	square := &geom.Mesh{Vertices: []r3.Vec{{X: -8, Z: -8}, {X: 8, Z: -8}, {X: 8, Z: 8}, {X: -8, Z: 8}}, Triangles: [][3]int32{{0, 1, 2}, {0, 2, 3}}}
	for half, shape := range map[float64]geom.Shape{
		0:    must(geom.NewSheet(tilted(square), 1)),
		0.04: must(geom.NewSolid(tilted(geom.Box{Size: r3.Vec{X: 16, Y: 0.08, Z: 16}}.Mesh()))),
	} {
		m := must(b.Map(shape, Outside))
		for _, height := range []float64{-1, -0.5, 0.5, 1, 2} {
			for x := -3.0; x < 3; x += 0.37 {
				got, gradient := m.planeDistance(tilt.ToWorld(r3.Vec{X: x, Y: height + math.Copysign(half, height), Z: x / 2}))
				if facing := r3.Dot(gradient, tilt.Axes()[1]) * math.Copysign(1, height); !(math.Abs(got-math.Abs(height)) < 0.03 && facing > 0.99) {
					t.Fatalf("thickness %g, height %g: plane distance %.3f, slope %.3f", 2*half, height, got, facing)
				}
			}
		}
	}
	rod := must(b.Map(geom.Cylinder{Radius: 0.02, Height: 30}, Outside))
	if got, _ := rod.planeDistance(r3.Vec{X: 0.6, Y: 3, Z: 0.8}); !(got > 0.98 && got < 1.4) {
		t.Errorf("a rod's plane distance at r is %.3f", got)
	}
}

func TestMapIsTheSameOnAnyThreadsAndFromTheCache(t *testing.T) {
	shape, b := must(geom.NewSolid(torus(4, 2, 24))), unitBuilder()
	want := must(b.Map(shape, Outside))
	built := false
	b.Pool, b.CacheDir, b.Progress = par.New(3), t.TempDir(), func(float64) { built = true }
	defer b.Pool.Close()
	check := func(when string, wantBuilt bool) {
		built = false
		if got := must(b.Map(shape, Outside)); !slices.Equal(got.nodes, want.nodes) || !slices.Equal(got.cells, want.cells) || built != wantBuilt {
			t.Errorf("%s: the map differs, or built = %v", when, built)
		}
	}
	check("first", true)
	check("again", false)
	entries, _ := filepath.Glob(filepath.Join(b.CacheDir, "*"))
	if len(entries) != 1 || os.Truncate(entries[0], 1000) != nil {
		t.Fatalf("entries = %v, want one", entries)
	}
	check("after damage", true)
	prune(b.CacheDir, 1000)
	check("after pruning", true)
	b.CacheDir = filepath.Join(entries[0], "not a folder")
	check("with no usable cache", true)
}

func BenchmarkMap(b *testing.B) {
	const radius = 0.0125
	builder := Builder{Profile: NewProfile(8*radius*radius*radius, 4*radius), Pool: par.New(0)}
	defer builder.Pool.Close()
	for _, c := range []struct {
		name string
		mesh *geom.Mesh
		side Side
	}{
		{"50000_triangles", torus(0.4, 0.15, 320), Outside},
		{"tank", geom.Box{Size: r3.Vec{X: 4, Y: 3, Z: 1.5}}.Mesh(), Inside},
		{"tilted_tank", tilted(geom.Box{Size: r3.Vec{X: 4, Y: 3, Z: 1.5}}.Mesh()), Inside},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				m := must(builder.Map(must(geom.NewSolid(c.mesh)), c.side))
				b.ReportMetric(float64(m.Bytes())/1e6, "MB")
			}
		})
	}
}
