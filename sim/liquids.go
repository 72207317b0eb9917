package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/state"
	"github.com/slosh-sim/slosh/sim/scene"
)

// liquids ties the particles to the scene: it knows their materials and the
// objects that they came from, and hands the solver its settings.
type liquids struct {
	idlePart
	world     *World
	materials []scene.Material // by Tag.Material
	objects   []string         // by Tag.Object
	// expectedSpeed and top, the highest that liquid starts, size the default stiffness.
	expectedSpeed, top float64
	stableStep         float32 // WCSPH's, as the last step found it
	present            []bool  // by Tag.Material: the scene or a command has used it
}

func newLiquids(w *World) (*liquids, error) {
	l := &liquids{world: w, top: math.Inf(-1)}
	names := w.scene.MaterialNames()
	if len(names) > math.MaxUint8 {
		return nil, w.scene.ErrorAt("materials", fmt.Sprintf("there are %d, with the built-in ones", len(names)), "use at most 255")
	}
	// The scene's own come first, so that saved tags outlive new built-in materials.
	for _, name := range slices.Concat(w.usedMaterials(), names) {
		if material, ok := w.scene.Material(name); ok && l.material(name) < 0 {
			l.materials = append(l.materials, material)
		}
	}
	l.present = make([]bool, len(l.materials))
	return l, nil
}

func (w *World) usedMaterials() (names []string) {
	for _, f := range w.scene.Fluids {
		names = append(names, f.Material)
	}
	for _, e := range w.scene.Emitters {
		names = append(names, e.Material)
	}
	for _, s := range w.scene.Solids {
		names = append(names, s.Material)
	}
	return names
}

func (*liquids) stage() string { return fluid.StageForces }

// material is the index of a material, or -1.
func (l *liquids) material(name string) int {
	return slices.IndexFunc(l.materials, func(m scene.Material) bool { return m.Name == name })
}

// source registers an object that makes particles, and returns a pattern for them.
func (l *liquids) source(object, material string) fluid.Tag {
	index := l.material(material)
	l.present[index] = true
	return fluid.Tag{Object: l.object(object), Material: uint8(index)}
}

func (l *liquids) object(name string) uint16 {
	l.objects = append(l.objects, name)
	return uint16(len(l.objects) - 1)
}

// use brings in a material that the scene did not have.
func (l *liquids) use(material int) {
	l.present[material] = true
	l.configureSolver()
}

// add makes a particle, and returns its ID.
func (l *liquids) add(tag fluid.Tag, position, velocity r3.Vec, temperature float64) uint32 {
	material := &l.materials[tag.Material]
	return l.world.liquid.Add(fluid.Particle{
		Position: geom.Narrow(position), Velocity: geom.Narrow(velocity), Tag: tag, Temperature: float32(temperature),
		Mass: l.mass(material), Viscosity: float32(material.Viscosity),
	})
}

func (l *liquids) mass(material *scene.Material) float32 {
	return float32(material.Density) * l.world.liquid.Volume
}

func (l *liquids) configure() {
	w := l.world
	for index := range l.materials {
		old := l.materials[index]
		l.materials[index], _ = w.scene.Material(old.Name)
		if now := &l.materials[index]; now.Density != old.Density || now.Viscosity != old.Viscosity {
			l.refresh(index)
		}
	}
	l.configureSolver()
}

func (l *liquids) configureSolver() {
	w := l.world
	keys := &w.scene.Simulation
	lightest, densest := l.densities()
	stiffness := keys.Stiffness
	if stiffness == 0 {
		// Sound at ten times the flow's speed keeps compression near 1% (Monaghan 1994).
		sound := 10 * l.flowSpeed()
		stiffness = densest * sound * sound / fluid.TaitExponent
	}
	w.liquid.Settings = fluid.Settings{
		Solver: fluid.Solver(keys.Solver), Gravity: geom.Narrow(keys.Gravity),
		DensityTolerance: float32(keys.DensityTolerance), DivergenceTolerance: float32(keys.DivergenceTolerance),
		MaxIterations: keys.MaxIterations, Stiffness: float32(stiffness),
		SoundSpeed:    float32(math.Sqrt(fluid.TaitExponent * stiffness / lightest)),
		SmoothingRate: float32(keys.XSPH / (0.1 * w.fallTime())),
		FallTime:      float32(w.fallTime()),
		Fluidity:      float32(keys.Fluidity), Vorticity: float32(keys.Vorticity), Individual: keys.TimeStepping == "individual", MassSum: keys.DensitySum == "mass",
		Adhesion: float32(keys.Adhesion * strongestAdhesion * max(r3.Norm(keys.Gravity), earthGravity)),
		Tensions: l.tensions(w.liquid.Tensions[:0]),
	}
	// Tension stirs up the particles along a surface, and must be damped as fast.
	w.liquid.SmoothingRate = max(w.liquid.SmoothingRate, float32(1.3*l.capillaryRate()))
}

// strongestAdhesion is how many times its weight a wall holds a particle with, at a setting of 1.
const strongestAdhesion = 10

