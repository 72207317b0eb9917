package workbench

import "image"

// Picture is a ray-traced picture of the stage, and its file.
type Picture struct {
	Image *image.RGBA
	Path  string
}

// RayTrace pauses, and ray traces the view in the background.
func (w *Workbench) RayTrace() {}

// CancelTrace stops ray tracing, and puts the picture away.
func (w *Workbench) CancelTrace() {
	if w.capture.tracing != nil {
		w.capture.tracing()
	}
	w.capture.tracing, w.Picture = nil, Picture{}
}
