package sim

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/geom"
	"github.com/slosh-sim/slosh/sim/internal/par"
)

// guard backs the pressure with a swept test, so that nothing passes into or through a wall.
type guard struct {
	watches   []watch    // by chunk
	moves     []wallMove // by body
	order     []int32    // the walls that must never be crossed come last
	step      float64
	sweepTask par.Task
}

type wallMove struct {
	to     geom.Pose
	travel float32
}

// watch is what the guard knows of one chunk.
type watch struct {
	bounds   r3.Box
	extremes [2]fluid.Vec4 // scratch, which on the stack would escape
	suspects []suspect
	hits     []hit
	_        [64]byte
}

// suspect is a particle that stays clear of a wall if the two together travel less than leeway.
type suspect struct {
	particle, wall int32
	leeway         float32
}

type hit struct {
	particle, wall int32
	normal         r3.Vec
}

// rank lets a container have the last word over a fixed body, and that over a moving one.
func (ws *walls) rank() {
	firmness := func(index int32) int {
		switch w := &ws.list[index]; {
		case w.body.keys.Container:
			return 3
		case !w.movable():
			return 2
		case !w.body.Free():
			return 1
		}
		return 0
	}
	ws.order, ws.moves = ws.order[:0], make([]wallMove, len(ws.list))
	for index := range ws.list {
		ws.order = append(ws.order, int32(index))
	}
	slices.SortStableFunc(ws.order, func(a, b int32) int { return cmp.Compare(firmness(a), firmness(b)) })
}

func (ws *walls) prepareGuard() {
	for len(ws.watches) < ws.world.liquid.Chunks() {
		ws.watches = append(ws.watches, watch{suspects: make([]suspect, 0, fluid.ChunkSize), hits: make([]hit, 0, 4)})
	}
}

func (ws *walls) confine(dt float64) {
	if len(ws.list) == 0 {
		return
	}
	for index := range ws.list {
		w := &ws.list[index]
		to := w.body.Pose()
		if w.body.Round() {
			// No step is short enough for a ball's spin. In its frame, particles would seem to cut through it.
			to.Rotation = w.Pose().Rotation
		}
		ws.moves[index] = wallMove{to, float32(w.Travel(to))}
	}
	chunks := ws.world.liquid.Chunks()
	ws.step = dt
	ws.world.pool.Run(chunks, ws.sweepTask)
	for chunk := range chunks {
		for _, h := range ws.watches[chunk].hits {
			ws.stop(h)
		}
	}
}

func (ws *walls) sweep(chunk, worker int) {
	liquid, watch := ws.world.liquid, &ws.watches[chunk]
	first, end := par.Span(chunk, fluid.ChunkSize, liquid.Count())
	watch.hits = watch.hits[:0]
	farthest := float32(ws.step * math.Sqrt(float64(liquid.Kernels.MaxSquare(liquid.Velocity[first:(end+7)&^7]))))
	for index := range ws.list {
		w, travel := &ws.list[index], farthest+ws.moves[index].travel
		// Only when a step is far too long can a particle come from beyond a wall's reach.
		if !w.isRoom() && travel <= w.Leeway(math.MaxFloat32) || !geom.Overlap(geom.Grow(w.Reached(), float64(travel)), watch.bounds) {
			continue
		}
		var offsets []int32
		if scanner, from := &ws.scanners[worker], liquid.Previous[first:end]; w.isRoom() {
			offsets = scanner.Grazing(w.Wall, from, liquid.Position[first:end], travel)
		} else {
			offsets = scanner.Near(w.Wall, from, travel)
		}
		for _, offset := range offsets {
			watch.suspects = append(watch.suspects, suspect{particle: int32(first) + offset, wall: int32(index)})
		}
	}
	for _, s := range watch.suspects {
		leeway := s.leeway - ws.moves[s.wall].travel
		if leeway > farthest {
			continue
		}
		from, to := &liquid.Previous[s.particle], &liquid.Position[s.particle]
		x, y, z := to[0]-from[0], to[1]-from[1], to[2]-from[2]
		if pinned := to[3] == 0; !pinned && (leeway < 0 || x*x+y*y+z*z > leeway*leeway) && ws.block(watch, s.particle, s.wall) {
			ws.settle(watch, s.particle)
		}
	}
}

// block keeps one particle from crossing one wall, and tells whether it had to.
func (ws *walls) block(watch *watch, particle, index int32) bool {
	liquid := ws.world.liquid
	goal := geom.Widen4(&liquid.Position[particle])
	end, blocked := ws.list[index].Sweep(geom.Widen4(&liquid.Previous[particle]), goal, ws.moves[index].to)
	if blocked {
		// In a corner, no one face's normal would take away all the speed that leads nowhere.
		_, push := geom.Direction(r3.Sub(end, goal))
		*(*[3]float32)(liquid.Position[particle][:3]) = geom.Narrow(end)
		watch.hits = append(watch.hits, hit{particle, index, push})
	}
	return blocked
}

// settle tries a particle that one wall has turned aside against all the others near it.
func (ws *walls) settle(watch *watch, particle int32) {
	const rounds = 3
	liquid := ws.world.liquid
	from := geom.Widen4(&liquid.Previous[particle])
	for round, blocked := 0, true; round < rounds && blocked; round++ {
		blocked = false
		for _, index := range ws.order {
			path := geom.Enclose(r3.Box{Min: from, Max: from}, geom.Widen4(&liquid.Position[particle]))
			alreadyClear := watch.hits[len(watch.hits)-1].wall == index
			if !alreadyClear && geom.Overlap(geom.Grow(path, float64(ws.moves[index].travel)), ws.list[index].Reached()) {
				blocked = ws.block(watch, particle, index) || blocked
			}
		}
	}
}

// stop ends a particle's approach to a wall, and gives the body the momentum that this takes.
func (ws *walls) stop(h hit) {
	liquid, b := ws.world.liquid, ws.list[h.wall].body
	at, velocity := geom.Widen4(&liquid.Position[h.particle]), geom.Widen4(&liquid.Velocity[h.particle])
	approach := r3.Dot(r3.Sub(b.VelocityAt(at), velocity), h.normal)
	if approach <= 0 {
		return
	}
	inverseMass := float64(liquid.Position[h.particle][3])
	impulse := r3.Scale(approach/(inverseMass+b.InverseMassAt(at, h.normal)), h.normal)
	*(*[3]float32)(liquid.Velocity[h.particle][:3]) = geom.Narrow(r3.Add(velocity, r3.Scale(inverseMass, impulse)))
	b.struck(at, r3.Scale(-1, impulse))
}
