package boundary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// Lengths here are in units of Profile.Gap.
const (
	// inset is how far behind the surface its elements act from. It sets how far
	// along a wall a particle feels it, and so how much is lost where the wall
	// ends. This value gives a lattice its rest density at edges and corners.
	inset = 0.27
	// elementSize is the spacing of the quadrature points.
	elementSize = 0.6
	// closest is the least distance that elements of that size resolve.
	closest = 0.4
)

// element is one quadrature point.
type element struct {
	centre, normal r3.Vec
	area           float64
}

// quadrature finds B near one block of a map.
//
// Koschier and Bender integrate over the solid's volume, which a sheet or a
// thin wall lacks. We integrate over the surface that faces the point instead,
// with the one radial kernel that gives the Profile for a plane. So
// whatever lies behind a face, a wall holds liquid alike. Where walls meet, each
// loses the part beyond the other, which is what a lattice needs at its edges.
type quadrature struct {
	surface     *surface
	profile     Profile
	elementSize float64 // m
	excess      float64 // the most by which a plane distance has been above the true one

	block    r3.Box
	gathered bool
	trail    geom.Trail
	listed   []int32
	elements []element
	bins     map[uint64]int32 // by voxel and facing, into elements
}

func newQuadrature(s *surface, p Profile) quadrature {
	return quadrature{surface: s, profile: p, elementSize: elementSize * p.Gap, bins: map[uint64]int32{}}
}

// focus prepares for points within a box.
func (q *quadrature) focus(block r3.Box) {
	q.block, q.gathered, q.trail = block, false, geom.Trail{}
}

func (q *quadrature) neighbourhood() r3.Box {
	return geom.Grow(q.block, q.profile.onset+inset*q.profile.Gap)
}

// gather merges the pieces of the surface that share a voxel and face the same
// way, so that a fine mesh costs no more to integrate than a coarse one.
func (q *quadrature) gather() {
	size := q.elementSize
	q.elements, q.gathered = q.elements[:0], true
	clear(q.bins)
	q.surface.dice(q.neighbourhood(), size, func(centre, normal r3.Vec, area float64) {
		if geom.SquaredGap(&q.block, centre) > q.profile.onset*q.profile.onset {
			return
		}
		// Sixteen bits tell apart all the voxels near one block.
		voxel := func(x float64) uint64 { return uint64(uint16(column(x, size))) }
		bin := voxel(centre.X) | voxel(centre.Y)<<16 | voxel(centre.Z)<<32 | uint64(facingOf(normal))<<48
		index, ok := q.bins[bin]
		if !ok {
			index = int32(len(q.elements))
			q.bins[bin], q.elements = index, append(q.elements, element{})
		}
		e := &q.elements[index]
		*e = element{r3.Add(e.centre, r3.Scale(area, centre)), r3.Add(e.normal, r3.Scale(area, normal)), e.area + area}
	})
	for i := range q.elements {
		e := &q.elements[i]
		e.centre = r3.Scale(1/e.area, e.centre)
		e.area, e.normal = geom.Direction(e.normal)
	}
}

// facingOf numbers the face of a cube that a direction points through.
func facingOf(n r3.Vec) int {
	axis, along := 0, n.X
	if math.Abs(n.Y) > math.Abs(along) {
		axis, along = 1, n.Y
	}
	if math.Abs(n.Z) > math.Abs(along) {
		axis, along = 2, n.Z
	}
	if along < 0 {
		return axis + 3
	}
	return axis
}

func (q *quadrature) distance(p r3.Vec) (float64, r3.Vec) {
	mesh, ok := q.surface.shape.(*geom.MeshShape)
	if !ok {
		return q.surface.distance(p)
	}
	distance, normal := mesh.DistanceAlong(&q.trail, p)
	return float64(q.surface.side) * distance, r3.Scale(float64(q.surface.side), normal)
}

// planeDistance is the distance at which a plane gives the B that the surface
// gives at p. Maps store this in place of B: it is linear along any plane,
// where B is of the seventh degree, so large cells hold it exactly.
func (q *quadrature) planeDistance(p r3.Vec) float64 {
	distance, normal := q.distance(p)
	if distance >= q.profile.onset || distance < -2*q.profile.Gap {
		return distance
	}
	if !q.gathered {
		q.gather()
	}
	// Very near the surface and behind it, the elements step back. The field must
	// stay smooth there, since cells reach in, and must lead out of every corner.
	lift := max(closest*q.profile.Gap-distance, 0)
	plane, _ := q.profile.Share(distance + lift)
	share, level := q.integrate(p, normal, distance, lift)
	switch cover := share / plane; {
	case level && math.Abs(cover-1) < 0.05: // a plane, but for the quadrature's error
		return distance
	case cover < 1:
		// The liquid that a convex wall displaces lies a gap inside it, where there is
		// less room, so twice as much is lost. But a rod still gives a third of a plane's.
		share = plane * (1 + 2*cover*cover*cover) / 3
	}
	equivalent := q.profile.distance(share) - lift
	q.excess = max(q.excess, equivalent-distance)
	return equivalent
}

// within lists the elements whose squared distance is below a limit, with no branch to mispredict.
func (q *quadrature) within(p r3.Vec, limit float64) []int32 {
	q.listed = slices.Grow(q.listed[:0], len(q.elements))[:len(q.elements)]
	listed, count := q.listed, uint64(0)
	for i := range q.elements {
		centre := &q.elements[i].centre
		x, y, z := p.X-centre.X, p.Y-centre.Y, p.Z-centre.Z
		listed[count] = int32(i)
		count += math.Float64bits(x*x+y*y+(z*z-limit)) >> 63
	}
	return listed[:count]
}

// integrate sums B at a point that lies distance from the surface. It also
// tells whether all that the point sees lies in planes at just that distance.
func (q *quadrature) integrate(p, away r3.Vec, distance, lift float64) (share float64, level bool) {
	depth := inset * q.profile.Gap
	back, outer := depth+lift, q.profile.onset*(q.profile.onset+2*depth)
	level, sheet := true, q.surface.sheet
	for _, i := range q.within(p, outer) {
		e := &q.elements[i]
		offset := r3.Sub(p, e.centre)
		squared := r3.Norm2(offset)
		height := r3.Dot(offset, e.normal)
		if sheet {
			height = math.Abs(height)
		}
		if height <= 0 && (height <= -lift || r3.Dot(e.normal, away) < -0.5) { // it faces away
			continue
		}
		radius := math.Sqrt(squared + back*(2*height+back))
		slope := q.profile.slope(radius - depth)
		weight := -slope * e.area / radius
		if height < distance { // fade out the faces that turn away
			t := (height + lift) / (distance + lift)
			weight *= t * t * (3 - 2*t)
		}
		share += weight
		level = level && (slope == 0 || math.Abs(height-distance) < 1e-3*q.profile.Gap)
	}
	return share / (2 * math.Pi), level
}