// tensions leaves out those that would pull on a particle with less than a
// twentieth of its weight, such as water's at a spacing above 12 mm.
func (l *liquids) tensions(tensions []fluid.Tension) []fluid.Tension {
	const negligible = 0.05
	w := l.world
	for index := range l.materials {
		m := &l.materials[index]
		least := negligible * m.Density * r3.Norm(w.scene.Simulation.Gravity) * w.spacing() * w.spacing()
		var t fluid.Tension
		if l.present[index] && m.SurfaceTension > least {
			t.Surface = float32(m.SurfaceTension)
		}
		// Between liquids, the weight to compare with is the difference of densities, which may be tiny.
		if l.present[index] {
			t.Interface = float32(m.InterfaceTension)
		}
		tensions = append(tensions, t)
	}
	return tensions
}

// refresh gives a material's particles its present density and viscosity.
func (l *liquids) refresh(index int) {
	liquid, material := l.world.liquid, &l.materials[index]
	for i, tag := range liquid.Tag {
		if int(tag.Material) == index {
			liquid.Velocity[i][3] = float32(material.Viscosity)
			if liquid.Position[i][3] > 0 {
				liquid.Position[i][3] = 1 / l.mass(material)
			}
		}
	}
}

func (l *liquids) densities() (lightest, densest float64) {
	lightest = math.Inf(1)
	for index, present := range l.present {
		if present {
			lightest, densest = min(lightest, l.materials[index].Density), max(densest, l.materials[index].Density)
		}
	}
	if densest == 0 {
		return 1000, 1000
	}
	return lightest, densest
}

// flowSpeed is a guess at the fastest flow: the start's, after a fall from the
// liquid's top to the bottom of the stage.
func (l *liquids) flowSpeed() float64 {
	fall := max(l.top-l.world.stage.Min.Y, 4*l.world.spacing())
	return math.Sqrt(l.expectedSpeed*l.expectedSpeed + 2*r3.Norm(l.world.scene.Simulation.Gravity)*fall + earthGravity*l.world.spacing())
}

func (l *liquids) stepLimit() float64 {
	w := l.world
	limit := math.Inf(1)
	if w.liquid.Solver == fluid.WCSPH {
		stable := min(l.stableStep, w.liquid.BulkStep())
		if limit = float64(stable); w.liquid.StepsIndividually() {
			limit = w.liquid.Aligned(w.Time(), stable)
		}
	}
	// The shortest capillary wave (Brackbill et al. 1992).
	return min(limit, 0.2/l.capillaryRate())
}

// capillaryRate is √(σ/ρ·spacing³), in 1/s, for the material where it is highest.
func (l *liquids) capillaryRate() (rate float64) {
	for index, t := range l.world.liquid.Tensions {
		rate = max(rate, math.Sqrt(float64(max(t.Surface, t.Interface))/(l.materials[index].Density*l.volume())))
	}
	return rate
}

func (l *liquids) snapshot(into *Snapshot) {
	into.Objects = append(into.Objects, l.objects...)
	for k := range l.materials {
		m := &l.materials[k]
		into.Materials = append(into.Materials, Material{
			Name: m.Name, Color: m.Color, Opacity: float32(m.Opacity), Glow: float32(m.Glow), Density: m.Density, Viscosity: m.Viscosity,
		})
	}
	liquid, p, count := l.world.liquid, &into.Particles, l.world.liquid.Count()
	p.ID, p.Pressure = append(p.ID[:0], liquid.ID...), append(p.Pressure[:0], liquid.Pressure.Values...)
	p.Temperature = append(p.Temperature[:0], liquid.Temperature.Values...)
	p.Position, p.Velocity, p.Density = sized(p.Position, count), sized(p.Velocity, count), sized(p.Density, count)
	p.Object, p.Material, p.Flags = sized(p.Object, count), sized(p.Material, count), sized(p.Flags, count)
	totals, fastest := &into.Totals, 0.0
	for i, tag := range liquid.Tag {
		p.Position[i], p.Velocity[i] = [3]float32(liquid.Position[i][:3]), [3]float32(liquid.Velocity[i][:3])
		p.Object[i], p.Material[i], p.Flags[i] = tag.Object, tag.Material, ParticleFlags(tag.Flags)
		density := l.materials[tag.Material].Density
		p.Density[i] = liquid.Density.Values[i] * float32(density)
		mass, v := density*l.volume(), geom.Widen(p.Velocity[i])
		square := r3.Norm2(v)
		totals.Mass += mass
		totals.KineticEnergy += mass * square / 2
		totals.Momentum = r3.Add(totals.Momentum, r3.Scale(mass, v))
		if square > fastest {
			fastest = square
		}
	}
	totals.MaxSpeed = math.Sqrt(fastest)
}

// volume is a particle's, without the rounding of float32.
func (l *liquids) volume() float64 {
	spacing := l.world.spacing()
	return l.world.scene.Simulation.ParticleVolume * spacing * spacing * spacing
}

func (l *liquids) visit(c *state.Codec) {
	state.Value(c, "liquids.stable_step", &l.stableStep)
	if state.Slice(c, "liquids.present", &l.present); c.Reading() {
		l.present = append(l.present, make([]bool, len(l.materials))...)[:len(l.materials)]
		l.configureSolver()
	}
	if c.Reading() && slices.ContainsFunc(l.world.liquid.Tag, func(t fluid.Tag) bool {
		return int(t.Material) >= len(l.materials) || int(t.Object) >= len(l.objects)
	}) {
		c.Fail(errors.New("a particle belongs to an unknown object or material"))
	}
}
