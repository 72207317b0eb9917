package app

import (
	"context"
	"errors"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/app/internal/job"
)

type renderCommand struct {
	job.Input
	Out  string   `required:"" placeholder:"FILE" help:"The picture or film to write."`
	Size cli.Size `default:"1280x720" placeholder:"WxH" help:"Size in pixels."`
}

func (c *renderCommand) Run(context.Context) error {
	return errors.New("this build cannot render")
}
