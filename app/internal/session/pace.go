package session

import "time"

const (
	// maxLag is how far a world may fall behind the clock and still catch up.
	// Beyond it the time is given up, so that a hitch is not followed by a rush.
	maxLag = 100 * time.Millisecond
	// ratePeriod is the time over which the real-time factor is measured.
	ratePeriod = 500 * time.Millisecond
)

// pace holds steps to the clock.
type pace struct {
	due time.Time // of the next step

	since     time.Time
	simulated float64 // s, since then
}

func (p *pace) restart() {
	now := time.Now()
	*p = pace{due: now, since: now}
}

// stepped accounts for a step of dt that ended at now. Every so often it
// returns a new measure of the simulated seconds per second.
func (p *pace) stepped(dt, speed float64, now time.Time) (rate float64, measured bool) {
	p.due = p.due.Add(time.Duration(dt / speed * float64(time.Second)))
	if oldest := now.Add(-maxLag); p.due.Before(oldest) {
		p.due = oldest
	}
	p.simulated += dt
	elapsed := now.Sub(p.since)
	if elapsed < ratePeriod {
		return 0, false
	}
	rate = p.simulated / elapsed.Seconds()
	p.since, p.simulated = now, 0
	return rate, true
}
