//go:build !cgo

package app

import (
	"fmt"
	"image"

	"github.com/slosh-sim/slosh/render"
)

func newGLPainter(_ image.Point, _ bool, options render.Options) (painter, error) {
	return nil, fmt.Errorf("the %s view needs OpenGL, and this slosh was built without it (CGO_ENABLED=0); use --view raytraced, or build with make build", options.View)
}
