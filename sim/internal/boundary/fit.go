package boundary

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

const (
	// tolerance, in gaps, is the error in the plane distance of the first layer
	// above which a cell is split. It stands for 0.8% of the rest density. The
	// maps of primitives are so small that they get half of it.
	tolerance = 0.02
	// A block's nodes lie on a lattice of blockSteps along each edge. The smallest
	// cells are a gap across for a mesh and half that for a primitive, whose edges
	// are where a pool's particles rest on the borders between cells.
	blockSteps                        = 6 * blockSize
	meshLeafSteps, primitiveLeafSteps = 6, 3
)

// draft is an octree in the making.
type draft struct {
	children []*draft
	cell     cell
	squared  bool
}

var openDraft, buriedDraft = &draft{}, &draft{}

// fitter covers regions with cells, as few as the tolerance allows.
type fitter struct {
	quadrature
	dimensions int
	leafSteps  int

	corner r3.Vec
	step   float64
	values [blockSteps + 1][blockSteps + 1][blockSteps + 1]float32 // 0 until needed
}

// span is a cube, flattened along the axes that the fold has removed.
func (f *fitter) span(corner r3.Vec, size float64) r3.Box {
	return r3.Box{Min: corner, Max: r3.Add(corner, r3.Scale(size, vector(f.flatten([3]int{1, 1, 1}))))}
}

func (f *fitter) flatten(at [3]int) [3]int {
	clear(at[f.dimensions:])
	return at
}

func vector(at [3]int) r3.Vec { return r3.Vec{X: float64(at[0]), Y: float64(at[1]), Z: float64(at[2])} }

// outOfBand gives the draft for a box that the band does not touch, or nil.
func (f *fitter) outOfBand(box r3.Box) *draft {
	distance, _ := f.surface.distance(box.Center())
	switch radius := geom.Length(box.Size()) / 2; {
	case distance-radius > f.profile.Reach:
		return openDraft
	case distance+radius < 0:
		return buriedDraft
	}
	return nil
}

// split makes the children of a cube. No point falls in those off a flattened axis.
func (f *fitter) split(child func(octant [3]int) *draft) *draft {
	parent := &draft{children: make([]*draft, 8)}
	for i := range parent.children {
		if parent.children[i] = openDraft; i < 1<<f.dimensions {
			parent.children[i] = child([3]int{i % 2, i / 2 % 2, i / 4})
		}
	}
	return parent
}

// region covers a cube of one block or more.
func (f *fitter) region(corner r3.Vec, size float64) *draft {
	box := f.span(corner, size)
	if tree := f.outOfBand(box); tree != nil {
		return tree
	}
	f.focus(box)
	if wall := f.surface.planeWithin(f.neighbourhood(), 1e-3*f.profile.Gap); wall != (plane{}) {
		// A slanted face's bounds may touch the box while its plane runs through another part.
		if distance, _ := f.surface.distance(box.Center()); math.Abs(distance-wall.distance(box.Center())) < tolerance*f.profile.Gap {
			return f.beside(wall, corner, size)
		}
	}
	if size > 1.5*blockSize*f.profile.Gap {
		return f.split(func(octant [3]int) *draft { return f.region(r3.Add(corner, r3.Scale(size/2, vector(octant))), size/2) })
	}
	f.corner, f.step = corner, size/blockSteps
	clear(f.values[:])
	return f.cube([3]int{}, blockSteps)
}

// beside is the cell beside a flat wall. Rounding lets equal cells be found equal.
func (f *fitter) beside(wall plane, corner r3.Vec, size float64) *draft {
	distance, normal := wall.distance(corner), wall.normal
	grain := 1e-6 * f.profile.Gap
	rounded := func(x float64) float32 { return float32(grain * math.Round(x/grain)) }
	return &draft{cell: cell{0: rounded(distance), 4: rounded(size * normal.X), 1: rounded(size * normal.Y), 2: rounded(size * normal.Z)}}
}

func (f *fitter) position(at [3]int) r3.Vec {
	return r3.Add(f.corner, r3.Scale(f.step, vector(at)))
}

func (f *fitter) value(first, offset [3]int) float64 {
	at := f.flatten([3]int{first[0] + offset[0], first[1] + offset[1], first[2] + offset[2]})
	value := &f.values[at[0]][at[1]][at[2]]
	if *value == 0 {
		*value = float32(f.planeDistance(f.position(at)))
	}
	return float64(*value)
}

// cube covers the part of the block that starts at a lattice point.
func (f *fitter) cube(first [3]int, steps int) *draft {
	if tree := f.outOfBand(f.span(f.position(first), f.step*float64(steps))); tree != nil {
		return tree
	}
	lowest := math.Inf(1)
	node := func(at [3]int) float64 {
		value := f.value(first, [3]int{at[0] * steps / 3, at[1] * steps / 3, at[2] * steps / 3})
		lowest = min(lowest, value)
		return value
	}
	best := &draft{cell: fitCell(node)}
	// Only a cell that the surface runs through can span the crease of a thin part.
	mayBeThin := lowest < 0.25*f.step*float64(steps) && lowest > -f.profile.Gap/2
	if steps == f.leafSteps && !mayBeThin {
		return best
	}
	worst := f.misfit(best, first, steps)
	if worst > 1 && mayBeThin {
		squared := &draft{squared: true, cell: fitCell(func(at [3]int) float64 { return node(at) * node(at) })}
		if misfit := f.misfit(squared, first, steps); misfit < worst {
			best, worst = squared, misfit
		}
	}
	if worst <= 1 || steps == f.leafSteps {
		return best
	}
	return f.split(func(octant [3]int) *draft {
		half := steps / 2
		return f.cube([3]int{first[0] + half*octant[0], first[1] + half*octant[1], first[2] + half*octant[2]}, half)
	})
}

// misfit is a cell's worst error at 27 points within it, over the error allowed there.
func (f *fitter) misfit(tree *draft, first [3]int, steps int) (worst float64) {
	stops := [3]int{steps / 2, steps / 6, steps - steps/6}
	if steps == f.leafSteps { // eight points will do to choose between two fits
		stops = [3]int{steps / 3, steps / 3, steps - steps/3}
	}
	for i := range 27 {
		at := [3]int{stops[i%3], stops[i/3%3], stops[i/9]}
		within := geom.Narrow(r3.Scale(1/float64(steps), vector(at)))
		got, want := float64(tree.cell.evaluate(within[0], within[1], within[2])[3]), f.value(first, at)
		if tree.squared {
			got = math.Sqrt(max(got, 0))
		}
		if worst = max(worst, math.Abs(got-want)/f.allowance(want)); worst > 1 && steps > f.leafSteps {
			break
		}
	}
	return worst
}

// allowance is the error that matters as much at a distance as the tolerance does in the first layer.
func (f *fitter) allowance(distance float64) float64 {
	const loosest = 0.15
	gap, tolerance := f.profile.Gap, tolerance
	if f.surface.primitive {
		tolerance /= 2
	}
	switch {
	case distance < clearance*gap: // no particle comes here, but the sign must hold
		return loosest*gap + max(-distance, 0)/2
	case distance <= gap:
		return tolerance * gap
	}
	_, first := f.profile.Share(gap)
	_, here := f.profile.Share(distance)
	return gap*tolerance/max(here/first, tolerance/loosest) + max(distance-f.profile.onset, 0)/2
}
