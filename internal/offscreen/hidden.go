//go:build cgo

package offscreen

import (
	"fmt"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// openHidden borrows the context of a window that is never shown.
func openHidden() (release func(), err error) {
	releaseDisplay, err := ensureDisplay()
	if err != nil {
		return nil, err
	}
	release = releaseDisplay
	defer func() {
		// GLFW's bindings only log a display that cannot be opened, and panic at the next call.
		if problem := recover(); problem != nil {
			err = fmt.Errorf("the display cannot be opened: %v", problem)
		}
		if err != nil {
			release()
		}
	}()
	if err := glfw.Init(); err != nil {
		return release, err
	}
	glfw.WindowHint(glfw.Visible, glfw.False)
	release = func() {
		glfw.Terminate()
		releaseDisplay()
	}
	glfw.WindowHint(glfw.ContextVersionMajor, 4)
	glfw.WindowHint(glfw.ContextVersionMinor, 1)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	window, err := glfw.CreateWindow(16, 16, "slosh", nil, nil)
	if err != nil {
		return release, err
	}
	window.MakeContextCurrent()
	return release, nil
}
