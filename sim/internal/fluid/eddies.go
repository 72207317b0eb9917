package fluid

// confineVorticity turns each eddy's rim towards its core (Fedkiw et al. 2001).
// The force grows with the square of the vorticity, as the losses that it is to
// make good do, so it needs no scale and leaves calm liquid calm.
func (s *System) confineVorticity() {
	if s.Vorticity == 0 {
		return
	}
	s.vectors, s.sheets = fit(s.vectors, s.Count()), fit(s.sheets, s.Count())
	s.each((*System).findVorticity)
	s.each((*System).feedEddies)
}

func (s *System) findVorticity(c *chunk) {
	s.Kernels.SumCurl(c.table, whole(s.sheets), whole(s.Velocity), s.SlopeUnit())
	for i := c.first; i < c.end; i++ {
		s.scalar[i] = s.sheets[i][3]
	}
}

func (s *System) feedEddies(c *chunk) {
	s.Kernels.SumGradient(c.table, whole(s.vectors), whole(s.scalar), s.SlopeUnit())
	// At a setting of 1, this about makes good what a small eddy loses.
	const strength = 0.3
	spacing := 2 * s.Radius
	for i := c.first; i < c.end; i++ {
		// At the surface the sums are cut off, and point inwards whatever the flow.
		if s.Density.Values[i] < 0.95 || s.Position[i][3] == 0 || s.Tag[i].Flags&Solid != 0 {
			continue
		}
		n, curl := xyz(&s.vectors[i]), &s.sheets[i]
		// The second term keeps even rotation, whose gradient is only noise, from being fed.
		length := sqrt(dot(n, n)) + 0.1*curl[3]/spacing
		if length == 0 {
			continue
		}
		force := [3]float32{n[1]*curl[2] - n[2]*curl[1], n[2]*curl[0] - n[0]*curl[2], n[0]*curl[1] - n[1]*curl[0]}
		addScaled(xyz(&s.Velocity[i]), strength*s.Vorticity*spacing*curl[3]/length*s.step, &force)
	}
}
