//go:build cgo

package offscreen

import (
	"fmt"
	"image"
	"runtime"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// Canvas is an OpenGL 4.1 context with a framebuffer. It belongs to the
// goroutine that opened it, which on macOS must be the main one.
type Canvas struct {
	release             func()
	framebuffer, pixels uint32
	size                image.Point
}

// Open makes a context current: through EGL, or else in a hidden window.
func Open() (*Canvas, error) {
	runtime.LockOSThread()
	release, eglErr := openEGL()
	if eglErr != nil {
		var err error
		if release, err = openHidden(); err != nil {
			runtime.UnlockOSThread()
			return nil, fmt.Errorf("cannot start OpenGL 4.1 (%w; %w); install a graphics driver or Mesa (libegl1 and libgl1-mesa-dri on Debian), or use --view raytraced, which needs none", eglErr, err)
		}
	}
	c := &Canvas{release: release}
	if err := gl.Init(); err != nil {
		c.Close()
		return nil, fmt.Errorf("load OpenGL 4.1: %w", err)
	}
	gl.GenFramebuffers(1, &c.framebuffer)
	gl.GenRenderbuffers(1, &c.pixels)
	return c, nil
}

// Largest is the longest side that the canvas can have, in pixels.
func (c *Canvas) Largest() int {
	var texture, buffer int32
	gl.GetIntegerv(gl.MAX_TEXTURE_SIZE, &texture)
	gl.GetIntegerv(gl.MAX_RENDERBUFFER_SIZE, &buffer)
	return int(min(texture, buffer))
}

// Bind directs drawing to the canvas, which takes the given size.
func (c *Canvas) Bind(size image.Point) {
	gl.BindFramebuffer(gl.FRAMEBUFFER, c.framebuffer)
	if size == c.size {
		return
	}
	c.size = size
	gl.BindRenderbuffer(gl.RENDERBUFFER, c.pixels)
	gl.RenderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, int32(size.X), int32(size.Y))
	gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, c.pixels)
}

// Finish waits for the drawing, and reports any error that OpenGL met in it.
func (c *Canvas) Finish() error {
	gl.Finish()
	switch code := gl.GetError(); code {
	case gl.NO_ERROR:
		return nil
	case gl.OUT_OF_MEMORY:
		return fmt.Errorf("OpenGL has no memory for %d x %d pixels; choose a smaller size", c.size.X, c.size.Y)
	default:
		return fmt.Errorf("OpenGL error %#x", code)
	}
}

// Read returns what has been drawn.
func (c *Canvas) Read() (*image.RGBA, error) {
	picture := image.NewRGBA(image.Rectangle{Max: c.size})
	gl.ReadPixels(0, 0, int32(c.size.X), int32(c.size.Y), gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(&picture.Pix[0]))
	spare := make([]uint8, picture.Stride)
	for y := range c.size.Y / 2 {
		top, bottom := picture.Pix[y*picture.Stride:][:picture.Stride], picture.Pix[(c.size.Y-1-y)*picture.Stride:]
		copy(spare, top)
		copy(top, bottom)
		copy(bottom, spare)
	}
	return picture, c.Finish()
}

// Close destroys the context.
func (c *Canvas) Close() {
	c.release()
	runtime.UnlockOSThread()
}
