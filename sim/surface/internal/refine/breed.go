package refine

import (
	"math"

	"github.com/slosh-sim/slosh/sim/surface/internal/bins"
	"github.com/slosh-sim/slosh/sim/surface/internal/near"
	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

// node is a point while a level is added.
type node struct {
	normal      vec.Vec
	weight      float32
	shift, turn vec.Vec // weighted sums of the changes that collisions ask of its place and normal
	gap         float32 // the square of the distance to the nearest node, up to roomy
	parents     [2]int32
}

// family lists the children registered at a point. A flat surface has about 25.
type family struct {
	count   int32
	members [47]int32
}

func (f *family) children() []int32 { return f.members[:f.count] }

// scratch is one worker's.
type scratch struct {
	known      near.Set // a parent, its neighbours and its family, in that order
	ids, found []int32
	candidates []candidate
	_          [64]byte
}

// candidate is a child that has yet to be tested for collisions.
type candidate struct {
	place, normal vec.Vec
	weight        float32
	partner       int32
}

// roomy is the square of the distance beyond which a neighbour does not limit a node's move.
func (r *Refiner) roomy() float32 { return 1.5 * 1.5 * Clearance * Clearance * r.Radius * r.Radius }

// interpolate puts a child on the sphere through its parents (eq. 6.2 to 6.14). The
// thesis prints the height without its sign, which hollows need. A child that
// would be too high is left out, as a lower one would dent the surface.
func interpolate(x1, n1, x2, n2 vec.Vec, radius float32) (position, normal vec.Vec, ok bool) {
	const highest = 0.20710678 // (√2 − 1) / 2
	d := x1.Sub(x2)
	sum, perSquare := n1.Add(n2), 1/d.Square()
	b := sum.Along(d, -sum.Dot(d)*perSquare)
	if b.Square() < 1 { // the parents face different ways, or along d: they are on two surfaces
		return position, normal, false
	}
	normal = b.Unit()
	h1, h2 := n1.Dot(d)/(2*(n1.Dot(normal)+1)), -n2.Dot(d)/(2*(n2.Dot(normal)+1))
	// The lesser of the two, or zero if they disagree.
	h := (vec.Abs(h1+h2) - vec.Abs(h1-h2)) / 2
	h = float32(math.Copysign(float64(h+vec.Abs(h))/2, float64(h1)))
	return x1.Mix(x2, 0.5).Along(normal, h), normal, vec.Abs(h) <= highest*radius
}

// breed adds the children of a block's points.
func (r *Refiner) breed(b int32, bequeath bool, s *scratch) {
	block := &r.blocks[b]
	for k, end := r.bins.Span(b); k < end; k++ {
		a := r.bins.Order[k]
		if r.propose(a, s); len(s.candidates) == 0 {
			continue
		}
		r.recall(a, s)
		for i := range s.candidates {
			c := &s.candidates[i]
			if other := r.collide(c, s); other >= 0 {
				o := &r.nodes[other]
				o.shift, o.turn = o.shift.Along(c.place.Sub(r.places[other]), c.weight), o.turn.Along(c.normal.Sub(o.normal), c.weight)
				o.weight += c.weight
			} else if block.end < block.limit {
				r.nodes[block.end] = node{normal: c.normal, weight: c.weight, gap: r.roomy(), parents: [2]int32{a, c.partner}}
				r.places[block.end] = c.place
				r.adopt(block.end, bequeath, s)
				block.end++
			}
		}
	}
}

// recall fills the scratch with all that a point knows.
func (r *Refiner) recall(point int32, s *scratch) {
	s.known.Reset()
	s.known.Add(r.places, point)
	s.known.Add(r.places, r.neighbors.of[point]...)
	s.known.Add(r.places, r.families[point].children()...)
}

// propose lists a point's children with its later neighbours. Those closer than
// the next radius wait for the next level.
func (r *Refiner) propose(a int32, s *scratch) {
	p, normal, neighbors, count := r.places[a], r.nodes[a].normal, r.neighbors.of[a], 0
	s.ids = bins.Sized(s.ids, len(neighbors))
	for _, b := range neighbors {
		s.ids[count] = b
		count += one(b > a) & one(r.places[b].Sub(p).Square() >= Shrink*Shrink*r.Radius*r.Radius)
	}
	s.candidates = s.candidates[:0]
	for _, b := range s.ids[:count] {
		if place, between, ok := interpolate(p, normal, r.places[b], r.nodes[b].normal, r.Radius); ok {
			s.candidates = append(s.candidates, candidate{place, between, r.places[b].Sub(p).Length() / 2, b})
		}
	}
}

// collide returns a node within β of a candidate, or else -1 with those close by
// in s.found. It looks at all that either parent knows, where the thesis takes
// what both do, and so misses none (section 6.2.3).
func (r *Refiner) collide(c *candidate, s *scratch) int32 {
	limit, roomy := Clearance*Clearance*r.Radius*r.Radius, r.roomy()
	if s.found = s.known.Within(c.place, limit, len(s.known.IDs), s.found[:0]); len(s.found) > 0 {
		return s.found[0]
	}
	for _, i := range r.families[c.partner].children() {
		if square := r.places[i].Sub(c.place).Square(); square < limit {
			return i
		} else if square < roomy {
			s.found = append(s.found, i)
		}
	}
	s.found = s.known.Within(c.place, roomy, len(s.known.IDs), s.found)
	return -1
}

// adopt registers a child with the old points near it. Its first parent's
// neighbours are enough to find collisions; the other's matter only if
// neighbourhoods are to be handed on.
func (r *Refiner) adopt(child int32, bequeath bool, s *scratch) {
	n, p := &r.nodes[child], r.places[child]
	for _, i := range s.found {
		square := r.places[i].Sub(p).Square()
		n.gap, r.nodes[i].gap = vec.Min(n.gap, square), vec.Min(r.nodes[i].gap, square)
	}
	limit := (Shrink + 0.2) * (Shrink + 0.2) * r.Radius * r.Radius
	s.found = s.known.Within(p, limit, 1+len(r.neighbors.of[n.parents[0]]), s.found[:0])
	if bequeath {
		first := r.places[n.parents[0]]
		for _, i := range r.neighbors.of[n.parents[1]] {
			if place := r.places[i]; one(place.Sub(p).Square() < limit)&one(place.Sub(first).Square() > 0.9*r.Radius*r.Radius) != 0 {
				s.found = append(s.found, i)
			}
		}
	}
	for _, i := range s.found {
		if f := &r.families[i]; int(f.count) < len(f.members) && (f.count == 0 || f.members[f.count-1] != child) {
			f.members[f.count] = child
			f.count++
		}
	}
	s.known.Add(r.places, child)
}
