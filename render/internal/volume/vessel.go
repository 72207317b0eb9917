package volume

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim"
)

// Vessel is a container simple enough to meet a ray in closed form: a box, an
// upright cylinder or a ball. Liquid is trimmed to it, and so lies flat against
// the glass. In its own frame, it is where |p| < Half and Round·p² < 1.
type Vessel struct {
	Center   r3.Vec
	Rotation r3.Rotation
	Half     Vec
	Round    Vec
}

// Bounds returns the corners of the box around some points.
func Bounds(points [][3]float32) (low, high Vec) {
	const far = 1e30
	low, high = Vec{far, far, far}, Vec{-far, -far, -far}
	for _, p := range points {
		low, high = low.lower(At(p)), high.upper(At(p))
	}
	return low, high
}

// FindVessel returns the smallest simple container that holds every particle.
func FindVessel(s *sim.Snapshot) (best Vessel, found bool) {
	for i := range s.Bodies {
		body := &s.Bodies[i]
		if !body.Container || body.Mesh == nil {
			continue
		}
		v, ok := recognize(body)
		if ok && (!found || v.Half.Length() < best.Half.Length()) && v.holds(s.Particles.Position, float32(s.Radius)) {
			best, found = v, true
		}
	}
	return best, found
}

func recognize(body *sim.Body) (Vessel, bool) {
	low, high := Bounds(body.Mesh.Positions)
	middle, half := low.Add(high).Scale(0.5), high.Sub(low).Scale(0.5)
	v := Vessel{Center: r3.Add(body.Position, body.Rotation.Rotate(middle.Double())), Rotation: body.Rotation, Half: half}
	x, y, z := 1/(half.X*half.X), 1/(half.Y*half.Y), 1/(half.Z*half.Z)
	for _, v.Round = range [...]Vec{{}, {x, 0, z}, {x, y, z}} {
		if v.matches(body.Mesh, middle) {
			return v, true
		}
	}
	return v, false
}

// matches reports whether the middle of every triangle is on the surface.
func (v *Vessel) matches(m *sim.Mesh, middle Vec) bool {
	tolerance := 0.015 * min(v.Half.X, v.Half.Y, v.Half.Z)
	for _, t := range m.Triangles {
		p := At(m.Positions[t[0]]).Add(At(m.Positions[t[1]])).Add(At(m.Positions[t[2]])).Scale(1.0 / 3).Sub(middle)
		if !(abs(v.depth(p)) <= tolerance) {
			return false
		}
	}
	return len(m.Triangles) > 0
}

func (v *Vessel) holds(points [][3]float32, slack float32) bool {
	axes, center := basisOf(v.Rotation), Single(v.Center)
	for _, p := range points {
		if v.depth(axes.toLocal(At(p).Sub(center))) < -slack {
			return false
		}
	}
	return true
}

// depth is about the distance from the wall to a local point, positive inside.
func (v *Vessel) depth(p Vec) float32 {
	return lesser(lesser(v.Half.X-abs(p.X), v.Half.Y-abs(p.Y)), lesser(v.Half.Z-abs(p.Z), v.roundDepth(p)))
}

func (v *Vessel) roundDepth(p Vec) float32 {
	if v.Round.X == 0 {
		return v.Half.X
	}
	return (1 - sqrt(v.Round.Dot(Vec{p.X * p.X, p.Y * p.Y, p.Z * p.Z}))) * v.Half.X
}

// mirror adds the images of points in the walls near p, so that a surface lies flat
// against them. The points are from p, and they and the reach are in units.
func (v *Vessel) mirror(points []Vec, p Vec, unit, reach float32) []Vec {
	axes := basisOf(v.Rotation)
	p = axes.toLocal(p.Sub(Single(v.Center)))
	reflect := func(outwards Vec, depth float32) {
		if depth /= unit; depth > reach {
			return
		}
		normal := axes.toWorld(outwards.Scale(1 / (outwards.Length() + 1e-20)))
		for _, u := range points {
			if image := u.Add(normal.Scale(2 * (depth - u.Dot(normal)))); image.Dot(image) < reach*reach {
				points = append(points, image)
			}
		}
	}
	if v.Round.Y == 0 {
		reflect(Vec{Y: p.Y}, v.Half.Y-abs(p.Y))
	}
	if v.Round.X == 0 {
		reflect(Vec{X: p.X}, v.Half.X-abs(p.X))
		reflect(Vec{Z: p.Z}, v.Half.Z-abs(p.Z))
	} else {
		reflect(Vec{v.Round.X * p.X, v.Round.Y * p.Y, v.Round.Z * p.Z}, v.roundDepth(p))
	}
	return points
}
