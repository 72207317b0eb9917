package app

import (
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/assets"
	"github.com/slosh-sim/slosh/internal/spell"
	"github.com/slosh-sim/slosh/sim/scene"
)

type scenesCommand struct {
	Name string `arg:"" optional:"" help:"The scene to print, as a start for one of your own."`
}

func (c *scenesCommand) Run() error {
	if c.Name == "" {
		return listScenes()
	}
	name, ok := spell.Match(c.Name, scene.Builtins())
	if !ok {
		return cli.Usagef("there is no built-in scene %q; %s", c.Name, spell.Advice(c.Name, scene.Builtins()))
	}
	file, err := builtinFile(name)
	if err != nil {
		return err
	}
	_, err = os.Stdout.Write(file)
	return err
}

func builtinFile(name string) ([]byte, error) { return assets.FS.ReadFile("scenes/" + name + ".toml") }

func listScenes() error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, name := range scene.Builtins() {
		file, err := builtinFile(name)
		if err != nil {
			return err
		}
		s, err := scene.Parse(name, file)
		if err != nil {
			return err
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", name, s.Subject, s.Title)
	}
	return table.Flush()
}
