//go:build cgo

package panel

import (
	"image"
	"image/draw"

	"github.com/AllenDang/cimgui-go/imgui"
	"github.com/go-gl/gl/v4.1-core/gl"
)

// texture is a picture on the graphics card. It has no ref if there is no picture.
type texture struct {
	id    uint32
	ref   *imgui.TextureRef
	drawn bool // in this frame
}

// drawImage fills a box with the named picture, which load gives the first time.
// It reports whether there is one.
func (p *Panel) drawImage(name string, b box, radius float32, load func() image.Image) bool {
	t := p.textures[name]
	if t == nil {
		t = upload(load())
		p.textures[name] = t
	}
	if t.drawn = true; t.ref != nil {
		imgui.WindowDrawList().AddImageRounded(*t.ref, b.min, b.max, vec(0, 0), vec(1, 1), color(0xffffffff).packed(), radius)
	}
	return t.ref != nil
}

func upload(picture image.Image) *texture {
	t := &texture{}
	if picture == nil {
		return t
	}
	rgba := image.NewRGBA(picture.Bounds())
	draw.Draw(rgba, rgba.Rect, picture, rgba.Rect.Min, draw.Src)
	gl.GenTextures(1, &t.id)
	gl.BindTexture(gl.TEXTURE_2D, t.id)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, int32(rgba.Rect.Dx()), int32(rgba.Rect.Dy()), 0, gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(rgba.Pix))
	t.ref = imgui.NewTextureRefTextureID(imgui.TextureID(t.id))
	return t
}

// sweepTextures frees those that were not drawn since the last sweep.
func (p *Panel) sweepTextures() {
	for name, t := range p.textures {
		if !t.drawn {
			if delete(p.textures, name); t.ref != nil {
				gl.DeleteTextures(1, &t.id)
				t.ref.Destroy()
			}
		}
		t.drawn = false
	}
}
