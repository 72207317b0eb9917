package job

import (
	"time"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

// Follower writes the output folder for a window, which builds its own worlds.
// When the user starts again, so does the folder; but the results of a resumed
// run are kept, and nothing more is written.
type Follower struct {
	out      Output
	recorder *Recorder // nil once it is closed
	first    *Job
	begun    bool
}

// Follow is like [Job.Record]. Call Close or Discard on what it returns.
func (j *Job) Follow(out Output) (*Follower, error) {
	recorder, err := j.Record(out)
	return &Follower{out: out, recorder: recorder, first: j}, err
}

// Resume returns what takes the first world to the checkpoint, or nil if there is none.
func (f *Follower) Resume() func(*sim.World) error {
	if f.first.resumed == nil {
		return nil
	}
	return f.first.restore
}

// Begin starts on a world that was made from s, which took setup.
func (f *Follower) Begin(world *sim.World, s *scene.Scene, setup time.Duration) (err error) {
	if f.begun && f.first.resumed == nil {
		f.out.Force = true
		again := &Job{Scene: s, Until: f.first.Until, Options: f.first.Options}
		f.recorder, err = again.Record(f.out)
	}
	if f.begun = true; f.recorder == nil {
		return err
	}
	f.recorder.job.setup += setup
	return f.Observe(world)
}

// Observe follows each step.
func (f *Follower) Observe(world *sim.World) error {
	if f.recorder == nil {
		return nil
	}
	return f.recorder.Observe(world)
}

// End finishes with a world that is being replaced.
func (f *Follower) End(world *sim.World) error { return f.Close(world, Ending{}) }

// Close finishes with the last world.
func (f *Follower) Close(world *sim.World, ending Ending) error {
	recorder := f.recorder
	if f.recorder = nil; recorder == nil {
		return nil
	}
	return recorder.Close(world, ending)
}

// Discard gives up on a folder for which no world was made. After Close it does nothing.
func (f *Follower) Discard() {
	if f.recorder != nil {
		f.recorder.Discard()
	}
}
