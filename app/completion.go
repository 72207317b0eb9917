package app

import (
	"fmt"

	"github.com/slosh-sim/slosh/app/internal/complete"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (c *completionCommand) Run() error {
	script, err := complete.Script(c.Shell)
	if err == nil {
		_, err = fmt.Print(script)
	}
	return err
}

// suggestCommand is what the completion scripts call.
type suggestCommand struct {
	Line string `arg:"" help:"The command line up to the cursor."`
}

func (c *suggestCommand) Run() error {
	for _, word := range complete.Suggest(newParser().Model.Node, c.Line) {
		fmt.Println(word)
	}
	return nil
}
