//go:build cgo

package gpu

import (
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// Timer measures the GPU's time for some frames, without ever waiting for it.
type Timer struct {
	id               uint32
	running, pending bool
}

// Timer makes a timer.
func (d *Device) Timer() *Timer {
	return &Timer{id: d.own(gl.GenQueries, gl.DeleteQueries)}
}

// Start begins a frame, and returns the time of an earlier one if it has come in.
func (t *Timer) Start() (elapsed time.Duration, ok bool) {
	if t.pending {
		var result uint64
		gl.GetQueryObjectui64v(t.id, gl.QUERY_RESULT_AVAILABLE, &result)
		if result == 0 {
			return 0, false
		}
		gl.GetQueryObjectui64v(t.id, gl.QUERY_RESULT, &result)
		elapsed, ok = time.Duration(result), true
	}
	gl.BeginQuery(gl.TIME_ELAPSED, t.id)
	t.running, t.pending = true, true
	return elapsed, ok
}

// Stop ends the frame.
func (t *Timer) Stop() {
	if t.running {
		gl.EndQuery(gl.TIME_ELAPSED)
		t.running = false
	}
}
