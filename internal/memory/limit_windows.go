package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func machineLimit() float64 {
	var kilobytes uint64 // stays 0, for unknown, if the call fails
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if query.Find() == nil {
		query.Call(uintptr(unsafe.Pointer(&kilobytes)))
	}
	return 1024 * float64(kilobytes)
}
