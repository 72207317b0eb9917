// Package stream keeps falling streams whole in pictures. A tap lets out layers
// of particles, which draw apart as they fall and would each become a disc.
package stream

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim"
)

// Lengths are in particle spacings.
const (
	// closeGap is the widest that the implicit surface spans with no waist to see.
	closeGap = 1.3
	// widestGap is that of a stream which has really broken up.
	widestGap = 6
	// offLine is how far to one side a particle may be of the one that it follows.
	offLine = 0.6
	// thinDensity, as a share of the rest density, is above that of layers closeGap apart.
	thinDensity = 0.9
	cellSide    = 3
)

// Bead is a stand-in for a particle, in the gap ahead of a real one.
type Bead struct {
	Position [3]float32 // m
	Particle int        // whose properties it has
}

// Finder holds scratch space.
type Finder struct {
	beads []Bead
	loose []loose
	heads []int32 // of the chains of loose particles by hashed cell, counted from 1
}

// loose is a moving particle with few neighbours.
type loose struct {
	place    r3.Vec // in spacings
	velocity r3.Vec
	particle int
	next     int32
	leader   *loose // nil unless the two fall as a stream does
	followed bool
}

// Beads fills the gaps between particles that fall one after the other along the
// same path. It takes three in a row, as two drops can line up by chance. The
// result lasts until the next call.
func (f *Finder) Beads(s *sim.Snapshot) []Bead {
	f.beads = f.beads[:0]
	f.collect(s)
	for i := range f.loose {
		a := &f.loose[i]
		if b := f.ahead(a); b != nil && follows(s, a, b) {
			a.leader, b.followed = b, true
		}
	}
	for i := range f.loose {
		a := &f.loose[i]
		if a.leader == nil || !a.followed && a.leader.leader == nil {
			continue
		}
		gap := r3.Sub(a.leader.place, a.place)
		for k, parts := 1.0, math.Ceil(r3.Norm(gap)/closeGap); k < parts; k++ {
			p := r3.Scale(2*s.Radius, r3.Add(a.place, r3.Scale(k/parts, gap)))
			f.beads = append(f.beads, Bead{[3]float32{float32(p.X), float32(p.Y), float32(p.Z)}, a.particle})
		}
	}
	return f.beads
}

// follows tells whether b is faster than a by about what gravity adds over the gap,
// as it is in a steady fall.
func follows(s *sim.Snapshot, a, b *loose) bool {
	gap, speed := 2*s.Radius*r3.Norm(r3.Sub(b.place, a.place)), r3.Norm(r3.Add(a.velocity, b.velocity))/2
	gain := r3.Scale(gap/speed, s.Gravity)
	return s.Particles.Material[a.particle] == s.Particles.Material[b.particle] &&
		r3.Norm(r3.Sub(r3.Sub(b.velocity, a.velocity), gain)) < 0.9*r3.Norm(gain)
}

// collect finds the loose particles. A snapshot that lacks a column has none.
func (f *Finder) collect(s *sim.Snapshot) {
	all := &s.Particles
	if f.loose = f.loose[:0]; min(len(all.Velocity), len(all.Density), len(all.Material), len(all.Flags)) < len(all.Position) {
		return
	}
	// No stream that has stretched is slower than after a fall through closeGap.
	leastSquare := 2 * r3.Norm(s.Gravity) * closeGap * 2 * s.Radius
	widen := func(v *[3]float32) r3.Vec { return r3.Vec{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }
	for i := range all.Position {
		m := int(all.Material[i])
		if m >= len(s.Materials) || !(float64(all.Density[i]) < thinDensity*s.Materials[m].Density) || all.Flags[i]&sim.Solid != 0 {
			continue
		}
		place, velocity := r3.Scale(0.5/s.Radius, widen(&all.Position[i])), widen(&all.Velocity[i])
		if square := r3.Norm2(velocity); square > leastSquare && square < math.Inf(1) && r3.Norm2(place) < 1e12 {
			f.loose = append(f.loose, loose{place: place, velocity: velocity, particle: i})
		}
	}
	size := 4 << bits.Len(uint(len(f.loose)))
	f.heads = slices.Grow(f.heads[:0], size)[:size]
	clear(f.heads)
	for i := range f.loose {
		p := f.loose[i].place
		head := f.head(cell(p.X), cell(p.Y), cell(p.Z))
		f.loose[i].next, *head = *head, int32(i+1)
	}
}

func cell(x float64) int { return int(math.Floor(x * (1.0 / cellSide))) }

func (f *Finder) head(x, y, z int) *int32 {
	hash := uint32(x)*0x9e3779b1 + uint32(y)*0x85ebca6b + uint32(z)*0xc2b2ae35
	return &f.heads[int(hash>>1^hash>>15)&(len(f.heads)-1)]
}

// ahead is the next loose particle on the path of one, or nil.
func (f *Finder) ahead(a *loose) (next *loose) {
	heading, nearest := r3.Unit(a.velocity), float64(widestGap)
	span := func(from, heading float64) (first, last int) {
		return cell(from + min(0, heading*widestGap) - offLine), cell(from + max(0, heading*widestGap) + offLine)
	}
	x0, x1 := span(a.place.X, heading.X)
	y0, y1 := span(a.place.Y, heading.Y)
	z0, z1 := span(a.place.Z, heading.Z)
	for z := z0; z <= z1; z++ {
		for y := y0; y <= y1; y++ {
			for x := x0; x <= x1; x++ {
				for i := *f.head(x, y, z); i != 0; i = f.loose[i-1].next {
					u := r3.Sub(f.loose[i-1].place, a.place)
					if ahead := r3.Dot(u, heading); r3.Norm2(u)-ahead*ahead < offLine*offLine && ahead > offLine && ahead < nearest {
						next, nearest = &f.loose[i-1], ahead
					}
				}
			}
		}
	}
	return next
}
