//go:build cgo

package render

import (
	"image"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/render/internal/gpu"
)

// backdrop keeps the picture of the sky and the unshaded ground for as long as
// the camera stands still.
type backdrop struct {
	picture *gpu.Target
	shows   outlook
}

type outlook struct {
	camera Camera
	size   image.Point
	stage  r3.Box
}

// drawBackdrop starts the picture with the sky and the ground.
func (r *Renderer) drawBackdrop() {
	b := &r.backdrop
	if now := (outlook{r.camera, r.size, r.stage}); now != b.shows {
		b.shows = now
		b.picture.Bind(r.size)
		r.use("screen", "backdrop")
		r.device.Cover()
	}
	r.picture.Bind(r.size)
	b.picture.CopyTo(image.Rectangle{Max: r.size})
	if r.camera.Position.Y > r.stage.Min.Y {
		gl.Enable(gl.BLEND)
		gl.BlendFunc(gl.DST_COLOR, gl.SRC_COLOR)
		r.use("ground_shade", "ground_shade")
		r.device.Square()
	}
}

// layObjects lays the objects over the backdrop, with their edges smoothed.
func (r *Renderer) layObjects() {
	blendOver()
	shader := "antialias"
	if r.objectTiles.share()+r.liquid.tiles.share() > r.level.antialiased {
		shader = "copy"
	}
	r.use("screen", shader).Texture("uSource", r.objects.Textures[0])
	r.cover(&r.objectTiles, 1)
}
