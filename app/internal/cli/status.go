// Package cli holds what all commands share: exit statuses, warnings, progress
// bars and flag types.
package cli

import (
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/slosh-sim/slosh/sim/scene"
)

// ErrInterrupted ends a command that was stopped by Ctrl+C.
var ErrInterrupted = errors.New("interrupted")

type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Usagef returns an error that is the user's to mend, and exits with status 2.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Status returns the exit status for the error that a command returned.
func Status(err error) int {
	switch {
	case err == nil:
		return 0
	case errors.As(err, new(usageError)), errors.As(err, new(*scene.Error)):
		return 2
	}
	return 1
}

var warned sync.Map

// Warn prints to standard error each warning that has not been printed before.
func Warn(warnings ...string) {
	for _, warning := range warnings {
		if _, before := warned.LoadOrStore(warning, true); !before {
			fmt.Fprintln(os.Stderr, "slosh: warning:", warning)
		}
	}
}
