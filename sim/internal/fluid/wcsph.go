package fluid

// TaitExponent is γ in p = B·(n^γ − 1).
const TaitExponent = 7

// acousticDamping is a bulk viscosity, in units of the sound speed times the
// spacing. Unlike artificial shear viscosity it quiets sound and leaves flow alone.
const acousticDamping = 0.2

// solveStateEquation takes pressure from Tait's equation (Solenthaler 2009, eq.
// 4.4). Walls that yield get one implicit correction, because a light body on so
// stiff a spring would need a far shorter step.
func (s *System) solveStateEquation() Convergence {
	p := &s.pressure
	p.ignoreFrom, p.momentum = 0, 0
	compression := s.mean((*System).applyStateEquation)
	if s.beginCoupling(); len(p.coupled) > 0 {
		s.couple()
		s.each((*System).relax)
	}
	return Convergence{1, compression}
}

func (s *System) applyStateEquation(c *chunk) {
	p := &s.pressure
	s.recallRate(c)
	lead := acousticDamping * 2 * s.Radius / s.SoundSpeed / s.step // in steps
	s.where(c, c.idle, (*System).extrapolate)
	density, trial := of(c, s.Density.Values), of(c, p.Trial)
	s.Kernels.Tait(trial, of(c, p.Residual), of(c, p.Gain), density, s.Stiffness, lead)
	copy(of(c, p.last), trial)
	clear(of(c, p.Relief))
	clear(of(c, s.Pressure.Values))
	c.sum = s.Kernels.SumAbove(density, 1)
}
