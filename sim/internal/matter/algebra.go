package matter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/simd"
)

type vec4 = simd.Vec4

// vec is a struct, not an array, so that the compiler keeps it in registers.
type vec struct{ x, y, z float32 }

func xyz(v *vec4) vec        { return vec{v[0], v[1], v[2]} }
func vecOf(v [3]float32) vec { return vec{v[0], v[1], v[2]} }
func narrow(v r3.Vec) vec    { return vec{float32(v.X), float32(v.Y), float32(v.Z)} }

func (a vec) wide() r3.Vec              { return r3.Vec{X: float64(a.x), Y: float64(a.y), Z: float64(a.z)} }
func (a vec) store(v *vec4)             { v[0], v[1], v[2] = a.x, a.y, a.z }
func (a vec) add(b vec) vec             { return vec{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vec) sub(b vec) vec             { return vec{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vec) scale(s float32) vec       { return vec{s * a.x, s * a.y, s * a.z} }
func (a vec) plus(s float32, b vec) vec { return vec{a.x + s*b.x, a.y + s*b.y, a.z + s*b.z} }
func (a vec) dot(b vec) float32         { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vec) length() float32           { return sqrt(a.dot(a)) }
func (a vec) cross(b vec) vec           { return vec{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x} }

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func clamp(x, low, high float32) float32 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}

// mat is a matrix by its columns.
type mat struct{ x, y, z vec }

var identity = mat{vec{x: 1}, vec{y: 1}, vec{z: 1}}

func (m *mat) times(v vec) vec           { return m.x.scale(v.x).plus(v.y, m.y).plus(v.z, m.z) }
func (m *mat) transposedTimes(v vec) vec { return vec{m.x.dot(v), m.y.dot(v), m.z.dot(v)} }

func (m mat) product(n mat) mat      { return mat{m.times(n.x), m.times(n.y), m.times(n.z)} }
func (m mat) scaleColumns(s vec) mat { return mat{m.x.scale(s.x), m.y.scale(s.y), m.z.scale(s.z)} }
func (m mat) plus(s float32, n mat) mat {
	return mat{m.x.plus(s, n.x), m.y.plus(s, n.y), m.z.plus(s, n.z)}
}

func (m mat) transposed() mat {
	return mat{vec{m.x.x, m.y.x, m.z.x}, vec{m.x.y, m.y.y, m.z.y}, vec{m.x.z, m.y.z, m.z.z}}
}

// turn is the rotation by an axis times an angle, less the identity. Kept so, a
// small turn loses no digits.
func turn(by vec) mat {
	angle := float64(by.length())
	if angle < 1e-12 {
		return mat{}
	}
	sin, cos := math.Sincos(angle / 2)
	first, second := float32(2*sin*cos/angle), float32(2*sin*sin/(angle*angle))
	column := func(axis vec) vec { return by.cross(axis).scale(first).plus(second, by.cross(by.cross(axis))) }
	return mat{column(identity.x), column(identity.y), column(identity.z)}
}

// symmetric holds the entries xx, yy, zz, xy, xz and yz.
type symmetric [6]float32

func (s *symmetric) trace() float32 { return s[0] + s[1] + s[2] }

func (s *symmetric) square() float32 {
	return s[0]*s[0] + s[1]*s[1] + s[2]*s[2] + 2*(s[3]*s[3]+s[4]*s[4]+s[5]*s[5])
}

func (s *symmetric) matrix() mat {
	return mat{vec{s[0], s[3], s[4]}, vec{s[3], s[1], s[5]}, vec{s[4], s[5], s[2]}}
}

// gram is aᵀ·b, which the caller knows to be symmetric.
func gram(a, b mat) symmetric {
	return symmetric{a.x.dot(b.x), a.y.dot(b.y), a.z.dot(b.z), a.x.dot(b.y), a.x.dot(b.z), a.y.dot(b.z)}
}

// seenFrom is mᵀ·s·m.
func (s *symmetric) seenFrom(m mat) symmetric { return gram(m, s.matrix().product(m)) }

// principalAxes are s's eigenvectors, by Jacobi's rotations.
func (s *symmetric) principalAxes() mat {
	const sweeps = 4
	a := [3][3]float32{{s[0], s[3], s[4]}, {s[3], s[1], s[5]}, {s[4], s[5], s[2]}}
	axes, negligible := [3]vec{identity.x, identity.y, identity.z}, 1e-16*s.square()
	for k := range 3 * sweeps {
		p, q, r := k%3, (k+1)%3, (k+2)%3
		off := a[p][q]
		if off*off <= negligible {
			continue
		}
		cot := float64(a[q][q]-a[p][p]) / float64(2*off)
		tan := float32(math.Copysign(1/(math.Abs(cot)+math.Sqrt(cot*cot+1)), cot))
		cos := 1 / sqrt(tan*tan+1)
		sin := tan * cos
		a[p][p], a[q][q], a[p][q], a[q][p] = a[p][p]-tan*off, a[q][q]+tan*off, 0, 0
		a[r][p], a[r][q] = cos*a[r][p]-sin*a[r][q], sin*a[r][p]+cos*a[r][q]
		a[p][r], a[q][r] = a[r][p], a[r][q]
		axes[p], axes[q] = axes[p].scale(cos).plus(-sin, axes[q]), axes[q].scale(cos).plus(sin, axes[p])
	}
	return mat{axes[0], axes[1], axes[2]}
}

// unionFind groups indices into sets, each named by its least member.
type unionFind []int32

func (u unionFind) find(i int32) int32 {
	for u[i] != i {
		u[i] = u[u[i]]
		i = u[i]
	}
	return i
}

func (u unionFind) join(i, j int32) {
	if u[i] != u[j] {
		i, j = u.find(i), u.find(j)
		u[max(i, j)] = min(i, j)
	}
}
