//go:build !unix

package film

import "os/exec"

func shieldFromInterrupt(*exec.Cmd) {}
