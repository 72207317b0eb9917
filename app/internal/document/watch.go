package document

import (
	"os"
	"slices"
	"time"
)

// watchPeriod is the time between looks at the files. Looking, unlike waiting
// for the system's events, also works on network drives and through links, and
// does not mind editors that save by renaming.
const watchPeriod = 250 * time.Millisecond

type stamp struct {
	modified, size int64
}

// Watch calls changed, on a goroutine of its own, whenever one of the files has
// changed and then stayed as it is for a moment. It goes on until stop is called.
func Watch(paths []string, changed func()) (stop func()) {
	known, stopped := stamps(paths), make(chan struct{})
	go func() {
		ticker := time.NewTicker(watchPeriod)
		defer ticker.Stop()
		for last := known; ; {
			select {
			case <-stopped:
				return
			case <-ticker.C:
			}
			now := stamps(paths)
			if !slices.Equal(now, known) && slices.Equal(now, last) {
				known = now
				changed()
			}
			last = now
		}
	}()
	return func() { close(stopped) }
}

func stamps(paths []string) []stamp {
	all := make([]stamp, len(paths))
	for i, path := range paths {
		if info, err := os.Stat(path); err == nil {
			all[i] = stamp{info.ModTime().UnixNano(), info.Size()}
		}
	}
	return all
}
