package app

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/app/internal/job"
)

type convertCommand struct {
	Scene string `arg:"" help:"A scene of either kind, a recording or a checkpoint."`
	File  string `arg:"" optional:"" help:"The same as --out."`
	Out   string `placeholder:"FILE" help:"The .toml file to write, with paths made relative to it. Default: print the scene, with its paths as they are."`
	job.Overrides
	Force bool `help:"Replace the file if it exists."`
}

func (c *convertCommand) Run() error {
	if c.File != "" && c.Out != "" {
		return cli.Usagef("give the file to write once, not as both %s and --out %s", c.File, c.Out)
	}
	out := c.File + c.Out
	if strings.EqualFold(filepath.Ext(out), ".json") {
		return cli.Usagef("%s: slosh writes only its own scenes; end the name with .toml", out)
	}
	j, err := job.Load(job.Input{Scene: c.Scene, Overrides: c.Overrides})
	if err != nil {
		return err
	}
	if out == "" {
		_, err = os.Stdout.Write(j.Scene.TOML())
		return err
	}
	if _, err := os.Stat(out); err == nil && !c.Force {
		return cli.Usagef("%s exists; choose another name, or replace it with --force", out)
	}
	return j.Scene.Save(out)
}
