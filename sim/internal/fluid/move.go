package fluid

// Move advances the positions, and keeps the old ones in Previous.
func (s *System) Move() {
	s.each((*System).moveChunk)
	if s.Count() > 0 {
		s.Position, s.sparePosition = s.sparePosition, s.Position
		s.Previous = s.sparePosition
	}
}

func (s *System) moveChunk(c *chunk) {
	s.Kernels.AddScaled(of(c, s.sparePosition), of(c, s.Position), of(c, s.Velocity), uniform(s.step), Vec4{})
}

// MaxSpeed is the greatest speed, or NaN if a velocity is not finite.
func (s *System) MaxSpeed() float32 {
	s.divide()
	s.each((*System).measureSpeed)
	var square float32
	for k := range s.chunks {
		square = max(square, s.chunks[k].sum)
	}
	return sqrt(square)
}

func (s *System) measureSpeed(c *chunk) {
	// The padding of the last block falls like any particle, so it is left out.
	blocks := c.end - (c.end-c.first)%8
	c.sum = s.Kernels.MaxSquare(s.Velocity[c.first:blocks])
	for i := blocks; i < c.end; i++ {
		square := dot(xyz(&s.Velocity[i]), xyz(&s.Velocity[i]))
		c.sum = max(c.sum, square+square*0)
	}
}
