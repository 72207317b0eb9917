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
	if b.young < b.Material.Young {
		rate += stiffenDamping
	}
	if rate == 0 {
		return
	}
	var centre, velocity, spin r3.Vec
	if !b.Pinned {
		centre, velocity, spin = s.rigidMotion(b)
	}
	lost := -math.Expm1(-rate * dt)
	for i := b.First; i < b.End; i++ {
		n := &s.Nodes[i]
		rigid := r3.Add(velocity, r3.Cross(spin, r3.Sub(n.Position, centre)))
		n.Velocity = r3.Add(n.Velocity, r3.Scale(lost, r3.Sub(rigid, n.Velocity)))
	}
}

// rigidMotion has the same momentum and angular momentum as the body.
func (s *System) rigidMotion(b *Body) (centre, velocity, spin r3.Vec) {
	motion := s.Motion(b)
	var angular, x, y, z r3.Vec // x, y and z are the rows of Σ m·r·rᵀ
	for i := b.First; i < b.End; i++ {
		arm := r3.Sub(s.Nodes[i].Position, motion.Centre)
		moment := r3.Scale(s.Masses[i], arm)
		angular = r3.Add(angular, r3.Cross(moment, s.Nodes[i].Velocity))
		x, y, z = r3.Add(x, r3.Scale(arm.X, moment)), r3.Add(y, r3.Scale(arm.Y, moment)), r3.Add(z, r3.Scale(arm.Z, moment))
	}
	trace := (x.X + y.Y + z.Z) * (1 + 1e-12) // a body crushed to a line still has an inverse
	inertia := Matrix{r3.Sub(r3.Vec{X: trace}, x), r3.Sub(r3.Vec{Y: trace}, y), r3.Sub(r3.Vec{Z: trace}, z)}
	if determinant := inertia.determinant(); determinant > 0 {
		spin = r3.Scale(1/determinant, inertia.Cofactor().Apply(angular))
	}
	return motion.Centre, r3.Scale(1/motion.Mass, motion.Momentum), spin
}
