package rigid

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

func TestPendulumKeepsItsPeriodAndSwing(t *testing.T) {
	const length, radius, swing, dt = 1.0, 0.02, 0.5, 0.005
	for _, kind := range []JointKind{Ball, Hinge} {
		w := NewWorld(down)
		bob := w.Add(loose(geom.Sphere{Radius: radius}, r3.Vec{X: length * math.Sin(swing), Y: -length * math.Cos(swing)}))
		w.AddJoint(JointDefinition{Kind: kind, A: bob, Axis: z})
		var crossings []float64
		var last float64
		for time := 0.0; len(crossings) < 11; time += dt {
			before := bob.Centre.X
			run(w, dt, dt)
			if last = max(last, bob.Centre.X); before > 0 && bob.Centre.X <= 0 {
				if crossings = append(crossings, time+dt*before/(before-bob.Centre.X)); len(crossings) < 11 {
					last = 0
				}
			}
		}
		want := 2 * math.Pi * math.Sqrt((length*length+0.4*radius*radius)/(g*length)) * (1 + swing*swing/16 + 11*math.Pow(swing, 4)/3072)
		t.Logf("period %.5f s against %.5f s; swing %.4f", (crossings[10]-crossings[0])/10, want, math.Asin(last/length))
		near(t, "period", (crossings[10]-crossings[0])/10, want, 0.01*want)
		near(t, "the tenth swing", math.Asin(last/length), swing, 0.02*swing)
	}
}

func arm(def JointDefinition) (*World, *Body, *Joint) {
	w := NewWorld(down)
	def.A = w.Add(loose(geom.Box{Size: r3.Vec{X: 0.4, Y: 0.05, Z: 0.05}}, r3.Vec{X: 0.2}))
	return w, def.A, w.AddJoint(def)
}

func TestLimitsStopTheFall(t *testing.T) {
	for name, c := range map[string]struct {
		def  JointDefinition
		want r3.Vec
	}{
		"hinge":  {JointDefinition{Kind: Hinge, Axis: z, Limited: true, Lower: -0.5, Upper: 0.1}, r3.Vec{X: 0.2 * math.Cos(0.5), Y: -0.2 * math.Sin(0.5)}},
		"ball":   {JointDefinition{Kind: Ball, Axis: x, Limited: true, Upper: 0.5}, r3.Vec{X: 0.2 * math.Cos(0.5), Y: -0.2 * math.Sin(0.5)}},
		"slider": {JointDefinition{Kind: Slider, Axis: r3.Vec{X: 3, Y: -4}, Limited: true, Upper: 0.5}, r3.Vec{X: 0.5, Y: -0.4}},
		"weld":   {JointDefinition{Kind: Weld}, r3.Vec{X: 0.2}},
	} {
		w, b, _ := arm(c.def)
		run(w, 2, 0.004)
		near(t, name+": distance from the stop", geom.Length(r3.Sub(b.Centre, c.want)), 0, 0.001)
	}
}

func TestMotorTurnsWithinItsTorque(t *testing.T) {
	const weightTorque = 0.5 * g * 0.2
	w, _, strong := arm(JointDefinition{Kind: Hinge, Axis: z, MotorSpeed: 4, MotorForce: 20 * weightTorque})
	run(w, 3, 0.002)
	near(t, "the angle after 3 s", strong.Position(), 12, 0.05)
	w, b, _ := arm(JointDefinition{Kind: Hinge, Axis: z, MotorSpeed: 4, MotorForce: weightTorque})
	run(w, 0.3, 0.002)
	near(t, "the height of an arm whose motor only balances it", b.Centre.Y, 0, 0.001)
}

func TestJointBreaksAboveItsStrength(t *testing.T) {
	const weight = 0.5 * g
	for _, share := range []float64{0.9, 1.1} {
		for _, def := range []JointDefinition{{Kind: Weld, BreakForce: share * weight}, {Kind: Weld, BreakTorque: share * weight * 0.2}} {
			w, b, j := arm(def)
			run(w, 0.5, 0.004)
			if j.Broken() != (share < 1) || j.Broken() != (b.Centre.Y < -1) {
				t.Errorf("at %.1f of the load: broken is %v, height %.3f m", share, j.Broken(), b.Centre.Y)
			}
		}
	}
}

func TestSpringCarriesAnyMassAndThrows(t *testing.T) {
	for _, density := range []float64{0.1, 500, 1e5} {
		w := NewWorld(down)
		def := loose(cube(0.1), r3.Vec{})
		def.Density = density
		b := w.Add(def)
		corner, target := r3.Vec{X: 0.05, Y: 0.05, Z: 0.05}, r3.Vec{X: 0.5, Y: 0.3}
		w.Grab(b, corner, target, 0.2, 1000)
		run(w, 8, 0.005)
		near(t, "stretch", geom.Length(r3.Sub(b.toWorld(corner), target)), 0, springSag*0.2*1.01)
		near(t, "speed", b.Speed(), 0, 0.01)
		for range 600 {
			target.Z += 0.005
			w.Drag(target)
			run(w, 0.005, 0.005)
		}
		w.Release()
		run(w, 0.1, 0.005)
		near(t, "the speed of the throw", b.Velocity[2], 1, 0.05)
	}
}

func TestBridgeThatGivesWayGainsNoEnergy(t *testing.T) {
	const planks, length, sag = 6, 0.425, 0.25
	link := func(i int) r3.Vec {
		return r3.Vec{X: length * float64(i), Y: -4 * sag * float64(i*(planks-i)) / (planks * planks)}
	}
	for _, limited := range []bool{false, true} {
		w := NewWorld(down)
		// A pebble elsewhere calls for the most substeps.
		w.Add(loose(geom.Sphere{Radius: 0.01}, r3.Vec{Z: 5}))
		var previous *Body
		for i := range planks {
			def, along := loose(geom.Box{Size: r3.Vec{X: length - 0.03, Y: 0.1, Z: 0.9}}, r3.Scale(0.5, r3.Add(link(i), link(i+1)))), r3.Sub(link(i+1), link(i))
			def.Start.Rotation = r3.NewRotation(math.Atan2(along.Y, along.X), z)
			plank := w.Add(def)
			w.AddJoint(JointDefinition{Kind: Hinge, A: plank, B: previous, Anchor: link(i), Axis: z, Limited: limited && i > 0, Lower: -0.44, Upper: 0.44})
			previous = plank
		}
		end := w.AddJoint(JointDefinition{Kind: Hinge, A: previous, Anchor: link(planks), Axis: z})
		energy := func() (sum float64) {
			for _, b := range w.Bodies[1:] {
				sum += b.KineticEnergy() + b.Mass()*g*b.Centre.Y
			}
			return sum
		}
		run(w, 1, 0.011)
		end.Break()
		start, most := energy(), 0.0
		for range 200 {
			w.Prepare(min(0.011, w.StepLimit()))
			w.Advance()
			most = max(most, energy()-start)
		}
		near(t, "the energy gained, as a height", most/(planks*previous.Mass()*g), 0, 0.05)
	}
}
