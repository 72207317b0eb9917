package fluid

import "github.com/slosh-sim/slosh/sim/internal/simd"

const (
	// explicitLimit is the largest ν·Δt/h² at which explicit viscosity does not overshoot.
	explicitLimit = 0.01
	// viscousTolerance bounds the error left in the velocities, as a fraction of
	// what viscosity, or a tenth of gravity, changes them by in a step.
	viscousTolerance     = 0.01
	maxViscousIterations = 400
)

// viscousSolver takes a backward Euler step of viscosity by conjugate gradients
// (Weiler et al. 2018). It is preconditioned by the masses alone, so that every
// iterate conserves momentum.
type viscousSolver struct {
	implicit bool
	last     [3]Channel // the last step's viscous acceleration, as a first guess

	mass, inverseMass   []float32
	guessed, correction []Vec4 // the velocities at the first guess, and what is to be added
	residual, direction []Vec4
	product             []Vec4
	alpha, beta         float32
}

func (s *System) needsImplicitViscosity() bool {
	kinematic := s.extremes.maxViscosity() * s.extremes.maxInverseMass() * s.Volume
	return s.Count() > 0 && kinematic*s.step > explicitLimit*s.Support*s.Support
}

// viscousScale turns μ·w'/q·(v·e)e into a force. The 10 is 2·(dimensions + 2).
func (s *System) viscousScale() float32 {
	return 10 * s.Volume / s.Support / s.Support * s.KernelScale()
}

func (s *System) solveViscosity() {
	v, count := &s.viscous, s.Count()
	v.mass, v.inverseMass = fit(v.mass, count), fit(v.inverseMass, count)
	v.guessed, v.correction = fit(v.guessed, count), fit(v.correction, count)
	v.residual, v.direction, v.product = fit(v.residual, count), fit(v.direction, count), fit(v.product, count)

	expected := s.total((*System).guessViscous)
	for _, hold := range s.Holds {
		*xyz(&v.guessed[hold.Particle]), v.inverseMass[hold.Particle] = hold.Velocity, 0
	}
	s.follow(v.guessed, false)
	norm := s.total((*System).findViscousResidual)
	const roundoff = 1e-9
	goal := max(viscousTolerance*viscousTolerance*expected, roundoff*norm)
	for iteration := 0; norm > goal && iteration < maxViscousIterations; iteration++ {
		s.follow(v.direction, true)
		curvature := s.total((*System).multiplyDirection)
		if !(curvature > 0) {
			break
		}
		v.alpha = float32(norm / curvature)
		next := s.total((*System).descend)
		v.beta, norm = float32(next/norm), next
		s.each((*System).turnDirection)
	}
	s.each((*System).applyViscosity)
	s.follow(v.guessed, false)
	s.each((*System).reactToDrag)
}

// guessViscous lets the last step's pressure act during the solve. Without it a
// thick liquid would feel gravity but not what holds it up, and would creep by
// an amount that depends on the step.
func (s *System) guessViscous(c *chunk) {
	v := &s.viscous
	w, rows := &s.workers[c.worker], len(c.table.Rows)
	c.links = s.links.extend(w.links, rows, s.place(c))[:rows]
	w.links = c.links[rows:]
	s.Kernels.LinkViscous(c.table, c.links, whole(s.Position), whole(s.Velocity), 1/s.Support, 1/s.extremes.maxViscosity())
	s.accelerateBy(c, v.guessed, s.pressure.warm.Values, s.step)
	clear(of(c, v.correction))
	clear(of(c, v.mass))
	gravity := dot(&s.Gravity, &s.Gravity) / 100
	c.sum = 0
	for i := c.first; i < c.end; i++ {
		if v.inverseMass[i] = s.Position[i][3]; v.inverseMass[i] > 0 {
			last := v.lastAt(i)
			addScaled(xyz(&v.guessed[i]), s.step, &last)
			c.sum += (gravity + dot(&last, &last)) * s.step * s.step / v.inverseMass[i]
		}
	}
}

func (v *viscousSolver) lastAt(i int) [3]float32 {
	return [3]float32{v.last[0].Values[i], v.last[1].Values[i], v.last[2].Values[i]}
}

// shear sets out to mass·field plus the impulse that viscosity takes from it in a step.
func (s *System) shear(c *chunk, out, field []Vec4, relative bool) {
	scale := s.step * s.viscousScale() * s.extremes.maxViscosity() / (simd.LinkSteps * simd.LinkSteps)
	s.Kernels.Shear(c.table, c.links, whole(out), whole(field), whole(s.viscous.mass), scale)
	for k := range c.contacts {
		if contact := &c.contacts[k]; contact.Drag > 0 {
			slip := contact.slip(&field[contact.Particle])
			if relative {
				addScaled(&slip, 1, &contact.Velocity)
			}
			addScaled(xyz(&out[contact.Particle]), contact.Drag, &slip)
		}
	}
}

func (s *System) findViscousResidual(c *chunk) {
	v := &s.viscous
	s.shear(c, v.residual, v.guessed, false) // the masses are still zero
	for i := c.first; i < c.end; i++ {
		if v.inverseMass[i] > 0 {
			v.mass[i] = 1 / v.inverseMass[i]
			last := v.lastAt(i)
			addScaled(xyz(&v.residual[i]), s.step*v.mass[i], &last)
		}
	}
	c.sum = s.Kernels.Weigh(of(c, v.direction), of(c, v.residual), of(c, v.inverseMass))
}

func (s *System) multiplyDirection(c *chunk) {
	v := &s.viscous
	s.shear(c, v.product, v.direction, true)
	c.sum = s.Kernels.Dot(of(c, v.direction), of(c, v.product))
}

func (s *System) descend(c *chunk) {
	v := &s.viscous
	s.Kernels.AddScaled(of(c, v.correction), of(c, v.correction), of(c, v.direction), uniform(-v.alpha), Vec4{})
	s.Kernels.AddScaled(of(c, v.residual), of(c, v.residual), of(c, v.product), uniform(-v.alpha), Vec4{})
	c.sum = s.Kernels.Weigh(of(c, v.product), of(c, v.residual), of(c, v.inverseMass))
}

func (s *System) turnDirection(c *chunk) {
	v := &s.viscous
	s.Kernels.AddScaled(of(c, v.direction), of(c, v.product), of(c, v.direction), uniform(v.beta), Vec4{})
}

func (s *System) applyViscosity(c *chunk) {
	v := &s.viscous
	s.Kernels.AddScaled(of(c, v.guessed), of(c, v.guessed), of(c, v.correction), uniform(1), Vec4{})
	for i := c.first; i < c.end; i++ {
		if v.inverseMass[i] == 0 {
			continue
		}
		for axis := range v.last {
			last := &v.last[axis].Values[i]
			*last += v.correction[i][axis] / s.step
			s.Velocity[i][axis] += *last * s.step
		}
	}
}

func (s *System) reactToDrag(c *chunk) {
	for k := range c.contacts {
		contact := &c.contacts[k]
		slip := contact.slip(&s.viscous.guessed[contact.Particle])
		addScaled(&contact.Impulse, contact.Drag, &slip)
	}
}
