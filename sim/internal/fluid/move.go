package fluid

import (
	"math"

	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// Move advances the positions, and keeps the old ones in Previous.
func (s *System) Move() {
	s.each((*System).moveChunk)
	if s.Count() > 0 {
		s.Position, s.sparePosition = s.sparePosition, s.Position
		s.Previous = s.sparePosition
	}
}

func (s *System) moveChunk(c *chunk) {
	s.Kernels.AddScaled(of(c, s.sparePosition), of(c, s.Position), of(c, s.Velocity), uniform(s.step), Vec4{})
}

// MaxSpeed is the greatest speed, or NaN if a velocity is not finite. Particles
// below the Abyss have nothing left to hit, so their falling does not count.
func (s *System) MaxSpeed() float32 {
	s.divide()
	s.each((*System).measureSpeed)
	var square float32
	for k := range s.chunks {
		square = max(square, s.chunks[k].sum)
	}
	return sqrt(square)
}

func (s *System) measureSpeed(c *chunk) {
	// The padding of the last block falls like any particle, so it is left out.
	blocks := c.end - (c.end-c.first)%simd.Lanes
	if bounds := &c.bounds.position; s.Abyss > -math.MaxFloat32 {
		bounds[0][1] = math.MaxFloat32
		if s.Kernels.Bounds(s.Position[c.first:c.end], bounds); bounds[0][1] < s.Abyss {
			blocks = c.first
		}
	}
	c.sum = s.Kernels.MaxSquare(s.Velocity[c.first:blocks])
	for i := blocks; i < c.end; i++ {
		v := *xyz(&s.Velocity[i])
		if s.Position[i][1] < s.Abyss {
			v[1] *= 0
		}
		square := dot(&v, &v)
		c.sum = max(c.sum, square+square*0)
	}
}
