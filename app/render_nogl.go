//go:build !cgo

package app

import (
	"errors"
	"image"
)

func newGLPainter(image.Point, bool) (painter, error) {
	return nil, errors.New("this view needs OpenGL, and this slosh was built without it (CGO_ENABLED=0); use --view raytraced, or build with make build")
}
