//go:build !soak

package soak

const (
	builtinSeconds = 0.03
	randomScenes   = 8
	randomSeconds  = 0.4
)
