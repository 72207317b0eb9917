package fluid

import (
	"slices"

	"github.com/slosh-sim/slosh/sim/internal/simd"
	"github.com/slosh-sim/slosh/sim/internal/state"
)

// Vec4 is a vector with a fourth number riding along.
type Vec4 = simd.Vec4

// Tag says what a particle is.
type Tag struct {
	Object   uint16
	Material uint8
	Flags    uint8
}

// Bits of Tag.Flags.
const (
	Solid = 1 << iota // frozen
	Idle              // passed over by individual time stepping
)

// Particle is a particle to add.
type Particle struct {
	Position, Velocity [3]float32
	Mass, Viscosity    float32
	Temperature        float32
	Tag                Tag
}

// Channel is one number for each particle, which stays with the particle through
// sorts, removals and saves.
type Channel struct {
	Values []float32

	name, asleepName string
	spare            []float32
	asleep           bool
}

// Particles is the state of all particles. Every sort replaces the slices, so
// they are not to be kept. Their spare capacity pads them to whole blocks.
type Particles struct {
	Position []Vec4 // m; the fourth lane is 1/mass, and 0 pins the particle
	Velocity []Vec4 // m/s; the fourth lane is the viscosity in Pa s
	ID       []uint32
	Tag      []Tag

	Density     Channel // number density before the last move; 1 at rest
	Pressure    Channel // Pa, of all the last step's solves together
	Temperature Channel // °C

	channels []*Channel
	nextID   uint32
	sorted   bool // the grid describes these particles
	grown    bool // some were added since the densities were summed

	sparePosition, spareVelocity []Vec4
	spareID                      []uint32
	spareTag                     []Tag
}

// Count is the number of particles.
func (p *Particles) Count() int { return len(p.Position) }

// Track makes a channel follow the particles. New particles start it at 0. Its
// name labels it in saved state.
func (p *Particles) Track(c *Channel, name string) {
	c.name, c.asleepName, c.Values = name, name+".asleep", make([]float32, p.Count())
	p.channels = append(p.channels, c)
}

// TrackAsleep is Track for a channel that starts off.
func (p *Particles) TrackAsleep(c *Channel, name string) {
	p.Track(c, name)
	p.Wake(c, false)
}

// Wake turns a channel on or off. One that is off is empty and costs nothing,
// and it comes back on as zeros.
func (p *Particles) Wake(c *Channel, awake bool) {
	if !awake {
		c.Values = c.Values[:0]
	} else if c.asleep {
		c.Values = fit(c.Values, p.Count())
		clear(c.Values)
	}
	c.asleep = !awake
}

func (p *Particles) awake(yield func(*Channel) bool) {
	for _, c := range p.channels {
		if !c.asleep && !yield(c) {
			return
		}
	}
}

// Reserve makes room for more particles, so that adding them leaves no trail of outgrown slices.
func (p *Particles) Reserve(more int) {
	more += simd.Lanes + simd.Slack
	p.Position, p.Velocity = slices.Grow(p.Position, more), slices.Grow(p.Velocity, more)
	p.ID, p.Tag = slices.Grow(p.ID, more), slices.Grow(p.Tag, more)
	for c := range p.awake {
		c.Values = slices.Grow(c.Values, more)
	}
}

// Add appends a particle, and returns its ID. IDs count up from 0.
func (p *Particles) Add(new Particle) uint32 {
	x, v := new.Position, new.Velocity
	p.Position = append(p.Position, Vec4{x[0], x[1], x[2], 1 / new.Mass})
	p.Velocity = append(p.Velocity, Vec4{v[0], v[1], v[2], new.Viscosity})
	p.ID, p.Tag = append(p.ID, p.nextID), append(p.Tag, new.Tag)
	for c := range p.awake {
		c.Values = append(c.Values, 0)
	}
	last := p.Count() - 1
	p.Density.Values[last], p.Temperature.Values[last] = 1, new.Temperature
	p.nextID++
	p.sorted, p.grown = false, true
	return p.ID[last]
}

// Remove deletes the particles at the given indices, which ascend.
func (p *Particles) Remove(indices []int32) {
	if len(indices) == 0 {
		return
	}
	p.Position, p.Velocity = without(p.Position, indices), without(p.Velocity, indices)
	p.ID, p.Tag = without(p.ID, indices), without(p.Tag, indices)
	for c := range p.awake {
		c.Values = without(c.Values, indices)
	}
	p.sorted = false
}

// ForgetOrder makes Within look at every particle, as is needed after they have moved.
func (p *Particles) ForgetOrder() { p.sorted = false }

// stateSize is about how many bytes visit writes, with some to spare for what follows it.
func (p *Particles) stateSize() int {
	each := 16 + 16 + 4 + 4
	for range p.awake {
		each += 4
	}
	return each*p.Count() + 4096
}

func (p *Particles) visit(c *state.Codec) {
	state.Value(c, "particles.next_id", &p.nextID)
	if name := "particles.position"; c.Reading() {
		state.Slice(c, name, &p.Position)
	} else {
		state.Bulk(c, name, p.Position)
	}
	count := p.Count()
	if c.Reading() {
		p.Velocity, p.ID, p.Tag = fit(p.Velocity, count), fit(p.ID, count), fit(p.Tag, count)
		p.sorted, p.grown = false, false
	}
	state.Bulk(c, "particles.velocity", p.Velocity)
	state.Bulk(c, "particles.id", p.ID)
	state.Bulk(c, "particles.tag", p.Tag)
	for _, channel := range p.channels {
		state.Retired[bool](c, "particles.density_rate.asleep")
		state.Retired[float32](c, "particles.density_rate")
		channel.visit(c, count)
	}
}

func (channel *Channel) visit(c *state.Codec, count int) {
	state.Value(c, channel.asleepName, &channel.asleep)
	if c.Reading() && channel.asleep {
		channel.Values = channel.Values[:0]
	} else if c.Reading() {
		channel.Values = fit(channel.Values, count)
		clear(channel.Values)
	}
	state.Bulk(c, channel.name, channel.Values)
}

type element interface {
	Vec4 | float32 | uint32 | Tag
}

func without[T element](s []T, indices []int32) []T {
	kept := int(indices[0])
	for k, index := range indices {
		end := len(s)
		if k+1 < len(indices) {
			end = int(indices[k+1])
		}
		kept += copy(s[kept:], s[index+1:end])
	}
	return s[:kept]
}

// fit gives s a length and zeroed padding. What it held may be lost. Growth
// leaves room, so that a running tap seldom allocates.
func fit[T element](s []T, count int) []T {
	room := count + simd.Lanes + simd.Slack
	if cap(s) < room {
		s = make([]T, room+min(cap(s), count)/4)
	}
	clear(s[count:room])
	return s[:count]
}

// whole extends a fitted slice to whole blocks.
func whole[T element](s []T) []T { return s[:roundUp(len(s))] }

func roundUp(count int) int { return (count + simd.Lanes - 1) &^ (simd.Lanes - 1) }
