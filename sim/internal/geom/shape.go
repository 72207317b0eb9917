// Package geom describes solids and surfaces: their signed distance, their
// triangles and their mass.
package geom

import "gonum.org/v1/gonum/spatial/r3"

// Shape is a solid or a surface in its own frame. A shape never changes, and
// is safe for concurrent use.
type Shape interface {
	// Distance is the distance from p to the surface, negative inside, and its
	// unit gradient, which points outwards. It is never negative for a surface
	// with no inside.
	Distance(p r3.Vec) (distance float64, gradient r3.Vec)
	Bounds() r3.Box
	// Mesh is the surface as triangles. It is shared and must not be changed.
	Mesh() *Mesh
	Moments() Moments
	// Key is equal for shapes with equal content, in any run.
	Key() string
}

// Moments are a solid's mass properties at a density of 1 kg/m³.
type Moments struct {
	Volume   float64 // m³
	Centroid r3.Vec
	Inertia  [3][3]float64 // m⁵, about the centroid
}

func diagonal(x, y, z float64) [3][3]float64 {
	return [3][3]float64{{x, 0, 0}, {0, y, 0}, {0, 0, z}}
}

// Pose places a shape in the world.
type Pose struct {
	Position r3.Vec
	Rotation r3.Rotation
}

// Identity is the pose that leaves every point where it is.
func Identity() Pose { return Pose{Rotation: r3.Rotation{Real: 1}} }

// ToWorld maps a point of the shape's frame to the world.
func (p Pose) ToWorld(local r3.Vec) r3.Vec { return r3.Add(p.Position, p.Rotation.Rotate(local)) }

// ToLocal maps a point of the world to the shape's frame.
func (p Pose) ToLocal(world r3.Vec) r3.Vec {
	q := p.Rotation
	inverse := r3.Rotation{Real: q.Real, Imag: -q.Imag, Jmag: -q.Jmag, Kmag: -q.Kmag}
	return inverse.Rotate(r3.Sub(world, p.Position))
}

// Axes are the shape's x, y and z axes in the world.
func (p Pose) Axes() [3]r3.Vec {
	w, x, y, z := p.Rotation.Real, p.Rotation.Imag, p.Rotation.Jmag, p.Rotation.Kmag
	return [3]r3.Vec{
		{X: 1 - 2*(y*y+z*z), Y: 2 * (x*y + w*z), Z: 2 * (x*z - w*y)},
		{X: 2 * (x*y - w*z), Y: 1 - 2*(x*x+z*z), Z: 2 * (y*z + w*x)},
		{X: 2 * (x*z + w*y), Y: 2 * (y*z - w*x), Z: 1 - 2*(x*x+y*y)},
	}
}

// Bounds is the smallest box along the world's axes that holds a box of the shape's frame.
func (p Pose) Bounds(local r3.Box) r3.Box {
	axes, half := p.Axes(), r3.Scale(0.5, local.Size())
	reach := r3.Add(r3.Scale(half.X, abs(axes[0])), r3.Add(r3.Scale(half.Y, abs(axes[1])), r3.Scale(half.Z, abs(axes[2]))))
	centre := p.ToWorld(local.Center())
	return r3.Box{Min: r3.Sub(centre, reach), Max: r3.Add(centre, reach)}
}
