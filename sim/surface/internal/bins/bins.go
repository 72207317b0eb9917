// Package bins sorts points into the cubes of a sparse lattice. Here and in all
// of surface's internal packages, lengths are in particle spacings.
package bins

import (
	"slices"

	"github.com/slosh-sim/slosh/sim/surface/internal/near"
	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

const (
	// Side is that of a bin. At rest, one holds eight particles.
	Side = 2
	// Limit bounds the coordinates. Further out, float32 cannot resolve a particle.
	Limit = 1 << 18
	// crowd particles do not fit in one layer of a bin.
	crowd = 5
)

// Bins holds points bin by bin.
type Bins struct {
	Table
	Points []vec.Vec
	Order  []int32 // each point's index before the sort

	starts, binOf []int32
}

// Sized gives s a length, keeping its memory if that is enough. What it held may be lost.
func Sized[T comparable](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// Sort replaces the points with a copy of new ones, which are within Limit.
func (b *Bins) Sort(points []vec.Vec) {
	b.Reset()
	b.binOf, b.Order, b.Points = Sized(b.binOf, len(points)), Sized(b.Order, len(points)), Sized(b.Points, len(points))
	for i, p := range points {
		b.binOf[i] = b.Add(KeyOf(p.Scale(1.0 / Side)))
	}
	b.starts = Sized(b.starts, len(b.Keys)+2)
	clear(b.starts)
	for _, bin := range b.binOf {
		b.starts[bin+2]++
	}
	for i := 2; i < len(b.starts); i++ {
		b.starts[i] += b.starts[i-1]
	}
	for i, bin := range b.binOf {
		place := b.starts[bin+1]
		b.starts[bin+1]++
		b.Points[place], b.Order[place] = points[i], int32(i)
	}
}

// Span is the range of Points in a bin. That of bin -1 is empty.
func (b *Bins) Span(bin int32) (first, end int32) {
	if bin < 0 {
		return 0, 0
	}
	return b.starts[bin], b.starts[bin+1]
}

// overlapping visits the spans of the bins that a box touches.
func (b *Bins) overlapping(box vec.Box, visit func(first, end int32)) {
	low, high := KeyOf(box.Low.Scale(1.0/Side)), KeyOf(box.High.Scale(1.0/Side))
	for z := low.Z; z <= high.Z; z++ {
		for y := low.Y; y <= high.Y; y++ {
			for x := low.X; x <= high.X; x++ {
				if bin := b.Find(Key{x, y, z}); bin >= 0 {
					visit(b.starts[bin], b.starts[bin+1])
				}
			}
		}
	}
}

// Within appends the indices of the Points in a box.
func (b *Bins) Within(box vec.Box, into []int32) []int32 {
	b.overlapping(box, func(first, end int32) {
		for i := first; i < end; i++ {
			if box.Holds(b.Points[i]) {
				into = append(into, i)
			}
		}
	})
	return into
}

// Around fills a set with the Points within reach of any in a bin, and many more.
func (b *Bins) Around(bin int32, reach float32, into *near.Set) {
	first, end := b.Span(bin)
	box := vec.Nothing()
	for _, p := range b.Points[first:end] {
		box = box.With(p)
	}
	into.Reset()
	b.overlapping(box.Grow(reach), func(first, end int32) { into.AddRun(b.Points, first, end) })
}

// Crowded tells whether a cube of bins, count along each side, is full of liquid.
func (b *Bins) Crowded(low Key, count int32) bool {
	for z := range count {
		for y := range count {
			for x := range count {
				if first, end := b.Span(b.Find(low.Plus(x, y, z))); end-first < crowd {
					return false
				}
			}
		}
	}
	return true
}
