package rigid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

const (
	// skin is how near two bodies get contacts when at rest, over the smaller one's reach.
	skin = 0.02
	// staleAfter is how far two bodies may shift against each other before their
	// contacts are found anew, over the smaller one's reach.
	staleAfter = 0.004
	// deepOverlap is more than any load or impact causes, over the smaller body's reach.
	deepOverlap = 0.1
)

// manifold is what is known of two bodies that are near each other. It is kept
// while they hardly move, which is cheap and keeps stacks still.
type manifold struct {
	A, B       int32
	First, End int32 // of its contacts
	// The pose of the smaller body in the frame of the larger, when the contacts were found.
	Position r3.Vec
	Rotation r3.Rotation
	// Clearance is the least gap that has no contact, as it was then.
	Clearance float64
}

// contact is a ball of one body against a plane of the other.
type contact struct {
	Centre          r3.Vec // in the frame of the ball's body
	Surface, Normal r3.Vec // in the frame of the plane's body
	Radius          float64
	Swapped         int64   // 1 if the ball is on body B
	Load            float64 // N, along the normal
	Drag            r3.Vec  // N, on body A
}

// collide brings the manifolds up to date.
func (w *World) collide(dt float64) {
	w.manifolds, w.oldManifolds = w.oldManifolds[:0], w.manifolds
	w.contacts, w.oldContacts = w.oldContacts[:0], w.contacts
	for _, b := range w.Bodies {
		b.travel = dt * b.SweepSpeed()
		if b.Free() {
			b.travel += dt * dt * geom.Length(w.Gravity)
		}
		b.bounds = geom.Grow(b.Bounds(), b.travel+skin*b.reach/2)
	}
	old := w.oldManifolds
	for i, a := range w.Bodies {
		for _, b := range w.Bodies[i+1:] {
			if !geom.Overlap(a.bounds, b.bounds) && a.lining == nil && b.lining == nil || !a.Free() && !b.Free() || a.joinedTo(b) {
				continue
			}
			for len(old) > 0 && (int(old[0].A) < a.index || int(old[0].A) == a.index && int(old[0].B) < b.index) {
				old = old[1:]
			}
			var before manifold
			if len(old) > 0 && int(old[0].A) == a.index && int(old[0].B) == b.index {
				before = old[0]
			}
			w.collidePair(a, b, &before)
		}
	}
}

func (w *World) collidePair(a, b *Body, before *manifold) {
	small, large := a, b
	if b.reach < a.reach {
		small, large = b, a
	}
	m := manifold{
		A: int32(a.index), B: int32(b.index), First: int32(len(w.contacts)),
		Position: large.toLocal(small.Centre), Rotation: Compose(small.Rotation, undo(large.Rotation)),
	}
	known, travel := w.oldContacts[before.First:before.End], a.travel+b.travel
	turn := Compose(undo(before.Rotation), m.Rotation)
	drift := geom.Length(r3.Sub(m.Position, before.Position)) + 2*small.reach*geom.Length(r3.Vec{X: turn.Imag, Y: turn.Jmag, Z: turn.Kmag})
	if drift+travel < before.Clearance && (len(known) == 0 || drift < staleAfter*small.reach) {
		m.Position, m.Rotation, m.Clearance = before.Position, before.Rotation, before.Clearance
		w.contacts = append(w.contacts, known...)
	} else {
		m.Clearance = w.findContacts(small, large, travel)
		inherit(w.contacts[m.First:], known, a, b)
	}
	m.End = int32(len(w.contacts))
	w.manifolds = append(w.manifolds, m)
}

// findContacts adds the contacts of two bodies, and returns their clearance.
func (w *World) findContacts(small, large *Body, travel float64) float64 {
	f := &w.finder
	f.begin(travel + skin*small.reach)
	// The simpler hull goes first, as it may spare the other; a container's never does.
	simpler := large.hull.complete && (!small.hull.complete || len(large.hull.balls) == 1)
	if simpler && !large.holds(small) || small.holds(large) {
		small, large = large, small
	}
	held, swapped := large.holds(small), small.index > large.index
	f.find(small.hull, small, large, held, swapped)
	switch {
	case small.hull.complete && (len(small.hull.balls) == 1 || large.hull.convex):
	case held:
		f.find(large.lining, large, small, false, !swapped)
	default:
		f.find(large.hull, large, small, false, !swapped)
	}
	if f.buried || !held && slices.ContainsFunc(f.touches, func(t touch) bool { return t.gap < -deepOverlap*small.reach }) {
		f.unbury(small, large, swapped)
	}
	a, b := small, large
	if swapped {
		a, b = b, a
	}
	touching := len(f.touches) > 0
	w.keepTouches(f.touches, a, b, skin*min(a.reach, b.reach))
	switch {
	case !touching:
		return min(f.clearance, small.reach)
	case f.rolling || len(small.hull.balls) == 1:
		return 0
	default:
		return f.margin
	}
}

