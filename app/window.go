package app

import (
	"context"
	"errors"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/app/internal/job"
)

type windowCommand struct {
	job.Input
	job.Output
	Size cli.Size `placeholder:"WxH" help:"Size of the window."`
}

func (c *windowCommand) Run(context.Context) error {
	return errors.New("this build has no window")
}
