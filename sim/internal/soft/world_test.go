package soft

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/fem"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/internal/rigid"
	"github.com/slosh-sim/slosh/sim/internal/tetmesh"
)

const g = 9.81

func rubber(young float64) fem.Material {
	return fem.Material{Young: young, Poisson: 0.4, Density: 1000, Damping: 4}
}

func cube(side float64) r3.Vec { return r3.Vec{X: side, Y: side, Z: side} }

// rig is soft and rigid bodies in a room whose floor is at y = 0.
type rig struct {
	*World
	t      *testing.T
	room   *rigid.World
	rigids []*rigid.Body
	solids []fem.Solid
}

func newRig(t *testing.T, gravity r3.Vec) *rig {
	t.Helper()
	if testing.Short() {
		t.Skip("simulates for more than a moment")
	}
	r := &rig{t: t, room: rigid.NewWorld(gravity)}
	r.rigids = append(r.rigids, r.room.Add(rigid.Definition{
		Shape: geom.Box{Size: cube(4)}, Container: true, Friction: 0.5, Start: geom.Pose{Position: r3.Vec{Y: 2}, Rotation: r3.Rotation{Real: 1}},
	}))
	return r
}

func (r *rig) addRigid(shape geom.Shape, position r3.Vec, density float64) *rigid.Body {
	r.rigids = append(r.rigids, r.room.Add(rigid.Definition{
		Shape: shape, Moments: shape.Moments(), Motion: rigid.Free, Density: density, Friction: 0.5,
		Start: geom.Pose{Position: position, Rotation: r3.Rotation{Real: 1}},
	}))
	return r.rigids[len(r.rigids)-1]
}

func (r *rig) addBox(size, position r3.Vec, tilt, element float64, material fem.Material) {
	mesh, err := tetmesh.Box(size, element)
	if err != nil {
		r.t.Fatal(err)
	}
	mesh = mesh.Mapped(func(p r3.Vec) r3.Vec { return r3.Add(position, r3.Rotate(p, tilt, r3.Vec{X: 1, Z: 0.4})) })
	r.solids = append(r.solids, fem.Solid{Mesh: mesh, Material: material})
}

func (r *rig) start() {
	r.World = New(par.New(1), r.solids, r.rigids)
	for _, b := range r.Bodies {
		b.Friction = 0.5
	}
}

func (r *rig) run(seconds float64) {
	r.t.Helper()
	for seconds > 0 {
		dt := min(0.003, r.StepLimit(), r.room.StepLimit())
		r.Begin(0, r.room.Gravity)
		if _, err := r.Advance(dt, r.rigids); err != nil {
			r.t.Fatal(err)
		}
		r.Measure()
		r.room.Prepare(dt)
		r.room.Advance()
		seconds -= dt
	}
}

func (r *rig) motion(body int) fem.Motion { return r.System.Motion(r.Bodies[body].Body) }

func (r *rig) near(what string, got, want, tolerance float64) {
	r.t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		r.t.Errorf("%s = %.5g, want %.5g ± %.2g", what, got, want, tolerance)
	}
}

func TestDroppedBoxesOfAnyStiffnessComeToRestWhole(t *testing.T) {
	for _, young := range []float64{1e4, 1e6, 1e8, 3e9} {
		t.Run(fmt.Sprint(young), func(t *testing.T) {
			r := newRig(t, r3.Vec{Y: -g})
			r.addBox(cube(0.1), r3.Vec{Y: 0.25}, 0.4, 0.034, rubber(young))
			r.start()
			r.run(3)
			r.near("top speed", r.motion(0).MaxSpeed, 0, 0.005)
			// A column's centre sinks by ρ·g·h²/(3E).
			sag := 1000 * g * 0.01 / (3 * young)
			r.near("height of the centre", r.motion(0).Centre.Y, 0.05-sag, 0.3*sag+1e-5)
		})
	}
}

func TestBoxHoldsOrSlidesAsCoulombSays(t *testing.T) {
	for _, slope := range []float64{0.4, 0.7} {
		r := newRig(t, r3.Vec{X: slope * g, Y: -g})
		r.addBox(r3.Vec{X: 0.2, Y: 0.05, Z: 0.1}, r3.Vec{Y: 0.025}, 0, 0.05, rubber(1e6))
		r.start()
		r.Bodies[0].Material.Damping = 0
		r.run(0.5)
		r.near("speed", r.motion(0).Momentum.X/r.motion(0).Mass, max(0, slope-0.5)*g*0.5, 0.03)
	}
}

func TestBoxesStack(t *testing.T) {
	for _, shift := range []float64{0, 0.013} {
		r := newRig(t, r3.Vec{Y: -g})
		for i := range 3 {
			r.addBox(r3.Vec{X: 0.2, Y: 0.1, Z: 0.2}, r3.Vec{X: shift * float64(i), Y: 0.05 + (0.1+2*shift)*float64(i)}, 0, 0.05, rubber(3e5))
		}
		r.start()
		r.run(2)
		r.near("height of the top box", r.motion(2).Centre.Y, 0.25+2*skin*0.05, 0.004)
		r.near("its speed", r.motion(2).MaxSpeed, 0, 0.03)
	}
}

