package sim

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/boundary"
	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/internal/rigid"
)

// startGap, as a share of the gap at rest, is the closest to a wall that liquid
// starts. A lattice cut off at a whole gap leaves a void round every body, into
// which the liquid falls. What starts closer is eased out.
const startGap = 0.4

const smallerWall = "if it is drawn in millimetres, divide its scale by 1000; otherwise raise simulation.particle_radius"

// walls is the rigid bodies as the liquid meets them. It keeps no state of its
// own: all of it follows from the bodies.
type walls struct {
	idlePart
	world   *World
	builder boundary.Builder
	forms   map[formKey]*boundary.Form
	err     error // from a body that was added while running

	list         []wall // by body
	all, movable []*boundary.Wall
	sampled      bool
	containers   int
	scanners     []boundary.Scanner // by worker
	recountTask  par.Task
	guard
}

type formKey struct {
	shape     string
	container bool
}

type wall struct {
	*boundary.Wall
	body  *body
	shape geom.Shape

	// A point at which the distance is known saves finding it for the points around, until the wall moves.
	known         r3.Vec
	knownDistance float64
}

func newWalls(w *World) (*walls, error) {
	ws := &walls{
		world: w, forms: map[formKey]*boundary.Form{}, sampled: w.scene.Simulation.Boundary == "particles",
		builder:  boundary.Builder{Profile: boundary.NewProfile(float64(w.liquid.Volume), float64(w.liquid.Support)), Pool: w.pool, CacheDir: w.options.CacheDir},
		scanners: make([]boundary.Scanner, w.pool.Threads()),
	}
	for i := range ws.scanners {
		ws.scanners[i].Vector = w.liquid.Kernels.Vector()
	}
	for _, b := range w.bodies.list {
		if b.keys.Container {
			ws.containers++
		}
	}
	ws.recountTask, ws.sweepTask = ws.recount, ws.sweep
	if _, err := ws.followBodies(); err != nil {
		return nil, err
	}
	fixed := slices.DeleteFunc(slices.Clone(ws.all), func(each *boundary.Wall) bool { return slices.Contains(ws.movable, each) })
	for _, each := range fixed {
		each.Settle(fixed)
	}
	w.pool.Run(len(ws.list), ws.recountTask)
	w.liquid.Boundaries = append(w.liquid.Boundaries, ws)
	return ws, nil
}

func (*walls) stage() string { return "walls" }

// followBodies gives every body a wall at its pose, and tells whether anything changed.
func (ws *walls) followBodies() (changed bool, err error) {
	bodies, kept := ws.world.bodies.list, 0
	for ; kept < min(len(bodies), len(ws.list)) && ws.list[kept].shape == bodies[kept].geometry.shape; kept++ {
		w := &ws.list[kept]
		if w.body = bodies[kept]; w.Place(w.body.Pose()) {
			changed, w.knownDistance = true, 0
		}
	}
	if kept == len(bodies) && kept == len(ws.list) {
		return changed, nil
	}
	ws.list = ws.list[:kept]
	for _, b := range bodies[kept:] {
		var form *boundary.Form
		if form, err = ws.formOf(b); err != nil {
			break
		}
		ws.list = append(ws.list, wall{Wall: boundary.NewWall(form, b.Pose()), body: b, shape: b.geometry.shape})
	}
	ws.all, ws.movable = ws.all[:0], ws.movable[:0]
	for _, each := range ws.list {
		if ws.all = append(ws.all, each.Wall); each.movable() {
			ws.movable = append(ws.movable, each.Wall)
		}
	}
	ws.rank()
	return true, err
}

func (w *wall) movable() bool { return w.body.Def.Motion != rigid.Fixed }

// isRoom tells whether the wall is a fixed box round the liquid, which is quick to guard.
func (w *wall) isRoom() bool { return w.Roomy() && !w.movable() }

func (ws *walls) formOf(b *body) (form *boundary.Form, err error) {
	shape := b.geometry.shape
	if gap := b.keys.LiquidGap; gap > 0 {
		shape = geom.Box{Size: r3.Sub(b.keys.Size, r3.Vec{X: 2 * gap, Y: 2 * gap, Z: 2 * gap})}
	}
	key := formKey{shape.Key(), b.keys.Container}
	if form, ok := ws.forms[key]; ok {
		return form, nil
	}
	builder := ws.builder
	if building := ws.world.walls == nil; building && (ws.sampled || b.keys.Mesh != "") {
		builder.Progress = func(fraction float64) { ws.world.options.Progress("walls of "+b.keys.Name, fraction) }
	}
	switch {
	case ws.sampled:
		form, err = builder.SampledForm(shape, key.container)
	case !key.container:
		form, err = builder.MapForm(shape, boundary.Outside)
	case ws.containers > 1: // one may stand in another's liquid
		form, err = builder.MapForm(shape, boundary.Inside, boundary.Outside)
	default:
		form, err = builder.MapForm(shape, boundary.Inside)
	}
	if err != nil {
		return nil, ws.world.scene.ErrorAt("bodies."+b.keys.Name, err.Error(), smallerWall)
	}
	ws.forms[key] = form
	return form, nil
}

