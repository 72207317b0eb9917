// Package legend chooses the range of a colour scale and draws its key.
package legend

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"strconv"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/slosh-sim/slosh/internal/look"
)

// Legend maps values from Low to High onto the ramp.
type Legend struct {
	Label             string
	Low, High         float64
	LowText, HighText string // in place of the numbers, for a scale of two states
}

// stops run from dark and cool to light and warm, so they also read in grey.
var stops = [...][3]float64{
	{36, 44, 130}, {32, 104, 204}, {40, 178, 200}, {132, 214, 128}, {250, 218, 70}, {250, 140, 44}, {222, 44, 48},
}

// Ramp returns the colours of a scale, as a picture one pixel high.
func Ramp(width int) *image.RGBA {
	ramp := image.NewRGBA(image.Rect(0, 0, width, 1))
	for x := range width {
		whole, t := math.Modf((float64(x) + 0.5) / float64(width) * float64(len(stops)-1))
		a, b := stops[int(whole)], stops[int(whole)+1]
		channel := func(i int) uint8 { return uint8(a[i] + (b[i]-a[i])*t) }
		ramp.SetRGBA(x, 0, color.RGBA{channel(0), channel(1), channel(2), 255})
	}
	return ramp
}

// Fit makes the range cover all but the outermost values, in round numbers at
// least narrowest apart. A range that still serves is kept, so that it does not
// flicker.
func (l *Legend) Fit(label string, values []float32, narrowest float64) {
	low, high := bulk(values)
	high = max(high, low+narrowest)
	slack := 0.1 * (l.High - l.Low)
	if l.Label == label && low >= l.Low-slack && high <= l.High+slack && high-low > 0.3*(l.High-l.Low) {
		return
	}
	step := look.Round((high - low) / 4)
	*l = Legend{Label: label, Low: math.Floor(low/step+1e-6) * step, High: math.Ceil(high/step-1e-6) * step}
}

func bulk(values []float32) (low, high float64) {
	var room [1024]float64
	sample := room[:0]
	for i := 0; i < len(values); i += len(values)/len(room) + 1 {
		if v := float64(values[i]); !math.IsNaN(v) && !math.IsInf(v, 0) {
			sample = append(sample, v)
		}
	}
	if len(sample) == 0 {
		return 0, 0
	}
	slices.Sort(sample)
	outer := len(sample) / 200
	return sample[outer], sample[len(sample)-1-outer]
}

var typeface = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(gomedium.TTF) })

// Picture draws the key, at scale pixels to a point.
func (l Legend) Picture(scale float64) (*image.RGBA, error) {
	const width, height, pad = 220, 62, 12
	px := func(points int) int { return int(float64(points)*scale + 0.5) }
	parsed, err := typeface()
	if err != nil {
		return nil, err
	}
	face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: 12 * scale, DPI: 72})
	if err != nil {
		return nil, err
	}
	picture := image.NewRGBA(image.Rect(0, 0, px(width), px(height)))
	draw.Draw(picture, picture.Rect, image.NewUniform(color.NRGBA{22, 27, 36, 215}), image.Point{}, draw.Src)
	ramp := Ramp(px(width - 2*pad))
	for y := px(26); y < px(37); y++ {
		draw.Draw(picture, ramp.Rect.Add(image.Pt(px(pad), y)), ramp, image.Point{}, draw.Src)
	}
	write := func(text string, across float64, baseline int) {
		pen := font.Drawer{Dst: picture, Src: image.White, Face: face}
		pen.Dot = fixed.P(px(pad)+int(across*float64(ramp.Rect.Dx()-pen.MeasureString(text).Ceil())), px(baseline))
		pen.DrawString(text)
	}
	write(l.Label, 0, 19)
	for i, text := range l.ticks() {
		write(text, float64(i)/2, 53)
	}
	return picture, nil
}

func (l Legend) ticks() [3]string {
	if l.LowText != "" {
		return [3]string{l.LowText, "", l.HighText}
	}
	number := func(x float64) string { return strconv.FormatFloat(x+0, 'g', 6, 64) }
	return [3]string{number(l.Low), number((l.Low + l.High) / 2), number(l.High)}
}
