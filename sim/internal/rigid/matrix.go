package rigid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Vec6 is a linear part followed by an angular one, along the world's axes and
// about a body's centre of mass: a velocity, an impulse or a row of a Jacobian.
type Vec6 [6]float64

// Join makes a Vec6 of its two parts.
func Join(linear, angular r3.Vec) Vec6 {
	return Vec6{linear.X, linear.Y, linear.Z, angular.X, angular.Y, angular.Z}
}

// Along is a push at the end of an arm, with its moment.
func Along(push, arm r3.Vec) Vec6 { return Join(push, r3.Cross(arm, push)) }

// Linear is the first half.
func (v *Vec6) Linear() r3.Vec { return r3.Vec{X: v[0], Y: v[1], Z: v[2]} }

// Angular is the second half.
func (v *Vec6) Angular() r3.Vec { return r3.Vec{X: v[3], Y: v[4], Z: v[5]} }

// Dot is the scalar product.
func (v *Vec6) Dot(u *Vec6) float64 {
	return (v[0]*u[0] + v[1]*u[1] + v[2]*u[2]) + (v[3]*u[3] + v[4]*u[4] + v[5]*u[5])
}

// AddScaled adds scale times u.
func (v *Vec6) AddScaled(scale float64, u *Vec6) {
	v[0] += scale * u[0]
	v[1] += scale * u[1]
	v[2] += scale * u[2]
	v[3] += scale * u[3]
	v[4] += scale * u[4]
	v[5] += scale * u[5]
}

// Mat6 is a symmetric matrix: a mass, or its inverse.
type Mat6 [6]Vec6

// Times is the product with a vector.
func (m *Mat6) Times(v *Vec6) Vec6 {
	return Vec6{m[0].Dot(v), m[1].Dot(v), m[2].Dot(v), m[3].Dot(v), m[4].Dot(v), m[5].Dot(v)}
}

// AddSquare adds scale·u·uᵀ to the lower triangle, which is all that Factor reads.
func (m *Mat6) AddSquare(scale float64, u *Vec6) {
	a, b, c, d, e, f := scale*u[0], scale*u[1], scale*u[2], scale*u[3], scale*u[4], scale*u[5]
	u0, u1, u2, u3, u4 := u[0], u[1], u[2], u[3], u[4]
	m[0][0] += a * u0
	m[1][0], m[1][1] = m[1][0]+b*u0, m[1][1]+b*u1
	m[2][0], m[2][1], m[2][2] = m[2][0]+c*u0, m[2][1]+c*u1, m[2][2]+c*u2
	m[3][0], m[3][1], m[3][2], m[3][3] = m[3][0]+d*u0, m[3][1]+d*u1, m[3][2]+d*u2, m[3][3]+d*u3
	m[4][0], m[4][1], m[4][2], m[4][3], m[4][4] = m[4][0]+e*u0, m[4][1]+e*u1, m[4][2]+e*u2, m[4][3]+e*u3, m[4][4]+e*u4
	m[5].AddScaled(f, u)
}

// Factors is a positive definite matrix as L·D·Lᵀ.
type Factors struct {
	lower   Mat6
	inverse Vec6 // of D
	size    int
}

// Factor decomposes the leading size rows of m, of which it reads the lower
// triangle. A row that depends on those before it gets the solution zero.
func (f *Factors) Factor(m *Mat6, size int) {
	const dependent = 1e-13
	f.size = size
	for i := range size {
		var scaled Vec6 // row i of L·D
		pivot := m[i][i]
		for j := range i {
			sum := m[i][j]
			for k := range j {
				sum -= scaled[k] * f.lower[j][k]
			}
			scaled[j], f.lower[i][j] = sum, sum*f.inverse[j]
			pivot -= sum * f.lower[i][j]
		}
		f.inverse[i] = 0
		if pivot > dependent*m[i][i] {
			f.inverse[i] = 1 / pivot
		}
	}
}

// Solve replaces x by the matrix's inverse times x.
func (f *Factors) Solve(x *Vec6) {
	for i := range f.size {
		for j := range i {
			x[i] -= f.lower[i][j] * x[j]
		}
	}
	for i := f.size - 1; i >= 0; i-- {
		x[i] *= f.inverse[i]
		for j := i + 1; j < f.size; j++ {
			x[i] -= f.lower[j][i] * x[j]
		}
	}
}

// Near tells whether two matrices have pivots within a quarter of each other.
func (f *Factors) Near(other *Factors) bool {
	for i, pivot := range f.inverse {
		if pivot > 1.25*other.inverse[i] || other.inverse[i] > 1.25*pivot {
			return false
		}
	}
	return true
}

// invert writes the inverse of a matrix of full size, as L⁻ᵀ·D⁻¹·L⁻¹.
func (f *Factors) invert(into *Mat6) {
	var rows Mat6 // of L⁻¹
	*into = Mat6{}
	for i := range rows {
		rows[i][i] = 1
		for j := range i {
			rows[i].AddScaled(-f.lower[i][j], &rows[j])
		}
		into.AddSquare(f.inverse[i], &rows[i])
	}
	for i := range into {
		for j := range i {
			into[j][i] = into[i][j]
		}
	}
}

// mat3 is a matrix by its columns. For a rotation they are the turned axes.
type mat3 [3]r3.Vec

func (m *mat3) times(v r3.Vec) r3.Vec {
	return r3.Vec{
		X: m[0].X*v.X + m[1].X*v.Y + m[2].X*v.Z,
		Y: m[0].Y*v.X + m[1].Y*v.Y + m[2].Y*v.Z,
		Z: m[0].Z*v.X + m[1].Z*v.Y + m[2].Z*v.Z,
	}
}

func (m *mat3) transposedTimes(v r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(m[0], v), Y: r3.Dot(m[1], v), Z: r3.Dot(m[2], v)}
}

func (m *mat3) inverse() mat3 {
	x, y, z := r3.Cross(m[1], m[2]), r3.Cross(m[2], m[0]), r3.Cross(m[0], m[1])
	s := 1 / r3.Dot(m[0], x)
	return mat3{{X: s * x.X, Y: s * y.X, Z: s * z.X}, {X: s * x.Y, Y: s * y.Y, Z: s * z.Y}, {X: s * x.Z, Y: s * y.Z, Z: s * z.Z}}
}

var unitAxes = mat3{{X: 1}, {Y: 1}, {Z: 1}}

// blockDiagonal is a mass matrix, or its inverse, in the world's axes.
func blockDiagonal(linear float64, angular, axes *mat3) Mat6 {
	var m Mat6
	for i, axis := range unitAxes {
		m[i][i] = linear
		m[3+i] = Join(r3.Vec{}, axes.times(angular.times(axes.transposedTimes(axis))))
	}
	return m
}

// perpendiculars completes a unit vector to a right-handed frame.
func perpendiculars(n r3.Vec) (first, second r3.Vec) {
	first = r3.Vec{Y: n.Z, Z: -n.Y}
	if math.Abs(n.X) > 0.6 {
		first = r3.Vec{X: n.Y, Y: -n.X}
	}
	first = r3.Scale(1/math.Sqrt(r3.Norm2(first)), first)
	return first, r3.Cross(n, first)
}

func addScaled(v r3.Vec, scale float64, u r3.Vec) r3.Vec { return r3.Add(v, r3.Scale(scale, u)) }

// clamp is faster than min and max, which also order zeros and NaNs.
func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}
