// Package fluid is the SPH liquid: particles, their neighbourhoods, and the
// forces and pressure solvers that move them.
//
// Everything is in number-density form (Solenthaler 2009, chapter 4). All
// particles have the volume V, and particle i has the number density
//
//	n = Σ V·W + Σ B
//
// which is 1 at rest whatever the masses. B is a wall's share: see Contact.
// Each pressure force is the exact gradient of n, so momentum is conserved.
package fluid

import (
	"math"

	"github.com/slosh-sim/slosh/sim/internal/grid"
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/internal/simd"
	"github.com/slosh-sim/slosh/sim/internal/state"
)

// ChunkSize is how many particles make one task.
const ChunkSize = 256

// Solver is a way to find pressure.
type Solver string

// The solvers.
const (
	DFSPH  Solver = "dfsph"
	IISPH  Solver = "iisph"
	PCISPH Solver = "pcisph"
	WCSPH  Solver = "wcsph"
)

// Settings may change between steps.
type Settings struct {
	Solver              Solver
	Gravity             [3]float32
	Abyss               float32 // m; the y below which there is nothing, or -math.MaxFloat32
	DensityTolerance    float32
	DivergenceTolerance float32
	MaxIterations       int
	SoundSpeed          float32   // m/s in the lightest liquid, for WCSPH
	Stiffness           float32   // Pa, Tait's B
	FallTime            float32   // s; √(spacing/g), the scale of time at the size of a particle
	SmoothingRate       float32   // 1/s, XSPH
	Fluidity            float32   // the share of false shear stress that is cancelled
	Vorticity           float32   // strength of vorticity confinement, 0 to 1
	Adhesion            float32   // m/s²; about what walls can hold a lone particle against
	Individual          bool      // a time step for each particle, for WCSPH
	MassSum             bool      // the standard density sum, in place of the number density
	Tensions            []Tension // by Tag.Material
}

// System is all the particles of a world.
type System struct {
	Particles
	Settings

	Radius  float32 // m; particles start two radii apart
	Support float32 // m; h, four radii
	Volume  float32 // m³ a particle
	Kernels *simd.Kernels

	// Time is when the step began, in s.
	Time float64
	// Strictness, at most 1, is the part of DensityTolerance that a solve may use up.
	Strictness float32
	// Slowing, at most 1, is the factor by which the step was shortened to lower the compression.
	Slowing float32
	// EasingRate, in 1/s, is how fast new particles take up their room.
	EasingRate float32

	Boundaries []Boundary
	Couplers   []Coupler
	Solids     Solids // nil if there are none
	Holds      []Hold
	// EnterStage is told when time starts to count towards a stage.
	EnterStage func(name string)

	// Gradient is ∂n/∂x of each particle, walls included, from FindNeighbors on.
	// Its fourth lane is Σ |V·∇W|²/m over the neighbours.
	Gradient []Vec4
	// Previous is where the particles were, from Move to the next Sort.
	Previous []Vec4

	pool     *par.Pool
	grid     *grid.Grid
	chunks   []chunk
	workers  []worker
	pass     func(*System, *chunk)
	runPass  par.Task
	saving   *state.Codec
	saveTask par.Task

	rows     shelf[simd.Row]
	links    shelf[simd.Link]
	contacts shelf[Contact]

	step        float32 // s
	coordinates [3][]float32
	extremes    extremes
	push        []Vec4 // acceleration from explicit viscosity and XSPH; the fourth lane is dn/dt without wallRate
	meanShear   [5]Channel
	falseShear  []Vec4    // packed stresses
	wallRate    []float32 // the part of dn/dt that comes from the walls' own motion

	// Scratch space for the forces that few scenes use.
	scalar, masses  []float32
	vectors, sheets []Vec4

	tension    tensionPass
	usualStep  float32
	stableStep float32
	ownSteps   []float32 // squared
	resumed    bool      // this step has kept the last one's order
	individual individual
	easing     easing
	pressure   pressureSolver
	viscous    viscousSolver
}

// chunk is a run of particles, with all that belongs to it.
type chunk struct {
	first, end int // end is past the last real particle
	worker     int // whoever is running it
	table      simd.Table
	depths     [ChunkSize / simd.Lanes]int32
	links      []simd.Link
	contacts   []Contact
	bounds     extremes
	easing     bool
	pull       pull
	load       float32 // mean pressure over mass
	shortest   float32 // the square of the shortest own step
	idle       uint64  // a bit for each block
	sum, net   float32 // the current pass's shares of totals
	_          [64]byte
}

