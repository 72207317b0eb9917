package coupling

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// patch is a small piece of a body's surface, in the body's frame.
type patch struct {
	centre, normal r3.Vec
	area           float64
}

// patchesOf cuts a shape's surface into patches about as wide as a particle, or
// wider if there would be too many. A sheet gets patches on both sides.
func patchesOf(shape geom.Shape, thin bool, radius float64) []patch {
	const mostAcross = 20
	mesh := shape.Mesh()
	if skinned, ok := shape.(interface{ Skin() *geom.Mesh }); ok && !thin {
		mesh = skinned.Skin()
	}
	cutter := patchCutter{index: map[[6]int32]int{}, cell: max(1.5*radius, geom.Length(shape.Bounds().Size())/mostAcross)}
	for t := range mesh.Triangles {
		a, b, c := mesh.Corners(t)
		if cutter.add(a, b, c); thin {
			cutter.add(a, c, b)
		}
	}
	for i := range cutter.patches {
		p := &cutter.patches[i]
		p.centre = r3.Scale(1/p.area, p.centre)
		p.area, p.normal = geom.Direction(p.normal)
	}
	return cutter.patches
}

// patchCutter sums triangles by cell and by rough direction.
type patchCutter struct {
	patches []patch
	index   map[[6]int32]int
	cell    float64
}

func (p *patchCutter) add(a, b, c r3.Vec) {
	for range 2 { // make a to b the longest edge
		if longest := r3.Norm2(r3.Sub(b, a)); r3.Norm2(r3.Sub(c, b)) > longest || r3.Norm2(r3.Sub(a, c)) > longest {
			a, b, c = b, c, a
		}
	}
	if r3.Norm2(r3.Sub(b, a)) > p.cell*p.cell {
		middle := r3.Scale(0.5, r3.Add(a, b))
		p.add(a, middle, c)
		p.add(middle, b, c)
		return
	}
	area, normal := geom.Direction(r3.Scale(0.5, r3.Cross(r3.Sub(b, a), r3.Sub(c, a))))
	if area == 0 {
		return
	}
	centre := r3.Scale(1.0/3, r3.Add(a, r3.Add(b, c)))
	var key [6]int32
	for i, x := range [6]float64{centre.X / p.cell, centre.Y / p.cell, centre.Z / p.cell, 0.9*normal.X + 0.5, 0.9*normal.Y + 0.5, 0.9*normal.Z + 0.5} {
		key[i] = int32(math.Floor(x))
	}
	if _, known := p.index[key]; !known {
		p.index[key] = len(p.patches)
		p.patches = append(p.patches, patch{})
	}
	sum := &p.patches[p.index[key]]
	*sum = patch{r3.Add(sum.centre, r3.Scale(area, centre)), r3.Add(sum.normal, r3.Scale(area, normal)), sum.area + area}
}
