package main

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// mesh is a set of closed parts, which may overlap.
type mesh struct {
	vertices  []r3.Vec
	triangles [][3]int
}

func vec(x, y, z float64) r3.Vec { return r3.Vec{X: x, Y: y, Z: z} }

func (m *mesh) quad(a, b, c, d int) {
	m.triangles = append(m.triangles, [3]int{a, b, c}, [3]int{a, c, d})
}

// loft adds a part that runs through rings of equally many points. Its ends
// are joined to each other if it is a loop, and otherwise capped.
func (m *mesh) loft(rings [][]r3.Vec, loop bool) {
	base, first, n := len(m.vertices), len(m.triangles), len(rings[0])
	vertex := func(ring, i int) int { return base + ring%len(rings)*n + i%n }
	for r, ring := range rings {
		m.vertices = append(m.vertices, ring...)
		for i := range n {
			if loop || r+1 < len(rings) {
				m.quad(vertex(r, i), vertex(r, i+1), vertex(r+1, i+1), vertex(r+1, i))
			}
		}
	}
	if !loop {
		last, centre := len(rings)-1, len(m.vertices)
		m.vertices = append(m.vertices, mean(rings[0]), mean(rings[last]))
		for i := range n {
			m.triangles = append(m.triangles, [3]int{centre, vertex(0, i+1), vertex(0, i)}, [3]int{centre + 1, vertex(last, i), vertex(last, i+1)})
		}
	}
	m.windOutwards(first)
}

func mean(points []r3.Vec) r3.Vec {
	var sum r3.Vec
	for _, p := range points {
		sum = r3.Add(sum, p)
	}
	return r3.Scale(1/float64(len(points)), sum)
}

// windOutwards turns the newest part over if its volume is negative.
func (m *mesh) windOutwards(first int) {
	part := m.triangles[first:]
	var volume float64
	for _, t := range part {
		volume += r3.Dot(m.vertices[t[0]], r3.Cross(m.vertices[t[1]], m.vertices[t[2]]))
	}
	for i, t := range part {
		if volume < 0 {
			part[i] = [3]int{t[0], t[2], t[1]}
		}
	}
}

// part adds what build makes, turned and then shifted.
func (m *mesh) part(angle float64, axis, shift r3.Vec, build func()) {
	first, turn := len(m.vertices), r3.NewRotation(angle, axis)
	build()
	for i := first; i < len(m.vertices); i++ {
		m.vertices[i] = r3.Add(shift, turn.Rotate(m.vertices[i]))
	}
}

// ring lays count points round a closed curve, given by its angle.
func ring(count int, at func(sin, cos float64) r3.Vec) []r3.Vec {
	points := make([]r3.Vec, count)
	for i := range points {
		points[i] = at(math.Sincos(2 * math.Pi * float64(i) / float64(count)))
	}
	return points
}

// level is one ring of a part that stands along y: its size and its height.
type level struct{ size, y float64 }

// turned adds a part that is round about y.
func (m *mesh) turned(sides int, loop bool, profile ...level) {
	var rings [][]r3.Vec
	for _, l := range profile {
		rings = append(rings, ring(sides, func(sin, cos float64) r3.Vec { return vec(l.size*cos, l.y, l.size*sin) }))
	}
	m.loft(rings, loop)
}

// house adds a part whose plan is a rounded rectangle about x, scaled at each level.
func (m *mesh) house(x, halfLength, halfWidth float64, profile ...level) {
	var rings [][]r3.Vec
	for _, l := range profile {
		rings = append(rings, ring(28, func(sin, cos float64) r3.Vec {
			grown := (l.size - 1) * halfWidth
			return vec(x+(halfLength+grown)*signedPower(cos, 0.4), l.y, (halfWidth+grown)*signedPower(sin, 0.4))
		}))
	}
	m.loft(rings, false)
}

func (m *mesh) box(low, high r3.Vec) {
	at := func(y float64) []r3.Vec {
		return []r3.Vec{vec(low.X, y, low.Z), vec(high.X, y, low.Z), vec(high.X, y, high.Z), vec(low.X, y, high.Z)}
	}
	m.loft([][]r3.Vec{at(low.Y), at(high.Y)}, false)
}

func signedPower(x, power float64) float64 {
	if math.Abs(x) < 1e-9 {
		return 0
	}
	return math.Copysign(math.Pow(math.Abs(x), power), x)
}
