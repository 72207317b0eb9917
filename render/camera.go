package render

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	defaultFieldOfView = 40.0 // degrees
	// maxPitch keeps an orbit off the poles, where "up" has no meaning.
	maxPitch = 89 * math.Pi / 180
	// Zoom stops at these distances, in m.
	minDistance, maxDistance = 1e-5, 1e5
)

// Camera looks from Position at Target. Its pixels are counted from the top
// left corner of a view.
type Camera struct {
	Position, Target r3.Vec
	Up               r3.Vec  // rolls the picture; zero means y
	FieldOfView      float64 // degrees, vertical; 0 means 40
}

// Orbit turns the camera about its target, by yaw radians about y and then up
// by pitch radians.
func (c *Camera) Orbit(yaw, pitch float64) {
	_, _, forward := c.Axes()
	yaw += math.Atan2(-forward.X, -forward.Z)
	pitch = max(-maxPitch, min(maxPitch, pitch+math.Asin(-forward.Y)))
	away := r3.Vec{X: math.Sin(yaw) * math.Cos(pitch), Y: math.Sin(pitch), Z: math.Cos(yaw) * math.Cos(pitch)}
	c.Position = r3.Add(c.Target, r3.Scale(c.distance(), away))
}

// Pan slides the camera so that what lies at the target follows a pointer that
// moves by dx, dy pixels in a view of the given size.
func (c *Camera) Pan(dx, dy float64, size image.Point) {
	right, up, _ := c.Axes()
	pixel := 2 * c.distance() * c.tanHalf() / float64(max(size.Y, 1))
	shift := r3.Add(r3.Scale(-dx*pixel, right), r3.Scale(dy*pixel, up))
	c.Position, c.Target = r3.Add(c.Position, shift), r3.Add(c.Target, shift)
}

// Zoom multiplies the distance to the target by factor.
func (c *Camera) Zoom(factor float64) {
	_, _, forward := c.Axes()
	distance := max(minDistance, min(maxDistance, c.distance()*factor))
	c.Position = r3.Sub(c.Target, r3.Scale(distance, forward))
}

// Frame aims at the box and moves along the line of sight until the box just
// fits a view of the given size. The zero Camera looks from the front, a little
// above and to the right.
func (c *Camera) Frame(box r3.Box, size image.Point) {
	const margin = 1.12
	right, up, forward := c.Axes()
	tanY := c.tanHalf() / margin
	tanX := tanY * aspect(size)
	c.Target = box.Center()
	distance := minDistance
	for _, corner := range box.Vertices() {
		p := r3.Sub(corner, c.Target)
		fit := max(math.Abs(r3.Dot(p, right))/tanX, math.Abs(r3.Dot(p, up))/tanY)
		distance = max(distance, fit-r3.Dot(p, forward))
	}
	c.Position = r3.Sub(c.Target, r3.Scale(distance, forward))
}

// Axes returns the camera's unit axes in the world.
func (c Camera) Axes() (right, up, forward r3.Vec) {
	forward = r3.Sub(c.Target, c.Position)
	if forward == (r3.Vec{}) {
		forward = r3.Vec{X: -0.4, Y: -0.42, Z: -1}
	}
	forward = r3.Unit(forward)
	if up = c.Up; up == (r3.Vec{}) {
		up = r3.Vec{Y: 1}
	}
	right = r3.Cross(forward, r3.Unit(up))
	if r3.Norm(right) < 1e-9 {
		right = r3.Cross(forward, r3.Vec{X: 1e-3, Z: -1})
	}
	right = r3.Unit(right)
	return right, r3.Cross(right, forward), forward
}

// Ray returns the start and the unit direction of the line of sight through
// the point x, y of a view of the given size. Pixel centres are at halves.
func (c Camera) Ray(x, y float64, size image.Point) (origin, direction r3.Vec) {
	right, up, forward := c.Axes()
	pixel := 2 * c.tanHalf() / float64(max(size.Y, 1))
	across := r3.Scale((x-float64(size.X)/2)*pixel, right)
	above := r3.Scale((float64(size.Y)/2-y)*pixel, up)
	return c.Position, r3.Unit(r3.Add(forward, r3.Add(across, above)))
}

// Project returns where p appears in a view of the given size. It is not ok if
// p lies behind the camera.
func (c Camera) Project(p r3.Vec, size image.Point) (x, y float64, ok bool) {
	right, up, forward := c.Axes()
	p = r3.Sub(p, c.Position)
	depth := r3.Dot(p, forward)
	if !(depth > 0) {
		return 0, 0, false
	}
	scale := float64(size.Y) / (2 * c.tanHalf() * depth)
	return float64(size.X)/2 + r3.Dot(p, right)*scale, float64(size.Y)/2 - r3.Dot(p, up)*scale, true
}

func (c Camera) distance() float64 {
	return max(minDistance, r3.Norm(r3.Sub(c.Target, c.Position)))
}

func (c Camera) tanHalf() float64 {
	degrees := c.FieldOfView
	if !(degrees > 0) {
		degrees = defaultFieldOfView
	}
	return math.Tan(min(degrees, 170) * math.Pi / 360)
}

func aspect(size image.Point) float64 {
	return float64(max(size.X, 1)) / float64(max(size.Y, 1))
}
