package fluid

import (
	"github.com/slosh-sim/slosh/sim/internal/grid"
	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// worker is one thread's scratch space.
type worker struct {
	search        simd.Scratch
	cursor        grid.Cursor
	counts        [simd.Lanes]int32
	before, extra [ChunkSize]float32 // a chunk's last densities, and what the mass sum adds
	run           chunk              // see where
	// What is left of the pages that it has been lent.
	rows         []simd.Row
	links        []simd.Link
	contacts     []Contact
	mostContacts int // in any chunk so far
	_            [64]byte
}

// FindNeighbors lists each particle's neighbours and contacts, and sums its density.
// It returns the mean compression.
func (s *System) FindNeighbors() float32 {
	count := s.Count()
	s.Gradient, s.push, s.wallRate = fit(s.Gradient, count), fit(s.push, count), fit(s.wallRate, count)
	s.viscous.implicit = s.needsImplicitViscosity()
	s.scalar, s.pressure.density = fit(s.scalar, count), fit(s.pressure.density, count)
	if s.Solver == WCSPH {
		s.ownSteps = fit(s.ownSteps, count)
	}
	if s.summingMasses() {
		s.masses = fit(s.masses, count)
		s.each((*System).listMasses)
	}
	s.recallPages()
	s.beginFluidity()
	s.beginEasing()
	s.beginIndividual()
	compression := s.mean((*System).surveyChunk)
	s.endEasing()
	s.gatherOwnSteps()
	return compression
}

func (s *System) recallPages() {
	s.rows.recall()
	s.links.recall()
	s.contacts.recall()
	for k := range s.workers {
		w := &s.workers[k]
		w.rows, w.links, w.contacts = nil, nil, nil
	}
}

// surveyChunk does all the work on one chunk while its rows are in the nearest cache.
func (s *System) surveyChunk(c *chunk) {
	s.findIdle(c)
	s.listNeighbors(c)
	w, density := &s.workers[c.worker], s.Density.Values[c.first:c.end]
	if s.grown {
		copy(w.before[:], density)
	}
	s.whereBusy(c, (*System).visitPairs)
	if s.summingMasses() {
		s.sumMasses(c, w.extra[:len(density)])
	}
	if s.Fluidity > 0 {
		s.whereBusy(c, (*System).findFalseShear)
	}
	s.touchWalls(c)
	if s.summingMasses() {
		s.useMassSum(c, w.extra[:len(density)])
	}
	s.ease(c, w.before[:])
	if s.Solver == WCSPH {
		s.whereBusy(c, (*System).findOwnSteps)
		s.findShortest(c)
	}
	s.surveySolids(c)
	c.sum = s.Kernels.SumAbove(of(c, s.Density.Values), 1)
	s.spreadCorrection(c)
}

func (s *System) visitPairs(c *chunk) {
	pair := s.Kernels.Pair
	if s.extremes.alike() {
		pair = s.Kernels.PairAlike
	}
	pair(c.table, whole(s.Position), whole(s.Velocity), whole(s.Gradient), whole(s.push), whole(s.Density.Values), s.pairScales())
}

func (s *System) pairScales() simd.PairScales {
	// More than half of the way to the neighbours' mean in one step would overshoot.
	smoothing := min(s.SmoothingRate, 0.5/s.step)
	scales := simd.PairScales{
		InverseSupport: 1 / s.Support, Density: s.KernelScale(), Unit: s.SlopeUnit(),
		Smoothing: 2 * smoothing * s.KernelScale(),
	}
	if !s.viscous.implicit {
		scales.Viscous = s.viscousScale() / 2
	}
	return scales
}

func (s *System) listNeighbors(c *chunk) {
	w := &s.workers[c.worker]
	x, y, z := s.coordinates[0], s.coordinates[1], s.coordinates[2]
	w.cursor.Start(s.grid, s.coordinates[s.grid.Axis()])
	// A lattice has neighbours at exactly one support, where the kernel is zero.
	reach := 0.9999 * s.Support
	rows, depths := w.rows, c.depths[:0]
	for block := c.first; block < c.end; block += simd.Lanes {
		if c.rests(block) {
			depths = append(depths, 0)
			continue
		}
		w.counts = [simd.Lanes]int32{}
		for first, limit := block, min(block+simd.Lanes, c.end); first < limit; {
			end, spans, candidates := w.cursor.Around(first, limit)
			w.search.Reserve(candidates)
			scan := simd.Scan{First: block, From: first - block, To: end - block, SupportSquared: reach * reach}
			s.Kernels.Search(scan, x, y, z, spans, w.search, &w.counts)
			first = end
		}
		n := &w.counts
		depth, used := max(n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7]), len(rows)
		depth += depth & (s.Kernels.RowStep - 1)
		rows = s.rows.extend(rows, int(depth)+simd.Lanes, s.place(c))[:used+int(depth)]
		s.Kernels.Interleave(rows[used:], w.search, n, block)
		depths = append(depths, depth)
	}
	c.table, w.rows = simd.Table{Rows: rows, Depths: depths, First: c.first}, rows[len(rows):]
}
