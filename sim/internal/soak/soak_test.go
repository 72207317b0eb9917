package soak

import (
	"flag"
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

var (
	seconds = flag.Float64("seconds", 0, "simulated time of each scene, in place of the usual")
	scenes  = flag.Int("scenes", randomScenes, "number of random scenes")
	threads = flag.Int("threads", 0, "threads of each world")
)

func TestBuiltinScenes(t *testing.T) {
	for _, name := range scene.Builtins() {
		t.Run(name, func(t *testing.T) {
			s, err := scene.Load(name)
			if err != nil {
				t.Fatal(err)
			}
			if world := soak(t, s, builtinSeconds); restoreBuiltins {
				checkRestore(t, world, start(t, s))
			}
		})
	}
}

func TestRandomScenes(t *testing.T) {
	for seed := range *scenes {
		t.Run(fmt.Sprintf("seed%03d", seed), func(t *testing.T) {
			text := randomScene(uint64(seed))
			t.Cleanup(func() {
				if t.Failed() {
					t.Logf("the scene:\n%s", text)
				}
			})
			s, err := scene.Parse("random", []byte(text))
			if err != nil {
				t.Fatal(err)
			}
			checkRestore(t, soak(t, s, randomSeconds), start(t, s))
		})
	}
}

func start(t *testing.T, s *scene.Scene) *sim.World {
	world, err := sim.New(s, sim.Options{Threads: *threads})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(world.Close)
	return world
}

func soak(t *testing.T, s *scene.Scene, duration float64) *sim.World {
	if testing.Short() {
		t.Skip("simulates whole scenes")
	}
	if *seconds > 0 {
		duration = *seconds
	}
	const stepsBetweenLeakChecks = 25
	began := time.Now()
	world := start(t, s)
	var state sim.Snapshot
	world.Snapshot(&state)
	energy, walls := newLedger(s, &state), newWatch()
	var halfway footprint
	for err := walls.check(&state); world.Time() < duration; {
		if err == nil {
			err = world.Step()
		}
		if world.Snapshot(&state); err == nil {
			err = checkFinite(&state)
		}
		if err == nil {
			err = energy.check(&state)
		}
		if err == nil && (state.Step%stepsBetweenLeakChecks == 0 || state.Time >= duration) {
			err = walls.check(&state)
		}
		if err != nil {
			t.Fatalf("at %.4g s, step %d: %v", world.Time(), world.Steps(), err)
		}
		if halfway.bytes == 0 && world.Time() > duration/2 {
			halfway = measure(&state)
		}
	}
	if end := measure(&state); end.bytes > halfway.allowance(end.particles) {
		t.Errorf("memory grew from %.1f MB with %.0f particles to %.1f MB with %.0f", halfway.bytes/1e6, halfway.particles, end.bytes/1e6, end.particles)
	}
	runtime.KeepAlive(walls)
	t.Logf("%g s in %d steps and %d retries, with %d particles at the end, took %.1f s",
		duration, state.Step, state.Stats.Retries, len(state.Particles.ID), time.Since(began).Seconds())
	return world
}

type footprint struct{ bytes, particles float64 }

func measure(state *sim.Snapshot) footprint {
	var heap runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&heap)
	return footprint{float64(heap.HeapAlloc), float64(len(state.Particles.ID))}
}

// allowance leaves room for new particles, for buffers that reach a new high as
// liquid spreads, and for distance fields that are filled on first use.
func (f footprint) allowance(particles float64) float64 {
	return 1.25*f.bytes + 2000*max(0, particles-f.particles) + 4e6
}

func checkRestore(t *testing.T, unbroken, fresh *sim.World) {
	if err := fresh.Restore(unbroken.Save(nil)); err != nil {
		t.Fatal(err)
	}
	for steps := range 6 {
		if unbroken.Hash() != fresh.Hash() {
			t.Fatalf("a restored world differs from the unbroken one after %d steps", steps)
		}
		for _, world := range []*sim.World{unbroken, fresh} {
			if err := world.Step(); err != nil {
				t.Fatal(err)
			}
		}
	}
}
