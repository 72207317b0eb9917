package session

import (
	"math"
	"slices"
	"sort"

	"github.com/slosh-sim/slosh/sim/scene"
)

// maxMoments bounds the history of a scene so small that the budget does not.
const maxMoments = 1000

// momentInterval is the time between saved states, in s. Scenes that are over
// in a blink get a shorter one.
func momentInterval(s *scene.Scene) float64 {
	const longest, perRun = 0.05, 100
	if d := s.Simulation.Duration; d > 0 {
		return min(longest, d/perRun)
	}
	return longest
}

// moment is the saved state of every track at one time.
type moment struct {
	time   float64
	states []savedState
}

type savedState struct {
	data []byte
	next int // the track's first command that had not been applied
}

func (m moment) bytes() (n int) {
	for _, s := range m.states {
		n += cap(s.data)
	}
	return n
}

// history holds moments in order of time, within a budget of bytes. The first
// is always kept, whatever its size: any time can be reached by stepping from it.
type history struct {
	moments  []moment
	interval float64
	budget   int
	bytes    int
	scratch  []byte
}

func (h *history) clear() {
	h.moments, h.bytes, h.scratch = nil, 0, nil
}

func (h *history) last() moment { return h.moments[len(h.moments)-1] }

func (h *history) due(time float64) bool {
	return time >= h.last().time+h.interval && 2*h.last().bytes() <= h.budget
}

func (h *history) keep(tracks []*track) {
	m := moment{time: tracks[0].world.Time()}
	for _, t := range tracks {
		h.scratch = t.world.Save(h.scratch[:0])
		m.states = append(m.states, savedState{slices.Clone(h.scratch), t.player.Next})
	}
	h.moments = append(h.moments, m)
	h.bytes += m.bytes()
	h.setBudget(h.budget)
}

func (h *history) setBudget(budget int) {
	h.budget = budget
	for len(h.moments) > 1 && (h.bytes > budget || len(h.moments) > maxMoments) {
		h.remove(h.leastMissed())
	}
}

// leastMissed picks the moment whose loss leaves the smallest gap for its age,
// so that the recent past stays quick to reach and the far past thins out.
func (h *history) leastMissed() int {
	best, least := len(h.moments)-1, math.Inf(1)
	for i := 1; i < len(h.moments)-1; i++ {
		gap, age := h.moments[i+1].time-h.moments[i-1].time, h.last().time-h.moments[i].time
		if loss := gap / math.Sqrt(age+h.interval); loss < least {
			best, least = i, loss
		}
	}
	return best
}

func (h *history) remove(i int) {
	h.bytes -= h.moments[i].bytes()
	h.moments = slices.Delete(h.moments, i, i+1)
}

// before returns the last moment that is not after the time, or else the first.
func (h *history) before(time float64) moment {
	after := sort.Search(len(h.moments), func(i int) bool { return h.moments[i].time > time })
	return h.moments[max(after-1, 0)]
}

// truncate drops the moments that lie in the track's future.
func (h *history) truncate(t *track) {
	for len(h.moments) > 1 && (h.last().time > t.world.Time() || h.last().states[0].next > t.player.Next) {
		h.remove(len(h.moments) - 1)
	}
}