func TestRigidBallsRestOnASoftSlab(t *testing.T) {
	// The smallest would fit between the nodes.
	for _, c := range []struct{ radius, density float64 }{{0.08, 1}, {0.08, 3000}, {0.015, 1000}} {
		r := newRig(t, r3.Vec{Y: -g})
		r.addBox(r3.Vec{X: 0.4, Y: 0.1, Z: 0.4}, r3.Vec{Y: 0.05}, 0, 0.05, rubber(3e5))
		ball := r.addRigid(geom.Sphere{Radius: c.radius}, r3.Vec{X: 0.02, Y: 0.25, Z: 0.01}, c.density)
		r.start()
		r.run(3)
		// Hertz's depth, for a half space.
		dent := math.Pow(0.75*ball.Mass()*g*(1-0.16)/(3e5*math.Sqrt(c.radius)), 2.0/3)
		r.near("height of the ball", ball.Centre.Y, 0.1+c.radius-dent, 0.002+0.5*dent)
		r.near("its vertical speed", ball.Velocity[1], 0, 0.03)
	}
}

func TestCollisionsConserveMomentum(t *testing.T) {
	r := newRig(t, r3.Vec{})
	r.addBox(cube(0.1), r3.Vec{Y: 2}, 0.3, 0.025, rubber(1e5))
	r.addBox(cube(0.1), r3.Vec{X: 0.2, Y: 2.02}, 1, 0.034, rubber(1e6))
	ball := r.addRigid(geom.Sphere{Radius: 0.06}, r3.Vec{X: -0.2, Y: 2}, 3000)
	ball.Velocity[0] = 3
	r.start()
	r.run(0.3)
	r.near("momentum", ball.Mass()*ball.Velocity[0]+r.motion(0).Momentum.X+r.motion(1).Momentum.X, 3*ball.Mass(), 1e-3)
	if far := r.motion(1); far.Momentum.X < far.Mass || far.Centre.X < r.motion(0).Centre.X {
		t.Errorf("the far box was not knocked on: %+v", far)
	}
}

func TestFoldedStripLiesOnItself(t *testing.T) {
	const thickness = 0.02
	r := newRig(t, r3.Vec{Y: -g})
	r.addBox(r3.Vec{X: 0.8, Y: thickness, Z: 0.08}, r3.Vec{Y: thickness / 2}, 0, 0.02, rubber(3e4))
	r.start()
	b := r.Bodies[0]
	tip := b.Rest.Embed([]r3.Vec{{X: 0.4, Y: thickness}})[0].Nodes[0]
	r.Grab(0, tip, r.System.Nodes[tip].Position)
	for step := range 100 {
		sin, cos := math.Sincos(math.Pi * float64(step) / 115)
		r.Drag(r3.Vec{X: 0.05 + 0.35*cos, Y: 0.2 * sin})
		r.run(0.015)
	}
	r.Release()
	r.run(1.5)
	if p := r.System.Nodes[tip].Position; p.X > 0 || p.Y < 0.9*thickness || p.Y > 3*thickness {
		t.Errorf("the tip is at %v, and should lie on the other half", p)
	}
}

func TestRigidWeightHangsFromASoftRod(t *testing.T) {
	const young, side, length = 1e6, 0.04, 0.4
	r := newRig(t, r3.Vec{Y: -g})
	material := rubber(young)
	material.Poisson, material.Damping = 0, 200
	r.addBox(r3.Vec{X: side, Y: length, Z: side}, r3.Vec{Y: 1 + length/2}, 0, 0.02, material)
	weight := r.addRigid(geom.Box{Size: cube(0.1)}, r3.Vec{Y: 0.95}, 2000)
	r.start()
	for i, p := range r.Bodies[0].Rest.Nodes {
		if p.Y < 1.001 {
			r.Tether(i, weight)
		} else if p.Y > 0.999+length {
			r.Pin(r.Bodies[0], i, [3]bool{true, true, true})
		}
	}
	r.run(1.5)
	stretch := (weight.Mass() + r.motion(0).Mass/2) * g * length / (young * side * side)
	r.near("the weight's drop", 0.95-weight.Centre.Y, stretch, 0.06*stretch)
}

func TestSlidersCannotThrowABentBody(t *testing.T) {
	r := newRig(t, r3.Vec{Y: -g})
	r.addBox(r3.Vec{X: 0.4, Y: 0.05, Z: 0.05}, r3.Vec{Y: 1}, 0, 0.025, rubber(3e4))
	r.start()
	b := r.Bodies[0]
	for i, p := range b.Rest.Nodes {
		if p.X < -0.199 {
			r.Pin(b, i, [3]bool{true, true, true})
		}
	}
	r.run(1)
	for _, c := range []struct{ young, damping float64 }{{1e9, 0}, {1e3, 0}, {1e8, 1e6}, {1e3, 0}, {1e8, 0}} {
		b.Material.Young, b.Material.Damping = c.young, c.damping
		for range 120 {
			r.run(0.01)
			// Falling from level, its tip would whip at about twice √(2g·length).
			if speed := r.motion(0).MaxSpeed; !(speed < 8) {
				t.Fatalf("at %g Pa and %g/s it moves at %g m/s", c.young, c.damping, speed)
			}
		}
	}
	r.near("height once stiff", r.motion(0).Centre.Y, 1, 0.005)
}
