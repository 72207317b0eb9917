package surface

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/internal/geom"
)

func inSpacings(p [3]float32) r3.Vec { return r3.Scale(1/spacing, geom.Widen(p)) }

func TestPointsOfABallOfParticlesAreOnItsSphere(t *testing.T) {
	places := ball(r3.Vec{}, 20)
	radius := math.Cbrt(float64(len(places)) * 3 / (4 * math.Pi))
	points, worst := newBuilder(t, 2).Points(particles(places...), 2), 0.0
	for _, p := range points {
		distance, outwards := geom.Direction(inSpacings(p.Position))
		if worst = max(worst, math.Abs(distance-radius)); !(r3.Dot(outwards, geom.Widen(p.Normal)) > 0.9) {
			t.Fatalf("the point towards %v has normal %v", outwards, p.Normal)
		}
	}
	t.Logf("%d points, within %.2f spacings of the radius", len(points), worst)
	// The ball is cut from a lattice, whose steps are themselves half a spacing off the sphere.
	if !(worst < 1.0/3) || float64(len(points)) < 6*4*math.Pi*radius*radius {
		t.Error("want 6 points to a square spacing, within a third of a spacing")
	}
}

func TestSplatsLeaveNoHoles(t *testing.T) {
	s, b := particles(block(12, 4, 12, 0.2)...), newBuilder(t, 2)
	for levels := range MaxLevels + 1 {
		points := slices.DeleteFunc(b.Points(s, levels), func(p Point) bool { return p.Normal[1] < 0.7 })
		for i := range 900 {
			x, z := 3+float64(i%30)/5, 3+float64(i/30)/5
			if !slices.ContainsFunc(points, func(p Point) bool {
				q, reach := inSpacings(p.Position), float64(p.Radius*p.Normal[1])/spacing
				return (q.X-x)*(q.X-x)+(q.Z-z)*(q.Z-z) < reach*reach
			}) {
				t.Fatalf("level %d has a hole above (%g, %g)", levels, x, z)
			}
		}
	}
}

func TestSheetsHaveTwoSidesAndSprayNone(t *testing.T) {
	s := particles(append(block(10, 1, 10, 0.1), r3.Vec{Y: 9})...)
	s.Particles.Material[100], s.Particles.Flags[100] = 2, sim.Solid
	var up, down, drops int
	for _, p := range newBuilder(t, 1).Points(s, 0) {
		switch y := inSpacings(p.Position).Y; {
		case p.Normal == [3]float32{} && p.Material == 2 && p.Solid:
			drops++
		case p.Normal[1] > 0.7 && y > 0.8:
			up++
		case p.Normal[1] < -0.7 && y < 0.2:
			down++
		}
	}
	if up < 95 || down < 95 || drops != 1 {
		t.Errorf("%d points face up, %d down, and %d are drops; want about 100, 100 and 1", up, down, drops)
	}
}

func TestPointsAreFiniteAndTheSameAtAnyThreadCount(t *testing.T) {
	s := particles(append(block(20, 10, 20, 1.5), block(3, 3, 3, 0)...)...)
	s.Particles.Position[1] = s.Particles.Position[0]
	want := newBuilder(t, 1).Points(s, 2)
	for _, p := range want {
		if !(r3.Norm(inSpacings(p.Position)) < 40 && r3.Norm(geom.Widen(p.Normal)) < 1.001) {
			t.Fatalf("point %+v", p)
		}
	}
	for _, threads := range []int{2, 7} {
		if !slices.Equal(want, newBuilder(t, threads).Points(s, 2)) {
			t.Errorf("%d threads give other points than 1", threads)
		}
	}
	if points := newBuilder(t, 1).Points(&sim.Snapshot{}, 99); len(points) != 0 {
		t.Errorf("no particles give %d points", len(points))
	}
}

// BenchmarkPoints includes the detection of surface particles.
func BenchmarkPoints(b *testing.B) {
	s := opening(b)
	for levels := 1; levels <= MaxLevels; levels++ {
		b.Run(fmt.Sprint("levels", levels), func(b *testing.B) {
			builder, total := newBuilder(b, 0), 0
			for b.Loop() {
				total += len(builder.Points(s, levels))
			}
			b.ReportMetric(float64(total)/float64(b.N), "points")
			b.ReportMetric(float64(total)/b.Elapsed().Seconds()/1e6, "Mpoints/s")
		})
	}
}
