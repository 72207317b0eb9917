package sim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/simd"
	"github.com/slosh-sim/slosh/sim/internal/state"
	"github.com/slosh-sim/slosh/sim/scene"
)

// maxLayer is the most particles that a tap's opening may hold.
const maxLayer = 1_000_000

// emitters are the scene's taps, and last the one that Pour moves about.
type emitters struct {
	idlePart
	world  *World
	taps   []tap
	travel []float64 // m that each tap's jet has advanced since its last layer
	pour   pour
	spans  []simd.Span
}

// tap lets out one layer of particles whenever its jet has advanced by gap.
type tap struct {
	keys   scene.Emitter
	tag    fluid.Tag
	layer  [][2]float64
	reach  float64 // of the layer from its centre
	gap    float64
	across [2]r3.Vec
	along  r3.Vec
}

// pour is the Pour command in force; a Radius of 0 means none.
type pour struct {
	Point, Velocity r3.Vec
	Radius          float64
	Material        int64
}

func newEmitters(w *World) (*emitters, error) {
	e := &emitters{world: w}
	for _, keys := range w.scene.Emitters {
		if count := openingArea(&keys) / (w.spacing() * w.spacing()); count > maxLayer {
			return nil, w.scene.ErrorAt("emitters."+keys.Name, fmt.Sprintf("its opening holds %.3g particles, and the limit is %d", count, maxLayer),
				"make it smaller, or raise simulation.particle_radius")
		}
		e.taps = append(e.taps, tap{tag: w.liquids.source(keys.Name, keys.Material)})
		w.liquids.expect(keys.Position, r3.Vec{X: keys.Speed})
	}
	e.taps = append(e.taps, tap{tag: fluid.Tag{Object: w.liquids.object("poured")}})
	e.travel = make([]float64, len(e.taps))
	return e, nil
}

func (*emitters) stage() string { return stageTaps }

func (e *emitters) configure() {
	for k, keys := range e.world.scene.Emitters {
		e.taps[k].aim(keys, e.world)
	}
}

func openingArea(keys *scene.Emitter) float64 {
	return cmp.Or(keys.Width*keys.Height, math.Pi*keys.Radius*keys.Radius)
}

func (t *tap) aim(keys scene.Emitter, w *World) {
	if keys.Radius != t.keys.Radius || t.layer == nil {
		t.layer, t.reach = layOut(&keys, w.spacing())
		// The gap makes up for rounding the opening to whole particles.
		t.gap = float64(len(t.layer)) * w.spacing() * w.spacing() * w.spacing() / openingArea(&keys)
	}
	t.keys, t.along = keys, r3.Unit(keys.Direction)
	up := r3.Vec{Y: 1}
	if math.Abs(t.along.Y) > 0.999 {
		up = r3.Vec{X: 1}
	}
	t.across[0] = r3.Unit(r3.Cross(up, t.along))
	t.across[1] = r3.Cross(t.along, t.across[0])
}

// layOut fills an opening with points a spacing apart, rounding up so that
// layers are never closer than a spacing.
func layOut(keys *scene.Emitter, spacing float64) (layer [][2]float64, reach float64) {
	whole := func(count float64) int { return max(1, int(math.Ceil(count-0.01))) }
	columns, rows := whole(keys.Width/spacing), whole(keys.Height/spacing)
	count := columns * rows
	if keys.Width == 0 {
		count, columns = whole(openingArea(keys)/(spacing*spacing)), 2*whole(keys.Radius/spacing)+3
		rows = columns
	}
	for row := range rows {
		for column := range columns {
			layer = append(layer, [2]float64{(float64(column) - float64(columns-1)/2) * spacing, (float64(row) - float64(rows-1)/2) * spacing})
		}
	}
	slices.SortStableFunc(layer, func(a, b [2]float64) int { return cmp.Compare(a[0]*a[0]+a[1]*a[1], b[0]*b[0]+b[1]*b[1]) })
	return layer[:count], math.Hypot(layer[count-1][0], layer[count-1][1])
}

func (t *tap) open(time float64) bool {
	return t.keys.Speed > 0 && time >= t.keys.Start && (t.keys.Stop == nil || time < *t.keys.Stop)
}

