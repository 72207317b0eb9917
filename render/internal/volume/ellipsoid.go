package volume

import "math"

// Ellipsoid is the shape that a particle is drawn with.
type Ellipsoid struct {
	Center Vec
	Axes   [3]Vec // half-axes
}

// Sizes of half-axes, in particle spacings.
const (
	dropRadius = 0.42
	flatRadius = 0.36 // across a surface
	wideRadius = 1.45 // along it
)

const (
	hiddenFill = 0.85 // deeper particles are left out
	// restFill is the fill flatRadius below a level surface, where the centres
	// are put.
	restFill = 0.61
)

// Ellipsoids appends a shape for each particle near the surface. Each is moved
// onto the smooth surface of the field and stretched along it, so that still
// liquid is flat, sheets are thin and drops are round.
func (f *Field) Ellipsoids(into []Ellipsoid, c *Cloud) []Ellipsoid {
	if f.Empty() {
		return into
	}
	for i, p := range c.Positions {
		g, ok := f.locate(At(p))
		if !ok {
			r := dropRadius * f.spacing
			into = append(into, Ellipsoid{At(p), [3]Vec{{X: r}, {Y: r}, {Z: r}}})
			continue
		}
		if f.fill[f.nearest(g)] > 0.96 {
			continue
		}
		s := f.probe(g)
		if !(s.fill < hiddenFill && s.fill > 0) {
			continue
		}
		g = g.Add(f.towardSurface(s))
		e := Ellipsoid{f.Origin.Add(g.Scale(f.Cell)), f.shape(f.probe(g))}
		e.streak(At(c.Velocities[i]).Scale((1 - smoothstep(0.25, 0.6, s.fill)) / sqrt(9.81*f.spacing)))
		into = append(into, e)
	}
	return into
}

// streak draws a shape out along a velocity, as the eye does with a fast drop.
// That also joins the particles of a thin jet.
func (e *Ellipsoid) streak(velocity Vec) {
	speed := velocity.Length()
	if !(speed > 0.01) {
		return
	}
	along := velocity.Scale(1 / speed)
	reach := Vec{e.Axes[0].Dot(along), e.Axes[1].Dot(along), e.Axes[2].Dot(along)}.Length()
	longest := greater(e.Axes[0].Length(), greater(e.Axes[1].Length(), e.Axes[2].Length()))
	// A sheet that moves across itself must stay thin.
	stretch := lesser(0.2*speed, 0.7) * smoothstep(0.6, 0.9, reach/longest)
	for i, axis := range e.Axes {
		e.Axes[i] = axis.Add(along.Scale(stretch * axis.Dot(along))).Scale(1 - 0.15*stretch)
	}
}

// towardSurface returns the shift, in cells, to restFill. Sheets and drops never
// reach it, and go no further than their own middle.
func (f *Field) towardSurface(s sample) Vec {
	slope := s.gradient.Length() + 1e-6
	// Across a surface the fill is nearly logistic, so Newton's step is taken on its logit.
	logit := float32(math.Log(float64(restFill / (1 - restFill) * (1 - s.fill) / s.fill)))
	inward := logit * s.fill * (1 - s.fill) / slope
	toMiddle := lesser(f.variance()*slope/s.fill, 0.2+16*s.fill*s.fill)
	return s.gradient.Scale(clamp(inward, -lesser(1, 6*slope), toMiddle) / slope)
}

// shape stretches a particle along the spread of its neighbours. For Gaussian
// blobs of variance σ², their weighted covariance is σ²(I + σ²∇∇log fill), so no
// neighbour need be found.
func (f *Field) shape(s sample) [3]Vec {
	fill := greater(s.fill, 1e-3)
	bulk := smoothstep(0.1, 0.5, fill)
	// The spline's second derivative jumps from cell to cell. Extra weight on the
	// gradient keeps a level surface equally thin wherever it lies in a cell.
	k, g := f.variance()/fill, s.gradient.Scale(sqrt((1+bulk)/fill))
	yz, xz, xy := k*(s.cross.X-g.Y*g.Z), k*(s.cross.Y-g.X*g.Z), k*(s.cross.Z-g.X*g.Y)
	spreads, axes := eigen([3][3]float32{
		{1 + k*(s.diagonal.X-g.X*g.X), xy, xz},
		{xy, 1 + k*(s.diagonal.Y-g.Y*g.Y), yz},
		{xz, yz, 1 + k*(s.diagonal.Z-g.Z*g.Z)},
	})
	narrow, wide := mix(dropRadius, flatRadius, bulk), mix(0.7, wideRadius, smoothstep(0.1, 0.4, fill))
	for i, spread := range spreads {
		axes[i] = axes[i].Scale(f.spacing * mix(narrow, wide, smoothstep(mix(0.15, 0.42, bulk), 0.95, spread)))
	}
	return axes
}

// eigen diagonalises a symmetric matrix by Jacobi's rotations.
func eigen(m [3][3]float32) (values [3]float32, vectors [3]Vec) {
	vectors = [3]Vec{{X: 1}, {Y: 1}, {Z: 1}}
	for turn := range 9 {
		p, q, r := turn%3, (turn+1)%3, (turn+2)%3
		off := m[p][q]
		if abs(off) < 2e-3 {
			continue
		}
		theta := (m[q][q] - m[p][p]) / (2 * off)
		t := 1 / (abs(theta) + sqrt(theta*theta+1))
		if theta < 0 {
			t = -t
		}
		c := 1 / sqrt(t*t+1)
		s := t * c
		m[p][p], m[q][q], m[p][q], m[q][p] = m[p][p]-t*off, m[q][q]+t*off, 0, 0
		m[r][p], m[r][q] = c*m[r][p]-s*m[r][q], s*m[r][p]+c*m[r][q]
		m[p][r], m[q][r] = m[r][p], m[r][q]
		vectors[p], vectors[q] = vectors[p].Scale(c).Sub(vectors[q].Scale(s)), vectors[p].Scale(s).Add(vectors[q].Scale(c))
	}
	return [3]float32{m[0][0], m[1][1], m[2][2]}, vectors
}
