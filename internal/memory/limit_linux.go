package memory

import (
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func machineLimit() float64 {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return 0
	}
	limit := float64(info.Totalram) * float64(info.Unit)
	groups, _ := os.ReadFile("/proc/self/cgroup") // without it there are no further limits
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(line, ":")
		name, known := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[controller]
		for ; known; group = path.Dir(group) {
			text, _ := os.ReadFile(path.Join("/sys/fs/cgroup", controller, group, name))
			if bytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil {
				limit = min(limit, bytes)
			}
			known = len(group) > 1
		}
	}
	return limit
}
