package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// feature is a part of a triangle. Edge k runs from corner k to the next.
type feature uint8

const (
	firstCorner feature = 0
	firstEdge   feature = 3
	face        feature = 6
)

func centroid(a, b, c r3.Vec) r3.Vec { return r3.Scale(1.0/3, r3.Add(a, r3.Add(b, c))) }

// closestOnTriangle finds which corner's, edge's or face's Voronoi region holds p.
func closestOnTriangle(p r3.Vec, a, b, c *r3.Vec) (r3.Vec, feature) {
	u, v, w := r3.Sub(*b, *a), r3.Sub(*c, *a), r3.Sub(p, *a)
	uw, vw := r3.Dot(u, w), r3.Dot(v, w)
	if uw <= 0 && vw <= 0 {
		return *a, firstCorner
	}
	uu, uv, vv := r3.Dot(u, u), r3.Dot(u, v), r3.Dot(v, v)
	// pastB and pastC measure p along the edge from b to c, from either end.
	pastB, pastC := (vw-uv)-(uw-uu), (uw-uv)-(vw-vv)
	switch {
	case uw >= uu && pastB <= 0:
		return *b, firstCorner + 1
	case vw >= vv && pastC <= 0:
		return *c, firstCorner + 2
	}
	// The weights of b and c, times the Gram determinant.
	s, t, whole := vv*uw-uv*vw, uu*vw-uv*uw, uu*vv-uv*uv
	switch {
	case t <= 0 && uw >= 0 && uw <= uu:
		return r3.Add(*a, r3.Scale(uw/uu, u)), firstEdge
	case s <= 0 && vw >= 0 && vw <= vv:
		return r3.Add(*a, r3.Scale(vw/vv, v)), firstEdge + 2
	case s+t >= whole && pastB >= 0 && pastC >= 0:
		return r3.Add(*b, r3.Scale(pastB/(pastB+pastC), r3.Sub(*c, *b))), firstEdge + 1
	case s < 0 || t < 0 || s+t > whole || whole <= 0: // only by rounding, in a triangle with no area
		return *a, firstCorner
	}
	return r3.Add(*a, r3.Add(r3.Scale(s/whole, u), r3.Scale(t/whole, v))), face
}

// crossTriangle finds where the x axis meets a triangle, and the sign of the
// triangle's normal along it; the sign is 0 for a miss.
func crossTriangle(a, b, c r3.Vec) (x float64, sign int) {
	weightC, sideC := turn(a, b)
	weightA, sideA := turn(b, c)
	weightB, sideB := turn(c, a)
	if sideA != sideB || sideB != sideC {
		return 0, 0
	}
	return (weightA*a.X + weightB*b.X + weightC*c.X) / (weightA + weightB + weightC), sideA
}

// turn tells on which side an edge passes the x axis. Reversing the edge
// reverses the answer exactly, even in a tie, so a ray through an edge or a
// vertex is counted once. The conversions forbid fused multiply-adds.
func turn(a, b r3.Vec) (area float64, side int) {
	area = float64(a.Y*b.Z) - float64(a.Z*b.Y)
	for _, deciding := range [3]float64{area, a.Z - b.Z, b.Y - a.Y} {
		if deciding > 0 {
			return area, 1
		} else if deciding < 0 {
			return area, -1
		}
	}
	return 0, 0
}

// Bisect halves a triangle across its longest edge, keeping its winding.
func Bisect(t r3.Triangle) (first, second r3.Triangle) {
	ab, bc, ca := r3.Norm2(r3.Sub(t[0], t[1])), r3.Norm2(r3.Sub(t[1], t[2])), r3.Norm2(r3.Sub(t[2], t[0]))
	if bc > ab && bc >= ca {
		t = r3.Triangle{t[1], t[2], t[0]}
	} else if ca > ab {
		t = r3.Triangle{t[2], t[0], t[1]}
	}
	middle := r3.Scale(0.5, r3.Add(t[0], t[1]))
	return r3.Triangle{t[0], middle, t[2]}, r3.Triangle{middle, t[1], t[2]}
}

// cornerAngle is the angle of a triangle at one of its corners.
func (m *Mesh) cornerAngle(triangle, corner int) float64 {
	t := m.Triangles[triangle]
	at := m.Vertices[t[corner]]
	u, v := r3.Sub(m.Vertices[t[(corner+1)%3]], at), r3.Sub(m.Vertices[t[(corner+2)%3]], at)
	return math.Atan2(Length(r3.Cross(u, v)), r3.Dot(u, v))
}

func (m *Mesh) normal(triangle int) r3.Vec {
	_, normal := Direction(m.AreaNormal(triangle))
	return normal
}
