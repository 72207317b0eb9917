package fluid

import (
	"math"

	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// A surface is found from the gradient of the liquid's indicator. A particle's
// sheet is that gradient's direction, which points into the liquid, and its share
// of the surface, which is 1 for the outermost particle of a flat lattice.

// faceGradient is the length of the gradient at such a particle, times the spacing.
var faceGradient = func() (gradient float32) {
	const scale = 1 / (2 * math.Pi) // V·∇W over w', for a spacing of 1
	for squared, neighbors := range []float32{1: 1, 2: 4, 3: 4} {
		if distance := sqrt(float32(squared)); distance > 0 {
			_, slope := simd.Spline(distance / 2)
			gradient -= neighbors * slope * scale / distance
		}
	}
	return gradient
}()

// markSheets turns the gradients in vectors into sheets, with normals that are
// still as long as their shares. Small gradients come from disorder inside the
// liquid, and are faded out.
func (s *System) markSheets(c *chunk) {
	const noise, full = 0.1, 0.3
	scale := 2 * s.Radius / faceGradient
	for i := c.first; i < c.end; i++ {
		g := xyz(&s.vectors[i])
		s.sheets[i] = Vec4{}
		if square := scale * scale * dot(g, g); square > noise*noise {
			share := sqrt(square)
			fade := min((share-noise)/(full-noise), 1)
			s.sheets[i] = Vec4{fade * scale * g[0], fade * scale * g[1], fade * scale * g[2], fade * share}
		}
	}
}

// findFreeSurface takes the part of the gradient that faces a wall for wetted wall.
func (s *System) findFreeSurface(c *chunk) {
	copy(of(c, s.vectors), of(c, s.Gradient))
	for k := range c.contacts {
		addScaled(xyz(&s.vectors[c.contacts[k].Particle]), -1, &c.contacts[k].Gradient)
	}
	for k := range c.contacts {
		contact := &c.contacts[k]
		gradient := xyz(&s.vectors[contact.Particle])
		addScaled(gradient, -s.wallCover(contact)*max(dot(gradient, &contact.Normal), 0), &contact.Normal)
	}
	s.markSheets(c)
}

func (s *System) markMaterial(c *chunk) {
	for i := c.first; i < c.end; i++ {
		s.scalar[i] = 0
		if s.Tag[i].Material == s.tension.material {
			s.scalar[i] = 1
		}
	}
}

// findInterface uses differences, so a free surface is no interface (Solenthaler 2009, eq. 4.16).
func (s *System) findInterface(c *chunk) {
	s.Kernels.SumGradient(c.table, whole(s.vectors), whole(s.scalar), s.SlopeUnit())
	s.markSheets(c)
}

// findCurvature leaves in smoothed the two sums of Kernels.Curvature. A raw normal
// leans towards wherever particles happen to crowd, and a drop would feed on that
// noise until it burst. So normals are smoothed twice, and the sums once.
func (s *System) findCurvature() {
	s.each((*System).smoothSheets)
	s.each((*System).finishNormals)
	s.each((*System).sumCurvature)
	s.each((*System).smoothCurvature)
}

func (s *System) smooth(c *chunk, out, field []Vec4) {
	s.Kernels.Smooth(c.table, whole(out), whole(s.Position), whole(field), 1/s.Support)
}

func (s *System) smoothSheets(c *chunk)    { s.smooth(c, s.tension.smoothed, s.sheets) }
func (s *System) smoothCurvature(c *chunk) { s.smooth(c, s.tension.smoothed, s.vectors) }

func (s *System) finishNormals(c *chunk) {
	s.smooth(c, s.sheets, s.tension.smoothed)
	for i := c.first; i < c.end; i++ {
		if n := xyz(&s.sheets[i]); s.sheets[i][3] > 0 {
			addScaled(n, 1/(sqrt(dot(n, n))+1e-12)-1, n)
		}
	}
	if s.tension.free {
		s.meetWalls(c)
	}
}

// meetWalls turns the normals along a contact line to the contact angle (Brackbill et al. 1992).
func (s *System) meetWalls(c *chunk) {
	for k := range c.contacts {
		contact := &c.contacts[k]
		normal, cover := xyz(&s.sheets[contact.Particle]), s.wallCover(contact)
		across := dot(normal, &contact.Normal)
		if along := 1 - across*across; s.sheets[contact.Particle][3] > 0 && cover > 0 && along > 1e-4 {
			wanted := across - cover*(contact.Wetting+across)
			scale := sqrt(max(1-wanted*wanted, 0) / along)
			addScaled(normal, scale-1, normal)
			addScaled(normal, wanted-scale*across, &contact.Normal)
		}
	}
}

func (s *System) sumCurvature(c *chunk) {
	s.Kernels.Curvature(c.table, whole(s.vectors), whole(s.Position), whole(s.sheets))
	for i := c.first; i < c.end; i++ {
		s.vectors[i][0] *= s.sheets[i][3]
		s.vectors[i][1] *= s.sheets[i][3]
	}
}
