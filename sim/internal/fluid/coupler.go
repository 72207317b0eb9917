package fluid

// Solve is one pressure solve, as a Coupler sees it. Slices go by particle.
//
// A particle at pressure p gives a wall the impulse p·Volume·Step·Contact.Gradient.
// If the wall's velocity there is Contact.Velocity + Δu, the particle's predicted
// compression changes by −Step·Contact.Gradient·Δu. Each iteration then sets
//
//	p = max(0, Trial + Gain·(Residual − Relief)).
type Solve struct {
	Step, Volume float32
	// Forced tells whether the liquid's velocities include this step's gravity
	// yet. They do not in DFSPH's divergence solve.
	Forced bool
	// Fresh marks the step's first solve, when contacts and gains are new.
	Fresh bool

	Trial    []float32 // Pa; the pressures being tried
	Residual []float32 // compression predicted at those pressures, as a fraction
	Relief   []float32 // compression that walls will give way to; 0 until Relax adds to it
	Gain     []float32 // Pa per unit of compression; a Coupler may lower it when Fresh
}

// Coupler puts walls that yield to pressure inside the pressure iteration, without
// which a wall lighter than the liquid that it moves is unstable. It only predicts:
// the wall's real impulse is Contact.Impulse. Its methods may use the worker pool.
type Coupler interface {
	// Begin starts a solve, and tells whether the coupler has a part in it.
	// Contact.Impulse holds the drag and the earlier solves of this step.
	Begin(s *Solve) bool
	// Yield adds to Residual the effect of the walls' Δu at the Trial pressures.
	Yield(s *Solve)
	// Relax may add to Relief the effect of the walls' answer to the coming
	// change of pressure. It runs after every coupler's Yield.
	Relax(s *Solve)
}

// Dragged is a Coupler whose walls also yield to viscous drag, which would
// otherwise overshoot on a light body in a thick liquid.
type Dragged interface {
	// Follow sets Carried, on each of its contacts, to the wall's Δu under the impulses
	//
	//	Drag·(velocity[Particle] − Velocity − Carried).
	//
	// If relative is set it takes Velocity as zero, and is linear in velocity.
	Follow(velocity []Vec4, relative bool)
}

func (s *System) follow(velocity []Vec4, relative bool) {
	for _, coupler := range s.Couplers {
		if dragged, ok := coupler.(Dragged); ok {
			s.EnterStage(stageCoupling)
			dragged.Follow(velocity, relative)
			s.EnterStage(StageForces)
		}
	}
}

func (s *System) beginCoupling() {
	p := &s.pressure
	s.EnterStage(stageCoupling)
	p.coupled = p.coupled[:0]
	for _, coupler := range s.Couplers {
		if coupler.Begin(&p.Solve) {
			p.coupled = append(p.coupled, coupler)
		}
	}
	p.Fresh = false
	s.EnterStage(p.stage)
}

func (s *System) couple() {
	p := &s.pressure
	s.EnterStage(stageCoupling)
	for _, coupler := range p.coupled {
		coupler.Yield(&p.Solve)
	}
	for _, coupler := range p.coupled {
		coupler.Relax(&p.Solve)
	}
	s.EnterStage(p.stage)
}
