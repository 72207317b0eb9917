package fluid

import "github.com/slosh-sim/slosh/sim/internal/simd"

// Tension is what holds a material's surfaces together, in N/m.
type Tension struct{ Surface, Interface float32 }

// Tension acts as a stress σ·δ·(I − n⊗n) in the particles along a surface
// (Hu and Adams 2006). The thesis's curvature form (Solenthaler 2009, eq. 4.14)
// has the same limit, but does not conserve momentum, so drops drift.
//
// δ is a particle's area over its volume, in proportion to the gradient of the
// liquid's indicator. The factors follow from asking that stretching a flat
// lattice costs σ per area.
var faceGradient, faceStretch, bulkStretch = latticeFace()

// latticeFace sums over a lattice with a spacing of 1. For the outermost particle
// of a face it gives |Σ V·∇W| and Σ V·x·∂W/∂x along the face; and the latter inside.
func latticeFace() (gradient, stretch, bulk float32) {
	const scale = 1 / (2 * 3.14159265) // V·∇W over w'
	for x := float32(-1); x <= 1; x++ {
		for y := float32(-1); y <= 1; y++ {
			for z := float32(-1); z <= 1; z++ {
				distance := max(sqrt(x*x+y*y+z*z), 1)
				_, slope := simd.Spline(distance / 2)
				pull := -slope * scale / distance
				bulk += pull * x * x
				if y <= 0 {
					gradient, stretch = gradient-pull*y, stretch+pull*x*x
				}
			}
		}
	}
	return gradient, stretch, bulk
}

// sheetOf turns an indicator's gradient into a sheet of the given tension. Small
// gradients come from disorder inside the liquid, and are faded out.
func (s *System) sheetOf(gradient *[3]float32, tension float32) Vec4 {
	const noise, full = 0.1, 0.3 // of a face's gradient
	length := sqrt(dot(gradient, gradient))
	fade := (length*2*s.Radius/faceGradient - noise) / (full - noise)
	if fade <= 0 || tension == 0 {
		return Vec4{}
	}
	return Vec4{gradient[0] / length, gradient[1] / length, gradient[2] / length, min(fade, 1) * length * tension / faceGradient}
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
	s.vectors, s.sheets = fit(s.vectors, s.Count()), fit(s.sheets, s.Count())
	if surface {
		wetting := s.total((*System).findFreeSurface)
		s.each((*System).pullFreeSurface)
		if wetting > 0 {
			s.each((*System).findWettedWalls)
			s.each((*System).pullSheets)
		}
	}
	if between {
		s.addInterfaceTension()
	}
}

// wallCover fades from 1 for the first layer of particles to 0 before the second.
func (s *System) wallCover(contact *Contact) float32 {
	return min(max(2.5-contact.Distance/s.Radius, 0), 1)
}

// findFreeSurface takes the part of the gradient that faces a wall for wetted
// wall, not for free surface, and leaves that part in scalar.
func (s *System) findFreeSurface(c *chunk) {
	copy(of(c, s.vectors), of(c, s.Gradient))
	clear(of(c, s.scalar))
	for k := range c.contacts {
		addScaled(xyz(&s.vectors[c.contacts[k].Particle]), -1, &c.contacts[k].Gradient)
	}
	c.sum = 0
	for k := range c.contacts {
		contact := &c.contacts[k]
		gradient := xyz(&s.vectors[contact.Particle])
		wetted := s.wallCover(contact) * max(dot(gradient, &contact.Normal), 0)
		addScaled(gradient, -wetted, &contact.Normal)
		s.scalar[contact.Particle] += wetted
		c.sum += wetted * contact.Wetting * contact.Wetting
	}
	for i := c.first; i < c.end; i++ {
		s.sheets[i] = s.sheetOf(xyz(&s.vectors[i]), s.tensionOf(i).Surface/faceStretch)
	}
}

func (s *System) tensionOf(i int) Tension {
	if tag := s.Tag[i]; tag.Flags&Solid == 0 {
		return s.Tensions[tag.Material]
	}
	return Tension{}
}

// pullFreeSurface lets a wall hold the edge of a surface that ends on it.
func (s *System) pullFreeSurface(c *chunk) {
	s.pullSheets(c)
	for k := range c.contacts {
		contact := &c.contacts[k]
		force := xyz(&s.vectors[contact.Particle])
		if lift := s.wallCover(contact) * dot(force, &contact.Normal); lift > 0 && contact.Wetting > -1 {
			lift *= min(1, 1+contact.Wetting)
			addScaled(force, -lift, &contact.Normal)
			s.exchange(contact, lift*s.Volume*s.step, &contact.Normal)
		}
	}
}

// findWettedWalls gives wetted wall the tension −σ·cos θ, by Young's law.
func (s *System) findWettedWalls(c *chunk) {
	clear(of(c, s.sheets))
	for k := range c.contacts {
		contact := &c.contacts[k]
		if i, n := contact.Particle, &contact.Normal; s.wallCover(contact) > 0 {
			tension := -contact.Wetting * s.tensionOf(int(i)).Surface
			s.sheets[i] = Vec4{n[0], n[1], n[2], tension * s.scalar[i] / (faceGradient * faceStretch)}
		}
	}
}

func (s *System) pullSheets(c *chunk) {
	s.Kernels.SumTension(c.table, whole(s.vectors), whole(s.sheets), s.SlopeUnit())
	for i := c.first; i < c.end; i++ {
		addScaled(xyz(&s.Velocity[i]), s.Volume*s.step*s.Position[i][3], xyz(&s.vectors[i]))
	}
}

// addInterfaceTension gives each side of an interface half of its material's tension.
func (s *System) addInterfaceTension() {
	clear(s.sheets)
	for material, t := range s.Tensions {
		if s.material = uint8(material); t.Interface > 0 {
			s.each((*System).markMaterial)
			s.each((*System).findInterface)
		}
	}
	s.each((*System).pullSheets)
}

func (s *System) markMaterial(c *chunk) {
	for i := c.first; i < c.end; i++ {
		s.scalar[i] = 0
		if s.Tag[i].Material == s.material {
			s.scalar[i] = 1
		}
	}
}

// findInterface uses differences, so a free surface is no interface (Solenthaler 2009, eq. 4.16).
func (s *System) findInterface(c *chunk) {
	s.Kernels.SumGradient(c.table, whole(s.vectors), whole(s.scalar), s.SlopeUnit())
	for i := c.first; i < c.end; i++ {
		if s.scalar[i] == 1 {
			s.sheets[i] = s.sheetOf(xyz(&s.vectors[i]), s.tensionOf(i).Interface/(2*bulkStretch))
		}
	}
}