// unbury replaces the touches of bodies that overlap deeply, which contradict
// each other, by those that agree with the small body's nearest way out.
func (f *finder) unbury(small, large *Body, swapped bool) {
	pushes := func(t touch) bool { return t.gap < -skin*small.reach/4 }
	if convex := small.hull.convex && large.hull.convex && !large.holds(small); !convex && slices.ContainsFunc(f.touches, pushes) {
		return
	}
	_, out := large.DistanceFor(small, small.Centre)
	if swapped {
		out = r3.Scale(-1, out)
	}
	f.touches = slices.DeleteFunc(f.touches, func(t touch) bool { return r3.Dot(t.normal, out) < 0.5 })
	if !slices.ContainsFunc(f.touches, pushes) {
		f.touches = append(f.touches, touch{centre: small.Centre, normal: out, gap: -5 * skin * small.reach, swapped: swapped})
	}
}

// keepTouches makes contacts of the few touches that hold as well as all would:
// for each direction the deepest, and three more that are far apart.
func (w *World) keepTouches(touches []touch, a, b *Body, apart float64) {
	const directions, corners = 6, 4
	for range directions {
		if len(touches) == 0 {
			return
		}
		deepest := 0
		for i := range touches {
			if touches[i].gap < touches[deepest].gap {
				deepest = i
			}
		}
		touches[0], touches[deepest] = touches[deepest], touches[0]
		alike := 1
		for i := 1; i < len(touches); i++ {
			if r3.Dot(touches[i].normal, touches[0].normal) > 0.95 {
				touches[i], touches[alike] = touches[alike], touches[i]
				alike++
			}
		}
		for kept := 0; kept < corners && (kept == 0 || bringForward(touches[:alike], kept, apart)); kept++ {
			w.contacts = append(w.contacts, newContact(&touches[kept], a, b))
		}
		touches = touches[alike:]
	}
}

// bringForward puts the touch that adds most to the first few next after them.
func bringForward(touches []touch, kept int, apart float64) bool {
	const gapWeight = 4 // a touch that is about to bear counts for more than a distant one
	best, bestScore := -1, math.Inf(-1)
	for i := kept; i < len(touches); i++ {
		nearest := math.Inf(1)
		for k := range kept {
			nearest = min(nearest, r3.Norm2(r3.Sub(touches[i].centre, touches[k].centre)))
		}
		if score := math.Sqrt(nearest) - gapWeight*touches[i].gap; nearest > apart*apart && score > bestScore {
			best, bestScore = i, score
		}
	}
	if best >= 0 {
		touches[kept], touches[best] = touches[best], touches[kept]
	}
	return best >= 0
}

func newContact(t *touch, a, b *Body) contact {
	c, normal := contact{Radius: t.radius}, t.normal
	if t.swapped {
		a, b, normal, c.Swapped = b, a, r3.Scale(-1, normal), 1
	}
	c.Centre = a.toLocal(t.centre)
	c.Surface = b.toLocal(addScaled(t.centre, -t.gap-t.radius, normal))
	c.Normal = b.axes.transposedTimes(normal)
	return c
}

// locate gives the point of contact, the normal from b to a, and the gap.
func (c *contact) locate(a, b *Body) (point, normal r3.Vec, gap float64) {
	sign := 1.0
	if c.Swapped != 0 {
		a, b, sign = b, a, -1
	}
	centre, normal := a.toWorld(c.Centre), b.axes.times(c.Normal)
	gap = r3.Dot(normal, r3.Sub(centre, b.toWorld(c.Surface))) - c.Radius
	return addScaled(centre, -c.Radius, normal), r3.Scale(sign, normal), gap
}

// inherit hands each old contact's force to the nearest new one that faces the same way.
func inherit(contacts, old []contact, a, b *Body) {
	var points, normals [24]r3.Vec
	for i := range contacts {
		points[i], normals[i], _ = contacts[i].locate(a, b)
	}
	for k := range old {
		if old[k].Load == 0 {
			continue
		}
		point, normal, _ := old[k].locate(a, b)
		heir, nearest := -1, math.Inf(1)
		for i := range contacts {
			if distance := r3.Norm2(r3.Sub(points[i], point)); distance < nearest && r3.Dot(normals[i], normal) > 0.9 {
				heir, nearest = i, distance
			}
		}
		if heir >= 0 {
			contacts[heir].Load += old[k].Load
			contacts[heir].Drag = r3.Add(contacts[heir].Drag, old[k].Drag)
		}
	}
}

func (b *Body) holds(other *Body) bool {
	return b.lining != nil && slices.Contains(other.holders, int32(b.index))
}
