package fluid

// suddenJump is a rise of density in one step that flow does not cause.
const suddenJump = 0.02

// easing lets in new particles gently. A tap under water puts them where others
// are, and to restore the density in one step would shoot both away. So the
// jump in density is set aside, and handed to the solver over the time that
// the tap takes to deliver a layer.
type easing struct {
	aside Channel
}

func (s *System) beginEasing() {
	if s.grown {
		s.Wake(&s.easing.aside, true)
	}
}

// ease takes the densities from before this step's sum.
func (s *System) ease(c *chunk, before []float32) {
	c.easing = false
	if s.easing.aside.asleep {
		return
	}
	release := s.EasingRate * s.step
	density, aside := s.Density.Values[c.first:c.end], s.easing.aside.Values[c.first:c.end]
	for k, n := range density {
		if c.rests(c.first + k) { // its density has had this taken off already
			c.easing = c.easing || aside[k] > 0
			continue
		}
		if aside[k] > 0 {
			// What has already spread out is not kept back.
			aside[k] = max(0, min(aside[k]-release*(aside[k]+suddenJump*5), n-1+suddenJump))
		}
		if s.grown && n > 1+suddenJump {
			if jump := n - aside[k] - max(before[k], 1); jump > suddenJump {
				aside[k] += jump
			}
		}
		if aside[k] > 0 {
			density[k], c.easing = n-aside[k], true
		}
	}
}

func (s *System) endEasing() {
	held := false
	for k := range s.chunks {
		held = held || s.chunks[k].easing
	}
	s.Wake(&s.easing.aside, held)
	s.grown = false
}
