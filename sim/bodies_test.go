package sim

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/scene"
)

// bodyRig is a world under test, with its latest snapshot.
type bodyRig struct {
	*World
	t    testing.TB
	shot Snapshot
}

func newBodyRig(t testing.TB, text string, sets ...string) *bodyRig {
	t.Helper()
	s, err := scene.Parse("test.toml", []byte(text), sets...)
	if err != nil {
		t.Fatal(err)
	}
	return bodyRigOf(t, s)
}

func bodyRigOf(t testing.TB, s *scene.Scene) *bodyRig {
	t.Helper()
	w, err := New(s, Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(w.Close)
	r := &bodyRig{World: w, t: t}
	w.Snapshot(&r.shot)
	return r
}

// until runs to a time, and calls each after every step.
func (r *bodyRig) until(time float64, each ...func()) {
	r.t.Helper()
	for r.Time() < time {
		if err := r.Step(); err != nil {
			r.t.Fatal(err)
		}
		for _, call := range each {
			call()
		}
	}
	r.Snapshot(&r.shot)
}

// mean runs to a time, and averages a quantity on the way.
func (r *bodyRig) mean(time float64, quantity func() float64) float64 {
	r.t.Helper()
	start, sum := r.Time(), 0.0
	r.until(time, func() { sum += r.clock.Step * quantity() })
	return sum / (r.Time() - start)
}

func (r *bodyRig) do(c Command) {
	r.t.Helper()
	if err := r.Apply(c); err != nil {
		r.t.Fatal(err)
	}
}

func (r *bodyRig) expect(what string, got, want, tolerance float64) {
	r.t.Helper()
	r.t.Logf("%s = %.5g, against %.5g ± %.2g", what, got, want, tolerance)
	if !(math.Abs(got-want) <= tolerance) {
		r.t.Errorf("%s = %.5g, want %.5g ± %.2g", what, got, want, tolerance)
	}
}

// basin is a scene with a square pool of water whose floor is at y = 0.
func basin(radius, width, depth float64) string {
	return fmt.Sprintf(`
		simulation.particle_radius = %g
		[[fluids]]
		material = "water"
		shape = "box"
		size = [%[2]g, %[3]g, %[2]g]
		position = [0, %[4]g, 0]
		[[bodies]]
		name = "tank"
		shape = "box"
		size = [%[2]g, 2, %[2]g]
		position = [0, 1, 0]
		container = true
		`, radius, width, depth, depth/2)
}

// freeBall is a scene's entry for a ball of radius 0.125 m.
func freeBall(density, height float64) string {
	return fmt.Sprintf(`
		[[bodies]]
		name = "ball"
		shape = "sphere"
		radius = 0.125
		motion = "free"
		density = %g
		position = [0.004, %g, 0.002]
		`, density, height)
}

// calmLevel is where the pool's surface lies when a volume is displaced.
func (r *bodyRig) calmLevel(width, displaced float64) float64 {
	return (float64(r.liquid.Count())*float64(r.liquid.Volume) + displaced) / (width * width)
}

// floatingHeight is where Archimedes puts the centre of a freeBall.
func (r *bodyRig) floatingHeight(width, density float64) float64 {
	const radius = 0.125
	water, _ := r.scene.Material("water")
	share := density / water.Density
	// The root of (3·d² − d³)/4 = share, for a draft of d radii.
	draft := 1 + 2*math.Sin(math.Asin(2*share-1)/3)
	return r.calmLevel(width, share*4*math.Pi*radius*radius*radius/3) + radius*(1-draft)
}

func (r *bodyRig) topSpeed(time float64) (speed float64) {
	r.until(time, func() { speed = max(speed, r.clock.Speed) })
	return speed
}

func (r *bodyRig) liquidMomentum() (momentum r3.Vec) {
	momentum = r.shot.Totals.Momentum
	for _, b := range r.shot.Bodies {
		momentum = r3.Sub(momentum, r3.Scale(b.Mass, b.Velocity))
	}
	return momentum
}
