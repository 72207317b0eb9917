package volume

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Vec is a single-precision vector. Unlike an array, it stays in registers.
type Vec struct{ X, Y, Z float32 }

// At converts a snapshot's vector.
func At(a [3]float32) Vec { return Vec{a[0], a[1], a[2]} }

// Single rounds a vector to single precision.
func Single(v r3.Vec) Vec { return Vec{float32(v.X), float32(v.Y), float32(v.Z)} }

// Double widens a to double precision.
func (a Vec) Double() r3.Vec { return r3.Vec{X: float64(a.X), Y: float64(a.Y), Z: float64(a.Z)} }

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a - b.
func (a Vec) Sub(b Vec) Vec { return Vec{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Scale returns s a.
func (a Vec) Scale(s float32) Vec { return Vec{a.X * s, a.Y * s, a.Z * s} }

// Dot returns the scalar product.
func (a Vec) Dot(b Vec) float32 { return a.X*b.X + a.Y*b.Y + a.Z*b.Z }

// Length returns the Euclidean norm.
func (a Vec) Length() float32 { return sqrt(a.Dot(a)) }

func (a Vec) lower(b Vec) Vec { return Vec{lesser(a.X, b.X), lesser(a.Y, b.Y), lesser(a.Z, b.Z)} }
func (a Vec) upper(b Vec) Vec { return Vec{greater(a.X, b.X), greater(a.Y, b.Y), greater(a.Z, b.Z)} }

// basis holds the columns of a rotation matrix.
type basis struct{ x, y, z Vec }

func basisOf(r r3.Rotation) basis {
	return basis{Single(r.Rotate(r3.Vec{X: 1})), Single(r.Rotate(r3.Vec{Y: 1})), Single(r.Rotate(r3.Vec{Z: 1}))}
}

func (b *basis) toWorld(p Vec) Vec { return b.x.Scale(p.X).Add(b.y.Scale(p.Y)).Add(b.z.Scale(p.Z)) }
func (b *basis) toLocal(p Vec) Vec { return Vec{b.x.Dot(p), b.y.Dot(p), b.z.Dot(p)} }

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }
func abs(x float32) float32  { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
func floor(x float32) int    { return int(math.Floor(float64(x))) }

// lesser and greater return a when b is NaN, and are quicker than min and max.
func lesser(a, b float32) float32 {
	if b < a {
		return b
	}
	return a
}

func greater(a, b float32) float32 {
	if b > a {
		return b
	}
	return a
}

func clamp(x, low, high float32) float32 { return lesser(high, greater(low, x)) }
func mix(a, b, t float32) float32        { return a + (b-a)*t }

func smoothstep(low, high, x float32) float32 {
	t := clamp((x-low)/(high-low), 0, 1)
	return t * t * (3 - 2*t)
}

// zeroed returns n zeros, in s if there is room.
func zeroed[T comparable](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	clear(s[:n])
	return s[:n]
}
