//go:build cgo

package window

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// favorDrawing lowers the priority of Go's threads, but for the main one, so
// that a software rasteriser's threads need not share the cores evenly with the
// solver's. The limit on the frame rate is then what leaves the solver its time.
// Threads made later inherit the priority. If any of this fails, frames are only slower.
func favorDrawing() {
	const nicer = 6 // about a quarter of the weight
	name := func(thread string) string {
		comm, _ := os.ReadFile("/proc/self/task/" + thread + "/comm")
		return string(comm)
	}
	threads, _ := os.ReadDir("/proc/self/task")
	own := name(strconv.Itoa(os.Getpid())) // the driver gives its threads other names
	for _, thread := range threads {
		id, err := strconv.Atoi(thread.Name())
		if err != nil || id == os.Getpid() || name(thread.Name()) != own {
			continue
		}
		// The system call gives 20 less the nice value.
		if priority, err := unix.Getpriority(unix.PRIO_PROCESS, id); err == nil {
			_ = unix.Setpriority(unix.PRIO_PROCESS, id, 20-priority+nicer)
		}
	}
}
