package rigid

import (
	"bytes"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/state"
)

const g = 9.81

var (
	down = r3.Vec{Y: -g}
	x    = r3.Vec{X: 1}
	y    = r3.Vec{Y: 1}
	z    = r3.Vec{Z: 1}
)

func cube(side float64) geom.Box { return geom.Box{Size: r3.Vec{X: side, Y: side, Z: side}} }

func loose(shape geom.Shape, position r3.Vec) Definition {
	return Definition{
		Shape: shape, Moments: shape.Moments(), Motion: Free, Density: 500, Friction: 0.5,
		Start: geom.Pose{Position: position, Rotation: r3.Rotation{Real: 1}},
	}
}

func fixed(shape geom.Shape, position r3.Vec) Definition {
	def := loose(shape, position)
	def.Motion = Fixed
	return def
}

// room is a world in a cubic container whose floor is at y = 0.
func room(side float64) *World {
	w := NewWorld(down)
	def := fixed(cube(side), r3.Vec{Y: side / 2})
	def.Container = true
	w.Add(def)
	return w
}

func run(w *World, seconds, dt float64) {
	for range int(math.Round(seconds / dt)) {
		w.Prepare(dt)
		w.Advance()
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.6g, want %.6g ± %.2g", what, got, want, tolerance)
	}
}

func solid(t *testing.T, mesh *geom.Mesh) geom.Shape {
	t.Helper()
	shape, err := geom.NewSolid(mesh)
	if err != nil {
		t.Fatal(err)
	}
	return geom.Sampled(shape, geom.Length(shape.Bounds().Size())/96)
}

// ring is a torus round y.
func ring(radius, tube float64) *geom.Mesh {
	const around, across = 32, 12
	mesh := &geom.Mesh{}
	vertex := func(i, k int) int32 { return int32(i%around*across + k%across) }
	for i := range around {
		for k := range across {
			u, v := 2*math.Pi*float64(i)/around, 2*math.Pi*float64(k)/across
			out := radius + tube*math.Cos(v)
			mesh.Vertices = append(mesh.Vertices, r3.Vec{X: out * math.Sin(u), Y: tube * math.Sin(v), Z: out * math.Cos(u)})
			mesh.Triangles = append(mesh.Triangles,
				[3]int32{vertex(i, k), vertex(i+1, k), vertex(i+1, k+1)}, [3]int32{vertex(i, k), vertex(i+1, k+1), vertex(i, k+1)})
		}
	}
	return mesh
}

func TestTenBoxesStandForAMinute(t *testing.T) {
	for _, side := range []float64{0.002, 0.1, 10} {
		scale := math.Sqrt(side / 0.1)
		w := room(20 * side)
		var top *Body
		for i := range 10 {
			def := loose(cube(side), r3.Vec{X: 0.03 * side * math.Sin(float64(3*i)), Y: (float64(i) + 0.5) * side})
			def.Start.Rotation = r3.NewRotation(0.1*float64(i%3), y)
			top = w.Add(def)
		}
		start := top.Centre
		run(w, 60*scale, 0.005*scale)
		near(t, "the top box's shift, in sides", geom.Length(r3.Sub(top.Centre, start))/side, 0, 0.05)
		near(t, "its speed, over that of a fall by one side", top.Speed()/math.Sqrt(2*g*side), 0, 0.002)
	}
}

func TestFlushStacksStand(t *testing.T) {
	for name, shape := range map[string]geom.Shape{
		"boxes": cube(0.1), "cylinders": geom.Cylinder{Radius: 0.05, Height: 0.1}, "meshes": solid(t, cube(0.1).Mesh()),
	} {
		w := room(2)
		var top *Body
		for i := range 6 {
			top = w.Add(loose(shape, r3.Vec{Y: 0.05 + 0.1*float64(i)}))
		}
		run(w, 4, 0.004)
		near(t, name+": the top's shift", geom.Length(r3.Sub(top.Centre, r3.Vec{Y: 0.55})), 0, 0.004)
	}
}

