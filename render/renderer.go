//go:build cgo

package render

import (
	"fmt"
	"image"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/slosh-sim/slosh/sim"
)

// Renderer draws snapshots.
type Renderer struct{}

// New makes a renderer for the current OpenGL context.
func New() (*Renderer, error) {
	if err := gl.Init(); err != nil {
		return nil, fmt.Errorf("load OpenGL 4.1: %w", err)
	}
	return &Renderer{}, nil
}

// Draw fills the viewport of the bound framebuffer.
func (r *Renderer) Draw(_ *sim.Snapshot, _ Camera, _ Options, viewport image.Rectangle) {
	gl.Enable(gl.SCISSOR_TEST)
	gl.Scissor(int32(viewport.Min.X), int32(viewport.Min.Y), int32(viewport.Dx()), int32(viewport.Dy()))
	gl.ClearColor(0.6, 0.7, 0.8, 1)
	gl.Clear(gl.COLOR_BUFFER_BIT)
	gl.Disable(gl.SCISSOR_TEST)
}

// Quality is the level of the last frame drawn.
func (r *Renderer) Quality() Quality { return Low }

// Objects counts the OpenGL objects that the renderer holds.
func (r *Renderer) Objects() int { return 0 }

// Close frees the renderer's OpenGL objects.
func (r *Renderer) Close() {}
