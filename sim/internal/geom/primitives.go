package geom

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Box is centred on the origin.
type Box struct{ Size r3.Vec }

// Distance implements Shape.
func (b Box) Distance(p r3.Vec) (float64, r3.Vec) {
	q := r3.Sub(abs(p), r3.Scale(0.5, b.Size))
	switch deepest := max(q.X, q.Y, q.Z); {
	case deepest > 0:
		return Direction(r3.Vec{X: math.Copysign(max(q.X, 0), p.X), Y: math.Copysign(max(q.Y, 0), p.Y), Z: math.Copysign(max(q.Z, 0), p.Z)})
	case deepest == q.Y:
		return q.Y, r3.Vec{Y: math.Copysign(1, p.Y)}
	case deepest == q.X:
		return q.X, r3.Vec{X: math.Copysign(1, p.X)}
	default:
		return q.Z, r3.Vec{Z: math.Copysign(1, p.Z)}
	}
}

// Bounds implements Shape.
func (b Box) Bounds() r3.Box { return centred(r3.Scale(0.5, b.Size)) }

// Mesh implements Shape.
func (b Box) Mesh() *Mesh {
	return &Mesh{Vertices: b.Bounds().Vertices(), Triangles: [][3]int32{
		{0, 2, 1}, {0, 3, 2}, {4, 5, 6}, {4, 6, 7}, {0, 1, 5}, {0, 5, 4},
		{2, 3, 7}, {2, 7, 6}, {1, 2, 6}, {1, 6, 5}, {0, 4, 7}, {0, 7, 3},
	}}
}

// Moments implements Shape.
func (b Box) Moments() Moments {
	x, y, z := b.Size.X, b.Size.Y, b.Size.Z
	k := x * y * z / 12
	return Moments{Volume: x * y * z, Inertia: diagonal(k*(y*y+z*z), k*(x*x+z*z), k*(x*x+y*y))}
}

// Key implements Shape.
func (b Box) Key() string { return fmt.Sprint("box ", b.Size.X, b.Size.Y, b.Size.Z) }

// Sphere is centred on the origin.
type Sphere struct{ Radius float64 }

// Distance implements Shape.
func (s Sphere) Distance(p r3.Vec) (float64, r3.Vec) {
	length, outwards := Direction(p)
	return length - s.Radius, outwards
}

// Bounds implements Shape.
func (s Sphere) Bounds() r3.Box { return centred(r3.Vec{X: s.Radius, Y: s.Radius, Z: s.Radius}) }

// Mesh implements Shape.
func (s Sphere) Mesh() *Mesh { return Capsule{Radius: s.Radius, Height: 2 * s.Radius}.Mesh() }

// Moments implements Shape.
func (s Sphere) Moments() Moments { return Capsule{Radius: s.Radius, Height: 2 * s.Radius}.Moments() }

// Key implements Shape.
func (s Sphere) Key() string { return fmt.Sprint("sphere ", s.Radius) }

// Cylinder lies along y, centred on the origin.
type Cylinder struct{ Radius, Height float64 }

// Distance implements Shape.
func (c Cylinder) Distance(p r3.Vec) (float64, r3.Vec) {
	fromAxis, radial := Direction(r3.Vec{X: p.X, Z: p.Z})
	if fromAxis == 0 {
		radial = r3.Vec{X: 1}
	}
	axial := r3.Vec{Y: math.Copysign(1, p.Y)}
	side, end := fromAxis-c.Radius, math.Abs(p.Y)-c.Height/2
	switch {
	case side > 0 && end > 0:
		return Direction(r3.Add(r3.Scale(side, radial), r3.Scale(end, axial)))
	case side > end:
		return side, radial
	default:
		return end, axial
	}
}

// Bounds implements Shape.
func (c Cylinder) Bounds() r3.Box { return centred(r3.Vec{X: c.Radius, Y: c.Height / 2, Z: c.Radius}) }

// Mesh implements Shape.
func (c Cylinder) Mesh() *Mesh {
	return revolve([]ring{{0, -c.Height / 2}, {c.Radius, -c.Height / 2}, {c.Radius, c.Height / 2}, {0, c.Height / 2}})
}

