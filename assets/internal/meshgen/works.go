package main

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// wheel has eight blades between two spoked rims.
func wheel() *mesh {
	const blades, halfWidth, board = 8, 0.24, 0.016
	m, axle := &mesh{}, vec(0, 0, 1)
	m.part(math.Pi/2, vec(1, 0, 0), r3.Vec{}, func() {
		m.turned(16, false, level{0.035, -0.31}, level{0.035, -0.275}, level{0.085, -0.27}, level{0.085, 0.27}, level{0.035, 0.275}, level{0.035, 0.31})
		for _, y := range []float64{-halfWidth, halfWidth} {
			m.turned(40, true, level{0.4, y - 0.02}, level{0.47, y - 0.02}, level{0.47, y + 0.02}, level{0.4, y + 0.02})
		}
	})
	for i := range blades {
		m.part(2*math.Pi*float64(i)/blades, axle, r3.Vec{}, func() {
			m.box(vec(0.2, -board, -halfWidth), vec(0.5, board, halfWidth))
			for _, z := range []float64{-halfWidth, halfWidth} {
				m.box(vec(0.05, -0.022, z-0.014), vec(0.42, 0.022, z+0.014))
			}
		})
	}
	return m
}

// pier is a wall across z with a round arch through it, under a cornice.
func pier() *mesh {
	const steps, halfSpan, spring, halfDepth = 16, 0.3, 0.42, 0.3
	m := &mesh{}
	section := func(inner, outer r3.Vec) []r3.Vec {
		depth := vec(halfDepth, 0, 0)
		return []r3.Vec{r3.Sub(inner, depth), r3.Add(inner, depth), r3.Add(outer, depth), r3.Sub(outer, depth)}
	}
	rings := [][]r3.Vec{section(vec(0, 0, halfSpan), vec(0, 0, 0.5))}
	for i := range steps + 1 {
		sin, cos := math.Sincos(math.Pi * float64(i) / steps)
		reach := 0.5 / max(math.Abs(cos), sin)
		rings = append(rings, section(vec(0, spring+halfSpan*sin, halfSpan*cos), vec(0, spring+reach*sin, reach*cos)))
	}
	m.loft(append(rings, section(vec(0, 0, -halfSpan), vec(0, 0, -0.5))), false)
	m.box(vec(-halfDepth-0.04, 0.9, -0.54), vec(halfDepth+0.04, 1, 0.54))
	return m
}