// excludes keeps liquid out of bodies, off walls, and within a container if there is one.
func (ws *walls) excludes(p r3.Vec) bool {
	near, held := startGap*ws.builder.Profile.Gap, ws.containers == 0
	for i := range ws.list {
		w := &ws.list[i]
		if reached := w.Reached(); geom.SquaredGap(&reached, p) > 0 {
			continue
		}
		if math.Abs(w.knownDistance)-geom.Length(r3.Sub(p, w.known)) < near {
			w.known, w.knownDistance = p, w.Distance(p)
		}
		inside := w.knownDistance < 0
		if math.Abs(w.knownDistance) < near || inside && !w.body.keys.Container {
			return true
		}
		held = held || inside
	}
	return !held
}

func (ws *walls) sorted(float64) {
	ws.follow()
	ws.prepareGuard()
}

func (ws *walls) follow() {
	var changed bool
	if changed, ws.err = ws.followBodies(); changed && ws.sampled {
		ws.world.pool.Run(len(ws.list), ws.recountTask)
	}
}

func (ws *walls) recount(index, _ int) {
	if w := &ws.list[index]; w.movable() {
		w.Recount(ws.all)
	} else {
		w.Recount(ws.movable)
	}
}

func (ws *walls) check() error {
	if ws.err != nil {
		return fmt.Errorf("a new body cannot be a wall: %w", ws.err)
	}
	return nil
}

// Touch implements fluid.Boundary.
func (ws *walls) Touch(first, end, worker int, contacts []fluid.Contact) []fluid.Contact {
	positions, watch := ws.world.liquid.Position[first:end], &ws.watches[first/fluid.ChunkSize]
	watch.bounds, watch.suspects = ws.boundsOf(positions, &watch.extremes), watch.suspects[:0]
	for index := range ws.list {
		w := &ws.list[index]
		if !geom.Overlap(w.Reached(), watch.bounds) {
			continue
		}
		if particles, readings := ws.scanners[worker].Scan(w.Wall, positions); len(particles) > 0 {
			contacts = ws.record(contacts, watch, int32(index), int32(first), particles, readings)
		}
	}
	return contacts
}

func (ws *walls) boundsOf(positions []fluid.Vec4, bounds *[2]fluid.Vec4) r3.Box {
	*bounds = [2]fluid.Vec4{positions[0], positions[0]}
	ws.world.liquid.Kernels.Bounds(positions, bounds)
	return r3.Box{Min: geom.Widen4(&bounds[0]), Max: geom.Widen4(&bounds[1])}
}

// record turns one wall's readings into contacts, and notes the particles that might reach it.
func (ws *walls) record(contacts []fluid.Contact, watch *watch, index, first int32, particles []int32, readings []boundary.Reading) []fluid.Contact {
	w, keys := &ws.list[index], ws.list[index].body.keys
	viscosity, friction, wetting, movable := float32(-1), float32(keys.LiquidFriction), float32(0), w.movable()
	if keys.WallViscosity != nil {
		viscosity = float32(*keys.WallViscosity)
	}
	if keys.ContactAngle != nil {
		wetting = float32(math.Sin((90 - *keys.ContactAngle) * math.Pi / 180))
	}
	reach, watched := float32(ws.builder.Profile.Reach), !w.isRoom()
	for i, offset := range particles {
		r, particle := &readings[i], first+offset
		if r.Distance >= reach {
			continue
		}
		if watched {
			watch.suspects = append(watch.suspects, suspect{particle, index, w.Leeway(r.Distance)})
		}
		if !w.Acts(r) {
			continue
		}
		contacts = append(contacts, fluid.Contact{})
		c := &contacts[len(contacts)-1]
		c.Particle, c.Body, c.Share, c.Gradient, c.Normal, c.Distance = particle, index, r.Share, r.Gradient, r.Normal, r.Distance
		if c.Viscosity, c.Friction, c.Wetting = viscosity, friction, wetting; movable {
			c.Velocity = geom.Narrow(w.body.VelocityAt(geom.Widen4(&ws.world.liquid.Position[particle])))
		}
	}
	return contacts
}
