// Package near picks, from a small set of points, those near a place.
package near

import (
	"math/bits"

	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

const lanes = 8

// group is as many points as a kernel takes at once, by coordinate.
type group [3][lanes]float32

// vacant is far from everything.
var vacant = func() (g group) {
	for lane := range lanes {
		g[0][lane] = 1e18
	}
	return g
}()

// Set holds points, each with a number of the caller's.
type Set struct {
	IDs    []int32
	groups []group
}

// Reset empties the set and keeps its memory.
func (s *Set) Reset() { s.IDs, s.groups = s.IDs[:0], s.groups[:0] }

// Add appends the points that have the given indices, which become their IDs.
func (s *Set) Add(points []vec.Vec, ids ...int32) {
	first := len(s.IDs)
	s.IDs = append(s.IDs, ids...)
	s.load(points, first)
}

// AddRun adds the points from first to end.
func (s *Set) AddRun(points []vec.Vec, first, end int32) {
	count := len(s.IDs)
	for id := first; id < end; id++ {
		s.IDs = append(s.IDs, id)
	}
	s.load(points, count)
}

func (s *Set) load(points []vec.Vec, first int) {
	for len(s.groups)*lanes < len(s.IDs) {
		s.groups = append(s.groups, vacant)
	}
	groups := s.groups
	for i, id := range s.IDs[first:] {
		at := uint(first + i)
		g, p := &groups[at/lanes], points[id]
		g[0][at%lanes], g[1][at%lanes], g[2][at%lanes] = p.X, p.Y, p.Z
	}
}

// Within appends the IDs of those among the first count points whose squared
// distance from p is below limit.
func (s *Set) Within(p vec.Vec, limit float32, count int, ids []int32) []int32 {
	for first := 0; first < count; first += 64 {
		taken := min(count-first, 64)
		found := mask(s.groups[first/lanes:][:(taken+lanes-1)/lanes], p, limit) & (1<<taken - 1)
		for ; found != 0; found &= found - 1 {
			ids = append(ids, s.IDs[first+bits.TrailingZeros64(found)])
		}
	}
	return ids
}

// Offset counts the points whose squared distance from p is below limit, and
// gives the vector from p to their centre.
func (s *Set) Offset(p vec.Vec, limit float32) (offset vec.Vec, count int) {
	var sums [4]float32
	sum(&sums, s.groups, p, limit)
	return vec.New(sums[0], sums[1], sums[2]).Scale(1 / sums[3]), int(sums[3])
}

// The vector kernels differ from these by rounding.

// maskGeneric has a bit for each point of up to eight groups, lowest first.
func maskGeneric(groups []group, p vec.Vec, limit float32) (found uint64) {
	for i := range groups {
		g := &groups[i]
		for lane := range lanes {
			if vec.New(g[0][lane], g[1][lane], g[2][lane]).Sub(p).Square() < limit {
				found |= 1 << (i*lanes + lane)
			}
		}
	}
	return found
}

func sumGeneric(sums *[4]float32, groups []group, p vec.Vec, limit float32) {
	var (
		total vec.Vec
		count float32
	)
	for i := range groups {
		g := &groups[i]
		for lane := range lanes {
			if u := vec.New(g[0][lane], g[1][lane], g[2][lane]).Sub(p); u.Square() < limit {
				total, count = total.Add(u), count+1
			}
		}
	}
	*sums = [4]float32{total.X, total.Y, total.Z, count}
}
