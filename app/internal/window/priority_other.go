//go:build cgo && !linux

package window

// favorDrawing does nothing: only Linux gives each thread a nice value of its own.
func favorDrawing() {}
