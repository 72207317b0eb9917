package fem

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

const (
	// viscousLead is how far ahead of the nodes, in substeps, elements are
	// evaluated. That is damping in proportion to stiffness, for free: it stills
	// the mesh's own ringing and leaves the motion that the mesh resolves.
	viscousLead = 0.2
	// safety is the share of the stable step that is taken.
	safety = 0.93
	// stiffeningMemory lets the substep grow by 1% at a time. A body that is
	// thrown about passes through soft shapes at speeds fit for stiff ones.
	stiffeningMemory = 0.98
	// tornStiffening is far beyond any deformation that a solid survives.
	tornStiffening = 1e6
)

// ErrTorn means that an element has been stretched beyond all reason.
var ErrTorn = errors.New("an element is stretched without bound")

// Constraints corrects nodes after every substep, by calling Push.
type Constraints interface {
	// Project is given the substep's length, and the time since Advance began.
	Project(substep, elapsed float64)
}

// Advance moves on by dt, in as many substeps as the elements need. If an
// error comes back, so does the body at fault. Constraints may be nil.
func (s *System) Advance(dt float64, constraints Constraints) (*Body, error) {
	for _, b := range s.Bodies {
		s.follow(b, dt)
		s.damp(b, dt)
	}
	s.substep = dt / math.Ceil(dt/s.stableStep())
	s.lead = viscousLead * s.substep
	for i := range s.Nodes {
		s.samples[i].at = r3.Add(s.Nodes[i].Position, r3.Scale(s.lead, s.Nodes[i].Velocity))
	}
	for left := dt; left > 0; {
		s.findForces()
		for _, b := range s.Bodies {
			if !(b.stiffening < tornStiffening) {
				clear(s.forces)
				return b, ErrTorn
			}
			s.Updates += int64(len(b.Rest.Tets))
		}
		s.substep = left / math.Ceil(left/s.stableStep())
		s.lead = viscousLead * s.substep
		s.pool.Run(len(s.chunks), s.moveNodesTask)
		left -= s.substep
		if constraints != nil {
			constraints.Project(s.substep, dt-left)
		}
	}
	return nil, nil
}

// Push gives a node an impulse as if it had come before the substep's move.
func (s *System) Push(node int32, impulse r3.Vec) {
	n := &s.Nodes[node]
	change := n.Response(impulse)
	n.Velocity = r3.Add(n.Velocity, change)
	n.Position = r3.Add(n.Position, r3.Scale(s.substep, change))
	s.samples[node].at = r3.Add(n.Position, r3.Scale(s.lead, n.Velocity))
}

// StableStep is the longest substep that the body takes in its present shape.
// Central differences with a lead of b substeps need ω·dt < 2/√(1 + 2b).
func (b *Body) StableStep() float64 {
	return safety * 2 / (b.frequency * math.Sqrt((1+2*viscousLead)*b.stiffening*b.young/b.density))
}

func (s *System) stableStep() float64 {
	step := math.MaxFloat64
	for _, b := range s.Bodies {
		step = min(step, b.StableStep())
	}
	return step
}

func (s *System) findForces() {
	s.pool.Run(len(s.chunks), s.sumSwellTask)
	s.pool.Run(len(s.chunks), s.setPressuresTask)
	s.pool.Run(len(s.chunks), s.sumForcesTask)
	for _, b := range s.Bodies {
		b.stiffening = max(1, stiffeningMemory*b.stiffening)
	}
	for i := range s.chunks {
		c := &s.chunks[i]
		c.body.stiffening = max(c.body.stiffening, float64(c.stiffening))
	}
}

func (s *System) sumSwell(index, _ int) {
	c := &s.chunks[index]
	for group, blocks := range c.blocks {
		s.kernels.swell[c.body.law(group)](blocks, s.samples, s.swell)
	}
}

func (s *System) setPressures(index, _ int) {
	c := &s.chunks[index]
	for _, g := range c.guests {
		s.swell[g.node] += s.swell[g.slot]
		s.swell[g.slot] = 0
	}
	// A node has a quarter of the swell around it, and gives each element a quarter of its pressure.
	bulk := c.body.moduli.nodeBulk / 16
	swell, samples, volumes := s.swell[c.first:c.end], s.samples[c.first:c.end], s.volumes[c.first:c.end]
	for i := range swell {
		samples[i].pressure, swell[i] = bulk*float64(swell[i])/volumes[i], 0
	}
}

func (s *System) sumForces(index, _ int) {
	c := &s.chunks[index]
	c.stiffening = 0
	for group, blocks := range c.blocks {
		c.stiffening = max(c.stiffening, s.kernels.forces[c.body.law(group)](blocks, s.samples, s.forces, c.body.moduli.shear))
	}
}

func (s *System) collectForces(c *chunk) {
	for _, g := range c.guests {
		to, from := &s.forces[g.node], &s.forces[g.slot]
		to[0], to[1], to[2] = to[0]+from[0], to[1]+from[1], to[2]+from[2]
		*from = [4]float32{}
	}
}

func (s *System) moveNodes(index, _ int) {
	c := &s.chunks[index]
	s.collectForces(c)
	s.kernels.move(s.Nodes[c.first:c.end], s.samples[c.first:c.end], s.forces[c.first:c.end], s.substep, s.lead)
}

// findFrequencies measures each body's highest frequency by power iteration on
// the assembled mesh. The usual bound, from the worst element alone, would
// give steps about half as long.
func (s *System) findFrequencies() {
	const iterations, strain = 60, 1e-3
	random := rand.New(rand.NewPCG(1, 2))
	mode := make([]r3.Vec, len(s.Nodes))
	for i, volume := range s.volumes {
		mode[i] = r3.Scale(1/math.Sqrt(volume), r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()})
	}
	for range iterations {
		for _, b := range s.Bodies {
			b.moduli = newModuli(b.young, b.Material.Poisson)
			var largest float64
			for i := b.First; i < b.End; i++ {
				largest = max(largest, r3.Norm2(mode[i]))
			}
			size := math.Cbrt(slices.Min(s.volumes[b.First:b.End]))
			for i := b.First; i < b.End; i++ {
				mode[i] = r3.Scale(strain*size/math.Sqrt(largest), mode[i])
				s.samples[i].at = r3.Add(s.Nodes[i].Position, mode[i])
			}
		}
		s.findForces()
		for i := range s.chunks {
			s.collectForces(&s.chunks[i])
		}
		for _, b := range s.Bodies {
			var before, after float64
			for i := b.First; i < b.End; i++ {
				before += s.volumes[i] * r3.Norm2(mode[i])
				mode[i] = r3.Scale(-1/(b.young*s.volumes[i]), geom.Widen4(&s.forces[i]))
				after += s.volumes[i] * r3.Norm2(mode[i])
			}
			b.frequency, b.stiffening = math.Pow(after/before, 0.25), 1
		}
		clear(s.forces)
	}
}
