package memory

import "golang.org/x/sys/unix"

func machineLimit() float64 {
	bytes, _ := unix.SysctlUint64("hw.memsize") // 0 is unknown
	return float64(bytes)
}
