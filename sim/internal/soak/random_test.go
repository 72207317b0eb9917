package soak

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// author writes a random scene. Its lengths are in units of the tank's width, and
// each object starts in a cell of its own above or in a pool.
type author struct {
	*rand.Rand
	strings.Builder
	width float64 // m
	speed float64 // m/s; that of a fall through the tank's width
	cells []int
}

func randomScene(seed uint64) string {
	a := &author{Rand: rand.New(rand.NewPCG(seed, 1))}
	a.width = math.Round(100*a.logBetween(0.15, 6)) / 100
	a.speed, a.cells = math.Sqrt(9.81*a.width), a.Perm(8)
	a.simulation()
	a.tank()
	for i := range a.IntN(3) {
		a.line("\n[[fluids]]\nmaterial = %q\nshape = \"box\"", a.pick("water", "water", "oil", "honey", "mercury", "custom"))
		a.vector("size", a.width, a.between(0.3, 1), a.between(0.15, 0.3), 1)
		a.vector("position", a.width, 0, 0.15+0.3*float64(i), 0)
		a.line("temperature = %.0f", a.between(5, 95))
	}
	additions := []func(name string){a.body, a.body, a.body, a.hinged, a.driven, a.softBody, a.solid, a.emitter, a.drain, a.ragdoll}
	for i := range 2 + a.IntN(4) {
		additions[a.IntN(len(additions))](fmt.Sprint("object", i))
	}
	a.line("\n[[probes]]\nkind = %q", a.pick("pressure", "height", "velocity", "temperature"))
	a.vector("position", a.width, 0.1, a.between(0, 0.4), 0)
	return a.String()
}

func (a *author) line(format string, args ...any) { fmt.Fprintf(a, format+"\n", args...) }

