package sim

import "time"

// Names of the world's own stages. The liquid and the parts bring theirs.
const (
	stageTaps      = "taps"
	stageSort      = "sort"
	stageNeighbors = "neighbors"
	stageMove      = "move"
	stageCheck     = "check"
)

// timers is a stopwatch with a lap for each stage. All time in a step counts
// towards the stage last entered.
type timers struct {
	stages  []StageTime
	current int
	origin  time.Time
	lap     time.Duration // when the current stage was entered, from origin
	running bool
	total   time.Duration
}

func (t *timers) start(name string) {
	t.origin, t.lap, t.running, t.current = time.Now(), 0, true, t.find(name)
}

func (t *timers) enter(name string) {
	if t.running && t.stages[t.current].Name != name {
		t.charge()
		t.current = t.find(name)
	}
}

func (t *timers) stop() {
	t.charge()
	t.total += t.lap
	t.running = false
}

func (t *timers) charge() {
	now := time.Since(t.origin)
	t.stages[t.current].Time += now - t.lap
	t.lap = now
}

func (t *timers) find(name string) int {
	for k := range t.stages {
		if t.stages[k].Name == name {
			return k
		}
	}
	t.stages = append(t.stages, StageTime{Name: name})
	return len(t.stages) - 1
}
