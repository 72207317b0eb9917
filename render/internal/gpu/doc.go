// Package gpu wraps the few kinds of OpenGL object that the renderer uses, and
// keeps count of them. It is empty without cgo.
package gpu
