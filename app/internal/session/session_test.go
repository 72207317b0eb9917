package session

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/app/internal/replay"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

const viscosity = "materials.water.viscosity"

func puddle(t *testing.T, overrides ...string) *scene.Scene {
	t.Helper()
	s, err := scene.Load("../testdata/puddle.toml", overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// rig is a session that a test can wait on.
type rig struct {
	*Session
	t       *testing.T
	changed chan struct{}
}

func start(t *testing.T, options Options, setup Setup) rig {
	r := rig{t: t, changed: make(chan struct{}, 1)}
	options.World.Threads = 1
	options.Notify = func() {
		select {
		case r.changed <- struct{}{}:
		default:
		}
	}
	r.Session = Start(options)
	t.Cleanup(func() { r.Close(nil) })
	r.Load(setup)
	r.rest()
	return r
}

func (r rig) await(what string, reached func(*Frame) bool) *Frame {
	r.t.Helper()
	for deadline := time.After(2 * time.Minute); ; {
		if f := r.Frame(); reached(f) {
			return f
		}
		select {
		case <-r.changed:
		case <-deadline:
			r.t.Fatalf("gave up waiting for %s; status %+v", what, r.Status())
		}
	}
}

func (r rig) rest() *Frame {
	r.t.Helper()
	return r.await("rest", func(f *Frame) bool { return r.Settled(f) && (f.Hash != 0 || len(f.Views) == 0) })
}

func (r rig) steps(n int) *Frame {
	r.t.Helper()
	for range n {
		r.Step()
	}
	return r.rest()
}

// meddle drags a ball, turns a slider and throws a body, over 60 steps.
func (r rig) meddle() *Frame {
	r.steps(10)
	r.Apply(sim.Command{Kind: sim.Grab, Name: "red", Point: r3.Vec{X: -0.15, Y: 0.22}})
	r.Apply(sim.Command{Kind: sim.Drag, Point: r3.Vec{X: -0.2, Y: 0.35}})
	r.steps(20)
	r.Apply(sim.Command{Kind: sim.Release})
	r.Apply(sim.Command{Kind: sim.Set, Name: viscosity, Value: "2"})
	r.steps(10)
	r.Apply(sim.Command{Kind: sim.Throw, Name: "sphere", Radius: 0.05, Amount: 800, Point: r3.Vec{Y: 0.35}})
	f := r.steps(20)
	if refusals := r.Refusals(); len(refusals) > 0 {
		r.t.Fatal(refusals)
	}
	return f
}

func (r rig) recording() *replay.Recording {
	recorded := make(chan *replay.Recording, 1)
	r.Record(func(recording *replay.Recording) { recorded <- recording })
	return <-recorded
}

func TestRewindingAndPlayingOnReachesTheSameState(t *testing.T) {
	for _, budget := range []int{1 << 30, 1} { // with every saved state, and with only the first
		r := start(t, Options{Budget: budget}, Setup{Scene: puddle(t)})
		end := *r.meddle()
		for _, share := range []float64{0, 0.3, 0.6, 0.9} {
			r.Seek(share * end.Time)
			f := r.rest()
			if !f.Rewound || f.End != end.Time || f.Time < share*end.Time || f.Time > share*end.Time+0.01 {
				t.Fatalf("sought %g s of %g s, and got to %g s of %g s", share*end.Time, end.Time, f.Time, f.End)
			}
			if want := map[bool]string{true: "2", false: "0.001"}[share > 0.5]; f.Settings[0] != (Setting{viscosity, want}) {
				t.Errorf("at %g s the settings are %v, want a viscosity of %s", f.Time, f.Settings, want)
			}
			if f = r.steps(60 - f.Views[0].Snapshot.Step); f.Hash != end.Hash || f.Rewound {
				t.Errorf("budget %d, from %g: hash %x, rewound %v; want %x", budget, share, f.Hash, f.Rewound, end.Hash)
			}
		}
	}
}

func TestAChangeInThePastReplacesTheFuture(t *testing.T) {
	r := start(t, Options{Budget: 1 << 30}, Setup{Scene: puddle(t)})
	end := *r.meddle()
	r.Seek(end.Time / 3) // the ball is being held then
	r.Apply(sim.Command{Kind: sim.Set, Name: "simulation.solver", Value: "iisph"})
	f := r.rest()
	if f.Rewound || f.End != f.Time {
		t.Errorf("the timeline goes on to %g s, past the change at %g s", f.End, f.Time)
	}
	for _, series := range f.Views[0].Series {
		if last := series.Points[len(series.Points)-1].Time; last > f.Time {
			t.Errorf("%s is plotted to %g s, past %g s", series.Name, last, f.Time)
		}
	}
	var kinds []string
	for _, c := range r.recording().Commands {
		kinds = append(kinds, string(c.Kind))
	}
	if got := strings.Join(kinds, " "); got != "grab drag release set" {
		t.Errorf("the commands are %q, want the ball let go before the change", got)
	}
	changed := *r.steps(40)
	r.Seek(0)
	r.Seek(changed.Time)
	if f := r.rest(); f.Hash != changed.Hash {
		t.Errorf("the new future is not reached again: hash %x, want %x", f.Hash, changed.Hash)
	}
}

func TestARecordingReplaysExactly(t *testing.T) {
	r := start(t, Options{Budget: 1 << 30}, Setup{Scene: puddle(t)})
	r.meddle()
	r.Apply(sim.Command{Kind: sim.Set, Name: viscosity, Value: "3"}) // after the last step
	end := *r.rest()
	r.Seek(0) // the whole timeline is saved, wherever one is on it
	path := filepath.Join(t.TempDir(), "demo.replay")
	if err := r.recording().Save(path); err != nil {
		t.Fatal(err)
	}
	recording, err := replay.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	again := start(t, Options{Budget: 1 << 30}, Setup{Scene: recording.Scene, Recording: recording})
	again.Seek(recording.End.Time)
	if f := again.rest(); f.Hash != end.Hash || recording.End.Hash != end.Hash {
		t.Errorf("replayed hash %x, recorded %x, want %x", f.Hash, recording.End.Hash, end.Hash)
	}
}

func TestSavedStatesKeepToTheBudget(t *testing.T) {
	const room = 5 // states
	one := start(t, Options{}, Setup{Scene: puddle(t)}).steps(1).Memory
	r := start(t, Options{Budget: room * one}, Setup{Scene: puddle(t, "simulation.duration=0.1")})
	for range 10 {
		if f := r.steps(5); f.Memory > room*one || f.Memory < 2*one {
			t.Fatalf("%d bytes are kept, want from %d to %d", f.Memory, 2*one, room*one)
		}
	}
}

func TestTwinsShareAClockAndCommands(t *testing.T) {
	r := start(t, Options{Budget: 1 << 30}, Setup{Scene: puddle(t), Twin: puddle(t, "simulation.solver=wcsph"), Differs: "simulation.solver"})
	r.Apply(sim.Command{Kind: sim.Set, Name: "simulation.solver", Value: "iisph"})
	r.Apply(sim.Command{Kind: sim.Set, Name: "simulation.gravity", Value: "0,-5,0"})
	f := r.steps(10)
	left, right := &f.Views[0].Snapshot, &f.Views[1].Snapshot
	if ahead := right.Time - left.Time; ahead < 0 || ahead > right.Stats.TimeStep {
		t.Errorf("the clocks are at %g and %g s", left.Time, right.Time)
	}
	if right.Step <= left.Step || right.Gravity.Y != -5 {
		t.Errorf("the twin took %d steps to %d under gravity %v; want wcsph's shorter steps, and the new gravity", right.Step, left.Step, right.Gravity)
	}
}

func TestASetupThatFailsLeavesTheLastWorld(t *testing.T) {
	r := start(t, Options{}, Setup{Scene: puddle(t)})
	before := *r.steps(3)
	r.Load(Setup{Scene: puddle(t), Resume: func(w *sim.World) error { return w.Restore([]byte("nonsense")) }})
	if f := r.rest(); r.Status().LoadErr == nil || f.Hash != before.Hash {
		t.Errorf("error %v and hash %x, want an error and %x", r.Status().LoadErr, f.Hash, before.Hash)
	}
}

func TestTheNewestSetupWinsAndGetsLaterChanges(t *testing.T) {
	r := start(t, Options{}, Setup{})
	for _, gravity := range []string{"0,-1,0", "0,-2,0", "0,-3,0"} {
		r.Load(Setup{Scene: puddle(t, "simulation.gravity="+gravity)})
	}
	r.Apply(sim.Command{Kind: sim.Set, Name: "bodies.red.density", Value: "600"})
	s := &r.rest().Views[0].Snapshot
	if ratio := s.Bodies[1].Mass / s.Bodies[2].Mass; s.Gravity.Y != -3 || !(ratio > 1.99 && ratio < 2.01) {
		t.Errorf("gravity %v and a mass ratio of %g, want -3 and 2", s.Gravity, ratio)
	}
}

type failAt int

func (failAt) Begin(*sim.World, *scene.Scene, time.Duration) error { return nil }
func (failAt) End(*sim.World) error                                { return nil }
func (step failAt) Observe(w *sim.World) error {
	if w.Steps() == int(step) {
		return errors.New("the disk is full")
	}
	return nil
}

func TestAFailureStopsTheClockUntilPlayIsAskedAgain(t *testing.T) {
	r := start(t, Options{Observer: failAt(4), Done: func(w *sim.World) bool { return w.Steps() == 9 }}, Setup{Scene: puddle(t)})
	r.Play(true)
	f := r.await("the failure", func(f *Frame) bool { return r.Status().StepErr != nil && f.Hash != 0 && f.Time > 0 })
	if r.Status().Playing || f.Views[0].Snapshot.Step != 4 {
		t.Errorf("status %+v at step %d, want a pause at step 4", r.Status(), f.Views[0].Snapshot.Step)
	}
	r.Play(true)
	r.await("the end", func(f *Frame) bool { return r.Status().Finished && f.Views[0].Snapshot.Step == 9 })
}

func TestTheWorldNeverRunsAheadOfTheClock(t *testing.T) {
	const speed = 0.25
	r := start(t, Options{}, Setup{Scene: puddle(t)})
	r.SetSpeed(speed)
	began := time.Now()
	r.Play(true)
	f := r.await("0.05 s", func(f *Frame) bool { return f.Time >= 0.05 })
	if allowed := speed*time.Since(began).Seconds() + f.Views[0].Snapshot.Stats.TimeStep; f.Time > allowed*1.01 {
		t.Errorf("%g s were simulated, and the clock allows %g s", f.Time, allowed)
	}
}

func TestFramesAreReadWhileAStepIsStuck(t *testing.T) {
	r := start(t, Options{}, Setup{Scene: puddle(t)})
	stuck, free := make(chan struct{}), make(chan struct{})
	r.Inspect(func(*sim.World) { close(stuck); <-free })
	<-stuck
	for range 1000 {
		r.Apply(sim.Command{Kind: sim.Release})
	}
	if f := r.Frame(); len(f.Views) != 1 || r.Settled(f) {
		t.Errorf("got %d views, settled %v; want the last frame, not settled", len(f.Views), r.Settled(f))
	}
	close(free)
	r.rest()
}
