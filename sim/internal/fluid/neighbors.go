package fluid

import "github.com/slosh-sim/slosh/sim/internal/simd"

// worker is one thread's scratch space.
type worker struct {
	search        simd.Scratch
	spans         [10]simd.Span
	counts        [simd.Lanes]int32
	before, extra [ChunkSize]float32 // a chunk's last densities, and what the mass sum adds
	_             [64]byte
}

// FindNeighbors lists each particle's neighbours and contacts, and sums its density.
// It returns the mean compression.
func (s *System) FindNeighbors() float32 {
	count := s.Count()
	s.Gradient, s.push, s.wallRate = fit(s.Gradient, count), fit(s.push, count), fit(s.wallRate, count)
	s.viscous.implicit = s.needsImplicitViscosity()
	s.scalar, s.pressure.density = fit(s.scalar, count), fit(s.pressure.density, count)
	if s.summingMasses() {
		s.masses = fit(s.masses, count)
		s.each((*System).listMasses)
	}
	s.beginFluidity()
	s.beginEasing()
	s.beginIndividual()
	compression := s.mean((*System).surveyChunk)
	s.endEasing()
	s.gatherOwnSteps()
	return compression
}

// surveyChunk does all the work on one chunk while its rows are in the nearest cache.
func (s *System) surveyChunk(c *chunk) {
	s.listNeighbors(c)
	w, density := &s.workers[c.worker], s.Density.Values[c.first:c.end]
	if s.grown || s.individual.on {
		copy(w.before[:], density)
	}
	pair := s.Kernels.Pair
	if s.extremes.alike() {
		pair = s.Kernels.PairAlike
	}
	pair(c.table, whole(s.Position), whole(s.Velocity), whole(s.Gradient), whole(s.push), whole(s.Density.Values), s.pairScales())
	if s.summingMasses() {
		s.sumMasses(c, w.extra[:len(density)])
	}
	if s.Fluidity > 0 {
		s.findFalseShear(c)
	}
	s.touchWalls(c)
	if s.summingMasses() {
		s.useMassSum(c, w.extra[:len(density)])
	}
	s.ease(c, w.before[:])
	if s.individual.on {
		s.extrapolate(c, w.before[:])
	}
	if s.Solver == WCSPH {
		s.findOwnSteps(c)
	}
	s.surveySolids(c)
	c.sum = s.Kernels.SumAbove(of(c, s.Density.Values), 1)
	s.spreadCorrection(c)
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
	x, y, z, along := s.coordinates[0], s.coordinates[1], s.coordinates[2], s.coordinates[s.grid.Axis()]
	// A lattice has neighbours at exactly one support, where the kernel is zero.
	reach := 0.9999 * s.Support
	rows, depths := c.table.Rows[:0], c.depths[:0]
	for block := c.first; block < c.end; block += simd.Lanes {
		if s.idle(block) {
			depths = append(depths, 0)
			continue
		}
		w.counts = [simd.Lanes]int32{}
		for first, limit := block, min(block+simd.Lanes, c.end); first < limit; {
			end, spans, candidates := s.grid.Around(first, limit, along, &w.spans)
			w.search.Reserve(candidates)
			scan := simd.Scan{First: block, From: first - block, To: end - block, SupportSquared: reach * reach}
			s.Kernels.Search(scan, x, y, z, spans, w.search, &w.counts)
			first = end
		}
		n := &w.counts
		depth, used := max(n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7]), len(rows)
		depth += depth & (s.Kernels.RowStep - 1)
		rows = s.reserveRows(rows, int(depth))[:used+int(depth)]
		s.Kernels.Interleave(rows[used:], w.search, n, block)
		depths = append(depths, depth)
	}
	c.table = simd.Table{Rows: rows, Depths: depths, First: c.first}
}

// reserveRows starts with what a chunk of disordered liquid needs, so that a
// steady step allocates nothing.
func (s *System) reserveRows(rows []simd.Row, more int) []simd.Row {
	needed := len(rows) + more + simd.Lanes
	if needed <= cap(rows) {
		return rows
	}
	const spread = 1.15 // a block is as deep as its fullest lane
	neighbors := 32.0 / 3 / s.KernelScale()
	usual := int(spread * neighbors * ChunkSize / simd.Lanes)
	return append(make([]simd.Row, 0, max(usual, needed+needed/8)), rows...)
}
