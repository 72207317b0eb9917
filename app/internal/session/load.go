package session

import (
	"slices"
	"time"

	"github.com/slosh-sim/slosh/app/internal/replay"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

// builder is the state of the goroutine that builds worlds. It builds one setup
// at a time, and of those that wait only the newest.
type builder struct {
	waiting *Setup
	asked   int
	busy    bool
	closed  bool
	built   *build // waits for the runner
}

// build is the outcome of a setup.
type build struct {
	setup  Setup
	tracks []*track
	took   time.Duration
	err    error
}

// Load builds the setup's worlds and then changes over. The present ones wait
// meanwhile, and run on if that fails. The session takes the scenes for its own.
func (s *Session) Load(setup Setup) {
	s.request(func(r *runner) { r.deferred = nil })
	s.mu.Lock()
	defer s.mu.Unlock()
	b := &s.builder
	b.waiting = &setup
	b.asked++
	b.discard()
	s.status.Loading, s.status.Task, s.status.Fraction = true, "", 0
	if !b.busy {
		b.busy = true
		go s.buildAll()
	}
}

func (b *builder) discard() {
	if b.built != nil {
		closeTracks(b.built.tracks)
		b.built = nil
	}
}

func (s *Session) buildAll() {
	s.mu.Lock()
	b := &s.builder
	for b.waiting != nil && !b.closed {
		setup := *b.waiting
		b.waiting = nil
		s.mu.Unlock()
		built := s.build(setup)
		s.mu.Lock()
		if b.built = built; b.waiting != nil || b.closed {
			b.discard()
		}
	}
	b.busy = false
	s.mu.Unlock()
	s.request((*runner).install)
}

func (s *Session) build(setup Setup) *build {
	began := time.Now()
	options := s.options.World
	options.Progress = func(task string, fraction float64) {
		s.update(func(status *Status) { status.Task, status.Fraction = task, fraction })
	}
	b := &build{setup: setup}
	for _, description := range []*scene.Scene{setup.Scene, setup.Twin} {
		if description == nil {
			break
		}
		world, err := sim.New(description, options)
		if err == nil {
			b.tracks = append(b.tracks, newTrack(world, description))
			err = b.tracks[len(b.tracks)-1].prepare(setup)
		}
		if err != nil {
			closeTracks(b.tracks)
			return &build{err: err}
		}
	}
	b.took = time.Since(began)
	return b
}

// install changes over to the worlds that were built, if they are still wanted.
func (r *runner) install() {
	s := r.session
	s.mu.Lock()
	b, asked := s.builder.built, s.builder.asked
	s.builder.built = nil
	s.mu.Unlock()
	if b == nil {
		return
	}
	var observed error
	if b.err == nil {
		observed = r.begin(b)
	}
	deferred := r.deferred
	r.deferred = nil
	for _, c := range deferred {
		r.applyToAll(c)
	}
	r.pace.restart()
	r.publish(false)
	s.update(func(status *Status) {
		status.LoadErr = b.err
		status.Loading = s.builder.asked != asked
		if b.err == nil {
			status.StepErr = nil
		}
	})
	if observed != nil {
		r.fail(observed)
	}
}

func (r *runner) begin(b *build) error {
	observer := r.session.options.Observer
	if observer != nil && len(r.tracks) > 0 {
		r.refuse(observer.End(r.tracks[0].world))
	}
	closeTracks(r.tracks)
	r.tracks, r.setup, r.shots = b.tracks, b.setup, nil
	r.rewound, r.seeking, r.end = false, false, replay.End{}
	r.runs++
	r.history.clear()
	if len(r.tracks) == 0 {
		return nil
	}
	if recording := b.setup.Recording; recording != nil {
		r.rewound, r.end, r.shots = true, recording.End, slices.Clone(recording.Shots)
	}
	r.history.interval = momentInterval(b.setup.Scene)
	r.history.keep(r.tracks)
	if observer != nil {
		return observer.Begin(r.tracks[0].world, b.setup.Scene, b.took)
	}
	return nil
}
