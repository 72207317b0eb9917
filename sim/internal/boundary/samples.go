package boundary

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/state"
)

const (
	// crowdSupport, in gaps, is the radius over which samples share out the
	// surface. It is less than the liquid's support, or the far face of a plate
	// would weaken the near one without making up for it.
	crowdSupport = 2.5
	// Between these distances, in gaps, the surface itself begins to fill the
	// pits between its samples, in which a particle would otherwise be caught.
	roughTo, smoothFrom = 0.85, 0.45
	// Within bluntFrom gaps of a sample, a parabola takes the place of its kernel, which
	// has a pole. A particle that slid along the surface would be shot off each sample.
	bluntFrom = (roughTo + smoothFrom) / 2
	// planeSpline is the integral of spline over a plane through its centre.
	planeSpline = 1.4
)

// sampling is a shape's boundary particles (Akinci et al. 2012), in its own frame.
//
// They lie on the surface, so that rods and sheets need no inside. With the
// liquid's own kernel they would hold it 2.2 radii away, so they use the kernel
// whose integral over a plane is the Profile: K = −B′(ρ)/2πρ.
type sampling struct {
	pointGrid
	profile Profile
	crowd   []float32 // δ of eq. 4, from the shape's own samples
}

type storedPoints struct{ points []r3.Vec }

func (s *storedPoints) visit(c *state.Codec) { state.Slice(c, "points", &s.points) }

func (b Builder) sample(shape geom.Shape) (*sampling, error) {
	if err := b.checkArea(shape.Mesh().Area()); err != nil {
		return nil, err
	}
	var found storedPoints
	b.cached(fmt.Sprint("samples ", shape.Key()), &found, func() {
		s := newSurface(shape, Outside)
		found.points = poissonDisks(s, b.Profile.Gap, func(fraction float64) { b.report(fraction / 2) })
		for round := range relaxRounds {
			found.points = relax(s, found.points, b.Profile.Gap, b.Pool)
			b.report(0.5 + float64(round+1)/(2*relaxRounds))
		}
	})
	s := &sampling{pointGrid: newPointGrid(found.points, b.Profile.Reach), profile: b.Profile, crowd: make([]float32, len(found.points))}
	for i, p := range s.points {
		s.crowd[i] = s.crowdAt(p)
	}
	return s, nil
}

// crowdAt sums the kernel over the samples near a point.
func (s *sampling) crowdAt(p r3.Vec) float32 {
	support, sum := crowdSupport*s.profile.Gap, 0.0
	s.runs(around(p, support), func(first, end int) {
		for _, other := range s.points[first:end] {
			if squared := r3.Norm2(r3.Sub(p, other)); squared < support*support {
				sum += spline(math.Sqrt(squared) / support)
			}
		}
	})
	return float32(sum)
}

// share sums B and its gradient (eq. 6). A sample's Ψ is the area that it stands for, which is inverse to its crowd.
func (s *sampling) share(p r3.Vec, crowd []float32) (share float64, gradient r3.Vec) {
	reach, onset, perSupport, closest := s.profile.Reach, s.profile.onset, s.profile.perSupport, bluntFrom*s.profile.Gap
	s.runs(around(p, reach), func(first, end int) {
		for i, sample := range s.points[first:end] {
			offset := r3.Sub(p, sample)
			squared := r3.Norm2(offset)
			if squared >= reach*reach {
				continue
			}
			radius := closest
			if squared > closest*closest {
				radius = math.Sqrt(squared)
			}
			u, perRadius := (onset-radius)*perSupport, 1/radius
			weight := u * u * u * u * perRadius / float64(crowd[first+i])
			kernel := weight * u * (42 - 28*u)
			fall := (weight*(210-168*u)*perSupport + kernel*perRadius) * perRadius
			share += kernel + fall*(radius*radius-squared)/2
			gradient = r3.Sub(gradient, r3.Scale(fall, offset))
		}
	})
	support := crowdSupport * s.profile.Gap
	scale := planeSpline * support * support * s.profile.amplitude * perSupport / (2 * math.Pi)
	return scale * share, r3.Scale(scale, gradient)
}

