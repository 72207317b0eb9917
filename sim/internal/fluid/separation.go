package fluid

// separate lets a mixture of liquids part. A lone particle of oil in water is
// caged by its neighbours, with a force that its buoyancy cannot break, so the two
// would stay an emulsion. Between unlike neighbours, the difference in weight is
// therefore raised towards that of a contrast that does break out. These forces
// cancel in pairs, so they do nothing to a resolved blob as a whole.
func (s *System) separate() {
	if s.separation() > 0 {
		s.masses = fit(s.masses, s.Count())
		s.each((*System).listMasses)
		s.each((*System).separateChunk)
	}
}

// separation is the extra weight, as a multiple of the real difference.
func (s *System) separation() float32 {
	const freeingContrast, most = 0.7, 10
	contrast := 1 - s.extremes.position[0][3]/s.extremes.maxInverseMass()
	if s.Fluidity == 0 || s.Solids != nil || !(contrast > 0) {
		return 0
	}
	return min(freeingContrast/contrast-1, most)
}

func (s *System) separateChunk(c *chunk) {
	w := &s.workers[c.worker]
	s.Kernels.SumKernel(c.table, whole(s.Position), whole(s.scalar), 1/s.Support, s.KernelScale())
	fullness := w.before[:copy(w.before[:], s.scalar[c.first:c.end])]
	s.Kernels.SumWeighted(c.table, whole(s.Position), whole(s.masses), whole(s.scalar), 1/s.Support, s.KernelScale())
	scale := s.separation() * s.step
	for k, n := range fullness {
		i := c.first + k
		addScaled(xyz(&s.Velocity[i]), scale*(n-s.scalar[i]*s.Position[i][3]), &s.Gravity)
	}
}
