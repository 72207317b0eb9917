package app

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/app/internal/job"
	"github.com/slosh-sim/slosh/internal/memory"
	"github.com/slosh-sim/slosh/sim"
)

type checkCommand struct {
	Scene string `arg:"" help:"A scene file, or the name of a built-in scene."`
	job.Overrides
}

// Run builds the world, since only that finds every fault of a mesh and the true
// number of particles.
func (c *checkCommand) Run(ctx context.Context) error {
	j, err := job.Load(job.Input{Scene: c.Scene, Overrides: c.Overrides})
	if err != nil {
		return err
	}
	var progress cli.Progress
	world, err := j.Start(ctx, progress.Report)
	progress.Clear()
	if err != nil {
		return err
	}
	defer world.Close()
	var state sim.Snapshot
	world.Snapshot(&state)
	particles, size := len(state.Particles.ID), state.Stage.Size()

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s is valid\n", c.Scene)
	fmt.Fprintf(table, "particles\t%d\n", particles)
	fmt.Fprintf(table, "memory\tabout %s\n", memory.Format(world.Memory()))
	fmt.Fprintf(table, "extent\t%.3g x %.3g x %.3g m\n", size.X, size.Y, size.Z)
	for _, part := range []struct {
		name  string
		count int
	}{{"bodies", len(state.Bodies)}, {"soft bodies", len(state.SoftBodies)}, {"emitters", len(j.Scene.Emitters)}, {"probes", len(state.Probes)}} {
		if part.count > 0 {
			fmt.Fprintf(table, "%s\t%d\n", part.name, part.count)
		}
	}
	return table.Flush()
}