func (e *emitters) speed() (fastest float64) {
	for k := range e.taps {
		if t := &e.taps[k]; t.open(e.world.Time()) {
			fastest = max(fastest, t.keys.Speed)
		}
	}
	return fastest
}

func (e *emitters) begin(dt float64) {
	w := e.world
	w.liquid.EasingRate = float32(max(e.speed()/w.spacing(), 1/w.fallTime()))
	for k := range e.taps {
		t := &e.taps[k]
		if !t.open(w.Time()) {
			continue
		}
		// A layer stands for the slab of liquid around it, so the first is due at half a gap.
		for ; e.travel[k] >= t.gap/2; e.travel[k] -= t.gap {
			t.emit(w, e.travel[k]-t.gap/2)
		}
		e.travel[k] += t.keys.Speed * dt
	}
}

func (t *tap) emit(w *World, ahead float64) {
	w.walls.follow() // or they would stand where they did a step ago, which a restored world does not know
	centre := r3.Add(t.keys.Position, r3.Scale(ahead, t.along))
	for _, place := range t.layer {
		p := r3.Add(centre, r3.Add(r3.Scale(place[0], t.across[0]), r3.Scale(place[1], t.across[1])))
		if !w.excluded(p) {
			w.liquids.add(t.tag, p, r3.Scale(t.keys.Speed, t.along), t.keys.Temperature)
		}
	}
}

// sorted holds a tap's newest layer at the tap's speed, as a nozzle would.
func (e *emitters) sorted(float64) {
	w := e.world
	w.liquid.Holds = w.liquid.Holds[:0]
	for k := range e.taps {
		t := &e.taps[k]
		if !t.open(w.Time()) {
			continue
		}
		length, radius := min(t.gap, 1.5*w.spacing()), t.reach+w.spacing()/2
		velocity := geom.Narrow(r3.Scale(t.keys.Speed, t.along))
		for i := range w.particlesNear(t.keys.Position, math.Hypot(length, radius), &e.spans) {
			offset := r3.Sub(w.particleAt(i), t.keys.Position)
			ahead := r3.Dot(offset, t.along)
			if w.liquid.Tag[i] == t.tag && ahead > -length/10 && ahead < length && r3.Norm2(offset)-ahead*ahead < radius*radius {
				w.liquid.Holds = append(w.liquid.Holds, fluid.Hold{Particle: int32(i), Velocity: velocity})
			}
		}
	}
}

func (e *emitters) check() error {
	if most := e.world.budget.mostParticles(); e.world.liquid.Count() > most {
		return fmt.Errorf("there is no room for more than %d particles; give the emitters a stop time, or add a drain", most)
	}
	return nil
}

func (e *emitters) apply(c Command) (handled bool, err error) {
	w := e.world
	switch c.Kind {
	case Release:
		e.pour = pour{}
	case Pour:
		material := w.liquids.material(cmp.Or(c.Name, "water"))
		if material < 0 {
			return true, fmt.Errorf("there is no material %q", c.Name)
		}
		if count := math.Pi * c.Radius * c.Radius / (w.spacing() * w.spacing()); c.Radius <= 0 || count > maxLayer {
			return true, errors.New("the radius must be above 0, and the opening hold at most a million particles")
		}
		e.pour = pour{c.Point, c.Vector, c.Radius, int64(material)}
		w.liquids.use(material)
	default:
		return false, nil
	}
	e.aimPour()
	return true, nil
}

func (e *emitters) aimPour() {
	t, p := &e.taps[len(e.taps)-1], &e.pour
	if p.Radius == 0 || p.Velocity == (r3.Vec{}) {
		t.keys.Speed = 0
		return
	}
	t.tag.Material = uint8(p.Material)
	t.aim(scene.Emitter{Position: p.Point, Direction: p.Velocity, Radius: p.Radius, Speed: r3.Norm(p.Velocity), Temperature: roomTemperature}, e.world)
}

func (e *emitters) visit(c *state.Codec) {
	state.Array(c, "emitters.travel", e.travel)
	if state.Value(c, "emitters.pour", &e.pour); c.Reading() {
		e.aimPour()
	}
}