func (a *author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

func (a *author) between(low, high float64) float64 { return low + (high-low)*a.Float64() }

func (a *author) logBetween(low, high float64) float64 {
	return math.Exp(a.between(math.Log(low), math.Log(high)))
}

func (a *author) vector(key string, unit, x, y, z float64) {
	a.line("%s = [%.4g, %.4g, %.4g]", key, unit*x, unit*y, unit*z)
}

func (a *author) anyVector(key string, unit float64) {
	a.vector(key, unit, a.between(-1, 1), a.between(-1, 1), a.between(-1, 1))
}

// position takes the next free cell, of two by two by two.
func (a *author) position() {
	cell := a.cells[0]
	a.cells = a.cells[1:]
	a.vector("position", a.width, 0.44*float64(cell&1)-0.22, 0.3+0.5*float64(cell>>1&1), 0.44*float64(cell>>2)-0.22)
}

func (a *author) simulation() {
	solver := a.pick("dfsph", "dfsph", "iisph", "pcisph", "wcsph")
	a.line("[simulation]\nparticle_radius = %.4g\nsolver = %q", a.width/a.between(24, 34), solver)
	a.line("boundary = %q\nvorticity = %s", a.pick("density_map", "density_map", "particles"), a.pick("0", "0", "0.5"))
	if solver == "wcsph" {
		a.line("time_stepping = %q", a.pick("adaptive", "individual"))
	}
	a.vector("gravity", 9.81, a.between(-0.2, 0.2), -a.between(0.2, 1.2), 0)
	a.line("\n[materials.custom]\ndensity = %.0f\nviscosity = %.3g", a.logBetween(100, 5000), a.logBetween(1e-3, 1e3))
	// Stiff enough to carry its own weight, by a factor of 10 to 300.
	a.line("\n[materials.springy]\ndensity = %.0f\nyoungs_modulus = %.3g", a.logBetween(400, 2000), 1e4*a.width*a.logBetween(10, 300))
	a.line("%s", a.pick("", "yield_strain = 0.02", "fracture_strain = 0.05", "melting_point = 30\nthermal_diffusivity = 0.001"))
}

func (a *author) tank() {
	a.line("\n[[bodies]]\nname = \"tank\"\ncontainer = true\n%s", a.pick("", "", "wall_viscosity = 0", "liquid_friction = 0.3", "temperature = 90"))
	if a.IntN(4) == 0 {
		a.line("shape = \"cylinder\"\nradius = %.4g\nheight = %.4g", 0.58*a.width, 1.2*a.width)
	} else {
		a.line("shape = \"box\"")
		a.vector("size", a.width, 1, 1.2, 1)
	}
	a.vector("position", a.width, 0, 0.6, 0)
}

func (a *author) shape(table, name string, kinds ...string) {
	a.line("\n[[%s]]\nname = %q", table, name)
	radius := a.width * a.between(0.09, 0.13)
	switch kind := a.pick(kinds...); kind {
	case "box":
		a.line("shape = \"box\"")
		a.vector("size", 2*radius, 0.95, a.between(0.6, 0.95), a.between(0.6, 0.95))
	case "sphere":
		a.line("shape = \"sphere\"\nradius = %.4g", radius)
	case "cylinder", "capsule", "bowl":
		a.line("shape = %q\nradius = %.4g\nheight = %.4g", kind, radius, 2.4*radius)
	default:
		a.line("mesh = \"builtin:%s\"\nscale = %.4g", kind, 1.5*radius)
	}
	a.position()
	a.anyVector("rotation", 180)
}

func (a *author) body(name string) {
	a.shape("bodies", name, "box", "sphere", "cylinder", "capsule", "knot.obj", "duck.obj")
	if a.IntN(5) > 0 {
		a.line("motion = \"free\"\ndensity = %.3g\nrestitution = %.2f", a.logBetween(10, 20000), a.between(0, 0.8))
		a.anyVector("velocity", a.speed/2)
		a.anyVector("angular_velocity", a.speed/a.width)
	}
}

func (a *author) hinged(name string) {
	a.shape("bodies", name, "box", "capsule")
	a.line("motion = \"free\"\ndensity = %.3g\n\n[[joints]]\nbodies = [%q]", a.logBetween(100, 5000), name)
	kind := a.pick("ball", "hinge", "hinge", "slider", "fixed")
	a.line("kind = %q\n%s", kind, a.pick("", "release_time = 0.2", "break_force = 50"))
	if kind == "hinge" && a.IntN(2) == 0 {
		a.line("motor_speed = %.3g", 3*a.speed/a.width)
	}
}

func (a *author) driven(name string) {
	a.shape("bodies", name, "box", "sphere", "cylinder")
	a.line("motion = \"driven\"\n[bodies.oscillation]\nperiod = %.3g", 3*a.width/a.speed)
	a.anyVector("amplitude", 0.03*a.width)
	a.anyVector("angle", 30)
}

func (a *author) softBody(name string) {
	a.shape("soft_bodies", name, "box", "sphere", "cylinder")
	a.line("material = \"springy\"\nelement_size = %.4g\nmodel = %q", 0.06*a.width, a.pick("neo_hookean", "stvk"))
	a.anyVector("velocity", a.speed/3)
}

func (a *author) solid(name string) {
	a.shape("solids", name, "box", "sphere")
	material := a.pick("springy", "springy", "wax", "ice")
	a.line("material = %q\ntemperature = -5\nrigid = %s", material, a.pick("false", "false", "true"))
	a.anyVector("velocity", a.speed/3)
}

func (a *author) emitter(name string) {
	a.line("\n[[emitters]]\nname = %q\nmaterial = %q", name, a.pick("water", "honey", "custom"))
	a.position()
	a.anyVector("direction", 1)
	// It stops before it has filled a sixth of the tank.
	a.line("radius = %.4g\nspeed = %.3g\nstop = %.3g", 0.1*a.width, a.speed*a.between(0.3, 1), 3*a.width/a.speed)
}

func (a *author) drain(name string) { a.shape("drains", name, "box", "sphere") }

func (a *author) ragdoll(name string) {
	a.line("\n[[ragdolls]]\nname = %q\nheight = %.4g\npose = \"sitting\"", name, 0.4*a.width)
	a.position()
}
