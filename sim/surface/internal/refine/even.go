package refine

import (
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/surface/internal/bins"
	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

// even takes the particles' grain out of the seeds, which interpolation would
// keep. Each moves along its normal onto the spheres that it spans with the
// neighbours that face its way, so that a ball does not shrink.
func (d *Detector) even(pool *par.Pool) {
	const reach = 3
	d.places, d.rough = bins.Sized(d.places, len(d.seeds)), append(d.rough[:0], d.seeds...)
	for i := range d.seeds {
		d.places[i] = d.seeds[i].Position
	}
	d.bins.Sort(d.places)
	pool.Run(par.Chunks(len(d.bins.Keys), binsPerTask), func(task, worker int) {
		s := &d.scratch[worker]
		for bin, last := par.Span(task, binsPerTask, len(d.bins.Keys)); bin < last; bin++ {
			d.bins.Around(int32(bin), reach, &s.candidates)
			for i, end := d.bins.Span(int32(bin)); i < end; i++ {
				var (
					normal       vec.Vec
					rise, weight float32
				)
				seed := &d.seeds[d.bins.Order[i]]
				s.found = s.candidates.Within(seed.Position, reach*reach, len(s.candidates.IDs), s.found[:0])
				for _, j := range s.found {
					u, other := d.bins.Points[j].Sub(seed.Position), d.rough[d.bins.Order[j]].Normal
					w := (reach*reach - u.Square()) * vec.Max(0, other.Dot(seed.Normal)-0.7)
					normal, rise, weight = normal.Along(other, w), rise+w*u.Dot(other.Add(seed.Normal))/2, weight+w
				}
				if weight > 0 {
					seed.Position, seed.Normal = seed.Position.Along(seed.Normal, rise/weight), normal.Unit()
				}
			}
		}
	})
}
