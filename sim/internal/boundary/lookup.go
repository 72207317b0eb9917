package boundary

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// Reading is what one wall does to one particle. Vectors are in the world's axes.
type Reading struct {
	Normal [3]float32 // away from the wall
	// Distance is that of the plane with the same Share, in m. It is below the
	// true distance in a hollow, above it off a ridge, and negative behind the wall.
	Distance float32
	Gradient [3]float32 // of Share, in 1/m
	Share    float32    // B
}

// frame is an affine map from the world: three rows of x, y, z and a constant.
type frame [3][4]float32

// newFrame measures from a point of a posed shape, along the shape's axes.
func newFrame(pose geom.Pose, from r3.Vec) (f frame) {
	origin := pose.ToWorld(from)
	for i, axis := range pose.Axes() {
		f[i] = [4]float32{float32(axis.X), float32(axis.Y), float32(axis.Z), float32(-r3.Dot(axis, origin))}
	}
	return f
}

func (f *frame) along(axis int, p *simd.Vec4) float32 {
	row := &f[axis]
	return row[3] + row[0]*p[0] + row[1]*p[1] + row[2]*p[2]
}

func (f *frame) toWorld(x, y, z float32) [3]float32 {
	return [3]float32{x*f[0][0] + y*f[1][0] + z*f[2][0], x*f[0][1] + y*f[1][1] + z*f[2][1], x*f[0][2] + y*f[1][2] + z*f[2][2]}
}

// zone is where particles may be near a wall: within one box and not within a smaller one.
type zone struct {
	Frame        frame
	Outer, Inner [3]float32 // half sizes
}

// markNear sets one bit for each particle in the zone, and one byte for each block.
func markNear(marks []uint8, positions []simd.Vec4, z zone) {
	clear(marks)
	for i := range positions[:simd.Lanes*len(marks)] {
		p := &positions[i]
		x, y, w := absolute(z.Frame.along(0, p)), absolute(z.Frame.along(1, p)), absolute(z.Frame.along(2, p))
		if (x >= z.Inner[0] || y >= z.Inner[1] || w >= z.Inner[2]) && x < z.Outer[0] && y < z.Outer[1] && w < z.Outer[2] {
			marks[i/simd.Lanes] |= 1 << (i % simd.Lanes)
		}
	}
}

// view is all that a look-up needs to know of a posed map, but for its nodes and cells.
type view struct {
	Frame   frame
	Stretch [3]float32
	Turned  [3]float32 // 1 for each axis that the fold turns onto x, and for x
	Origin  [3]float32
	Last    [3]float32 // just short of the grid's size, in roots
	Strides [3]int32
	PerRoot float32

	Closest, Onset, PerSupport, Amplitude float32
}

func (m *Map) view(pose geom.Pose) view {
	v := view{
		Frame: newFrame(pose, m.centre), Stretch: geom.Narrow(m.stretch), Origin: geom.Narrow(m.origin),
		Turned:  [...][3]float32{1: {1, 1, 1}, 2: {1, 0, 1}, 3: {1, 0, 0}}[m.dimensions],
		Strides: [3]int32{1, m.counts[0], m.counts[0] * m.counts[1]}, PerRoot: float32(1 / m.rootSize),
		Closest: float32(clearance * m.profile.Gap), Onset: float32(m.profile.onset),
		PerSupport: float32(m.profile.perSupport), Amplitude: float32(m.profile.amplitude),
	}
	for axis, count := range m.counts {
		v.Last[axis] = float32(count) * (1 - 1e-6)
	}
	return v
}

// lookUp reads the map for some of the particles, which must be in its zone.
func (m *Map) lookUp(out []Reading, particles []int32, positions []simd.Vec4, v *view) {
	for i, particle := range particles {
		out[i] = m.read(v, &positions[particle])
	}
}

func (m *Map) read(v *view, p *simd.Vec4) (r Reading) {
	var offset [3]float32
	for axis, stretch := range v.Stretch {
		x := v.Frame.along(axis, p)
		offset[axis] = x - clamp(x, -stretch, stretch)
	}
	radius := root(offset[0]*offset[0] + v.Turned[1]*offset[1]*offset[1] + v.Turned[2]*offset[2]*offset[2] + tiny)
	folded := [3]float32{radius, (1 - v.Turned[1]) * absolute(offset[1]), (1 - v.Turned[2]) * absolute(offset[2])}
	leaf, at, scale := m.locate(v, folded)
	result := m.cells[leaf/2].evaluate(at[0], at[1], at[2])
	if r.Distance = result[3]; leaf%2 == 1 {
		r.Distance = root(clamp(r.Distance, v.Closest*v.Closest, math.MaxFloat32))
		scale /= 2 * r.Distance
	}
	for axis, turned := range v.Turned {
		if turned == 1 {
			offset[axis] *= result[0] / radius
		} else {
			offset[axis] *= result[axis] / (folded[axis] + tiny)
		}
	}
	gradient := v.Frame.toWorld(scale*offset[0], scale*offset[1], scale*offset[2])
	u := (v.Onset - clamp(r.Distance, v.Closest, v.Onset)) * v.PerSupport
	fifth := v.Amplitude * u * u * u * u * u
	r.Share = fifth * u * (7 - 4*u)
	slope, perLength := fifth*(28*u-42)*v.PerSupport, 1/root(gradient[0]*gradient[0]+gradient[1]*gradient[1]+gradient[2]*gradient[2]+tiny)
	for axis, g := range gradient {
		r.Normal[axis], r.Gradient[axis] = g*perLength, g*slope
	}
	return r
}

// locate finds a folded point's leaf, its place in the leaf's unit cube, and how many such cubes make a metre.
func (m *Map) locate(v *view, folded [3]float32) (leaf node, at [3]float32, perCell float32) {
	var index int32
	for axis, x := range folded {
		x = clamp((x-v.Origin[axis])*v.PerRoot, 0, v.Last[axis])
		index, at[axis] = index+int32(x)*v.Strides[axis], x-float32(int32(x))
	}
	for leaf, perCell = m.nodes[index], v.PerRoot; leaf < 0; leaf, perCell = m.nodes[index], 2*perCell {
		index = -int32(leaf)
		for axis, x := range at {
			index, at[axis] = index+int32(2*x)<<axis, 2*x-float32(int32(2*x))
		}
	}
	return leaf, at, perCell
}

// tiny keeps lengths that are divided by above 0.
const tiny = 1e-30

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func absolute(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// clamp turns NaN into low.
func clamp(x, low, high float32) float32 {
	if x > high {
		return high
	} else if x > low {
		return x
	}
	return low
}
