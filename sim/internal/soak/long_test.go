//go:build soak

package soak

const (
	builtinSeconds  = 30
	randomScenes    = 200
	randomSeconds   = 3
	restoreBuiltins = true
)
