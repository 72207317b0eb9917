package refine

import "slices"

// inherit finds the new neighbours among the old ones and the registered
// children: a point's own, or a child's parents' (section 6.2.4).
func (r *Refiner) inherit() {
	r.spare.fill(r.pool, len(r.Points), len(r.blocks), func(b, worker int, add func(int32, []int32)) {
		s, child := &r.scratch[worker], r.blocks[b].first
		for k, end := r.bins.Span(int32(b)); k < end; k++ {
			i := r.bins.Order[k]
			r.recall(i, s)
			add(i, r.renumber(r.nearby(i, s), i))
			// The children of a point follow each other, in the order of the points.
			for ; child < r.blocks[b].end && r.nodes[child].parents[0] == i; child++ {
				partner := r.nodes[child].parents[1]
				s.found = r.appendUnknown(r.nearby(child, s), child, r.neighbors.of[partner])
				s.found = r.appendUnknown(s.found, child, r.families[partner].children())
				add(r.final[child], r.renumber(s.found, child))
			}
		}
	})
	r.neighbors, r.spare = r.spare, r.neighbors
}

// nearby lists the known nodes within the radius of one.
func (r *Refiner) nearby(node int32, s *scratch) []int32 {
	s.found = s.known.Within(r.places[node], r.Radius*r.Radius, len(s.known.IDs), s.found[:0])
	return s.found
}

// appendUnknown adds the candidates within the radius of a child that are not listed yet.
func (r *Refiner) appendUnknown(found []int32, child int32, candidates []int32) []int32 {
	// Whatever is this near to the first parent is known to it.
	p, first, limit := r.places[child], r.places[r.nodes[child].parents[0]], r.Radius*r.Radius
	known := 1.2 * 1.2 * limit
	for _, j := range candidates {
		place := r.places[j]
		if one(place.Sub(p).Square() < limit)&one(place.Sub(first).Square() > known) != 0 && !slices.Contains(found, j) {
			found = append(found, j)
		}
	}
	return found
}

// renumber turns nodes into points of the next level, in place, and leaves one out.
func (r *Refiner) renumber(nodes []int32, except int32) []int32 {
	count := 0
	for _, j := range nodes {
		nodes[count] = r.final[j]
		count += one(j != except)
	}
	return nodes[:count]
}
