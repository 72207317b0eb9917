package soft

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

const (
	// skin is the gap, in elements, that soft surfaces keep between them.
	skin = 0.06
	// An overlap is undone by overlapShare in each step, but by no more than
	// overlapSpeed elements a second, so that it does not throw bodies apart.
	overlapShare = 0.2
	overlapSpeed = 10
)

// contact keeps a weighted sum of nodes on one side of a plane, for one step.
// The plane belongs to a rigid body, or else the weights add up to zero.
type contact struct {
	nodes    [4]int32
	weights  [4]float64
	count    int
	standIn  int // or -1
	arm      r3.Vec
	normal   r3.Vec
	level    float64 // m, along the normal
	recovery float64 // m; how far the level rises in the step
	friction float64
	ground   *ground // if the plane is fixed
}

// addContact places the plane so that the nodes now clear it by gap.
func (w *World) addContact(c contact, gap, element float64) {
	for i, node := range c.nodes[:c.count] {
		c.level += c.weights[i] * r3.Dot(c.normal, w.System.Nodes[node].Position)
	}
	c.level -= max(0, gap)
	c.recovery = min(overlapShare*max(0, -gap), overlapSpeed*element*w.dt)
	w.contacts = append(w.contacts, c)
}

// meetSoft finds where the nodes of b near the triangles of other, which may be b.
func (w *World) meetSoft(b, other *Body) {
	if !geom.Overlap(b.bounds, other.bounds) {
		return
	}
	gap := skin * min(b.Element, other.Element)
	reach := w.contactReach(other)
	if b == other {
		reach = min(reach, 1.5*gap+2*w.sweep(b))
	}
	var feet [mostFeet]foot
	for n, node := range b.nodes {
		p := w.System.Nodes[node].Position
		q, listed := &w.searches[0], other.candidates(p)
		if b == other {
			listed = b.unlike(q, listed, b.fans[n][0]/lanes)
		}
		hits := w.findAmong(q, &other.surface, listed, p, reach)
		if b == other {
			// Behind a triangle of one's own is where the far face of a thin wall lies.
			hits = slices.DeleteFunc(hits, func(h hit) bool { return h.height <= 0 || slices.Contains(b.triangles[h.triangle][:], node) })
		}
		if len(hits) == 0 {
			continue
		}
		var outward r3.Vec
		for _, triangle := range b.fans[n] {
			outward = r3.Add(outward, b.areaNormal(triangle))
		}
		hits = other.facing(hits, outward)
		for _, f := range feet[:other.feet(&feet, hits, p)] {
			if f.distance-gap < gap+w.sweep(b)+w.sweep(other) {
				w.addContact(contact{
					nodes: [4]int32{node, f.nodes[0], f.nodes[1], f.nodes[2]}, weights: [4]float64{1, -f.weights[0], -f.weights[1], -f.weights[2]},
					count: 4, standIn: -1, normal: f.normal, friction: math.Sqrt(b.Friction * other.Friction),
				}, f.distance-gap, b.Element)
			}
		}
	}
}

// unlike leaves out the packets that lie so like a node's own that they cannot face it.
func (s *surface) unlike(q *search, listed []int32, ownPacket int32) []int32 {
	own := &s.packets[ownPacket]
	if !own.flat {
		return listed
	}
	q.listed = q.listed[:0]
	for _, index := range listed {
		if k := &s.packets[index]; !k.flat || k.axis[0]*own.axis[0]+k.axis[1]*own.axis[1]+k.axis[2]*own.axis[2] < flatCosine {
			q.listed = append(q.listed, index)
		}
	}
	q.listed = padded(q.listed)
	return q.listed
}

// facing keeps the triangles that face a surface whose normal is outward. If
// the nearest of all shows the point to be outside, it drops those seen from behind.
func (s *surface) facing(hits []hit, outward r3.Vec) []hit {
	const opposed = 0.1 // a cosine
	front, back := float32(math.MaxFloat32), float32(math.MaxFloat32)
	for _, h := range hits {
		if h.height < 0 {
			back = min(back, h.square)
		} else {
			front = min(front, h.square)
		}
	}
	inside := back < front+float32(1e-6*s.Element*s.Element)
	return slices.DeleteFunc(hits, func(h hit) bool {
		normal := s.areaNormal(h.triangle)
		along := r3.Dot(normal, outward)
		return h.height < 0 && !inside || along >= 0 || along*along < opposed*opposed*r3.Norm2(normal)*r3.Norm2(outward)
	})
}

// separate takes back the part of a substep's move that crossed the plane, as
// an inelastic impulse, and then as much sliding as Coulomb's law allows.
func (w *World) separate(c *contact, substep, progress float64) {
	depth := c.level + progress*c.recovery
	var slide r3.Vec
	for i, node := range c.nodes[:c.count] {
		n := &w.System.Nodes[node]
		depth -= c.weights[i] * r3.Dot(c.normal, n.Position)
		slide = r3.Add(slide, r3.Scale(c.weights[i], n.Velocity))
	}
	if c.standIn >= 0 {
		depth += r3.Dot(c.normal, pointMotion(&w.standIns[c.standIn].shift, c.arm))
	}
	if depth <= 0 {
		return
	}
	mobility := w.mobility(c, c.normal)
	if mobility == 0 {
		return
	}
	if c.standIn >= 0 {
		slide = r3.Sub(slide, pointMotion(&w.standIns[c.standIn].velocity, c.arm))
	}
	press := depth / (substep * mobility)
	impulse := r3.Scale(press, c.normal)
	if c.ground != nil {
		c.ground.press(press, c.normal, w.System.Nodes[c.nodes[0]].Position)
	}
	if speed, along := geom.Direction(r3.Sub(slide, r3.Scale(r3.Dot(slide, c.normal), c.normal))); speed > 0 {
		impulse = r3.Sub(impulse, r3.Scale(min(c.friction*press, speed/w.mobility(c, along)), along))
	}
	for i, node := range c.nodes[:c.count] {
		w.System.Push(node, r3.Scale(c.weights[i], impulse))
	}
	if c.standIn >= 0 {
		w.standIns[c.standIn].push(r3.Scale(-1, impulse), c.arm, substep)
	}
}

// mobility is the relative speed that a unit impulse along a direction gives.
func (w *World) mobility(c *contact, direction r3.Vec) (mobility float64) {
	for i, node := range c.nodes[:c.count] {
		mobility += c.weights[i] * c.weights[i] * r3.Dot(direction, w.System.Nodes[node].Response(direction))
	}
	if c.standIn >= 0 {
		mobility += w.standIns[c.standIn].mobility(direction, c.arm)
	}
	return mobility
}
