package sim

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func TestTwoBarsFollowTheErrorFunction(t *testing.T) {
	const diffusivity, hot = 1e-3, 100.0
	for _, effusivity := range []float64{1, 3} { // of the cold bar, over the hot one's
		r := newMatterRig(t, fmt.Sprintf("[materials.a]\nthermal_diffusivity = %g\n[materials.b]\nthermal_diffusivity = %[1]g\nspecific_heat = %g\n", diffusivity, 2000*effusivity)+
			matterBox("solids", "hot", [3]float64{20, 6, 6}, [3]float64{-10, 0, 0}, "material = 'a'", "temperature = 100", "rigid = true")+
			matterBox("solids", "cold", [3]float64{20, 6, 6}, [3]float64{10, 0, 0}, "material = 'b'", "temperature = 0", "rigid = true"), weightless)
		r.run(1.5)
		contact, worst := hot/(1+effusivity), 0.0
		for i, p := range r.Particles.Position {
			spread := math.Erf(float64(p[0]) / (2 * math.Sqrt(diffusivity*r.World.Time())))
			want := contact - spread*(hot-contact)
			if p[0] > 0 {
				want = contact * (1 - spread)
			}
			worst = max(worst, math.Abs(float64(r.Particles.Temperature[i])-want)/hot)
		}
		r.within("worst error over the difference", worst, 0, 0.05)
		r.within("pieces", r.pieces(), 2, 2)
	}
}

func TestInsulatedSceneKeepsItsHeatAndMass(t *testing.T) {
	r := newMatterRig(t, "heat_speedup = 2000\n"+matterBox("bodies", "tank", [3]float64{12, 30, 12}, [3]float64{0, 15, 0}, "container = true")+
		matterBox("fluids", "pool", [3]float64{12, 5, 12}, [3]float64{0, 2.5, 0}, "temperature = 90")+
		matterBox("solids", "ice", [3]float64{5, 5, 5}, [3]float64{0, 9, 0}, "material = 'ice'", "temperature = -20"))
	heat, mass := r.matter.system.Heat(), r.Totals.Mass
	r.run(2)
	r.within("ice left", r.solids()/125, 0, 0.5)
	r.within("heat over that at the start", r.matter.system.Heat()/heat, 0.999, 1.001)
	// The sum's order changes, and with it the last bits.
	r.within("mass over that at the start", r.Totals.Mass/mass, 1-1e-12, 1+1e-12)
}

// stefanRoot solves λ·exp(λ²)·erf(λ) = number/√π.
func stefanRoot(number float64) (root float64) {
	for step := 1.0; step > 1e-9; step /= 2 {
		if next := root + step; next*math.Exp(next*next)*math.Erf(next) < number/math.SqrtPi {
			root = next
		}
	}
	return root
}

func TestMeltingFrontFollowsStefan(t *testing.T) {
	const diffusivity, wall, area = 1.1e-6 * 2000, 80.0, 64
	r := newMatterRig(t, "heat_speedup = 2000\n"+matterFloor+"temperature = 80\n"+
		matterBox("solids", "ice", [3]float64{8, 16, 8}, [3]float64{0, 8, 0}, "material = 'ice'"), weightless, "materials.ice.surface_tension=0")
	all, root := r.solids(), stefanRoot(2100*wall/334e3)
	for _, layers := range []float64{5, 7, 9} {
		r.run(math.Pow(layers*0.01/(2*root), 2)/diffusivity - r.World.Time())
		r.within("melted depth over Stefan's", (all-r.solids())/area/layers, 0.9, 1.1)
	}
}

func TestBlockMeltsInPlaceAndSetsAgain(t *testing.T) {
	for _, material := range []string{"wax", "ice"} {
		r := newMatterRig(t, "heat_speedup = 5000\n"+matterBox("bodies", "mould", [3]float64{10, 30, 10}, [3]float64{0, 15, 0}, "container = true", "temperature = 200")+
			matterBox("solids", "block", [3]float64{10, 8, 10}, [3]float64{0, 4, 0}, "material = '"+material+"'"))
		mass, fastest := r.Totals.Mass, 0.0
		watch := func() { fastest = max(fastest, r.Totals.MaxSpeed) }
		for r.solids() > 0 && r.World.Time() < 10 {
			r.run(0.1, watch)
		}
		r.within(material+": solid particles when hot", r.solids(), 0, 0)
		r.change("bodies.mould.temperature", -100)
		for r.solids() < 800 && r.World.Time() < 20 {
			r.run(0.1, watch)
		}
		r.run(0.3, watch)
		r.within(material+": solid particles when cold", r.solids(), 800, 800)
		r.within(material+": pieces", r.pieces(), 1, 1)
		r.within(material+": mass over that at the start", r.Totals.Mass/mass, 1-1e-12, 1+1e-12)
		// In a snug mould, volume goes with the height of the centre of mass.
		r.within(material+": change in volume", r.shift(anywhere).Y/0.04, -0.03, 0.03)
		// A fall of two spacings gives 0.63 m/s.
		r.within(material+": top speed", fastest, 0, 0.63)
	}
}

