package fem

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// damp applies the term D·U̇ of Yang et al. 2012, eq. 5, with D in proportion
// to mass, as an exact decay that no rate can upset. Unlike the paper, it
// spares a free body's rigid motion, so that momentum is conserved.
func (s *System) damp(b *Body, dt float64) {
	rate := b.Material.Damping
	if b.hardening() {
		rate += stiffenDamping
	}
	if rate == 0 {
		return
	}
	var centre, velocity, spin r3.Vec
	if b.Held < 1 {
		m := s.RigidMotion(b)
		centre, velocity, spin = m.Centre, r3.Scale((1-b.Held)/m.Mass, m.Momentum), r3.Scale(1-b.Held, m.spin)
	}
	lost := -math.Expm1(-rate * dt)
	for i := b.First; i < b.End; i++ {
		n := &s.Nodes[i]
		rigid := r3.Add(velocity, r3.Cross(spin, r3.Sub(n.Position, centre)))
		n.Velocity = r3.Add(n.Velocity, r3.Scale(lost, r3.Sub(rigid, n.Velocity)))
	}
}

// Brake takes a share of the speed along a direction from a point of the body,
// by a change in its rigid motion alone, using at most that share of an impulse.
func (s *System) Brake(b *Body, at, direction r3.Vec, impulse, share float64) {
	m := s.RigidMotion(b)
	lever := r3.Cross(r3.Sub(at, m.Centre), direction)
	turn := m.inverseInertia.Apply(lever)
	speed := r3.Dot(m.Momentum, direction)/m.Mass + r3.Dot(m.spin, lever)
	if speed <= 0 {
		return
	}
	impulse = share * min(impulse, speed/(1/m.Mass+r3.Dot(lever, turn)))
	for i := b.First; i < b.End; i++ {
		n := &s.Nodes[i]
		response := r3.Add(r3.Scale(1/m.Mass, direction), r3.Cross(turn, r3.Sub(n.Position, m.Centre)))
		n.Velocity = r3.Sub(n.Velocity, r3.Scale(impulse, response))
	}
}

// RigidMotion has the same momentum and angular momentum as the body.
type RigidMotion struct {
	Motion
	spin           r3.Vec
	Inertia        Matrix // kg m², about the centre
	inverseInertia Matrix
}

// RigidMotion measures a body.
func (s *System) RigidMotion(b *Body) RigidMotion {
	motion := RigidMotion{Motion: s.Motion(b)}
	var angular, x, y, z r3.Vec // x, y and z are the rows of Σ m·r·rᵀ
	for i := b.First; i < b.End; i++ {
		arm := r3.Sub(s.Nodes[i].Position, motion.Centre)
		moment := r3.Scale(s.Masses[i], arm)
		angular = r3.Add(angular, r3.Cross(moment, s.Nodes[i].Velocity))
		x, y, z = r3.Add(x, r3.Scale(arm.X, moment)), r3.Add(y, r3.Scale(arm.Y, moment)), r3.Add(z, r3.Scale(arm.Z, moment))
	}
	trace := (x.X + y.Y + z.Z) * (1 + 1e-12) // a body crushed to a line still has an inverse
	inertia := Matrix{r3.Sub(r3.Vec{X: trace}, x), r3.Sub(r3.Vec{Y: trace}, y), r3.Sub(r3.Vec{Z: trace}, z)}
	motion.Inertia = inertia
	if determinant := inertia.determinant(); determinant > 0 {
		cofactor := inertia.Cofactor()
		motion.inverseInertia.addScaled(1/determinant, &cofactor)
	}
	motion.spin = motion.inverseInertia.Apply(angular)
	return motion
}
