package soft

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// measures is how a point lies to a packet's triangles. The assembly relies on its layout.
type measures struct {
	square [lanes]float32 // m²; to the closest point, corner + s·u + t·v
	s, t   [lanes]float32
	height [lanes]float32 // m, above the triangle's plane
	within uint32         // a bit for each lane that is within reach
	packet int32
}

// nearKernel measures the listed packets from a point, and keeps those that
// have a triangle within reach, which is the point's fourth number. It returns
// how many it kept. Out needs one entry to spare, and listed must be padded.
// The vector form matches within rounding.
type nearKernel func(out []measures, packets []packet, listed []int32, point *[4]float32) int

func nearGeneric(out []measures, packets []packet, listed []int32, point *[4]float32) (kept int) {
	p, reach := geom.Widen4(point), point[3]
	for _, index := range listed {
		k, m := &packets[index], &out[kept]
		var gap float32
		for axis := range 3 {
			beyond := max(0, k.low[axis]-point[axis], point[axis]-k.high[axis])
			gap += beyond * beyond
		}
		off := k.axis[0]*point[0] + k.axis[1]*point[1] + k.axis[2]*point[2] - k.level
		if gap >= reach*reach || max(off, -off)-k.depth >= reach {
			continue
		}
		m.within, m.packet = 0, index
		for lane := range lanes {
			u, v, w := laneOf(&k.u, lane), laneOf(&k.v, lane), r3.Sub(p, laneOf(&k.corner, lane))
			s, t := closestWeights(u, v, w)
			_, normal := geom.Direction(r3.Cross(u, v))
			m.s[lane], m.t[lane], m.height[lane] = float32(s), float32(t), float32(r3.Dot(w, normal))
			m.square[lane] = float32(r3.Norm2(r3.Sub(w, r3.Add(r3.Scale(s, u), r3.Scale(t, v)))))
			if m.square[lane] < reach*reach {
				m.within |= 1 << lane
			}
		}
		if m.within != 0 {
			kept++
		}
	}
	return kept
}

// closestWeights finds the point s·u + t·v of a triangle that is closest to w:
// its projection if that is inside, or else the best point of the three edges.
func closestWeights(u, v, w r3.Vec) (s, t float64) {
	uu, uv, vv, uw, vw := r3.Dot(u, u), r3.Dot(u, v), r3.Dot(v, v), r3.Dot(u, w), r3.Dot(v, w)
	whole := uu*vv - uv*uv
	if s, t = vv*uw-uv*vw, uu*vw-uv*uw; s > 0 && t > 0 && s+t < whole {
		return s / whole, t / whole
	}
	across := edgeShare(vw-uw+uu-uv, uu+vv-2*uv)
	best := math.Inf(1)
	for _, c := range [3][2]float64{{edgeShare(uw, uu), 0}, {0, edgeShare(vw, vv)}, {1 - across, across}} {
		if excess := c[0]*(c[0]*uu+2*(c[1]*uv-uw)) + c[1]*(c[1]*vv-2*vw); excess < best {
			best, s, t = excess, c[0], c[1]
		}
	}
	return s, t
}

func edgeShare(along, square float64) float64 {
	switch {
	case along <= 0:
		return 0
	case along >= square:
		return 1
	}
	return along / square
}

// hit is a triangle near a point.
type hit struct {
	triangle             int32
	square, s, t, height float32
}

// search is one thread's scratch space.
type search struct {
	point    [4]float32
	measures []measures
	hits     []hit
	fences   []fence
	listed   []int32
	_        [64]byte
}

// find lists the triangles within reach of p, as they were indexed.
func (w *World) find(q *search, s *surface, p r3.Vec, reach float64) []hit {
	return w.findAmong(q, s, s.candidates(p), p, reach)
}

func (w *World) findAmong(q *search, s *surface, listed []int32, p r3.Vec, reach float64) []hit {
	if len(listed) == 0 {
		return nil
	}
	q.point = [4]float32{float32(p.X), float32(p.Y), float32(p.Z), float32(reach)}
	q.measures, q.hits = slices.Grow(q.measures[:0], len(listed)+1)[:len(listed)+1], q.hits[:0]
	for i := range w.near(q.measures, s.packets, listed, &q.point) {
		m := &q.measures[i]
		for within := m.within; within != 0; within &= within - 1 {
			lane := bits.TrailingZeros32(within) % lanes
			if triangle := lanes*m.packet + int32(lane); int(triangle) < len(s.triangles) {
				q.hits = append(q.hits, hit{triangle, m.square[lane], m.s[lane], m.t[lane], m.height[lane]})
			}
		}
	}
	return q.hits
}

// foot is the point of a surface that stands in for it, as seen from a point
// near by: the place of the proxy particle of Yang et al. 2012, section 4.1.
type foot struct {
	nodes    [3]int32
	weights  [3]float64
	normal   r3.Vec  // outwards
	distance float64 // m; negative inside
}

// footOf measures a hit from p, taking p to be outside.
func (s *surface) footOf(h *hit, p r3.Vec) foot {
	corner, u, v := s.frame(h.triangle)
	along, across := float64(h.s), float64(h.t)
	f := foot{nodes: s.triangles[h.triangle], weights: [3]float64{1 - along - across, along, across}}
	f.distance, f.normal = geom.Direction(r3.Sub(r3.Sub(p, corner), r3.Add(r3.Scale(along, u), r3.Scale(across, v))))
	if f.distance < 1e-3*s.Element { // too short a way to give a direction
		_, f.normal = geom.Direction(r3.Cross(u, v))
		f.distance = math.Abs(float64(h.height))
		if h.height < 0 {
			f.normal = r3.Scale(-1, f.normal)
		}
	}
	return f
}

// mostFeet is enough for a corner.
const mostFeet = 3

// feet reduces hits to the walls that they make up: the nearest, and those that
// face the point squarely from another side, as in a fold or a funnel's tip.
// It returns how many it found, and spoils hits.
func (s *surface) feet(feet *[mostFeet]foot, hits []hit, p r3.Vec) (count int) {
	const otherSide, squarely = 0.5, 0.6 // a cosine, and the square of one
	for ; count < mostFeet && len(hits) > 0; count++ {
		nearest, least := 0, float32(math.MaxFloat32)
		for i := range hits {
			// Triangles tie at an edge, and there only the outer one tells the side.
			square := hits[i].square
			if hits[i].height < 0 {
				square *= 1.01
			}
			if square < least {
				nearest, least = i, square
			}
		}
		f := &feet[count]
		if *f = s.footOf(&hits[nearest], p); hits[nearest].height < 0 {
			f.normal, f.distance = r3.Scale(-1, f.normal), -f.distance
			return 1
		}
		hits[nearest].height = 0
		kept := hits[:0]
		for _, h := range hits {
			if h.height > 0 && h.height*h.height > squarely*h.square {
				normal := s.areaNormal(h.triangle)
				if along := r3.Dot(normal, f.normal); along*math.Abs(along) < otherSide*otherSide*r3.Norm2(normal) {
					kept = append(kept, h)
				}
			}
		}
		hits = kept
	}
	return count
}
