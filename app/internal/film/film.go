// Package film writes pictures and films, and moves the camera through a run.
package film

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"path/filepath"
	"strings"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/internal/atomicfile"
)

// Writer takes the frames of a film, which are all of one size. An earlier film
// of the same name is replaced only by Close, and only if a frame was added.
type Writer interface {
	Add(frame *image.RGBA) error
	Close() error
}

// Create starts a film of the kind that the path's extension names. For a kind
// of picture, the frames are numbered files: a.png gives a_00000.png and so on.
func Create(path string, fps float64) (Writer, error) {
	switch extension(path) {
	case ".mp4":
		return createMP4(path, fps)
	case ".gif":
		return createGIF(path, fps)
	}
	if err := CheckName(path); err != nil {
		return nil, err
	}
	return &numbered{path: path}, nil
}

// CheckName fails unless the path names a kind of picture or film.
func CheckName(path string) error {
	if e := extension(path); e != ".mp4" && e != ".gif" && !IsPicture(path) {
		return cli.Usagef("%s: the name must end in .png, .jpg, .mp4 or .gif", path)
	}
	return nil
}

// IsPicture reports whether the path names a kind of still picture.
func IsPicture(path string) bool {
	e := extension(path)
	return e == ".png" || e == ".jpg" || e == ".jpeg"
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// SavePicture writes a JPEG if the path asks for one, and otherwise a PNG.
func SavePicture(path string, picture image.Image) error {
	var err error
	written := atomicfile.Write(path, func(w *bufio.Writer) {
		if IsPicture(path) && extension(path) != ".png" {
			err = jpeg.Encode(w, picture, &jpeg.Options{Quality: 85})
		} else {
			err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, picture)
		}
	})
	if written != nil {
		return written
	}
	return err
}

// Halve averages each square of four pixels.
func Halve(picture *image.RGBA) *image.RGBA {
	half := image.NewRGBA(image.Rectangle{Max: picture.Rect.Size().Div(2)})
	for y := range half.Rect.Dy() {
		upper, lower := picture.Pix[2*y*picture.Stride:], picture.Pix[(2*y+1)*picture.Stride:]
		for i := range half.Stride {
			from := 2*i - i%4
			half.Pix[y*half.Stride+i] = uint8((int(upper[from]) + int(upper[from+4]) + int(lower[from]) + int(lower[from+4]) + 2) / 4)
		}
	}
	return half
}

type numbered struct {
	path  string
	count int
}

func (n *numbered) Add(frame *image.RGBA) error {
	e := filepath.Ext(n.path)
	n.count++
	return SavePicture(fmt.Sprintf("%s_%05d%s", strings.TrimSuffix(n.path, e), n.count-1, e), frame)
}

func (n *numbered) Close() error { return nil }

var errResized = errors.New("the picture changed size in the middle of a film")
