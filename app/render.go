package app

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/app/internal/film"
	"github.com/slosh-sim/slosh/app/internal/job"
	"github.com/slosh-sim/slosh/app/internal/replay"
	"github.com/slosh-sim/slosh/internal/atomicfile"
	"github.com/slosh-sim/slosh/render"
	"github.com/slosh-sim/slosh/sim"
)

type renderCommand struct {
	job.Input
	Out       string   `required:"" placeholder:"FILE" help:"A .png or .jpg of the last state, or an .mp4 or .gif of the whole run."`
	Size      cli.Size `default:"1280x720" placeholder:"WxH" help:"Size in pixels."`
	FPS       *float64 `name:"fps" placeholder:"N" help:"Frames a second; 30 by default. With it, a .png or .jpg becomes a numbered picture for each frame."`
	Speed     float64  `default:"1" placeholder:"FACTOR" help:"Simulated seconds in a second of film; 0.25 is slow motion."`
	Turntable bool     `help:"Circle the scene once during the film."`
	View      string   `default:"liquid" enum:"liquid,particles" help:"How to draw the particles: ${enum}."`
	Color     string   `default:"speed" enum:"speed,pressure,density,temperature,activity,material" help:"What colours the particles view: ${enum}."`
	Quality   string   `default:"high" enum:"auto,low,medium,high" help:"One of ${enum}."`
	Filter    string   `default:"narrow_range" enum:"narrow_range,curvature_flow" help:"How the liquid view is smoothed: ${enum}."`
	Stress    bool     `help:"Colour soft bodies by their stress."`
	NoFoam    bool     `help:"Leave out spray, foam and bubbles."`
}

// painter turns snapshots into pictures.
type painter interface {
	// follow shows it a state that is not to be painted, so that foam has a past.
	follow(s *sim.Snapshot) error
	paint(s *sim.Snapshot, c render.Camera) (*image.RGBA, error)
	close()
}

func (c *renderCommand) Run(ctx context.Context) (err error) {
	if err := c.check(); err != nil {
		return err
	}
	j, err := job.Load(c.Input)
	if err != nil {
		return err
	}
	if c.Turntable && j.Until > 0 {
		j.Scene.Camera.Turntable = j.Until
	}
	var out film.Writer = picture(c.Out)
	if !c.still() {
		if out, err = film.Create(c.Out, c.fps()); err != nil {
			return err
		}
	}
	defer func() { err = errors.Join(err, out.Close()) }()
	p, err := c.newPainter()
	if err != nil {
		return err
	}
	defer p.close()

	var progress cli.Progress
	defer progress.Clear()
	world, err := j.Start(ctx, progress.Report)
	if err != nil {
		return err
	}
	defer world.Close()
	return (&shoot{renderCommand: c, job: j, world: world, painter: p, out: out, progress: &progress}).run(ctx)
}

// check finds what it can before any time is spent on simulating.
func (c *renderCommand) check() error {
	const mostPixels = 8192 * 4320
	switch {
	case !(c.fps() >= 0.01 && c.fps() <= 1000):
		return cli.Usagef("--fps is %g; give a number from 0.01 to 1000", c.fps())
	case !(c.Speed >= 1e-6 && c.Speed <= 1e6):
		return cli.Usagef("--speed is %g; give a number from 1e-6 to 1e6", c.Speed)
	case c.Size.X*c.Size.Y > mostPixels:
		return cli.Usagef("--size %dx%d is too large; the most pixels are those of 8192x4320", c.Size.X, c.Size.Y)
	}
	if err := film.CheckName(c.Out); err != nil {
		return err
	}
	if info, err := os.Stat(c.Out); err == nil && info.IsDir() {
		return cli.Usagef("--out %s is a folder; name a file", c.Out)
	}
	if err := os.MkdirAll(filepath.Dir(c.Out), 0o777); err != nil {
		return cli.Usagef("%w", atomicfile.Explain(c.Out, err))
	}
	probe, err := os.CreateTemp(filepath.Dir(c.Out), "*"+atomicfile.Suffix)
	if err != nil {
		return cli.Usagef("%w", atomicfile.Explain(c.Out, err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func (c *renderCommand) still() bool { return film.IsPicture(c.Out) && c.FPS == nil }

func (c *renderCommand) fps() float64 {
	if c.FPS == nil {
		return 30
	}
	return *c.FPS
}

func (c *renderCommand) newPainter() (painter, error) {
	return newGLPainter(c.Size.Point, c.still(), render.Options{
		View: render.View(c.View), Field: render.Field(c.Color), Quality: render.Quality(c.Quality),
		Filter: render.Filter(c.Filter), Stress: c.Stress, NoFoam: c.NoFoam,
	})
}

// picture is a film of one frame.
type picture string

func (p picture) Add(frame *image.RGBA) error { return film.SavePicture(string(p), frame) }
func (picture) Close() error                  { return nil }

// shoot steps a world and paints its frames.
type shoot struct {
	*renderCommand
	job      *job.Job
	world    *sim.World
	painter  painter
	out      film.Writer
	progress *cli.Progress
	snapshot sim.Snapshot
}

func (s *shoot) run(ctx context.Context) error {
	// Foam is moved on at least this often, from this long before a still.
	const foamStep, foamLead = 1.0 / 30, 2.0 // s
	interval, start := s.Speed/s.fps(), s.world.Time()
	frames, followed := 0, math.Inf(-1)
	for {
		now, done := s.world.Time(), s.job.Done(s.world)
		// A step that is longer than a frame is shown for several, to keep the film's pace.
		due := 0
		for !s.still() && job.Reached(now, start+float64(frames+due)*interval) {
			due++
		}
		if done {
			due = max(due, 1)
		}
		if due > 0 || now >= followed+foamStep && (!s.still() || now > s.job.Until-foamLead) {
			if err := s.show(due); err != nil {
				return err
			}
			frames, followed = frames+due, now
		}
		switch {
		case done:
			return nil
		case ctx.Err() != nil:
			return fmt.Errorf("%w at %.3g s, after %d frames", cli.ErrInterrupted, now, frames)
		}
		if err := s.job.Step(s.world); err != nil {
			return err
		}
		s.progress.Report("rendering", (now-start)/(s.job.Until-start))
	}
}

// show adds the present state to the film a number of times, which may be none.
func (s *shoot) show(times int) error {
	s.world.Snapshot(&s.snapshot)
	if times == 0 {
		return s.painter.follow(&s.snapshot)
	}
	frame, err := s.painter.paint(&s.snapshot, s.camera())
	for ; err == nil && times > 0; times-- {
		err = s.out.Add(frame)
	}
	return err
}

// camera follows the scene's path, or else a recording's.
func (s *shoot) camera() render.Camera {
	keys := s.job.Scene.Camera
	camera := film.Camera(keys, s.snapshot.Stage, s.Size.Point, s.snapshot.Time)
	if s.job.Recording != nil && keys.Turntable == 0 && len(keys.Keyframes) == 0 {
		if shot, ok := replay.ShotAt(s.job.Recording.Shots, s.snapshot.Time); ok {
			camera.Position, camera.Target = shot.Position, shot.Target
		}
	}
	return camera
}