func TestIceFloatsWithATenthOut(t *testing.T) {
	const ice = 12 * 6 * 12
	r := newMatterRig(t, matterBox("bodies", "tank", [3]float64{20, 30, 20}, [3]float64{0, 15, 0}, "container = true")+
		matterBox("fluids", "pool", [3]float64{20, 10, 20}, [3]float64{0, 5, 0}, "temperature = 0")+
		matterBox("solids", "ice", [3]float64{12, 6, 12}, [3]float64{0, 7, 0}, "material = 'ice'"))
	r.run(1.5)
	var draft, samples float64
	r.run(0.8, func() {
		// The draft is the volume of the water above the underside, over the area beside the ice.
		underside := 0.04 + r.shift(func(p r3.Vec) bool { return max(math.Abs(p.X), math.Abs(p.Z)) < 0.06 && p.Y > 0.04 }).Y
		for i, p := range r.Particles.Position {
			if r.Particles.Flags[i]&Solid == 0 {
				draft += min(max((float64(p[1])-underside)/0.01+0.5, 0), 1) / (20*20 - 12*12)
			}
		}
		samples++
	})
	// Archimedes gives 0.083, and 0.03 is a fifth of a spacing.
	r.within("share out of the water", 1-draft/samples/6, 0.053, 0.113)
	r.within("solid particles", r.solids(), ice, ice)
}

func TestRigidBarSplitsAndMerges(t *testing.T) {
	r := newMatterRig(t, matterBox("solids", "bar", [3]float64{20, 4, 4}, [3]float64{}, "rigid = true"), weightless, "materials.wax.surface_tension=0")
	r.within("pieces at the start", r.pieces(), 1, 1)
	r.do(Command{Kind: Heat, Radius: 0.035, Amount: 1000})
	r.run(0.2)
	r.within("pieces once melted through", r.pieces(), 2, 2)
	melted := r.Save(nil)

	r.do(Command{Kind: Release})
	r.do(Command{Kind: Grab, Name: "bar", Index: 0, Point: r3.Add(r.start[0], r3.Vec{X: -0.1})})
	r.run(0.5)
	r.within("travel of the pulled end", r.shift(func(p r3.Vec) bool { return p.X < -0.05 }).X, -0.15, -0.05)
	r.within("travel of the other", r.shift(func(p r3.Vec) bool { return p.X > 0.05 }).X, -0.01, 0.01)

	if err := r.Restore(melted); err != nil {
		t.Fatal(err)
	}
	r.do(Command{Kind: Heat, Radius: 0.1, Amount: -200})
	r.run(1)
	r.within("pieces once frozen again", r.pieces(), 1, 1)
}

func TestAirCoolsByNewtonsLaw(t *testing.T) {
	const side, transfer, capacity = 0.08, 10, 1000 * 2000
	r := newMatterRig(t, "heat_speedup = 1000\nair_cooling = 10\n[materials.a]\nthermal_diffusivity = 1e-5\n"+
		matterBox("solids", "cube", [3]float64{8, 8, 8}, [3]float64{}, "material = 'a'", "temperature = 120", "rigid = true"), weightless)
	r.run(1)
	mean := r.matter.system.Heat() / (capacity * side * side * side)
	rate := -math.Log((mean-20)/100) / (1000 * r.World.Time())
	r.within("rate over that of a lumped cube", rate/(6*transfer/side/capacity), 0.85, 1.15)
}

func TestMeltingPointIsLive(t *testing.T) {
	r := startMatter(t, 1, matterBox("solids", "block", [3]float64{4, 4, 4}, [3]float64{}), weightless)
	r.change("materials.wax.melting_point", 10)
	r.run(0.01)
	r.within("solid particles above it", r.solids(), 0, 0)
	r.change("materials.wax.melting_point", 50)
	r.run(0.01)
	r.within("solid particles below it", r.solids(), 64, 64)
	r.within("pieces", r.pieces(), 1, 1)
}

func TestWaxFreezesOnAStickyWall(t *testing.T) {
	wall := matterBox("bodies", "wall", [3]float64{10, 100, 40}, [3]float64{-5, 0, 0}, "temperature = -100", "sticky = true")
	r := newMatterRig(t, "heat_speedup = 5e4\n"+wall+matterBox("fluids", "splash", [3]float64{2, 6, 6}, [3]float64{1, 0, 0}, "material = 'wax'", "temperature = 60"))
	r.run(0.5)
	r.within("fall", -r.shift(anywhere).Y, 0, 0.05)
}
