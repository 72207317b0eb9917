package cli

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// Progress draws a bar on standard error, if that is a terminal, for each task
// that is slow enough to need one. The zero value is ready, and safe for
// concurrent use.
type Progress struct {
	mu    sync.Mutex
	task  string
	began time.Time
	bar   *progressbar.ProgressBar
}

var onTerminal = sync.OnceValue(func() bool { return term.IsTerminal(int(os.Stderr.Fd())) })

// Report says how much of a task is done, from 0 to 1.
func (p *Progress) Report(task string, fraction float64) {
	const ticks, patience = 10000, 300 * time.Millisecond
	if !onTerminal() {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if task != p.task {
		p.erase()
		p.task, p.began = task, time.Now()
	}
	if p.bar == nil {
		if time.Since(p.began) < patience {
			return
		}
		p.bar = progressbar.NewOptions(ticks,
			progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(task),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetWidth(30),
			progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set(min(int(fraction*ticks), ticks-1)) // a bar that cannot be drawn harms no run
}

// Clear takes the bar off the screen.
func (p *Progress) Clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
}

func (p *Progress) erase() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
	p.task, p.bar = "", nil
}
