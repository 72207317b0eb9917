package rigid

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// outlineCells is how many balls fit along a mesh's diagonal. The outline of a
// smooth part then lies within a thousandth of its size of the surface.
const outlineCells = 32

// outliner picks a mesh's corners and edges for its hull.
type outliner struct {
	*hull
	shape geom.Shape
	thin  bool
	side  float64 // 1 if the material is inside the surface, -1 if outside
	inset float64
	cell  float64
	taken map[spot]bool
}

// spot is a cell and a rough direction, so that both faces of a thin wall keep their balls.
type spot struct {
	cell   [3]int32
	facing [3]int8
}

type meshEdge struct {
	from, to int32
	normals  [2]r3.Vec
	faces    int
}

func (h *hull) outlineMesh(shape geom.Shape, thin, lining bool) {
	mesh, size := shape.Mesh(), shape.Bounds().Size()
	diagonal := geom.Length(size)
	o := outliner{hull: h, shape: shape, thin: thin, side: 1, cell: diagonal / outlineCells, taken: map[spot]bool{}}
	o.inset = rounding * max(min(size.X, size.Y, size.Z), diagonal/4)
	if lining {
		o.side = -1
	}
	normals, sharpness := vertexNormals(mesh)
	order := make([]int, len(mesh.Vertices))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sharpness[b], sharpness[a]) })
	for _, v := range order {
		if sharpness[v] >= 0 && o.claim(mesh.Vertices[v], normals[v]) {
			o.addBall(o.ballUnder(mesh.Vertices[v], normals[v]))
		}
	}
	for _, edge := range meshEdges(mesh) {
		o.addEdge(mesh.Vertices[edge.from], mesh.Vertices[edge.to], edge)
	}
}

// addEdge lays rods along an edge that is long and sticks out.
func (o *outliner) addEdge(from, to r3.Vec, edge meshEdge) {
	const flat = 0.05 // rad
	length, along := geom.Direction(r3.Sub(to, from))
	bend := o.side * r3.Dot(r3.Cross(edge.normals[0], edge.normals[1]), along)
	if length < 1.5*o.cell || edge.faces == 2 && bend < flat && (!o.thin || bend > -flat) {
		return
	}
	_, normal := geom.Direction(r3.Add(edge.normals[0], edge.normals[1]))
	pieces := math.Ceil(length / (6 * o.cell))
	// The ends keep clear of the faces that meet the edge there.
	start, step := addScaled(from, o.inset, along), (length-2*o.inset)/pieces
	last := int32(-1)
	for i := range int(pieces) {
		if !o.claim(addScaled(start, (float64(i)+0.5)*step, along), normal) {
			last = -1
			continue
		}
		if last < 0 {
			last = o.addBall(o.ballUnder(addScaled(start, float64(i)*step, along), normal))
		}
		next := o.addBall(o.ballUnder(addScaled(start, float64(i+1)*step, along), normal))
		o.addRod(last, next)
		last = next
	}
}

func (o *outliner) claim(p, normal r3.Vec) bool {
	var s spot
	for i, axis := range unitAxes {
		s.cell[i] = int32(math.Floor(r3.Dot(p, axis) / o.cell))
		s.facing[i] = int8(math.Round(0.9 * r3.Dot(normal, axis)))
	}
	free := !o.taken[s]
	o.taken[s] = true
	return free
}

// ballUnder is a ball in the material that touches the surface near a point of it.
func (o *outliner) ballUnder(p, outwards r3.Vec) ball {
	if o.thin {
		return ball{centre: p, radius: o.inset / 2}
	}
	normal := r3.Scale(o.side, outwards)
	for depth := o.inset; depth > o.inset/20; depth /= 2 {
		centre := addScaled(p, -depth, normal)
		if distance, _ := o.shape.Distance(centre); -o.side*distance > depth/3 {
			return ball{centre, normal, -o.side * distance}
		}
	}
	return ball{centre: p, normal: normal}
}

// vertexNormals are weighted by angle. Sharpness runs from 0 on a plane to 1
// at a needle's tip, and is negative for a vertex that no triangle uses.
func vertexNormals(mesh *geom.Mesh) (normals []r3.Vec, sharpness []float64) {
	normals, sharpness = make([]r3.Vec, len(mesh.Vertices)), make([]float64, len(mesh.Vertices))
	angles := make([]float64, len(mesh.Vertices))
	for t, corners := range mesh.Triangles {
		_, normal := geom.Direction(mesh.AreaNormal(t))
		for i, v := range corners {
			_, next := geom.Direction(r3.Sub(mesh.Vertices[corners[(i+1)%3]], mesh.Vertices[v]))
			_, previous := geom.Direction(r3.Sub(mesh.Vertices[corners[(i+2)%3]], mesh.Vertices[v]))
			angle := math.Acos(clamp(r3.Dot(next, previous), -1, 1))
			normals[v] = addScaled(normals[v], angle, normal)
			angles[v] += angle
		}
	}
	for v, angle := range angles {
		sharpness[v] = -1
		if angle > 0 {
			var length float64
			length, normals[v] = geom.Direction(normals[v])
			sharpness[v] = max(1-length/(2*math.Pi), 0)
		}
	}
	return normals, sharpness
}

// meshEdges lists each edge once, running as it does in its first triangle.
func meshEdges(mesh *geom.Mesh) []meshEdge {
	var edges []meshEdge
	index := map[[2]int32]int{}
	for t, corners := range mesh.Triangles {
		_, normal := geom.Direction(mesh.AreaNormal(t))
		for i, from := range corners {
			to := corners[(i+1)%3]
			key := [2]int32{min(from, to), max(from, to)}
			if e, known := index[key]; known {
				edges[e].normals[1] = normal
				edges[e].faces++
				continue
			}
			index[key] = len(edges)
			edges = append(edges, meshEdge{from, to, [2]r3.Vec{normal, normal}, 1})
		}
	}
	return edges
}