// sampleReading takes distance and normal from the shape, which knows them better than its samples.
func (w *Wall) sampleReading(position [3]float32) Reading {
	p := w.toLocal(geom.Widen(position))
	share, gradient := w.samples.share(p, w.crowd)
	if share == 0 && w.barrier.Hollow {
		return Reading{Distance: float32(w.profile.Reach)}
	}
	distance, normal := w.field.Distance(p)
	if distance < 0 && w.barrier.Hollow {
		distance, normal = -distance, r3.Scale(-1, normal)
	} else if distance < 0 {
		return Reading{Distance: float32(-w.profile.Reach)}
	}
	plane, slope := w.profile.Share(max(distance, clearance*w.profile.Gap))
	if smooth := (roughTo - distance/w.profile.Gap) / (roughTo - smoothFrom); smooth > 0 && plane > share {
		if smooth < 1 {
			slope = smooth*slope - (plane-share)/((roughTo-smoothFrom)*w.profile.Gap)
		}
		smooth = min(smooth, 1)
		share, gradient = share+smooth*(plane-share), r3.Add(r3.Scale(1-smooth, gradient), r3.Scale(slope, normal))
	}
	return Reading{geom.Narrow(w.turn(normal)), float32(distance), geom.Narrow(w.turn(gradient)), float32(share)}
}

// Recount works out Ψ anew where the samples of other walls come close
// (Akinci et al. 2012, section 2.2). Walls may do so side by side.
func (w *Wall) Recount(others []*Wall) {
	for _, c := range slices.Backward(w.crowded) {
		w.crowd[c.sample] = c.before
	}
	w.crowded = w.crowded[:0]
	for _, other := range others {
		if w.samples != nil && other != w && geom.Overlap(w.reached, other.reached) && !w.clearOf(other) && !other.clearOf(w) {
			w.crowdBy(other)
		}
	}
}

// Settle counts the other walls once and for all, where neither they nor this one will move.
func (w *Wall) Settle(others []*Wall) {
	w.Recount(others)
	w.crowded = nil
}

// crowding is how to undo one addition to a sample's crowd.
type crowding struct {
	sample int32
	before float32
}

// boundsOf bounds another wall in this one's frame.
func (w *Wall) boundsOf(other *Wall) r3.Box {
	var half r3.Vec
	for axis, edge := range other.axes {
		edge = r3.Scale(coordinate(other.bounds.Size(), axis)/2, edge)
		half = r3.Add(half, r3.Vec{X: math.Abs(r3.Dot(w.axes[0], edge)), Y: math.Abs(r3.Dot(w.axes[1], edge)), Z: math.Abs(r3.Dot(w.axes[2], edge))})
	}
	centre := w.toLocal(other.reached.Center())
	return r3.Box{Min: r3.Sub(centre, half), Max: r3.Add(centre, half)}
}

// clearOf tells whether another wall lies wholly in the empty middle of this one.
func (w *Wall) clearOf(other *Wall) bool {
	box := w.boundsOf(other)
	return w.isVacant(box.Min) && w.isVacant(box.Max)
}

func (f *Form) isVacant(p r3.Vec) bool { return geom.SquaredGap(&f.vacant, p) == 0 }

func (w *Wall) crowdBy(other *Wall) {
	support := crowdSupport * w.profile.Gap
	w.samples.runs(geom.Grow(w.boundsOf(other), support), func(first, end int) {
		for i := first; i < end; i++ {
			p := other.toLocal(r3.Add(w.pose.Position, w.turn(w.samples.points[i])))
			if geom.SquaredGap(&other.bounds, p) >= support*support || other.isVacant(p) {
				continue
			}
			if extra := other.samples.crowdAt(p); extra > 0 {
				w.crowded = append(w.crowded, crowding{int32(i), w.crowd[i]})
				w.crowd[i] += extra
			}
		}
	})
}

// VisitSamples reports each boundary particle's place in the world and its Ψ,
// as the area that it stands for. It reports nothing of a wall that has a map.
func (w *Wall) VisitSamples(visit func(position r3.Vec, area float64)) {
	support := crowdSupport * w.profile.Gap
	for i, crowd := range w.crowd {
		visit(r3.Add(w.pose.Position, w.turn(w.samples.points[i])), planeSpline*support*support/float64(crowd))
	}
}
