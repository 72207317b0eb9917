package main

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// rabbit is stout enough everywhere to be filled with particles 1/40 m apart.
func rabbit() *mesh {
	m := &mesh{}
	m.sculpt(0.022, func(p r3.Vec) float64 {
		p.Z = math.Abs(p.Z)
		body := blend(egg(p, vec(-0.07, 0.19, 0), vec(0.25, 0.22, 0.18), 0.3), egg(p, vec(0.07, 0.32, 0), vec(0.14, 0.2, 0.13), -0.2), 0.08)
		body = blend(body, egg(p, vec(-0.09, 0.13, 0.14), vec(0.17, 0.15, 0.085), 0), 0.025)
		body = blend(body, egg(p, vec(0.04, 0.03, 0.19), vec(0.16, 0.05, 0.055), 0), 0.025)
		body = blend(body, egg(p, vec(0.185, 0.13, 0.07), vec(0.05, 0.16, 0.048), 0.12), 0.03)
		body = blend(body, egg(p, vec(0.235, 0.025, 0.07), vec(0.075, 0.045, 0.052), 0), 0.025)
		body = blend(body, egg(p, vec(-0.35, 0.1, 0), vec(0.075, 0.075, 0.075), 0), 0.02)
		head := blend(egg(p, vec(0.15, 0.545, 0), vec(0.135, 0.12, 0.115), 0), egg(p, vec(0.265, 0.505, 0), vec(0.085, 0.066, 0.068), -0.3), 0.06)
		splayed := vec(p.X, p.Y, p.Z-0.33*(p.Y-0.6))
		head = blend(head, egg(splayed, vec(0.05, 0.79, 0.05), vec(0.062, 0.205, 0.042), 0.27), 0.035)
		return -blend(-blend(body, head, 0.05), p.Y, 0.01)
	})
	return m
}

// starMould is a slab with a star-shaped hollow.
func starMould() *mesh {
	const points, perPoint = 5, 12
	outline := func(y float64, radius func(wave float64) float64) []r3.Vec {
		return ring(points*perPoint, func(sin, cos float64) r3.Vec {
			r := radius(math.Abs(math.Remainder(points*math.Atan2(cos, -sin), 2*math.Pi)) / points)
			return vec(r*cos, y, r*sin)
		})
	}
	// A straight side runs from each tip to the notch beside it.
	star := func(tip, notch float64) func(float64) float64 {
		const half = math.Pi / points
		return func(fromTip float64) float64 {
			return tip * notch * math.Sin(half) / (tip*math.Sin(fromTip) + notch*math.Sin(half-fromTip))
		}
	}
	m := &mesh{}
	m.loft([][]r3.Vec{
		outline(0, star(0.56, 0.3)), outline(0.17, star(0.6, 0.32)), outline(0.17, star(0.52, 0.275)), outline(0.05, star(0.47, 0.245)),
	}, false)
	return m
}
