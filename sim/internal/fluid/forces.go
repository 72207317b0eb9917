package fluid

// Hold fixes a particle's velocity, for one step, against all forces but pressure.
type Hold struct {
	Particle int32
	Velocity [3]float32
}

// AddForces applies gravity, viscosity and the walls' drag to the velocities.
func (s *System) AddForces() {
	if s.Count() == 0 {
		return
	}
	if s.individual.on {
		s.vectors = fit(s.vectors, s.Count())
		s.each((*System).schedule)
	}
	s.each((*System).addExplicitForces)
	for axis := range s.viscous.last {
		s.Wake(&s.viscous.last[axis], s.viscous.implicit)
	}
	s.addTension()
	s.confineVorticity()
	s.separate()
	if s.viscous.implicit {
		s.solveViscosity()
	} else {
		s.follow(s.Velocity, false)
		s.each((*System).dragWalls)
	}
	for _, hold := range s.Holds {
		*xyz(&s.Velocity[hold.Particle]) = hold.Velocity
	}
}

func (s *System) addExplicitForces(c *chunk) {
	if s.pressure.owing {
		s.recordPressure(c)
	}
	fall := Vec4{s.step * s.Gravity[0], s.step * s.Gravity[1], s.step * s.Gravity[2]}
	s.Kernels.AddScaled(of(c, s.Velocity), of(c, s.Velocity), of(c, s.push), uniform(s.step), fall)
	if s.Fluidity > 0 {
		s.whereBusy(c, (*System).cancelFalseShear)
	}
	if s.extremes.position[0][3] == 0 {
		for i := c.first; i < c.end; i++ {
			if s.Position[i][3] == 0 {
				addScaled(xyz(&s.Velocity[i]), -1, xyz(&fall))
			}
		}
	}
	s.findDrag(c)
	if s.Adhesion > 0 {
		s.adhere(c)
	}
}

// adhere lets a share of the negative pressure, which is otherwise cut off, act
// between particles and walls. It is scaled by weight instead of by Tait's
// stiffness, so that it means the same under every solver.
func (s *System) adhere(c *chunk) {
	const loneDeficit = 0.5 // 1 − n of a lone particle on a wall
	for k := range c.contacts {
		contact := &c.contacts[k]
		if deficit, inverseMass := 1-s.Density.Values[contact.Particle], s.Position[contact.Particle][3]; deficit > 0 && inverseMass > 0 {
			s.exchange(contact, -s.Adhesion*deficit/loneDeficit*2*s.Radius*s.step/inverseMass, &contact.Gradient)
		}
	}
}

// findDrag treats the gap between a wall and the first layer, one radius wide,
// as a film in simple shear. The drag fades out before the second layer.
func (s *System) findDrag(c *chunk) {
	area, inverseRadius := s.Volume/(2*s.Radius), 1/s.Radius
	for k := range c.contacts {
		contact := &c.contacts[k]
		cover := s.wallCover(contact)
		if cover == 0 || c.rests(int(contact.Particle)) {
			continue
		}
		viscosity := contact.Viscosity
		if viscosity < 0 {
			viscosity = s.Velocity[contact.Particle][3]
		}
		if viscosity == 0 {
			continue
		}
		contact.Drag = cover * viscosity * area * inverseRadius * s.step * s.thinning(contact, viscosity)
		if !s.viscous.implicit {
			// Backward Euler for this particle alone, so that it never overshoots.
			contact.Drag /= 1 + contact.Drag*s.Position[contact.Particle][3]
		}
	}
}

// thinning is how much harder than that film a turbulent boundary layer drags,
// by the one-seventh power law u⁺ = 8.3·y⁺^(1/7) (Werner and Wengle 1991).
func (s *System) thinning(contact *Contact, viscosity float32) float32 {
	const transition = 139.5 // 8.3^(7/3), where the two laws meet
	slip, inverseMass := contact.slip(&s.Velocity[contact.Particle]), s.Position[contact.Particle][3]
	reynolds := sqrt(dot(&slip, &slip)) * s.Radius / (viscosity * inverseMass * s.Volume)
	if inverseMass == 0 || !(reynolds > transition) {
		return 1
	}
	root := sqrt(min(reynolds/transition, 1e8))
	return root * sqrt(root)
}

func (s *System) dragWalls(c *chunk) {
	for k := range c.contacts {
		if contact := &c.contacts[k]; contact.Drag > 0 {
			slip := contact.slip(&s.Velocity[contact.Particle])
			s.exchange(contact, contact.Drag, &slip)
		}
	}
}
