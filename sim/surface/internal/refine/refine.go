// Package refine finds the surface particles and adds points between them, level
// by level (Solenthaler 2009, section 6.2). Only the first level searches for
// neighbours; each later one inherits them.
package refine

import (
	"slices"

	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/surface/internal/bins"
	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

const (
	// Shrink is the ratio of one level's radius to the last one's: √(4 − 2√2) / 2 (eq. 6.15).
	Shrink = 0.5411961
	// slack widens every radius beyond the thesis's. With none, a gap that is only
	// just bridged at one level may be too wide for the next, and stays as a hole.
	slack       = 1.25
	firstRadius = slack * Support
	// Clearance is the collision distance β as a share of the radius, so β is the thesis's.
	Clearance = 0.2 / slack
	// seedWeight is high, so that collisions leave the particles' own points in place.
	seedWeight = 20 * Support
	// blockSide, in radii, keeps apart all that two blocks of one colour touch.
	blockSide     = 5
	pointsPerTask = 1024
)

// Point is a seed, or a descendant of two.
type Point struct {
	Seed
	Level  uint8
	weight float32
}

// Refiner holds one level's points, and scratch space.
type Refiner struct {
	Points []Point
	Radius float32 // within which points are neighbours

	pool      *par.Pool
	neighbors lists
	spare     lists

	nodes    []node // the points, and then each block's room for children
	families []family
	places   []vec.Vec // of the nodes
	final    []int32   // each node's index in the next level
	blocks   []block
	colours  [8][]int32 // blocks that do not touch
	bins     bins.Bins
	scratch  []scratch
}

// lists holds the neighbours of every point.
type lists struct {
	of     [][]int32
	arenas [][]int32 // by task
}

// fill lists the neighbours of so many points, in tasks that each cover a run of them.
func (l *lists) fill(pool *par.Pool, points, tasks int, task func(task, worker int, add func(point int32, found []int32))) {
	l.of, l.arenas = slices.Grow(l.of[:0], points)[:points], slices.Grow(l.arenas[:0], tasks)[:tasks]
	pool.Run(tasks, func(t, worker int) {
		arena := l.arenas[t][:0]
		task(t, worker, func(point int32, found []int32) {
			arena = append(arena, found...)
			l.of[point] = arena[len(arena)-len(found):]
		})
		l.arenas[t] = arena
	})
}

// Refine starts from seeds that have normals, and adds so many levels. A seed that
// collides with an earlier one is left out.
func (r *Refiner) Refine(pool *par.Pool, seeds []Seed, levels int) {
	if r.pool, r.Radius = pool, firstRadius; len(r.scratch) != pool.Threads() {
		r.scratch = make([]scratch, pool.Threads())
	}
	r.thin(seeds)
	if levels > 0 {
		r.link()
	}
	for level := 1; level <= levels; level++ {
		r.prepare()
		for _, colour := range r.colours {
			pool.Run(len(colour), func(i, worker int) { r.breed(colour[i], level < levels, &r.scratch[worker]) })
		}
		r.settle(uint8(level))
		if r.Radius *= Shrink; level < levels {
			r.inherit()
		}
	}
}

func (r *Refiner) eachRun(count int, run func(first, end, worker int)) {
	r.pool.Run(par.Chunks(count, pointsPerTask), func(task, worker int) {
		first, end := par.Span(task, pointsPerTask, count)
		run(first, end, worker)
	})
}

func (r *Refiner) thin(seeds []Seed) {
	const apart = Clearance * firstRadius
	r.places, r.final = bins.Sized(r.places, len(seeds)), bins.Sized(r.final, len(seeds))
	for i := range seeds {
		r.places[i] = seeds[i].Position
	}
	r.bins.Sort(r.places)
	r.eachRun(len(seeds), func(first, end, worker int) {
		s := &r.scratch[worker]
		for i := first; i < end; i++ {
			p := r.bins.Points[i]
			r.final[i], s.found = r.bins.Order[i], r.bins.Within(vec.Box{Low: p, High: p}.Grow(apart), s.found[:0])
			for _, j := range s.found {
				if int(j) < i && r.bins.Points[j].Sub(p).Square() < apart*apart {
					r.final[i] = -1
				}
			}
		}
	})
	r.Points, r.places = r.Points[:0], r.places[:0]
	for _, i := range r.final {
		if i >= 0 {
			r.Points, r.places = append(r.Points, Point{Seed: seeds[i], weight: seedWeight}), append(r.places, seeds[i].Position)
		}
	}
}

// link searches for the first level's neighbours.
func (r *Refiner) link() {
	r.bins.Sort(r.places)
	r.neighbors.fill(r.pool, len(r.Points), par.Chunks(len(r.bins.Keys), binsPerTask), func(task, worker int, add func(int32, []int32)) {
		s := &r.scratch[worker]
		for bin, last := par.Span(task, binsPerTask, len(r.bins.Keys)); bin < last; bin++ {
			r.bins.Around(int32(bin), firstRadius, &s.known)
			for i, end := r.bins.Span(int32(bin)); i < end; i++ {
				s.ids, s.found = s.known.Within(r.bins.Points[i], firstRadius*firstRadius, len(s.known.IDs), s.ids[:0]), s.found[:0]
				for _, j := range s.ids {
					if j != i {
						s.found = append(s.found, r.bins.Order[j])
					}
				}
				add(r.bins.Order[i], s.found)
			}
		}
	})
}

// block is a cube of parents. Its children are the nodes from first to end.
type block struct{ first, end, limit, final int32 }

// prepare sorts the points into blocks, and makes nodes of them.
func (r *Refiner) prepare() {
	// A full level has 2.4 children to a parent.
	const childrenEach, childrenSpare = 6, 8
	count := len(r.Points)
	r.places = bins.Sized(r.places, count)
	for i := range r.Points {
		r.places[i] = r.Points[i].Position.Scale(bins.Side / (blockSide * r.Radius))
	}
	r.bins.Sort(r.places)
	r.blocks = bins.Sized(r.blocks, len(r.bins.Keys))
	for c := range r.colours {
		r.colours[c] = r.colours[c][:0]
	}
	next := int32(count)
	for b, key := range r.bins.Keys {
		first, end := r.bins.Span(int32(b))
		r.blocks[b] = block{first: next, end: next, limit: next + childrenEach*(end-first) + childrenSpare}
		next = r.blocks[b].limit
		colour := &r.colours[key.X&1|key.Y&1<<1|key.Z&1<<2]
		*colour = append(*colour, int32(b))
	}
	r.nodes, r.places, r.final = bins.Sized(r.nodes, int(next)), bins.Sized(r.places, int(next)), bins.Sized(r.final, int(next))
	r.families = bins.Sized(r.families, count)
	r.eachRun(count, func(first, end, _ int) {
		for i := first; i < end; i++ {
			p, gap := &r.Points[i], r.roomy()
			if r.Radius == firstRadius { // later, the last level's β leaves room enough
				for _, j := range r.neighbors.of[i] {
					gap = vec.Min(gap, r.Points[j].Position.Sub(p.Position).Square())
				}
			}
			r.nodes[i], r.places[i], r.families[i].count = node{normal: p.Normal, weight: p.weight, gap: gap}, p.Position, 0
		}
	})
}

// settle makes the next level's points from the nodes.
func (r *Refiner) settle(level uint8) {
	old := len(r.Points)
	count := int32(old)
	for b := range r.blocks {
		block := &r.blocks[b]
		block.final, count = count, count+block.end-block.first
	}
	r.Points = slices.Grow(r.Points, int(count)-old)[:count]
	r.eachRun(old, func(first, end, _ int) {
		for i := first; i < end; i++ {
			r.place(int32(i), int32(i))
		}
	})
	r.pool.Run(len(r.blocks), func(b, _ int) {
		block := &r.blocks[b]
		for i := block.first; i < block.end; i++ {
			final := block.final + i - block.first
			r.place(i, final)
			r.Points[final].Level, r.Points[final].Particle = level, r.Points[r.nodes[i].parents[0]].Particle
		}
	})
}

// place moves a node towards the children that collided with it (eq. 6.16 to
// 6.18), but no further than half of the room that it has to spare.
func (r *Refiner) place(i, final int32) {
	n, p := &r.nodes[i], &r.Points[final]
	p.Normal, p.weight, r.final[i] = n.normal, n.weight, final
	if n.shift != (vec.Vec{}) {
		room := vec.Max(0, vec.Sqrt(n.gap)-Clearance*r.Radius) / 2
		share := vec.Min(1/n.weight, room/n.shift.Length())
		p.Normal = n.normal.Along(n.turn, share).Unit()
		// A plain mean would sink along the chord. On a sphere, a move is across the mean normal.
		across := p.Normal.Add(n.normal).Unit()
		r.places[i] = r.places[i].Along(n.shift.Along(across, -n.shift.Dot(across)), share)
	}
	p.Position = r.places[i]
}

// one turns a test into a number, with no branch to mispredict.
func one(test bool) int {
	if test {
		return 1
	}
	return 0
}