// of is a chunk's part of a per-particle slice, in whole blocks.
func of[T element](c *chunk, s []T) []T { return s[c.first:roundUp(c.end)] }

// New makes a system with no particles, each of which will fill the given
// fraction of a cube two radii wide.
func New(pool *par.Pool, kernels *simd.Kernels, radius, volumeFraction float64) *System {
	s := &System{
		Radius: float32(radius), Support: float32(4 * radius), Volume: float32(volumeFraction * 8 * radius * radius * radius),
		Kernels: kernels, Strictness: 1, Slowing: 1, EnterStage: func(string) {},
		pool: pool, grid: grid.New(pool, float32(4*radius)), workers: make([]worker, pool.Threads()),
	}
	s.rows.pageSize, s.links.pageSize, s.contacts.pageSize = rowsPerPage, rowsPerPage, contactsPerPage
	s.Track(&s.Density, "particles.density")
	s.Track(&s.Pressure, "particles.pressure")
	s.Track(&s.Temperature, "particles.temperature")
	s.Track(&s.pressure.warm, "particles.warm_pressure")
	for axis, name := range [3]string{"x", "y", "z"} {
		s.TrackAsleep(&s.viscous.last[axis], "particles.viscous_"+name)
	}
	s.TrackAsleep(&s.easing.aside, "particles.density_aside")
	s.TrackAsleep(&s.individual.credit, "particles.step_credit")
	s.Track(&s.pressure.steady, "particles.steady_pressure")
	for k, name := range [5]string{"xx", "yy", "xy", "xz", "yz"} {
		s.TrackAsleep(&s.meanShear[k], "particles.false_shear_"+name)
	}
	s.saveTask = func(part, _ int) { s.saving.Fill(part, pool.Threads()) }
	s.runPass = func(index, worker int) {
		s.chunks[index].worker = worker
		s.pass(s, &s.chunks[index])
	}
	return s
}

// Visit lists the state.
func (s *System) Visit(c *state.Codec) {
	state.Value(c, "liquid.usual_step", &s.usualStep)
	if c.Reading() {
		s.visit(c)
		return
	}
	// This runs before every step. Each thread copies the particles that are in its own cache.
	c.Expect(s.stateSize())
	s.visit(c)
	s.saving = c
	s.pool.Run(s.pool.Threads(), s.saveTask)
}

// Chunks is the number of chunks at the last Sort.
func (s *System) Chunks() int { return len(s.chunks) }

// Table is a chunk's neighbour lists, from FindNeighbors to the next Sort.
func (s *System) Table(chunk int) simd.Table { return s.chunks[chunk].table }

// KernelScale turns the spline w into V·W.
func (s *System) KernelScale() float32 {
	return 8 / math.Pi * (s.Volume / s.Support / s.Support / s.Support)
}

// SlopeUnit turns a table's stored slope into V·∇W.
func (s *System) SlopeUnit() float32 { return s.KernelScale() / s.Support / simd.SlopeSteps }

// each runs a pass over all chunks. Passes are method expressions, which do not allocate.
func (s *System) each(pass func(*System, *chunk)) {
	s.pass = pass
	s.pool.Run(len(s.chunks), s.runPass)
}

// total runs a pass, and adds up the chunks' sums in order.
func (s *System) total(pass func(*System, *chunk)) float64 {
	s.each(pass)
	var total float64
	for k := range s.chunks {
		total += float64(s.chunks[k].sum)
	}
	return total
}

func (s *System) mean(pass func(*System, *chunk)) float32 {
	return float32(s.total(pass) / float64(max(s.Count(), 1)))
}

// divide cuts the particles into chunks.
func (s *System) divide() {
	count := par.Chunks(s.Count(), ChunkSize)
	s.chunks = s.chunks[:cap(s.chunks)]
	for len(s.chunks) < count {
		s.chunks = append(s.chunks, chunk{})
	}
	s.chunks = s.chunks[:count]
	for k := range s.chunks {
		s.chunks[k].first, s.chunks[k].end = par.Span(k, ChunkSize, s.Count())
	}
}

func dot(a, b *[3]float32) float32 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func xyz(v *Vec4) *[3]float32 { return (*[3]float32)(v[:3]) }

func addScaled(sum *[3]float32, scale float32, a *[3]float32) {
	sum[0] += scale * a[0]
	sum[1] += scale * a[1]
	sum[2] += scale * a[2]
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func uniform(scale float32) Vec4 { return Vec4{scale, scale, scale} }
