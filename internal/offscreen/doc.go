// Package offscreen gives OpenGL somewhere to draw without a window, and
// without a display if need be. It is empty without cgo.
package offscreen
