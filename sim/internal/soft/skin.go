package soft

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/fem"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/tetmesh"
)

// Skin is a surface of any fineness that rides on a body's elements. It is only drawn.
type Skin struct {
	Triangles [][3]uint32

	first   int32 // the body's first node
	field   *fem.Field
	points  []r3.Vec // at rest
	normals []r3.Vec
	anchors []tetmesh.Anchor
}

// NewSkin lays a surface on a body at rest. Triangles that are larger than the
// elements are cut up, so that they can bend with them.
func (w *World) NewSkin(b *Body, surface *geom.Mesh) *Skin {
	s := &Skin{first: int32(b.First), field: w.System.NewField(b.Body)}
	positions, normals, triangles := geom.Shade(surface)
	for i := range positions {
		s.points, s.normals = append(s.points, geom.Widen(positions[i])), append(s.normals, geom.Widen(normals[i]))
	}
	middles := map[[2]uint32]uint32{}
	for _, t := range triangles {
		s.addTriangle(t, 2*b.Element, middles)
	}
	s.anchors = b.Rest.Embed(s.points)
	return s
}

// addTriangle halves every edge that is too long. Neighbours halve a common
// edge alike, so no crack opens.
func (s *Skin) addTriangle(t [3]uint32, longest float64, middles map[[2]uint32]uint32) {
	const mostTriangles = 1 << 21 // for a surface far larger than its elements
	length := func(i int) float64 { return geom.Length(r3.Sub(s.points[t[i]], s.points[t[(i+1)%3]])) }
	if ab, bc, ca := length(0), length(1), length(2); max(ab, bc, ca) <= longest || len(s.Triangles) > mostTriangles {
		s.Triangles = append(s.Triangles, t)
		return
	} else if bc > max(ab, ca) {
		t = [3]uint32{t[1], t[2], t[0]}
	} else if ca > ab {
		t = [3]uint32{t[2], t[0], t[1]}
	}
	edge := [2]uint32{min(t[0], t[1]), max(t[0], t[1])}
	middle, known := middles[edge]
	if !known {
		middle = uint32(len(s.points))
		middles[edge] = middle
		s.points = append(s.points, r3.Scale(0.5, r3.Add(s.points[t[0]], s.points[t[1]])))
		s.normals = append(s.normals, r3.Add(s.normals[t[0]], s.normals[t[1]]))
		_, s.normals[middle] = geom.Direction(s.normals[middle])
	}
	s.addTriangle([3]uint32{t[0], middle, t[2]}, longest, middles)
	s.addTriangle([3]uint32{middle, t[1], t[2]}, longest, middles)
}

// Vertices is their number.
func (s *Skin) Vertices() int { return len(s.anchors) }

// Node is the system's node that a vertex rides on most.
func (s *Skin) Node(vertex int) int32 {
	anchor, most := &s.anchors[vertex], 0
	for i, weight := range anchor.Weights {
		if weight > anchor.Weights[most] {
			most = i
		}
	}
	return s.first + anchor.Nodes[most]
}

// Pose writes each vertex's position, normal and von Mises stress.
func (s *Skin) Pose(positions, normals [][3]float32, stresses []float32) {
	s.field.Update()
	for i := range s.anchors {
		position, gradient, stress := s.field.At(&s.anchors[i])
		_, normal := geom.Direction(gradient.Cofactor().Apply(s.normals[i]))
		positions[i], normals[i], stresses[i] = geom.Narrow(position), geom.Narrow(normal), float32(stress)
	}
}
