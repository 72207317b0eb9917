package app

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/app/internal/job"
)

type benchCommand struct {
	Scenes []string `arg:"" optional:"" name:"scene" default:"tank" help:"Scene files or built-in names. Default: the opening scene."`
	job.Overrides
	Until    *float64 `placeholder:"SECONDS" help:"Simulated time for each scene. Default: its duration, but at most 3 s."`
	Threads  int      `placeholder:"N" help:"Threads to use. Default: all cores."`
	Portable bool     `help:"Use the portable kernels in place of the assembly."`
}

func (c *benchCommand) Run(ctx context.Context) error {
	const longest = 3 // s
	// A mistake in the last scene should not wait for the first to be timed.
	var jobs []*job.Job
	for _, name := range c.Scenes {
		j, err := job.Load(job.Input{Scene: name, Overrides: c.Overrides, Until: c.Until, Threads: c.Threads})
		if err != nil {
			return err
		}
		if c.Until == nil {
			j.Until = min(j.Until, longest)
		}
		if j.Until == 0 {
			return cli.Usagef("%s: a run of 0 s has no steps to time; give --until", name)
		}
		j.Options.Portable = c.Portable
		jobs = append(jobs, j)
	}
	for i, j := range jobs {
		var progress cli.Progress
		summary, err := j.Run(ctx, job.Output{}, progress.Report)
		progress.Clear()
		if err != nil {
			return fmt.Errorf("%s: %w", c.Scenes[i], err)
		}
		if err := printTimes(c.Scenes[i], summary); err != nil {
			return err
		}
	}
	return nil
}

func printTimes(name string, s job.Summary) error {
	perStep := 1000 / float64(s.Steps)
	fmt.Printf("%s: %d particles, %d steps, %.1f iterations a step, %d threads, %s kernels\n",
		name, s.Particles, s.Steps, s.MeanIterations, s.Threads, s.Kernels)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "  setup\t%8.3f s\n", s.SetupSeconds)
	fmt.Fprintf(table, "  speed\t%8.3f simulated seconds per second\n", s.SimulatedSeconds/s.StepSeconds)
	fmt.Fprintf(table, "  step\t%8.3f ms\n", s.StepSeconds*perStep)
	for _, stage := range s.Stages {
		seconds := stage.Time.Seconds()
		fmt.Fprintf(table, "    %s\t%8.3f ms %3.0f%%\n", stage.Name, seconds*perStep, 100*seconds/s.StepSeconds)
	}
	return table.Flush()
}
