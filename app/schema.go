package app

import (
	"os"

	"github.com/slosh-sim/slosh/sim/scene"
)

type schemaCommand struct{}

func (schemaCommand) Run() error {
	_, err := os.Stdout.Write(scene.JSONSchema())
	return err
}
