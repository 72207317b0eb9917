package fluid

// Solids is whatever holds frozen particles together. It tells the pressure solve
// how they answer to force.
type Solids interface {
	// Survey sees a chunk once its neighbours, contacts and densities are known.
	// It may lower the densities of solid particles, and take out of push, which
	// covers all particles, what the Smoothing scale added between two of them.
	Survey(chunk int, push []Vec4, smoothing float32)
	// Constrain replaces velocities, which particles would reach if each moved by
	// itself, with those that they reach together.
	Constrain(velocities []Vec4)
}

func (s *System) surveySolids(c *chunk) {
	if s.Solids != nil {
		s.Solids.Survey(c.first/ChunkSize, whole(s.push), s.pairScales().Smoothing)
	}
}

// predictVelocities finds the velocities at the trial pressures.
func (s *System) predictVelocities() {
	if s.each((*System).accelerate); s.Solids == nil {
		return
	}
	if s.Solids.Constrain(s.pressure.predicted); s.Solver == PCISPH {
		s.each((*System).predictPositions)
	}
}

func (s *System) predictPositions(c *chunk) {
	s.Kernels.AddScaled(of(c, s.sparePosition), of(c, s.Position), of(c, s.pressure.predicted), uniform(s.step), Vec4{})
}
