//go:build cgo

package gpu

import (
	"fmt"
	"strings"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// Device makes objects in the current context and frees them all at Close.
type Device struct {
	owned []func()
	blank uint32 // a vertex array with no attributes
}

// Open loads OpenGL for the current context.
func Open() (*Device, error) {
	if err := gl.Init(); err != nil {
		return nil, fmt.Errorf("load OpenGL 4.1: %w", err)
	}
	d := &Device{}
	d.blank = d.own(gl.GenVertexArrays, gl.DeleteVertexArrays)
	return d, nil
}

func (d *Device) own(generate, remove func(int32, *uint32)) uint32 {
	var id uint32
	generate(1, &id)
	d.owned = append(d.owned, func() { remove(1, &id) })
	return id
}

// Objects counts the live objects.
func (d *Device) Objects() int { return len(d.owned) }

// Software reports whether the CPU does the drawing.
func (d *Device) Software() bool {
	name := strings.ToLower(gl.GoStr(gl.GetString(gl.RENDERER)))
	for _, mark := range []string{"llvmpipe", "softpipe", "swiftshader", "software", "basic render"} {
		if strings.Contains(name, mark) {
			return true
		}
	}
	return false
}

// Cover draws one triangle over the whole viewport, for screen.vert.
func (d *Device) Cover() {
	gl.BindVertexArray(d.blank)
	gl.DrawArrays(gl.TRIANGLES, 0, 3)
}

// Square draws four vertices with no attributes, as a strip.
func (d *Device) Square() {
	gl.BindVertexArray(d.blank)
	gl.DrawArrays(gl.TRIANGLE_STRIP, 0, 4)
}

// Close frees every object.
func (d *Device) Close() {
	gl.UseProgram(0)
	for _, free := range d.owned {
		free()
	}
	d.owned = nil
}