func TestPlanksRestCrosswise(t *testing.T) {
	w := room(2)
	w.Add(loose(geom.Box{Size: r3.Vec{X: 0.6, Y: 0.04, Z: 0.08}}, r3.Vec{Y: 0.02}))
	upper := w.Add(loose(geom.Box{Size: r3.Vec{X: 0.08, Y: 0.04, Z: 0.6}}, r3.Vec{X: 0.1, Y: 0.08, Z: 0.02}))
	run(w, 2, 0.004)
	near(t, "height", upper.Centre.Y, 0.06, 0.001)
	near(t, "speed", upper.Speed(), 0, 0.001)
}

func TestHeavyBoxRestsOnLightOne(t *testing.T) {
	w := room(2)
	w.Add(loose(cube(0.1), r3.Vec{Y: 0.05}))
	def := loose(cube(0.1), r3.Vec{Y: 0.15})
	def.Density = 20000
	heavy := w.Add(def)
	run(w, 3, 0.004)
	near(t, "height", heavy.Centre.Y, 0.15, 0.005)
	near(t, "speed", heavy.Speed(), 0, 0.005)
}

func TestLinkedRingsHang(t *testing.T) {
	const radius, tube = 0.1, 0.02
	shape, w := solid(t, ring(radius, tube)), NewWorld(down)
	upper, lower := fixed(shape, r3.Vec{}), loose(shape, r3.Vec{Y: -0.12})
	upper.Start.Rotation, lower.Start.Rotation = r3.NewRotation(math.Pi/2, x), r3.NewRotation(math.Pi/2, z)
	w.Add(upper)
	link := w.Add(lower)
	run(w, 2, 0.004)
	near(t, "height", link.Centre.Y, -2*(radius-tube), 0.004) // the facets are 1 mm deep
}

func TestSlidingFollowsCoulomb(t *testing.T) {
	for _, slope := range []float64{0.3, 0.7} {
		w := room(20)
		w.Gravity = r3.Vec{X: 0.6 * g * math.Sin(slope), Y: -g * math.Cos(slope), Z: 0.8 * g * math.Sin(slope)}
		b := w.Add(loose(geom.Box{Size: r3.Vec{X: 0.2, Y: 0.05, Z: 0.1}}, r3.Vec{Y: 0.025}))
		run(w, 1, 0.002)
		near(t, "speed", geom.Length(b.Velocity.Linear()), max(g*(math.Sin(slope)-0.5*math.Cos(slope)), 0), 0.02)
	}
}

func TestRoundBodiesRoll(t *testing.T) {
	for share, shape := range map[float64]geom.Shape{5.0 / 7: geom.Sphere{Radius: 0.05}, 2.0 / 3: geom.Cylinder{Radius: 0.05, Height: 0.06}} {
		w := room(20)
		w.Gravity.X = 2
		def := loose(shape, r3.Vec{Y: 0.05})
		def.Start.Rotation = r3.NewRotation(math.Pi/2, x)
		b := w.Add(def)
		run(w, 1, 0.002)
		near(t, shape.Key()+": speed", b.Velocity[0], 2*share, 0.02)
	}
}

func TestBallRestsInACorner(t *testing.T) {
	w := room(1)
	w.Gravity = r3.Vec{X: 5, Y: -g, Z: 3}
	b := w.Add(loose(geom.Sphere{Radius: 0.1}, r3.Vec{Y: 0.3}))
	run(w, 3, 0.004)
	near(t, "distance from the corner's seat", geom.Length(r3.Sub(b.Centre, r3.Vec{X: 0.4, Y: 0.1, Z: 0.4})), 0, 0.001)
	near(t, "speed", b.Speed(), 0, 0.001)
}

