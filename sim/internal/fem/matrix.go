package fem

import "gonum.org/v1/gonum/spatial/r3"

// Matrix is three columns. Unlike r3.Mat, it is a value and never allocates.
type Matrix [3]r3.Vec

// Apply is the product with a vector.
func (m Matrix) Apply(v r3.Vec) r3.Vec { return combine(m[0], m[1], m[2], v) }

// Cofactor maps areas, and so normals, as m maps lengths.
func (m Matrix) Cofactor() Matrix {
	return Matrix{r3.Cross(m[1], m[2]), r3.Cross(m[2], m[0]), r3.Cross(m[0], m[1])}
}

func (m Matrix) determinant() float64 { return r3.Dot(m[0], r3.Cross(m[1], m[2])) }

// addOuter adds a·bᵀ.
func (m *Matrix) addOuter(a, b r3.Vec) {
	m[0], m[1], m[2] = r3.Add(m[0], r3.Scale(b.X, a)), r3.Add(m[1], r3.Scale(b.Y, a)), r3.Add(m[2], r3.Scale(b.Z, a))
}

func (m *Matrix) addScaled(scale float64, other *Matrix) {
	for i := range m {
		m[i] = r3.Add(m[i], r3.Scale(scale, other[i]))
	}
}

// timesTranspose is m·mᵀ.
func (m Matrix) timesTranspose() (product Matrix) {
	for _, column := range m {
		product.addOuter(column, column)
	}
	return product
}

func (m Matrix) trace() float64 { return m[0].X + m[1].Y + m[2].Z }
