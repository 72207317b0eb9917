// Package session runs a world in a goroutine of its own, at the pace of the
// clock, and keeps what is needed to rewind it.
//
// The methods of a Session return at once. They queue requests, which the
// goroutine serves between steps, and it answers by publishing frames.
package session

import (
	"sync"
	"time"

	"github.com/slosh-sim/slosh/app/internal/replay"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

// Options are the settings of a session.
type Options struct {
	World  sim.Options // but for Progress, which is the session's own
	Budget int         // bytes of saved states for rewinding

	// Done, if set, says when the session is Finished.
	Done func(*sim.World) bool
	// Notify, if set, is called on any goroutine when the frame or status changes.
	Notify func()
	// Observer, if set, sees every state of the first world.
	Observer Observer
}

// Observer writes a run's output. It is called on the session's goroutine.
type Observer interface {
	// Begin starts a run, whose world was made from s and took setup to build.
	Begin(w *sim.World, s *scene.Scene, setup time.Duration) error
	// Observe follows each step.
	Observe(w *sim.World) error
	// End comes before a world is replaced.
	End(w *sim.World) error
}

// Setup says what to run. With no Scene there is no world.
type Setup struct {
	Scene *scene.Scene
	// Resume, if set, takes the new world to the state that it is to start from.
	Resume func(*sim.World) error

	// Twin, if set, runs beside Scene on the same clock and takes the same
	// commands, but for those that set the key Differs.
	Twin    *scene.Scene
	Differs string

	// Recording, if set, is played until a command departs from it.
	Recording *replay.Recording
}

// Status is what a session is doing.
type Status struct {
	Playing  bool
	Speed    float64 // simulated seconds wanted per second
	RealTime float64 // simulated seconds reached per second

	Loading  bool
	Task     string
	Fraction float64 // of Task

	LoadErr  error // why the last Setup is not the one running
	StepErr  error // why the world stopped; it is in its last good state
	Finished bool
}

// Session owns the goroutine. Its methods are for one other goroutine.
type Session struct {
	options Options
	wake    chan struct{}
	done    chan struct{}

	mu       sync.Mutex
	requests []func(*runner)
	sent     int
	status   Status
	shot     *replay.Shot // waits for the next step
	refusals []error
	frames   frames
	builder  builder
}

// Start returns a paused session with no world.
func Start(options Options) *Session {
	s := &Session{options: options, wake: make(chan struct{}, 1), done: make(chan struct{})}
	s.status.Speed = 1
	s.frames.init()
	go (&runner{session: s, history: history{budget: options.Budget}}).run()
	return s
}

// Close waits for the step under way, calls last with the first world if there is one, and ends
// the session.
func (s *Session) Close(last func(*sim.World)) {
	s.request(func(r *runner) {
		if last != nil && len(r.tracks) > 0 {
			last(r.tracks[0].world)
		}
		r.closed = true
	})
	<-s.done
}

// Status returns the present status.
func (s *Session) Status() Status {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.status
}

// Play starts or stops the clock. Playing tries a failed step again.
func (s *Session) Play(playing bool) {
	s.update(func(status *Status) {
		status.Playing = playing
		if playing {
			status.StepErr = nil
		}
	})
	s.request(func(r *runner) { r.pace.restart() })
}

// SetSpeed sets the simulated seconds per second.
func (s *Session) SetSpeed(speed float64) {
	s.update(func(status *Status) { status.Speed = speed })
}

// SetBudget sets the bytes kept for rewinding.
func (s *Session) SetBudget(bytes int) {
	s.request(func(r *runner) { r.history.setBudget(bytes) })
}

// Step pauses, and takes one step.
func (s *Session) Step() {
	s.Play(false)
	s.request((*runner).advance)
}

// Seek goes to a time on the timeline.
func (s *Session) Seek(time float64) {
	s.request(func(r *runner) { r.seek(time) })
}

// Apply gives a command to every world. If the session was rewound, what came
// after is forgotten.
func (s *Session) Apply(c sim.Command) {
	s.request(func(r *runner) { r.command(c) })
}

// Look notes where the camera is, for the recording.
func (s *Session) Look(shot replay.Shot) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.shot = &shot
}

// Record calls use, on the session's goroutine, with the whole timeline. The
// recording is nil if there is no world.
func (s *Session) Record(use func(*replay.Recording)) {
	s.query(func(r *runner) { use(r.recording()) })
}

// Inspect calls use, on the session's goroutine, with the first world or nil.
func (s *Session) Inspect(use func(*sim.World)) {
	s.query(func(r *runner) {
		if len(r.tracks) == 0 {
			use(nil)
		} else {
			use(r.tracks[0].world)
		}
	})
}

// Refusals returns the errors of the commands that were refused since the last call.
func (s *Session) Refusals() []error {
	s.mu.Lock()
	defer s.mu.Unlock()
	refusals := s.refusals
	s.refusals = nil
	return refusals
}

// Settled reports whether the frame shows the effect of every request so far.
func (s *Session) Settled(f *Frame) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return f.served == s.sent && !f.Seeking && !s.status.Loading
}

// request queues something whose effect the next frame shows.
func (s *Session) request(serve func(*runner)) {
	s.mu.Lock()
	s.sent++
	s.mu.Unlock()
	s.query(func(r *runner) {
		r.served++
		serve(r)
	})
}

// query queues something that changes nothing.
func (s *Session) query(serve func(*runner)) {
	s.mu.Lock()
	s.requests = append(s.requests, serve)
	s.mu.Unlock()
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

func (s *Session) update(change func(*Status)) {
	s.mu.Lock()
	change(&s.status)
	s.mu.Unlock()
	s.notify()
}

func (s *Session) notify() {
	if s.options.Notify != nil {
		s.options.Notify()
	}
}
