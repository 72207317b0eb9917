package fluid

// Contact is all that the liquid knows of one wall near one particle.
type Contact struct {
	Particle int32
	Body     int32      // the Boundary's own business; rigid bodies use their index, others a negative number
	Share    float32    // B, the wall's part of the particle's number density
	Gradient [3]float32 // ∇B, which points into the wall
	Normal   [3]float32 // unit, out of the wall
	Velocity [3]float32 // the wall's at the particle, at the start of the step
	Distance float32    // m, from the wall's surface to the particle's centre

	Viscosity float32 // Pa s; negative for the liquid's own
	Friction  float32 // Coulomb coefficient
	Wetting   float32 // cosine of the contact angle

	// The liquid fills in the rest, which a Boundary leaves at zero.

	// Impulse is what the liquid has given the wall so far in this step, at the
	// particle's position. The wall's owner applies it after the pressure solve.
	Impulse [3]float32
	// Drag, in kg, is the viscous impulse on the wall per m/s of slip.
	Drag float32
	// Carried is the change in Velocity that the drag itself causes: see Dragged.
	Carried [3]float32
}

// Boundary is a source of walls.
type Boundary interface {
	// Touch appends the contacts of the particles from first to end-1. Calls for
	// different chunks run at the same time.
	Touch(first, end, worker int, contacts []Contact) []Contact
}

// Contacts is a chunk's contacts, from FindNeighbors to the next Sort.
func (s *System) Contacts(chunk int) []Contact { return s.chunks[chunk].contacts }

func (s *System) touchWalls(c *chunk) {
	w := &s.workers[c.worker]
	w.contacts = s.contacts.extend(w.contacts, max(w.mostContacts, ChunkSize), s.place(c))
	c.contacts = w.contacts
	for _, boundary := range s.Boundaries {
		c.contacts = boundary.Touch(c.first, c.end, c.worker, c.contacts)
	}
	// More than there was room for have moved off the page, just this once.
	used := len(c.contacts)
	w.contacts, w.mostContacts = c.contacts[used:], max(w.mostContacts, used+used/4)
	s.whereBusy(c, (*System).clearWallRates)
	for k := range c.contacts {
		contact := &c.contacts[k]
		i := contact.Particle
		if c.rests(int(i)) {
			continue
		}
		s.Density.Values[i] += contact.Share
		addScaled(xyz(&s.Gradient[i]), 1, &contact.Gradient)
		s.wallRate[i] -= dot(&contact.Gradient, &contact.Velocity)
		s.push[i][3] += dot(&contact.Gradient, xyz(&s.Velocity[i]))
	}
}

func (s *System) clearWallRates(c *chunk) { clear(of(c, s.wallRate)) }

// pressWalls gives the walls the reaction to a solve's pressures.
func (s *System) pressWalls(c *chunk, pressure []float32) {
	for k := range c.contacts {
		contact := &c.contacts[k]
		addScaled(&contact.Impulse, s.Volume*s.step*pressure[contact.Particle], &contact.Gradient)
	}
}

// rubWalls applies Coulomb friction, which may stop a particle's sliding but not
// reverse it (Koschier and Bender 2017, eqs. 15 and 16).
func (s *System) rubWalls(c *chunk) {
	for k := range c.contacts {
		contact := &c.contacts[k]
		if contact.Friction == 0 {
			continue
		}
		i := contact.Particle
		slip, inverseMass := contact.slip(&s.Velocity[i]), s.Position[i][3]
		addScaled(&slip, -dot(&slip, &contact.Normal), &contact.Normal)
		speed := sqrt(dot(&slip, &slip))
		if speed == 0 || inverseMass == 0 {
			continue
		}
		pressing := s.Volume * s.step * s.Pressure.Values[i] * sqrt(dot(&contact.Gradient, &contact.Gradient))
		s.exchange(contact, min(contact.Friction*pressing/speed, 1/inverseMass), &slip)
	}
}

// slip is a velocity relative to the wall.
func (contact *Contact) slip(v *Vec4) [3]float32 {
	u, carried := &contact.Velocity, &contact.Carried
	return [3]float32{v[0] - u[0] - carried[0], v[1] - u[1] - carried[1], v[2] - u[2] - carried[2]}
}

// exchange moves the momentum mass·velocity from the particle to the wall.
func (s *System) exchange(contact *Contact, mass float32, velocity *[3]float32) {
	addScaled(&contact.Impulse, mass, velocity)
	addScaled(xyz(&s.Velocity[contact.Particle]), -mass*s.Position[contact.Particle][3], velocity)
}

// Stress is the pressure that a gauge at particle i feels. Beside a wall the
// particle's own pressure is higher, because it acts on fewer neighbours.
func (s *System) Stress(i int) float32 {
	liquid := float32(1)
	if s.sorted {
		for k, contacts := 0, s.chunks[i/ChunkSize].contacts; k < len(contacts); k++ {
			if int(contacts[k].Particle) == i {
				liquid -= contacts[k].Share
			}
		}
	}
	return max(liquid, 0) * s.Pressure.Values[i]
}

// wallCover fades from 1 for the first layer of particles to 0 before the second.
func (s *System) wallCover(contact *Contact) float32 {
	return min(max(2.5-contact.Distance/s.Radius, 0), 1)
}

// DragLength is a particle's laminar drag on a wall at a distance, over viscosity and slip, in m.
func (s *System) DragLength(distance float64) float64 {
	return float64(s.wallCover(&Contact{Distance: float32(distance)}) * s.Volume / (2 * s.Radius * s.Radius))
}
