package app

import (
	"context"
	"fmt"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/app/internal/job"
)

type runCommand struct {
	job.Input
	job.Output
}

func (c *runCommand) Run(ctx context.Context) error {
	j, err := job.Load(c.Input)
	if err != nil {
		return err
	}
	var progress cli.Progress
	s, err := j.Run(ctx, c.Output, progress.Report)
	progress.Clear()
	if err != nil {
		return err
	}
	_, err = fmt.Printf("%.4g s simulated in %d steps and %.3g s; %d particles; state %s\n",
		s.SimulatedSeconds, s.Steps, s.SetupSeconds+s.StepSeconds, s.Particles, s.StateHash)
	return err
}
