//go:build cgo && linux

package offscreen

import (
	"image"
	"image/color"
	"os"
	"os/exec"
	"runtime"
	"testing"

	"github.com/go-gl/gl/v4.1-core/gl"
)

func TestReadGivesTheTopRowFirst(t *testing.T) {
	c, err := Open()
	if err != nil {
		t.Skip(err)
	}
	defer c.Close()
	c.Bind(image.Pt(2, 3))
	gl.Clear(gl.COLOR_BUFFER_BIT)
	gl.Enable(gl.SCISSOR_TEST)
	gl.Scissor(0, 2, 2, 1)
	gl.ClearColor(1, 0, 0, 1)
	gl.Clear(gl.COLOR_BUFFER_BIT)
	picture, err := c.Read()
	if top, bottom := picture.RGBAAt(1, 0), picture.RGBAAt(1, 2); err != nil || top != (color.RGBA{255, 0, 0, 255}) || bottom.R != 0 {
		t.Errorf("top %v, bottom %v, error %v; want red on top", top, bottom, err)
	}
}

func TestHiddenWindowBringsItsOwnDisplay(t *testing.T) {
	if _, err := exec.LookPath("Xvfb"); err != nil || testing.Short() {
		t.Skip("needs Xvfb")
	}
	t.Setenv("DISPLAY", "")
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	release, err := openHidden()
	if err != nil {
		t.Fatal(err)
	}
	if err := gl.Init(); err != nil || gl.GetString(gl.VERSION) == nil {
		t.Errorf("no context is current: %v", err)
	}
	if release(); os.Getenv("DISPLAY") != "" {
		t.Error("the private display is still set")
	}
}