func TestBounceReachesRestitutionSquared(t *testing.T) {
	w := room(4)
	def := loose(geom.Sphere{Radius: 0.05}, r3.Vec{Y: 1.05})
	def.Restitution = 0.8
	b := w.Add(def)
	run(w, 0.5, 0.001)
	for b.Velocity[1] > 0 {
		run(w, 0.001, 0.001)
	}
	near(t, "height", b.Centre.Y-0.05, 0.64, 0.01)
}

func TestFastBodiesDoNotTunnel(t *testing.T) {
	plate := geom.Box{Size: r3.Vec{X: 2, Y: 0.001, Z: 2}}
	sheet, err := geom.NewSheet(&geom.Mesh{
		Vertices: []r3.Vec{{X: -1, Z: -1}, {X: 1, Z: -1}, {X: 1, Z: 1}, {X: -1, Z: 1}}, Triangles: [][3]int32{{0, 1, 2}, {0, 2, 3}},
	}, 0.001)
	if err != nil {
		t.Fatal(err)
	}
	shapes := []geom.Shape{cube(0.04), geom.Sphere{Radius: 0.02}, geom.Capsule{Radius: 0.01, Height: 0.08}, geom.Cylinder{Radius: 0.02, Height: 0.03}}
	rapid.Check(t, func(t *rapid.T) {
		w, wall := NewWorld(down), fixed(plate, r3.Vec{})
		if wall.Thin = rapid.Bool().Draw(t, "sheet"); wall.Thin {
			wall.Shape = sheet
		}
		w.Add(wall)
		def := loose(shapes[rapid.IntRange(0, len(shapes)-1).Draw(t, "shape")], r3.Vec{Y: rapid.Float64Range(0.1, 0.4).Draw(t, "height")})
		def.Start.Rotation = r3.NewRotation(rapid.Float64Range(0, 3).Draw(t, "angle"), r3.Vec{X: 1, Y: 0.3, Z: 0.6})
		def.Velocity[1] = -rapid.Float64Range(1, 50).Draw(t, "speed")
		b := w.Add(def)
		for time := 0.0; time < 0.04; time += w.dt {
			w.Prepare(min(0.005, w.StepLimit()))
			if w.Advance(); w.Flung(math.Inf(1)) != nil {
				return // a world takes such a step again, and is tested for that
			}
			if !(b.Centre.Y > 0) {
				t.Fatalf("at %.4f s the body is at %v", time, b.Centre)
			}
		}
	})
}

func TestOverlapsOpenCalmly(t *testing.T) {
	shapes := []geom.Shape{cube(0.1), geom.Sphere{Radius: 0.05}, geom.Capsule{Radius: 0.03, Height: 0.1}, geom.Cylinder{Radius: 0.05, Height: 0.1}}
	for _, first := range shapes {
		for _, second := range shapes {
			for _, offset := range []r3.Vec{{}, {Y: 0.05}, {X: 0.02, Y: 0.01, Z: 0.03}} {
				w := NewWorld(r3.Vec{})
				a, b := w.Add(loose(first, r3.Vec{})), w.Add(loose(second, offset))
				run(w, 1, 0.004)
				near(t, first.Key()+" and "+second.Key()+": speed, over that of a fall by their size", max(a.Speed(), b.Speed())/math.Sqrt(2*g*0.1), 0, 0.1)
				w.findContacts(a, b, 0)
				for _, touch := range w.finder.touches {
					if touch.gap < -0.002 {
						t.Errorf("%s and %s at %v still overlap by %.4f m", first.Key(), second.Key(), offset, -touch.gap)
						break
					}
				}
			}
		}
	}
}

func TestContainerCarriesWhatItHolds(t *testing.T) {
	w := room(4)
	def := loose(cube(0.4), r3.Vec{Y: 0.5})
	def.Container = true
	crate := w.Add(def)
	ball := w.Add(loose(geom.Sphere{Radius: 0.05}, r3.Vec{Y: 0.5}))
	lid := w.Add(loose(cube(0.1), r3.Vec{Y: 0.8}))
	run(w, 2, 0.004)
	near(t, "the crate's height", crate.Centre.Y, 0.2, 0.002)
	near(t, "the height of the ball in it", ball.Centre.Y, 0.05, 0.002)
	near(t, "the height of the box on it", lid.Centre.Y, 0.45, 0.002)
}

