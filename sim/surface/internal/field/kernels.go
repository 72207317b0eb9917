package field

import "github.com/slosh-sim/slosh/sim/surface/internal/vec"

// lanes is how many nodes, in a row along x, a kernel works on.
const lanes = 8

// moments are sums over the sources, in units of Reach. With u the vector from
// a node to a source and t = max(0, 1 − u²), W is t³ and ∇W is 6t²u.
type moments struct {
	weight   [lanes]float32    // ΣW
	mean     [3][lanes]float32 // ΣWu / ΣW, which is r̄ − r
	distance [lanes]float32    // its length

	first  [3][lanes]float32 // Σt²u
	second [6][lanes]float32 // Σt²uu: xx, yy, zz, xy, yz, zx
}

// kernels fill the upper and the lower half of moments, for nodes cell apart from
// start. The vector ones fuse products, and so differ from these by rounding.
type kernels struct {
	centre, spread func(m *moments, sources []vec.Vec, start vec.Vec, cell float32)
}

const tiny = 1e-20

func portableKernels() kernels { return kernels{centreGeneric, spreadGeneric} }

func centreGeneric(m *moments, sources []vec.Vec, start vec.Vec, cell float32) {
	for i := range lanes {
		var (
			weight float32
			sum    vec.Vec
		)
		node := vec.New(start.X+float32(i)*cell, start.Y, start.Z)
		for _, p := range sources {
			u := p.Sub(node)
			if t := 1 - u.Square(); t > 0 {
				weight += t * t * t
				sum = sum.Along(u, t*t*t)
			}
		}
		mean := sum.Scale(1 / (weight + tiny))
		m.weight[i], m.distance[i] = weight, mean.Length()
		m.mean[0][i], m.mean[1][i], m.mean[2][i] = mean.X, mean.Y, mean.Z
	}
}

func spreadGeneric(m *moments, sources []vec.Vec, start vec.Vec, cell float32) {
	for i := range lanes {
		var first, diagonal, cross vec.Vec
		node := vec.New(start.X+float32(i)*cell, start.Y, start.Z)
		for _, p := range sources {
			u := p.Sub(node)
			if t := 1 - u.Square(); t > 0 {
				g := u.Scale(t * t)
				first, diagonal, cross = first.Add(g), diagonal.Add(g.Mul(u)), cross.Add(g.Mul(vec.New(u.Y, u.Z, u.X)))
			}
		}
		m.first[0][i], m.first[1][i], m.first[2][i] = first.X, first.Y, first.Z
		m.second[0][i], m.second[1][i], m.second[2][i] = diagonal.X, diagonal.Y, diagonal.Z
		m.second[3][i], m.second[4][i], m.second[5][i] = cross.X, cross.Y, cross.Z
	}
}
