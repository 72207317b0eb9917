//go:build !cgo

package window

import (
	"context"
	"errors"
)

// Run fails: the window needs OpenGL, and so cgo.
func Run(context.Context, Options) error {
	return errors.New("this slosh was built without OpenGL (CGO_ENABLED=0), so it has no window; use `slosh run`, or build it with `make build`")
}
