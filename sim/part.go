package sim

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/state"
)

// part is one kind of thing that shares the world with the liquid. The world
// calls each hook on every part, in the order of World.parts. A part embeds
// idlePart, and overrides what it needs. It reaches the pressure solve by adding
// a fluid.Boundary or a fluid.Coupler to the liquid.
type part interface {
	// stage names the timer that the part's hooks count towards.
	stage() string
	// excludes tells whether liquid may not start at a point.
	excludes(p r3.Vec) bool
	// configure reads the live keys of World.scene, which may be a new copy. It
	// runs once all parts exist, after each Set, and before a restore of other keys.
	configure()

	// speed is that of the part's fastest surface, in m/s.
	speed() float64
	// stepLimit is the longest step that the part can take, in s.
	stepLimit() float64
	// begin runs before the sort. It may add and remove particles.
	begin(dt float64)
	// sorted runs between the sort and the search for neighbours and contacts.
	sorted(dt float64)
	// addForces runs after gravity and viscosity, before the pressure solve.
	addForces(dt float64)
	// solved runs after the pressure solve, before the particles move.
	solved(dt float64)
	// advance moves the part, once the particles have moved.
	advance(dt float64)
	// confine may put back particles that have passed into something.
	confine(dt float64)
	// check reports a bad state, which makes the world retry with a shorter step.
	check() error

	// apply carries out a command, or leaves all as it was and returns an error.
	// Every part sees every command; handled tells whether it meant anything here.
	apply(c Command) (handled bool, err error)
	// snapshot appends the part's things, and adds to the totals.
	snapshot(into *Snapshot)
	// visit lists all that the next step depends on. It runs before every step.
	visit(c *state.Codec)
}

type idlePart struct{}

func (idlePart) excludes(r3.Vec) bool        { return false }
func (idlePart) configure()                  {}
func (idlePart) speed() float64              { return 0 }
func (idlePart) stepLimit() float64          { return math.Inf(1) }
func (idlePart) begin(float64)               {}
func (idlePart) sorted(float64)              {}
func (idlePart) addForces(float64)           {}
func (idlePart) solved(float64)              {}
func (idlePart) advance(float64)             {}
func (idlePart) confine(float64)             {}
func (idlePart) check() error                { return nil }
func (idlePart) apply(Command) (bool, error) { return false, nil }
func (idlePart) snapshot(*Snapshot)          {}
func (idlePart) visit(*state.Codec)          {}
