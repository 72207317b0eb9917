package fluid

func (s *System) summingMasses() bool { return s.MassSum && !s.extremes.alike() }

// sumMasses finds what it takes to replace the number density with the standard sum Σ m·W over the
// particle's own mass. Light particles beside heavy ones then seem compressed and
// back away, which opens the gap of Solenthaler 2009, section 4.2.1.
func (s *System) sumMasses(c *chunk, difference []float32) {
	sums := s.wallRate // not yet in use
	s.Kernels.SumWeighted(c.table, whole(s.Position), whole(s.masses), whole(sums), 1/s.Support, s.KernelScale())
	for i := c.first; i < c.end; i++ {
		difference[i-c.first] = sums[i]/s.masses[i] - s.Density.Values[i]
	}
}

func (s *System) listMasses(c *chunk) {
	for i := c.first; i < c.end; i++ {
		s.masses[i] = 1 / max(s.Position[i][3], s.extremes.maxInverseMass()*1e-6)
	}
}

// useMassSum takes the difference between the two sums, once walls are in the
// density. The solvers still steer by the number density, which changes more
// slowly than this one, so they are told a smaller error of the same sign.
func (s *System) useMassSum(c *chunk, difference []float32) {
	const steepness = 6 // |∇W|/W times the spacing, in the kernel's tail
	for k, extra := range difference {
		n := &s.Density.Values[c.first+k]
		*n = 1 + (*n+extra-1)/(1+steepness*max(extra, 0))
	}
}
