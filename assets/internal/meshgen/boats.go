package main

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// lines are a hull's proportions. The hull runs from x = -0.5 to 0.5.
type lines struct {
	halfBeam, depth float64
	sheer           float64 // how far the bow stands above the middle
	stern           float64 // 1 is round, less is squarer
	fullness        float64 // of the bow: 2 is sharp, more is bluff
}

// waterline is the hull's outline at a share of its depth, drawn in by inset
// and raised by lift. The flare and the rake both grow with the height.
func (l lines) waterline(share, inset, lift float64) []r3.Vec {
	bilge := math.Sqrt(1 - math.Pow(1-min(share, 1), 2.6))
	halfBeam := l.halfBeam*(0.55+0.37*bilge+0.08*share) - inset
	bow, stern := 0.34+0.08*bilge+0.08*share-2*inset, 0.4+0.07*bilge+0.03*share-inset
	return ring(40, func(sin, cos float64) r3.Vec {
		x, z := bow*cos, math.Copysign(1-math.Pow(math.Abs(cos), l.fullness), sin)
		if cos < 0 {
			x, z = stern*signedPower(cos, l.stern), signedPower(sin, l.stern)
		}
		rise := l.sheer * (2*x + 0.25) * (2*x + 0.25) / 1.56
		return vec(x, share*(l.depth+rise)+lift, halfBeam*z)
	})
}

// outside is the hull from the keel up, over a rubbing strake to the inner edge of the rail.
func (l lines) outside(strake, rail float64) [][]r3.Vec {
	var rings [][]r3.Vec
	for _, share := range []float64{0, 0.03, 0.12, 0.28, 0.5, 0.75} {
		rings = append(rings, l.waterline(share, 0, 0))
	}
	return append(rings, l.waterline(1, 0, -2*strake), l.waterline(1, -strake, -1.7*strake),
		l.waterline(1, -strake, -0.3*strake), l.waterline(1, -0.4*strake, 0), l.waterline(1, rail, 0))
}

// decked adds a solid hull with a flat deck inside a bulwark.
func (m *mesh) decked(l lines, strake, deck float64) {
	floor := l.waterline(1, 2.5*strake, 0)
	for i := range floor {
		floor[i].Y = deck
	}
	m.loft(append(l.outside(strake, 1.2*strake), floor), false)
}

func (m *mesh) funnel(x, y, radius, height, rake float64) {
	m.part(rake, vec(0, 0, 1), vec(x, y, 0), func() {
		band, top := 0.72*height, height
		m.turned(20, false, level{radius, 0}, level{radius, band}, level{1.14 * radius, band + 0.02*height}, level{1.14 * radius, top},
			level{0.8 * radius, top}, level{0.8 * radius, 0.85 * height})
	})
}

// port adds a round window frame that faces along z, through a whole house.
func (m *mesh) port(x, y, halfWidth, radius float64) {
	m.part(math.Pi/2, vec(1, 0, 0), vec(x, y, 0), func() {
		in, out := halfWidth+0.1*radius, halfWidth+0.4*radius
		m.turned(12, false, level{0.6 * radius, -in}, level{0.75 * radius, -out}, level{radius, -out},
			level{radius, out}, level{0.75 * radius, out}, level{0.6 * radius, in})
	})
}

func tug() *mesh {
	m := &mesh{}
	m.decked(lines{halfBeam: 0.26, depth: 0.25, sheer: 0.08, stern: 0.75, fullness: 2.8}, 0.016, 0.225)
	m.house(-0.03, 0.24, 0.135, level{1, 0.2}, level{1, 0.335}, level{0.95, 0.35}, level{0.85, 0.355})
	m.house(0.09, 0.1, 0.11, level{1, 0.33}, level{1, 0.47}, level{1.22, 0.472}, level{1.22, 0.488}, level{0.9, 0.505}, level{0.4, 0.512})
	m.funnel(-0.13, 0.33, 0.058, 0.24, 0.1)
	m.port(0.09, 0.415, 0.11, 0.036)
	for _, x := range []float64{-0.13, -0.03, 0.07} {
		m.port(x, 0.295, 0.134, 0.024)
	}
	return m
}

func rowboat() *mesh {
	const wall = 0.028
	m, l := &mesh{}, lines{halfBeam: 0.25, depth: 0.24, sheer: 0.06, stern: 0.5, fullness: 2.8}
	rings := l.outside(0.012, wall)
	for _, share := range []float64{0.7, 0.45, 0.25, 0.1, 0} {
		rings = append(rings, l.waterline(share, wall, wall*(1-share)))
	}
	m.loft(rings, false)
	m.box(vec(0.2, 0.16, -0.175), vec(0.27, 0.185, 0.175))
	return m
}

func ship() *mesh {
	m := &mesh{}
	m.decked(lines{halfBeam: 0.14, depth: 0.135, sheer: 0.04, stern: 0.8, fullness: 2.6}, 0.006, 0.127)
	m.house(-0.04, 0.27, 0.088, level{1, 0.11}, level{1, 0.172}, level{1.14, 0.173}, level{1.14, 0.18})
	m.house(-0.02, 0.21, 0.066, level{1, 0.17}, level{1, 0.212}, level{1.14, 0.213}, level{1.14, 0.219})
	m.house(0.15, 0.035, 0.06, level{1, 0.21}, level{1, 0.248}, level{1.2, 0.249}, level{1.2, 0.255})
	for _, x := range []float64{0.05, -0.045, -0.14} {
		m.funnel(x, 0.21, 0.024, 0.1, 0.14)
	}
	for i := range 7 {
		m.port(-0.19+0.05*float64(i), 0.152, 0.088, 0.009)
	}
	for _, x := range []float64{0.31, -0.38} {
		m.part(0.1, vec(0, 0, 1), vec(x, 0.11, 0), func() { m.turned(8, false, level{0.008, 0}, level{0.005, 0.2}) })
	}
	return m
}
