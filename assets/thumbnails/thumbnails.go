// Package thumbnails holds a small picture of each built-in scene. `make
// gallery` makes them.
package thumbnails

import (
	"embed"
	"image"
	"image/jpeg"
)

//go:embed *
var files embed.FS

// Of returns the picture of a built-in scene, or nil if it has none.
func Of(name string) image.Image {
	file, err := files.Open(name + ".jpg")
	if err != nil {
		return nil
	}
	defer file.Close()
	picture, _ := jpeg.Decode(file) // a damaged one is as good as none
	return picture
}
