//go:build cgo && linux

package window_test

import (
	"bytes"
	"fmt"
	"image"
	"os"
	"strings"
	"testing"
	"time"
)

var benchSize = image.Pt(960, 540)

// rates returns the frames and the simulated seconds per second over a while.
func (p *program) rates(while time.Duration) (frames, simulated, steps float64) {
	first, began := p.now(), time.Now()
	last := p.await("the time to pass", func(report) bool { return time.Since(began) >= while })
	seconds := time.Since(began).Seconds()
	return float64(last.Frames-first.Frames) / seconds, (last.Time - first.Time) / seconds, float64(last.Step-first.Step) / seconds
}

// BenchmarkOpeningScene is the window as a new user gets it.
func BenchmarkOpeningScene(b *testing.B) {
	p := newDesktop(b, benchSize).open("plain", sizeFlag(benchSize))
	p.ready()
	for b.Loop() {
		frames, simulated, _ := p.rates(10 * time.Second)
		b.ReportMetric(frames, "frames/s")
		b.ReportMetric(simulated, "x-real-time")
	}
	p.quit()
}

const deepPool = `
[simulation]
particle_radius = 0.005
[[fluids]]
shape = "box"
size = [1, 0.4, 0.5]
position = [-0.25, 0.2, 0]
[[bodies]]
shape = "box"
size = [1.5, 0.8, 0.5]
position = [0, 0.4, 0]
container = true
`

// BenchmarkSlowSteps orbits 200,000 particles. The rate of a paused window is the renderer's own.
func BenchmarkSlowSteps(b *testing.B) {
	d := newDesktop(b, benchSize)
	d.write("deep.toml", deepPool)
	p := d.open("orbit", "deep.toml", sizeFlag(benchSize))
	p.ready()
	for b.Loop() {
		playing, _, steps := p.rates(8 * time.Second)
		p.pause()
		paused, _, _ := p.rates(8 * time.Second)
		p.key("space")
		b.ReportMetric(steps, "steps/s")
		b.ReportMetric(playing, "frames/s")
		b.ReportMetric(paused, "paused-frames/s")
		b.ReportMetric(playing/paused, "playing/paused")
	}
	p.quit()
}

// BenchmarkPaused is the share of a core that a paused, untouched window takes.
func BenchmarkPaused(b *testing.B) {
	p := newDesktop(b, benchSize).open("plain", "puddle.toml", sizeFlag(benchSize))
	p.ready()
	p.pause()
	p.asleep()
	for b.Loop() {
		const while = 5 * time.Second
		before := p.cpuTime()
		time.Sleep(while)
		b.ReportMetric(100*(p.cpuTime()-before).Seconds()/while.Seconds(), "%-of-a-core")
	}
	p.quit()
}

func (p *program) cpuTime() time.Duration {
	const userField, tick = 11, 10 * time.Millisecond // counted from after the program's name
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", p.cmd.Process.Pid))
	p.must(err)
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	var user, system time.Duration
	_, err = fmt.Sscan(fields[userField]+" "+fields[userField+1], &user, &system)
	p.must(err)
	return (user + system) * tick
}