// Moments implements Shape.
func (c Cylinder) Moments() Moments {
	r2 := c.Radius * c.Radius
	volume := math.Pi * r2 * c.Height
	across := volume * (3*r2 + c.Height*c.Height) / 12
	return Moments{Volume: volume, Inertia: diagonal(across, volume*r2/2, across)}
}

// Key implements Shape.
func (c Cylinder) Key() string { return fmt.Sprint("cylinder ", c.Radius, c.Height) }

// Capsule lies along y, centred on the origin. Its Height runs from tip to
// tip, and so is at least twice its Radius.
type Capsule struct{ Radius, Height float64 }

// HalfSpine is the distance from the centre to the centre of either cap.
func (c Capsule) HalfSpine() float64 { return max(c.Height/2-c.Radius, 0) }

// Distance implements Shape.
func (c Capsule) Distance(p r3.Vec) (float64, r3.Vec) {
	p.Y -= max(-c.HalfSpine(), min(p.Y, c.HalfSpine()))
	length, outwards := Direction(p)
	if length == 0 {
		outwards = r3.Vec{X: 1}
	}
	return length - c.Radius, outwards
}

// Bounds implements Shape.
func (c Capsule) Bounds() r3.Box {
	return centred(r3.Vec{X: c.Radius, Y: c.HalfSpine() + c.Radius, Z: c.Radius})
}

// Mesh implements Shape.
func (c Capsule) Mesh() *Mesh {
	const steps = segments / 4
	var profile []ring
	for i := range steps + 1 {
		sin, cos := math.Sincos(float64(i) * math.Pi / (2 * steps))
		profile = append(profile, ring{c.Radius * sin, -c.HalfSpine() - c.Radius*cos})
	}
	for i := steps; i >= 0; i-- {
		if i < steps || c.HalfSpine() > 0 {
			profile = append(profile, ring{profile[i].radius, -profile[i].y})
		}
	}
	return revolve(profile)
}

// Moments implements Shape.
func (c Capsule) Moments() Moments {
	r, half := c.Radius, c.HalfSpine()
	shaft, caps := Cylinder{Radius: r, Height: 2 * half}.Moments(), 4*math.Pi*r*r*r/3
	along := shaft.Inertia[1][1] + caps*0.4*r*r
	across := shaft.Inertia[0][0] + caps*(0.4*r*r+half*half+0.75*half*r)
	return Moments{Volume: shaft.Volume + caps, Inertia: diagonal(across, along, across)}
}

// Key implements Shape.
func (c Capsule) Key() string { return fmt.Sprint("capsule ", c.Radius, c.Height) }

// segments round a turned shape keep its outline within 0.2% of the radius.
const segments = 48

type ring struct{ radius, y float64 }

// revolve turns a profile about y. The profile rises from one pole to the other.
func revolve(profile []ring) *Mesh {
	last := len(profile) - 1
	mesh := &Mesh{Vertices: []r3.Vec{{Y: profile[0].y}, {Y: profile[last].y}}}
	for _, r := range profile[1:last] {
		for s := range segments {
			sin, cos := math.Sincos(float64(s) * 2 * math.Pi / segments)
			mesh.Vertices = append(mesh.Vertices, r3.Vec{X: r.radius * sin, Y: r.y, Z: r.radius * cos})
		}
	}
	vertex := func(level, s int) int32 {
		if level == 0 || level == last {
			return int32(level / last)
		}
		return int32(2 + (level-1)*segments + s%segments)
	}
	for level := range last {
		for s := range segments {
			if level > 0 {
				mesh.Triangles = append(mesh.Triangles, [3]int32{vertex(level, s), vertex(level, s+1), vertex(level+1, s)})
			}
			if level+1 < last {
				mesh.Triangles = append(mesh.Triangles, [3]int32{vertex(level, s+1), vertex(level+1, s+1), vertex(level+1, s)})
			}
		}
	}
	return mesh
}
