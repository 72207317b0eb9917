package session

import (
	"slices"

	"github.com/slosh-sim/slosh/app/internal/replay"
	"github.com/slosh-sim/slosh/sim"
)

// endTime is the furthest time that the timeline reaches.
func (r *runner) endTime() float64 {
	if r.rewound {
		return max(r.end.Time, r.tracks[0].world.Time())
	}
	return r.tracks[0].world.Time()
}

// markEnd notes the present state as the end of the timeline, if it is.
func (r *runner) markEnd() {
	if w := r.tracks[0].world; !r.rewound {
		r.end = replay.End{Time: w.Time(), Steps: w.Steps(), Hash: w.Hash(), Kernels: sim.Kernels()}
	}
}

// seek goes back to the last moment before the time, and leaves the rest of the
// way to be stepped.
func (r *runner) seek(time float64) {
	if len(r.tracks) == 0 {
		return
	}
	r.markEnd()
	r.target = max(r.history.moments[0].time, min(time, r.endTime()))
	now, from := r.tracks[0].world.Time(), r.history.before(r.target)
	if r.target < now || from.time > now {
		r.rewound = true
		for i, t := range r.tracks {
			t.player.Next, t.valuesKnown = from.states[i].next, false
			if err := t.world.Restore(from.states[i].data); err != nil {
				r.fail(err)
				return
			}
		}
		r.session.update(func(status *Status) { status.StepErr = nil })
	}
	r.seeking = r.tracks[0].world.Time() < r.target
	r.pace.restart()
	r.rejoin()
}

// rejoin makes the session live again once it has played up to the end.
func (r *runner) rejoin() {
	w := r.tracks[0].world
	if !r.rewound || w.Steps() < r.end.Steps {
		return
	}
	for _, t := range r.tracks {
		if err := t.catchUp(); err != nil {
			r.fail(err)
		}
	}
	r.rewound = false
	for _, t := range r.tracks {
		t.player.Commands = t.player.Commands[:t.player.Next]
	}
}

// branch makes the present the end of the timeline.
func (r *runner) branch() {
	r.rewound, r.seeking = false, false
	r.history.truncate(r.tracks[0])
	now := r.tracks[0].world.Time()
	r.shots = slices.DeleteFunc(r.shots, func(s replay.Shot) bool { return s.Time > now })
	for _, t := range r.tracks {
		r.refuse(t.branch())
	}
}

func (r *runner) command(c sim.Command) {
	if c.Kind == sim.Set && r.session.Status().Loading {
		// The world that is being built began from a scene without this change.
		r.deferred = append(r.deferred, c)
		return
	}
	r.applyToAll(c)
}

func (r *runner) applyToAll(c sim.Command) {
	if r.rewound {
		r.branch()
	}
	for i, t := range r.tracks {
		if i == 0 || c.Kind != sim.Set || c.Name != r.setup.Differs {
			r.refuse(t.apply(c))
		}
	}
}

// noteShot adds the camera to the recording, if it has moved.
func (r *runner) noteShot() {
	s := r.session
	s.mu.Lock()
	shot := s.shot
	s.shot = nil
	s.mu.Unlock()
	if shot == nil || r.rewound {
		return
	}
	shot.Time = r.tracks[0].world.Time()
	if n := len(r.shots); n > 0 && r.shots[n-1].Time == shot.Time {
		r.shots = r.shots[:n-1]
	}
	r.shots = append(r.shots, *shot)
}

func (r *runner) recording() *replay.Recording {
	if len(r.tracks) == 0 {
		return nil
	}
	r.markEnd()
	r.noteShot()
	return &replay.Recording{
		Scene: r.setup.Scene, State: r.tracks[0].first, End: r.end,
		Commands: slices.Clone(r.tracks[0].player.Commands), Shots: slices.Clone(r.shots),
	}
}
