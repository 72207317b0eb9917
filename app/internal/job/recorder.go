package job

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/slosh-sim/slosh/app/internal/checkpoint"
	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/export"
)

// Recorder writes a job's output folder. Without a folder it does nothing.
type Recorder struct {
	job    *Job
	dir    string
	frames *export.Writer
	every  float64 // s between checkpoints, or 0
	due    float64 // s; the time of the next checkpoint
	saved  float64 // s; that of the last one, or -1
	state  []byte
}

// Ending says how a run came to its end.
type Ending struct {
	Err         error // why it stopped early, or nil
	FramesDrawn int   // by a window
	WallSeconds float64
}

// Record checks the flags and the folder. Call it before Start, so that a bad
// one is refused at once, and then call Close or Discard.
func (j *Job) Record(out Output) (*Recorder, error) {
	r := &Recorder{job: j, dir: out.Out, saved: -1}
	options := export.Options{Formats: out.Export, Fields: out.Fields, Replace: out.Force}
	if j.resumed != nil {
		r.every = j.resumed.Run.Every
		if r.dir == "" && besideResults(j.input.Resume) {
			r.dir = filepath.Dir(j.input.Resume)
		}
	}
	if out.FPS != nil {
		if options.FPS = *out.FPS; !(options.FPS > 0) {
			return nil, cli.Usagef("--fps %g is out of range; give more than 0", options.FPS)
		}
	}
	if out.CheckpointEvery != nil {
		if r.every = *out.CheckpointEvery; !(r.every > 0 && r.every <= longestRun) {
			return nil, cli.Usagef("--checkpoint-every %g is out of range; give more than 0 seconds", r.every)
		}
	}
	var err error
	switch {
	case r.dir == "" && (len(out.Export)+len(out.Fields) > 0 || out.CheckpointEvery != nil):
		err = cli.Usagef("--export, --fields and --checkpoint-every need a folder; add --out DIR")
	case r.dir == "":
	case j.resumed != nil:
		r.frames, err = export.Resume(r.dir, options, j.resumed.Output)
	default:
		r.frames, err = export.Create(r.dir, options)
	}
	if errors.As(err, new(export.OptionError)) {
		err = cli.Usagef("%w", err)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// besideResults reports whether a checkpoint is still where its run wrote it.
func besideResults(path string) bool {
	_, err := os.Stat(filepath.Join(filepath.Dir(path), "frames.csv"))
	return err == nil && filepath.Base(path) == checkpoint.Name
}

// Observe writes the frames and the checkpoint that are due. Call it before the
// first step and after each one.
func (r *Recorder) Observe(world *sim.World) error {
	if r.frames == nil {
		return nil
	}
	if err := r.frames.Observe(world); err != nil {
		return err
	}
	if r.every == 0 || !Reached(world.Time(), r.due) {
		return nil
	}
	r.due = r.every * (math.Floor(world.Time()/r.every+1e-6) + 1)
	return r.save(world)
}

func (r *Recorder) save(world *sim.World) error {
	mark, err := r.frames.Mark()
	if err != nil {
		return err
	}
	bundle, err := r.job.Scene.MarshalBinary()
	if err != nil {
		return err
	}
	r.state = world.Save(r.state[:0])
	file := checkpoint.Checkpoint{
		Run: checkpoint.Run{
			Time: world.Time(), Until: r.job.Until, Every: r.every,
			Kernels: sim.Kernels(), Replaying: r.job.player != nil,
		},
		Scene: bundle, State: r.state, Output: mark,
	}
	if err = file.Write(filepath.Join(r.dir, checkpoint.Name)); err == nil {
		r.saved = world.Time()
	}
	return err
}

// Close writes the last checkpoint, the last frame and summary.json.
func (r *Recorder) Close(world *sim.World, ending Ending) error {
	if r.frames == nil {
		return nil
	}
	var err error
	// The checkpoint comes first: the last frame is no part of a run that goes on.
	if r.every > 0 || r.job.resumed != nil || errors.Is(ending.Err, cli.ErrInterrupted) {
		err = r.save(world)
	}
	if err = joinOnce(err, r.frames.Close(world)); err != nil {
		return err
	}
	return r.job.summarize(world, ending).write(r.dir)
}

// Discard closes a recorder whose world never started. It leaves the folder as it was.
func (r *Recorder) Discard() {
	if r.frames != nil {
		_ = r.frames.Close(nil) // nothing was written
	}
}

// explain adds to the error that ended a run how far it came, and how to go on.
func (r *Recorder) explain(world *sim.World, err error) error {
	if errors.Is(err, cli.ErrInterrupted) {
		err = fmt.Errorf("%w at %.4g s", err, world.Time())
	}
	if err == nil || r.saved < 0 {
		return err
	}
	return fmt.Errorf("%w\nTo go on from %.4g s: slosh run --resume %q", err, r.saved, filepath.Join(r.dir, checkpoint.Name))
}

// joinOnce is errors.Join for a failure that may be reported twice.
func joinOnce(first, second error) error {
	if first != nil && (second == nil || first.Error() == second.Error()) {
		return first
	}
	return errors.Join(first, second)
}
