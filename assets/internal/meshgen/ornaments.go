package main

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

func duck() *mesh {
	m := &mesh{}
	m.sculpt(0.038, func(p r3.Vec) float64 {
		p.Z = math.Abs(p.Z)
		body := blend(egg(p, vec(0, 0.22, 0), vec(0.45, 0.29, 0.38), 0), egg(p, vec(-0.37, 0.4, 0), vec(0.2, 0.07, 0.12), -0.9), 0.14)
		body = blend(body, egg(p, vec(-0.06, 0.3, 0.29), vec(0.26, 0.13, 0.11), -0.25), 0.05)
		head := egg(p, vec(0.19, 0.67, 0), vec(0.22, 0.21, 0.205), 0)
		head = blend(head, egg(p, vec(0.41, 0.635, 0), vec(0.14, 0.055, 0.115), 0.12), 0.06)
		return -blend(-blend(body, head, 0.13), p.Y, 0.05)
	})
	for _, z := range []float64{-0.115, 0.115} {
		m.part(0, r3.Vec{}, vec(0.325, 0.745, z), func() {
			m.turned(12, false, level{0.016, -0.042}, level{0.033, -0.026}, level{0.04, 0}, level{0.033, 0.026}, level{0.016, 0.042})
		})
	}
	return m
}

// egg is near the distance to an ellipsoid that is tipped about z.
func egg(p, centre, radii r3.Vec, tip float64) float64 {
	q := r3.NewRotation(-tip, vec(0, 0, 1)).Rotate(r3.Sub(p, centre))
	scaled := vec(q.X/radii.X, q.Y/radii.Y, q.Z/radii.Z)
	size := r3.Norm(scaled)
	return (size - 1) * (size + 1e-12) / (r3.Norm(vec(scaled.X/radii.X, scaled.Y/radii.Y, scaled.Z/radii.Z)) + 1e-12)
}

// blend joins two distances with a fillet.
func blend(a, b, width float64) float64 {
	overlap := max(width-math.Abs(a-b), 0) / width
	return min(a, b) - overlap*overlap*width/4
}

// sculpt adds the surface where a field is zero, within 1 m of the origin: one
// vertex in each cell that it crosses, and one quad across each edge.
func (m *mesh) sculpt(cell float64, field func(r3.Vec) float64) {
	first, reach := len(m.triangles), int(1/cell)
	at := func(c [3]int, offset float64) r3.Vec {
		return r3.Scale(cell, vec(float64(c[0])+offset, float64(c[1])+offset, float64(c[2])+offset))
	}
	vertices := map[[3]int]int{}
	vertex := func(c [3]int, backs ...int) int {
		for _, axis := range backs {
			c[axis]--
		}
		if _, made := vertices[c]; !made {
			vertices[c] = len(m.vertices)
			m.vertices = append(m.vertices, settle(at(c, 1), field))
		}
		return vertices[c]
	}
	for i := range 8 * reach * reach * reach {
		c := [3]int{i%(2*reach) - reach, i/(2*reach)%(2*reach) - reach, i/(4*reach*reach) - reach}
		inside := field(at(c, 0.5)) < 0
		for axis := range 3 {
			next, u, v := c, (axis+1)%3, (axis+2)%3
			if next[axis]++; inside == (field(at(next, 0.5)) < 0) {
				continue
			}
			if inside {
				u, v = v, u
			}
			m.quad(vertex(c), vertex(c, u), vertex(c, u, v), vertex(c, v))
		}
	}
	m.windOutwards(first)
}

// settle moves a point onto the surface.
func settle(p r3.Vec, field func(r3.Vec) float64) r3.Vec {
	for range 6 {
		gradient := r3.Gradient(p, vec(1e-3, 1e-3, 1e-3), field)
		p = r3.Sub(p, r3.Scale(0.7*field(p), r3.Unit(gradient)))
	}
	return p
}

func buoy() *mesh {
	m := &mesh{}
	m.turned(28, false, level{0.2, 0}, level{0.36, 0.05}, level{0.46, 0.15}, level{0.48, 0.3}, level{0.48, 0.42}, level{0.5, 0.43},
		level{0.5, 0.5}, level{0.45, 0.52}, level{0.24, 0.56}, level{0.11, 1}, level{0.18, 1.01}, level{0.18, 1.05}, level{0.09, 1.06},
		level{0.11, 1.13}, level{0.09, 1.2}, level{0.04, 1.24})
	return m
}

func knot() *mesh {
	const steps, sides, tube, size = 96, 12, 0.068, 0.135
	m := &mesh{}
	path := func(t float64) r3.Vec {
		return vec(size*(math.Sin(t)+2*math.Sin(2*t)), 0.575+size*(math.Cos(t)-2*math.Cos(2*t)), -0.85*size*math.Sin(3*t))
	}
	var rings [][]r3.Vec
	for i := range steps {
		t := 2 * math.Pi * float64(i) / steps
		along := r3.Unit(r3.Sub(path(t+1e-4), path(t-1e-4)))
		across := r3.Unit(r3.Cross(along, vec(0, 0, 1)))
		rings = append(rings, ring(sides, func(sin, cos float64) r3.Vec {
			return r3.Add(path(t), r3.Add(r3.Scale(tube*cos, across), r3.Scale(tube*sin, r3.Cross(along, across))))
		}))
	}
	m.loft(rings, true)
	m.turned(24, false, level{0.19, 0}, level{0.19, 0.035}, level{0.15, 0.05}, level{0.08, 0.08}, level{0.055, 0.13}, level{0.055, 0.18})
	return m
}
