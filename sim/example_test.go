package sim_test

import (
	"fmt"
	"log"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

// coarsePool is the built-in scene of a ball over a pool, with few particles.
func coarsePool() *sim.World {
	s, err := scene.Load("floating_ball", "simulation.particle_radius=0.04")
	if err != nil {
		log.Fatal(err)
	}
	world, err := sim.New(s, sim.Options{Threads: 1})
	if err != nil {
		log.Fatal(err)
	}
	return world
}

func runUntil(world *sim.World, time float64) {
	for world.Time() < time {
		if err := world.Step(); err != nil {
			log.Fatal(err)
		}
	}
}

// A litre of water falls for a tenth of a second.
func Example() {
	s, err := scene.Parse("drop", []byte(`
		[simulation]
		particle_radius = 0.01
		time_stepping = "fixed"
		max_time_step = 0.002

		[[fluids]]
		shape = "box"
		size = [0.1, 0.1, 0.1]
	`))
	if err != nil {
		log.Fatal(err)
	}
	world, err := sim.New(s, sim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer world.Close()
	for range 50 {
		if err := world.Step(); err != nil {
			log.Fatal(err)
		}
	}
	var state sim.Snapshot
	world.Snapshot(&state)
	fmt.Printf("%d particles, %.2f kg, %.2f m/s\n", len(state.Particles.ID), state.Totals.Mass, state.Totals.Momentum.Y/state.Totals.Mass)
	// Output: 125 particles, 1.00 kg, -0.98 m/s
}

// Any live key can change between steps.
func ExampleWorld_Apply() {
	world := coarsePool()
	defer world.Close()
	if err := world.Apply(sim.Command{Kind: sim.Set, Name: "bodies.ball.density", Value: "8000"}); err != nil {
		log.Fatal(err)
	}
	runUntil(world, 0.8)
	var state sim.Snapshot
	world.Snapshot(&state)
	ball := state.Bodies[1]
	fmt.Printf("the %s weighs %.0f kg; it has sunk: %v\n", ball.Name, ball.Mass, ball.Position.Y < 0.25)
	// Output: the ball weighs 65 kg; it has sunk: true
}

// A restored world takes the same course again, bit for bit.
func ExampleWorld_Restore() {
	world := coarsePool()
	defer world.Close()
	runUntil(world, 0.05)
	saved := world.Save(nil)
	runUntil(world, 0.1)
	first := world.Hash()

	if err := world.Restore(saved); err != nil {
		log.Fatal(err)
	}
	runUntil(world, 0.1)
	fmt.Println(world.Hash() == first)
	// Output: true
}
