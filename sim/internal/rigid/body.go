package rigid

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// Motion says what moves a body.
type Motion int

const (
	// Fixed bodies stay where they are.
	Fixed Motion = iota
	// Free bodies are moved by forces.
	Free
	// Driven bodies keep their velocity, whatever they meet.
	Driven
)

// Definition is what never changes about a body, and where it starts.
type Definition struct {
	Shape       geom.Shape
	Moments     geom.Moments // only the centroid counts unless the body is free
	Motion      Motion
	Container   bool // holds in the bodies that start inside it, and is solid to the rest
	Thin        bool
	Density     float64 // kg/m³
	Friction    float64
	Restitution float64
	Start       geom.Pose
	Velocity    Vec6
}

// Kinematics is the part of a body that a step changes.
type Kinematics struct {
	Centre   r3.Vec // of mass
	Rotation r3.Rotation
	Velocity Vec6
	// Owed is an impulse that others have given and the body is yet to take.
	Owed Vec6
}

// Body is one rigid body.
type Body struct {
	Kinematics
	Def Definition

	// Inertia is the mass matrix in the world's axes. It is zero unless the body is free.
	Inertia Mat6
	// Mobility is the inverse mass that constraints meet. It is that of Inertia,
	// except within a shared solve.
	Mobility Mat6
	// Wet is set by the caller of BeginShared, on the bodies that it pushes.
	Wet bool
	// Held is the impulse of all constraints on a body in a shared solve.
	Held Vec6

	index          int
	hull, lining   *hull   // against bodies outside, and against those held in
	holders        []int32 // the containers that it started in
	joined         []*Joint
	inertia        mat3 // in its own frame
	inverseInertia mat3
	reach          float64 // m, from the centre of mass to the farthest point
	axes           mat3
	origin         r3.Vec
	bounds         r3.Box // with room for this step's travel
	travel         float64

	island      int
	shared      bool // in an island with a wet body
	constrained bool
	reweighed   bool // its Mobility has changed since its rows were weighed
	advanced    bool // a shared solve has already given it this step's forces
	began       Vec6 // the velocity at the start of this step
	push, moved Vec6 // velocity gained in each substep; displacement in this step
}

// Free tells whether forces move the body.
func (b *Body) Free() bool { return b.Def.Motion == Free }

// Mass is in kg, and zero unless the body is free.
func (b *Body) Mass() float64 { return b.Inertia[0][0] }

// SpinMobility is a free body's inverse moment of inertia, as a mean over its axes.
func (b *Body) SpinMobility() float64 {
	return (b.inverseInertia[0].X + b.inverseInertia[1].Y + b.inverseInertia[2].Z) / 3
}

// Reach is the distance from the centre of mass to the farthest point.
func (b *Body) Reach() float64 { return b.reach }

// Pose places the body's shape in the world.
func (b *Body) Pose() geom.Pose { return geom.Pose{Position: b.origin, Rotation: b.Rotation} }

// Bounds holds the body's shape.
func (b *Body) Bounds() r3.Box { return b.Pose().Bounds(b.Def.Shape.Bounds()) }

// VelocityAt is the velocity of the body's material at a point of the world.
func (b *Body) VelocityAt(p r3.Vec) r3.Vec {
	return r3.Add(b.Velocity.Linear(), r3.Cross(b.Velocity.Angular(), r3.Sub(p, b.Centre)))
}

// Speed bounds the speed of every point of the body.
func (b *Body) Speed() float64 {
	return geom.Length(b.Velocity.Linear()) + b.reach*geom.Length(b.Velocity.Angular())
}

// SweepSpeed bounds the speed at which the body's outline moves, to which a ball's spin adds nothing.
func (b *Body) SweepSpeed() float64 {
	if b.Round() {
		return geom.Length(b.Velocity.Linear())
	}
	return b.Speed()
}

// Round tells whether the body is a ball about its centre of mass, whose outline no turn changes.
func (b *Body) Round() bool { return len(b.hull.balls) == 1 && b.Def.Moments.Centroid == r3.Vec{} }

func (b *Body) turnMatters() bool { return !b.Round() || len(b.joined) > 0 }

// KineticEnergy is in J.
func (b *Body) KineticEnergy() float64 {
	momentum := b.Inertia.Times(&b.Velocity)
	return momentum.Dot(&b.Velocity) / 2
}

// Distance is the distance from a point of the world to the body's material,
// negative within it, and the unit normal that points away from it. A
// container's material is all that lies outside its shape.
func (b *Body) Distance(p r3.Vec) (float64, r3.Vec) { return b.distance(p, b.lining != nil) }

// DistanceFor is Distance as another body meets it: a container is solid to those that it does not hold.
func (b *Body) DistanceFor(other *Body, p r3.Vec) (float64, r3.Vec) {
	return b.distance(p, b.holds(other))
}

func (b *Body) distance(p r3.Vec, inside bool) (float64, r3.Vec) {
	distance, normal := b.Def.Shape.Distance(b.toLocal(p))
	if inside {
		distance, normal = -distance, r3.Scale(-1, normal)
	}
	return distance, b.axes.times(normal)
}

// InverseMassAt is the speed that a unit impulse along a direction gives a point of the body.
func (b *Body) InverseMassAt(p, direction r3.Vec) float64 {
	jacobian := Along(direction, r3.Sub(p, b.Centre))
	response := b.Mobility.Times(&jacobian)
	return response.Dot(&jacobian)
}

// ApplyImpulse changes a free body's velocity at once. It may not be called within a shared solve.
func (b *Body) ApplyImpulse(p, impulse r3.Vec) {
	wrench := Along(impulse, r3.Sub(p, b.Centre))
	change := b.Mobility.Times(&wrench)
	b.Velocity.AddScaled(1, &change)
}

// SetDensity changes a body's mass and keeps its velocity.
func (b *Body) SetDensity(density float64) {
	if b.Free() {
		for i := range b.Owed {
			b.Owed[i] *= min(density/b.Def.Density, 1)
		}
		for i, column := range b.Def.Moments.Inertia {
			b.inertia[i] = r3.Scale(density, r3.Vec{X: column[0], Y: column[1], Z: column[2]})
		}
		b.inverseInertia = b.inertia.inverse()
	}
	b.Def.Density = density
	b.place()
}

// Aim gives a driven body the velocity that brings it to a pose in dt.
func (b *Body) Aim(pose geom.Pose, dt float64) {
	shift := r3.Sub(pose.ToWorld(b.Def.Moments.Centroid), b.Centre)
	b.Velocity = Join(r3.Scale(1/dt, shift), r3.Scale(1/dt, turnBetween(b.Rotation, pose.Rotation)))
}

// place derives all that follows from the centre and the rotation.
func (b *Body) place() {
	b.axes = geom.Pose{Rotation: b.Rotation}.Axes()
	b.origin = r3.Sub(b.Centre, b.axes.times(b.Def.Moments.Centroid))
	if b.Free() {
		b.Inertia = blockDiagonal(b.Def.Density*b.Def.Moments.Volume, &b.inertia, &b.axes)
		b.dry()
	}
}

func (b *Body) dry() { b.Mobility = blockDiagonal(1/b.Mass(), &b.inverseInertia, &b.axes) }

func (b *Body) toLocal(p r3.Vec) r3.Vec { return b.axes.transposedTimes(r3.Sub(p, b.origin)) }

func (b *Body) toWorld(p r3.Vec) r3.Vec { return r3.Add(b.origin, b.axes.times(p)) }
