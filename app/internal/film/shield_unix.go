//go:build unix

package film

import (
	"os/exec"
	"syscall"
)

// shieldFromInterrupt keeps Ctrl+C from the encoder, so that it can finish the film.
func shieldFromInterrupt(c *exec.Cmd) { c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
