package fluid

import (
	"math"

	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// extremes are the least and greatest of every lane of the particles' vectors.
type extremes struct{ position, velocity [2]Vec4 }

func noExtremes() extremes {
	const huge = math.MaxFloat32
	empty := [2]Vec4{{huge, huge, huge, huge}, {-huge, -huge, -huge, -huge}}
	return extremes{empty, empty}
}

func (e *extremes) maxInverseMass() float32 { return e.position[1][3] }
func (e *extremes) maxViscosity() float32   { return e.velocity[1][3] }

// alike tells whether all particles have one mass and one viscosity.
func (e *extremes) alike() bool {
	return e.position[0][3] == e.position[1][3] && e.velocity[0][3] == e.velocity[1][3]
}

// Sort begins a step, at a time and of a length, by putting neighbours near each other in memory.
func (s *System) Sort(time, step float64) {
	s.begin(time, step)
	s.divide()
	if s.Count() == 0 {
		return
	}
	s.each((*System).measureChunk)
	s.extremes = noExtremes()
	for k := range s.chunks {
		s.Kernels.Bounds(s.chunks[k].bounds.position[:], &s.extremes.position)
		s.Kernels.Bounds(s.chunks[k].bounds.velocity[:], &s.extremes.velocity)
	}
	s.grid.Sort(s.Position, &s.extremes.position)

	count := s.Count()
	s.sparePosition, s.spareVelocity = fit(s.sparePosition, count), fit(s.spareVelocity, count)
	s.spareID, s.spareTag = fit(s.spareID, count), fit(s.spareTag, count)
	for axis := range s.coordinates {
		s.coordinates[axis] = fit(s.coordinates[axis], count)
	}
	s.tradeSpares()
	for channel := range s.awake {
		channel.spare = fit(channel.spare, count)
	}
	s.each((*System).permuteChunk)
	s.Position, s.sparePosition = s.sparePosition, fit(s.Position, count)
	s.Velocity, s.spareVelocity = s.spareVelocity, fit(s.Velocity, count)
	s.ID, s.spareID = s.spareID, s.ID
	s.Tag, s.spareTag = s.spareTag, s.Tag
	for channel := range s.awake {
		channel.Values, channel.spare = channel.spare, channel.Values
	}
	s.tradeSpares()
	s.sorted = true
}

// tradeSpares lends the pressure solve's scratch space to the channels that are always awake, or takes it back.
func (s *System) tradeSpares() {
	p := &s.pressure
	for k, channel := range [5]*Channel{&s.Density, &s.Pressure, &s.Temperature, &p.warm, &p.steady} {
		scratch := [5]*[]float32{&p.Trial, &p.Residual, &p.Relief, &p.Gain, &p.last}[k]
		channel.spare, *scratch = *scratch, channel.spare
	}
}

func (s *System) begin(time, step float64) {
	s.Time, s.step, s.resumed, s.Previous = time, float32(step), false, s.Previous[:0]
	s.rememberStep()
}

// Resume is Sort for particles that have barely moved since the last one. It keeps
// their order if none have come or gone, and may then miss the faintest neighbours.
func (s *System) Resume(time, step float64) {
	if !s.sorted || s.grown {
		s.Sort(time, step)
		return
	}
	s.begin(time, step)
	s.resumed = true
	s.each((*System).listCoordinates)
}

func (s *System) listCoordinates(c *chunk) { s.split(c, s.Position) }

func (s *System) split(c *chunk, position []Vec4) {
	s.Kernels.Split(of(c, s.coordinates[0]), of(c, s.coordinates[1]), of(c, s.coordinates[2]), of(c, position))
}

// Within appends runs of particles that hold all those that were inside a box
// at the last Sort, and others.
func (s *System) Within(low, high [3]float32, spans []simd.Span) []simd.Span {
	if !s.sorted {
		return append(spans, simd.Span{End: int32(s.Count())})
	}
	return s.grid.Within(low, high, spans)
}

func (s *System) measureChunk(c *chunk) {
	c.bounds = noExtremes()
	s.Kernels.Bounds(s.Position[c.first:c.end], &c.bounds.position)
	s.Kernels.Bounds(s.Velocity[c.first:c.end], &c.bounds.velocity)
}

func (s *System) permuteChunk(c *chunk) {
	order := s.grid.Order[c.first:c.end]
	permute(s.sparePosition[c.first:], s.Position, order)
	s.split(c, s.sparePosition)
	permute(s.spareVelocity[c.first:], s.Velocity, order)
	permute(s.spareID[c.first:], s.ID, order)
	permute(s.spareTag[c.first:], s.Tag, order)
	for channel := range s.awake {
		permute(channel.spare[c.first:], channel.Values, order)
	}
}

func permute[T element](to, from []T, order []int32) {
	to = to[:len(order)]
	for k, old := range order {
		to[k] = from[old]
	}
}