func TestDrivenBodyPushes(t *testing.T) {
	w := room(4)
	def := fixed(cube(0.2), r3.Vec{X: -0.2, Y: 0.1})
	def.Motion, def.Velocity[0] = Driven, 0.5
	w.Add(def)
	b := w.Add(loose(cube(0.1), r3.Vec{Y: 0.05}))
	run(w, 1, 0.004)
	near(t, "position", b.Centre.X, 0.45, 0.002)
}

func TestTumblingKeepsEnergyAndAngularMomentum(t *testing.T) {
	w := NewWorld(r3.Vec{})
	def := loose(geom.Box{Size: r3.Vec{X: 0.3, Y: 0.15, Z: 0.03}}, r3.Vec{})
	def.Velocity = Join(r3.Vec{}, r3.Vec{X: 0.1, Y: 6})
	b := w.Add(def)
	energy, before := b.KineticEnergy(), b.Inertia.Times(&b.Velocity)
	flipped := false
	for range 500 {
		run(w, 0.01, 0.002)
		flipped = flipped || b.axes[1].Y < -0.9
	}
	after := b.Inertia.Times(&b.Velocity)
	near(t, "energy, relative", b.KineticEnergy()/energy, 1, 1e-6)
	near(t, "change of angular momentum, relative", geom.Length(r3.Sub(after.Angular(), before.Angular()))/geom.Length(before.Angular()), 0, 0.02)
	if !flipped {
		t.Error("a spin about the middle axis never turned over")
	}
}

func heap(count int) *World {
	w := room(0.5)
	shapes := []geom.Shape{cube(0.08), geom.Sphere{Radius: 0.04}, geom.Capsule{Radius: 0.025, Height: 0.1}, geom.Cylinder{Radius: 0.04, Height: 0.06}}
	for i := range count {
		def := loose(shapes[i%4], r3.Vec{X: 0.11*float64(i%3-1) + 0.01*math.Sin(float64(i)), Y: 0.06 + 0.09*float64(i/9), Z: 0.11 * float64(i/3%3-1)})
		def.Start.Rotation = r3.NewRotation(float64(i), r3.Vec{X: 1, Y: 2, Z: 3})
		w.Add(def)
	}
	return w
}

func saved(w *World) []byte {
	var c state.Codec
	c.BeginWrite()
	w.VisitState(&c)
	return c.Bytes()
}

func TestRestoredRunMatchesUnbrokenOne(t *testing.T) {
	unbroken, restored := heap(20), heap(20)
	run(unbroken, 0.4, 0.004)
	var c state.Codec
	c.BeginRead(saved(unbroken))
	if restored.VisitState(&c); c.Err() != nil {
		t.Fatal(c.Err())
	}
	run(unbroken, 0.4, 0.004)
	run(restored, 0.4, 0.004)
	if !bytes.Equal(saved(unbroken), saved(restored)) {
		t.Error("the states differ")
	}
}

func TestHeapStaysInItsRoomAndAllocatesNothing(t *testing.T) {
	w := heap(45)
	run(w, 2, 0.004)
	if allocations := testing.AllocsPerRun(50, func() { run(w, 0.004, 0.004) }); allocations != 0 {
		t.Errorf("a step allocates %v times", allocations)
	}
	for _, b := range w.Bodies[1:] {
		if room, _ := w.Bodies[0].Distance(b.Centre); !(room > 0.024) || !(b.Speed() < 1) {
			t.Errorf("%s is %.3f m from the wall, at %.2f m/s", b.Def.Shape.Key(), room, b.Speed())
		}
	}
}

func BenchmarkFallingHeap(b *testing.B) {
	const steps = 250
	for b.Loop() {
		run(heap(45), steps*0.003, 0.003)
	}
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*steps), "µs/step")
}
