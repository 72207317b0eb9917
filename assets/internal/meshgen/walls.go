package main

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// cup has walls of 0.5% of its width, which is 1 mm at a scale of 0.2.
func cup() *mesh {
	const wall = 0.005
	m := &mesh{}
	m.turned(48, false, level{0.48, 0}, level{0.5, 1}, level{0.5 - wall, 1}, level{0.48 - wall, wall})
	return m
}

// halfPipe is a slab whose top is an arc of a circle, with low kerbs along its sides.
func halfPipe() *mesh {
	const radius, steps, kerb, half = 0.6, 48, 0.012, 0.3
	var rings [][]r3.Vec
	for i := range steps + 1 {
		x := float64(i)/steps - 0.5
		y := 0.02 + radius - math.Sqrt(radius*radius-x*x)
		rings = append(rings, []r3.Vec{
			vec(x, 0, -half), vec(x, y+kerb, -half), vec(x, y+kerb, kerb-half), vec(x, y, kerb-half),
			vec(x, y, half-kerb), vec(x, y+kerb, half-kerb), vec(x, y+kerb, half), vec(x, 0, half),
		})
	}
	m := &mesh{}
	m.loft(rings, false)
	return m
}

func sheet() *mesh {
	m := &mesh{vertices: []r3.Vec{vec(-0.5, 0, -0.5), vec(-0.5, 0, 0.5), vec(0.5, 0, 0.5), vec(0.5, 0, -0.5)}}
	m.quad(0, 1, 2, 3)
	return m
}

// vanes is not a manifold: all of its sheets share one edge.
func vanes() *mesh {
	const count = 6
	m := &mesh{vertices: []r3.Vec{vec(0, 0, -0.5), vec(0, 0, 0.5)}}
	for i := range count {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / count)
		m.vertices = append(m.vertices, vec(cos/2, sin/2, 0.5), vec(cos/2, sin/2, -0.5))
		m.quad(0, 1, 2+2*i, 3+2*i)
	}
	return m
}

// chute is a trough along z.
func chute() *mesh {
	const half, wall, rail = 0.1, 0.012, 0.035
	m := &mesh{}
	m.box(vec(-half, -wall, -0.45), vec(half, 0, 0.45))
	m.box(vec(-half-wall, -wall, -0.45), vec(-half, rail, 0.45))
	m.box(vec(half, -wall, -0.45), vec(half+wall, rail, 0.45))
	return m
}
