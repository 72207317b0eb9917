package refine

import "github.com/slosh-sim/slosh/sim/surface/internal/vec"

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
	ids, found []int32
	places     []vec.Vec // of the ids
	close      []closeBy
	_          [64]byte
}

type closeBy struct {
	node   int32
	square float32
}

// roomy is the square of the distance beyond which a neighbour does not limit a node's move.
func (r *Refiner) roomy() float32 { return 1.5 * 1.5 * Clearance * Clearance * r.Radius * r.Radius }

// between puts a child on the sphere through its parents (eq. 6.2 to 6.14). The
// thesis prints the height without its sign, which hollows need. A child that
// would be too high is left out, as a lower one would dent the surface.
func between(x1, n1, x2, n2 vec.Vec, radius float32) (position, normal vec.Vec, ok bool) {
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
	h := vec.Max(0, vec.Min(h1, h2)) + vec.Min(0, vec.Max(h1, h2))
	return x1.Mix(x2, 0.5).Along(normal, h), normal, vec.Abs(h) <= highest*radius
}

// breed adds the children of a block's points.
func (r *Refiner) breed(b int32, s *scratch) {
	block, tooClose := &r.blocks[b], Shrink*Shrink*r.Radius*r.Radius
	for k, end := r.bins.Span(b); k < end; k++ {
		a := r.bins.Order[k]
		neighbors := r.neighbors.of[a]
		s.ids, s.places = append(append(append(s.ids[:0], a), neighbors...), r.families[a].children()...), s.places[:0]
		for _, i := range s.ids {
			s.places = append(s.places, r.places[i])
		}
		for n, partner := range neighbors {
			square := s.places[n+1].Sub(s.places[0]).Square()
			if partner < a || square < tooClose || block.end == block.limit {
				continue
			}
			p, normal, ok := between(s.places[0], r.nodes[a].normal, s.places[n+1], r.nodes[partner].normal, r.Radius)
			if !ok {
				continue
			}
			weight := vec.Sqrt(square) / 2
			if other := r.collide(p, partner, s); other >= 0 {
				o := &r.nodes[other]
				o.shift, o.turn, o.weight = o.shift.Along(p.Sub(r.places[other]), weight), o.turn.Along(normal.Sub(o.normal), weight), o.weight+weight
				continue
			}
			r.nodes[block.end], r.places[block.end] = node{normal: normal, weight: weight, gap: r.roomy(), parents: [2]int32{a, partner}}, p
			r.adopt(block.end, len(neighbors)+1, s)
			block.end++
		}
	}
}

// collide returns a node within β of a place, or else -1 and lists those close
// by. It looks at all that either parent knows, where the thesis takes what both
// do, and so misses none (section 6.2.3).
func (r *Refiner) collide(p vec.Vec, partner int32, s *scratch) int32 {
	limit, roomy := Clearance*Clearance*r.Radius*r.Radius, r.roomy()
	s.close = s.close[:0]
	for i := len(s.places) - 1; i >= 0; i-- { // the newest are the likeliest
		if square := s.places[i].Sub(p).Square(); square < roomy {
			if square < limit {
				return s.ids[i]
			}
			s.close = append(s.close, closeBy{s.ids[i], square})
		}
	}
	for _, i := range r.families[partner].children() {
		if square := r.places[i].Sub(p).Square(); square < roomy {
			if square < limit {
				return i
			}
			s.close = append(s.close, closeBy{i, square})
		}
	}
	return -1
}

// adopt registers a child with the old points near it. The first so many of the
// scratch's ids are its first parent and that one's neighbours.
func (r *Refiner) adopt(child int32, old int, s *scratch) {
	n, p := &r.nodes[child], r.places[child]
	for _, c := range s.close {
		n.gap, r.nodes[c.node].gap = vec.Min(n.gap, c.square), vec.Min(r.nodes[c.node].gap, c.square)
	}
	limit, first := (Shrink+Clearance)*(Shrink+Clearance)*r.Radius*r.Radius, s.places[0]
	register := func(i int32) {
		if f := &r.families[i]; int(f.count) < len(f.members) && (f.count == 0 || f.members[f.count-1] != child) {
			f.members[f.count] = child
			f.count++
		}
	}
	for i, place := range s.places[:old] {
		if place.Sub(p).Square() < limit {
			register(s.ids[i])
		}
	}
	for _, i := range r.neighbors.of[n.parents[1]] {
		if place := r.places[i]; one(place.Sub(p).Square() < limit)&one(place.Sub(first).Square() > 0.9*r.Radius*r.Radius) != 0 {
			register(i)
		}
	}
	s.ids, s.places = append(s.ids, child), append(s.places, p)
}
