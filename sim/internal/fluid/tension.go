package fluid

// Tension is what holds a material's surfaces together, in N/m.
type Tension struct{ Surface, Interface float32 }

// tensionPass is the work on one surface: the free one, or one material's
// interface. Tension is a force σ·κ along the normal, on each particle's share
// of it (Morris 2000; Solenthaler 2009, eq. 4.14).
type tensionPass struct {
	free     bool
	material uint8
	smoothed []Vec4
	total    pull
}

// pull is what some particles were given, and who can take the reaction.
type pull struct {
	impulse      [3]float32
	shares, line float32 // of the whole surface, and of the part on walls
}

// tensions tells which kinds some material has.
func (s *System) tensions() (surface, between bool) {
	for _, t := range s.Tensions {
		surface, between = surface || t.Surface > 0, between || t.Interface > 0
	}
	return surface, between
}

func (s *System) addTension() {
	surface, between := s.tensions()
	if !surface && !between {
		return
	}
	t, count := &s.tension, s.Count()
	s.vectors, s.sheets, t.smoothed = fit(s.vectors, count), fit(s.sheets, count), fit(t.smoothed, count)
	if t.free = true; surface {
		s.each((*System).findFreeSurface)
		s.pullSurface()
		s.each((*System).findCohesion)
		s.each((*System).cohere)
	}
	t.free = false
	for material, tension := range s.Tensions {
		if t.material = uint8(material); tension.Interface > 0 {
			s.each((*System).markMaterial)
			s.each((*System).findInterface)
			s.pullSurface()
		}
	}
}

func (s *System) pullSurface() {
	s.findCurvature()
	s.each((*System).pullSheets)
	total := pull{}
	for k := range s.chunks {
		part := &s.chunks[k].pull
		addScaled(&total.impulse, 1, &part.impulse)
		total.shares, total.line = total.shares+part.shares, total.line+part.line
	}
	if s.tension.total = total; total.shares > 0 {
		s.each((*System).balance)
	}
}

// tensionOf gives each side of an interface half of its material's tension.
func (s *System) tensionOf(i int) float32 {
	switch tag := s.Tag[i]; {
	case tag.Flags&Solid != 0:
		return 0
	case s.tension.free:
		return s.Tensions[tag.Material].Surface
	case tag.Material == s.tension.material:
		return s.Tensions[tag.Material].Interface / 2
	}
	return 0
}

func (s *System) pullSheets(c *chunk) {
	c.pull = pull{}
	for i := c.first; i < c.end; i++ {
		sheet, sums := &s.sheets[i], &s.tension.smoothed[i]
		if sheet[3] == 0 || !(sums[1] > 0) || s.tensionOf(i) == 0 {
			sheet[3] = 0
			continue
		}
		// No curvature can be resolved that is sharper than a particle's own.
		curvature := min(max(-2*sums[0]/sums[1], -1/s.Radius), 1/s.Radius)
		impulse := s.tensionOf(i) * curvature * sheet[3] * s.Volume / (2 * s.Radius) * s.step
		addScaled(xyz(&s.Velocity[i]), impulse*s.Position[i][3], xyz(sheet))
		addScaled(&c.pull.impulse, impulse, xyz(sheet))
		c.pull.shares += sheet[3]
	}
	for k := range c.contacts {
		c.pull.line += s.lineShare(&c.contacts[k])
	}
}

func (s *System) lineShare(contact *Contact) float32 {
	return s.sheets[contact.Particle][3] * s.wallCover(contact)
}

// balance conserves momentum. The forces on a surface add up to the pull of the
// walls that it ends on. With no walls they should add up to nothing, and what
// is left over is taken back.
func (s *System) balance(c *chunk) {
	total := &s.tension.total
	if total.line > 0 {
		for k := range c.contacts {
			addScaled(&c.contacts[k].Impulse, -s.lineShare(&c.contacts[k])/total.line, &total.impulse)
		}
		return
	}
	for i := c.first; i < c.end; i++ {
		addScaled(xyz(&s.Velocity[i]), -s.sheets[i][3]/total.shares*s.Position[i][3], &total.impulse)
	}
}

// findCohesion is a negative pressure on particles that stand out of the surface.
// It stands in for tension at lengths too short for the smoothed curvature to
// see, where the surface would otherwise wrinkle and shed particles.
func (s *System) findCohesion(c *chunk) {
	const below, strength = 0.95, 25 // a density, and a multiple of σ/spacing
	for i := c.first; i < c.end; i++ {
		s.scalar[i] = -strength * max(below-s.Density.Values[i], 0) * s.tensionOf(i) / (2 * s.Radius)
	}
}

func (s *System) cohere(c *chunk) {
	s.accelerateBy(c, s.Velocity, s.scalar, s.step)
	s.pressWalls(c, s.scalar)
}
