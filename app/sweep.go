package app

import (
	"context"
	"fmt"
	"os"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/app/internal/job"
	"github.com/slosh-sim/slosh/app/internal/sweep"
)

type sweepCommand struct {
	Scene string   `arg:"" help:"A scene file, or the name of a built-in scene."`
	Vary  []string `required:"" sep:"none" placeholder:"KEY=A,B,C" help:"A scene key and the values to try; put vectors in brackets. Repeatable."`
	job.Overrides
	Until   *float64 `placeholder:"SECONDS" help:"Simulated time of each run. Default: the scene's duration."`
	Threads int      `placeholder:"N" help:"Threads for each run. Default: all cores, or with --slurm one."`
	job.Output
	Plot  []string `sep:"none" placeholder:"COLUMN" help:"What to plot: a column of frames.csv or probes.csv, or BODY.COLUMN of bodies.csv. Repeatable."`
	Slurm bool     `xor:"share" help:"Write the work as a Slurm job array, and run nothing."`
	Part  string   `xor:"share" placeholder:"I/N" help:"Do only every Nth run, starting with number I."`
}

func (c *sweepCommand) Run(ctx context.Context) error {
	part, parts := 1, 1
	if _, err := fmt.Sscanf(c.Part, "%d/%d", &part, &parts); c.Part != "" && (err != nil || part < 1 || part > parts || parts > sweep.MaxRuns) {
		return cli.Usagef("--part %s is not a part; write I/N, with I from 1 to N", c.Part)
	}
	if c.Out == "" {
		c.Out = "sweep"
	}
	in := job.Input{Scene: c.Scene, Overrides: c.Overrides, Until: c.Until, Threads: c.Threads}
	plan, err := sweep.Plan(in, c.Output, c.Vary, c.Plot)
	if err != nil {
		return err
	}
	if !c.Slurm {
		return plan.Run(ctx, part-1, parts)
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	script, err := plan.WriteJobArray(program)
	if err != nil {
		return err
	}
	if hasOpenGL() {
		cli.Warn("this slosh needs the OpenGL and X11 libraries; where nodes lack them, set SLOSH to a build made with CGO_ENABLED=0")
	}
	_, err = fmt.Printf("To start the runs: sbatch %q\n", script)
	return err
}
