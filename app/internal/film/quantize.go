package film

import (
	"cmp"
	"image"
	"image/color"
	"slices"
)

// Colours are counted at 6 bits a channel.
const colorBins = 1 << 18

// bin is the pixels of nearly one colour.
type bin struct {
	key   int
	color [3]float64
	count float64
}

// cluster is the bins that share an entry of the palette.
type cluster struct {
	bins   []bin
	mean   [3]float64
	axis   int // along which they spread most
	spread float64
}

// quantize reduces a picture to 256 colours, by splitting the cluster of the
// greatest variance again and again. The dither is ordered, so that it stands
// still in a film.
func quantize(picture *image.RGBA) *image.Paletted {
	size := picture.Rect.Size()
	keys := make([]int32, 0, size.X*size.Y)
	counts := make([]int32, colorBins)
	dither := [2][2]int{{0, 2}, {3, 1}}
	for y := range size.Y {
		for x := range size.X {
			key := 0
			for _, channel := range picture.Pix[y*picture.Stride+4*x:][:3] {
				key = key<<6 | min(int(channel)+dither[y&1][x&1], 255)>>2
			}
			keys = append(keys, int32(key))
			counts[key]++
		}
	}
	var bins []bin
	for key, count := range counts {
		if count > 0 {
			bins = append(bins, bin{key, [3]float64{float64(key >> 12 << 2), float64(key >> 6 & 63 << 2), float64(key & 63 << 2)}, float64(count)})
		}
	}
	result := image.NewPaletted(image.Rectangle{Max: size}, nil)
	entry := make([]uint8, colorBins)
	for i, c := range split(bins) {
		result.Palette = append(result.Palette, color.RGBA{uint8(c.mean[0] + 0.5), uint8(c.mean[1] + 0.5), uint8(c.mean[2] + 0.5), 255})
		for _, b := range c.bins {
			entry[b.key] = uint8(i)
		}
	}
	for i, key := range keys {
		result.Pix[i] = entry[key]
	}
	return result
}

func split(bins []bin) []cluster {
	clusters := []cluster{newCluster(bins)}
	for len(clusters) < 256 {
		slices.SortFunc(clusters, func(a, b cluster) int { return cmp.Compare(b.spread, a.spread) })
		c := clusters[0]
		if c.spread < 1e-3 {
			break
		}
		slices.SortFunc(c.bins, func(a, b bin) int { return cmp.Compare(a.color[c.axis], b.color[c.axis]) })
		middle := slices.IndexFunc(c.bins, func(b bin) bool { return b.color[c.axis] > c.mean[c.axis] })
		clusters[0] = newCluster(c.bins[:middle])
		clusters = append(clusters, newCluster(c.bins[middle:]))
	}
	return clusters
}

func newCluster(bins []bin) cluster {
	c := cluster{bins: bins}
	for axis := range c.mean {
		var count, sum, spread float64
		for _, b := range bins {
			count, sum = count+b.count, sum+b.count*b.color[axis]
		}
		c.mean[axis] = sum / count
		for _, b := range bins {
			spread += b.count * (b.color[axis] - c.mean[axis]) * (b.color[axis] - c.mean[axis])
		}
		if spread > c.spread {
			c.axis, c.spread = axis, spread
		}
	}
	return c
}
