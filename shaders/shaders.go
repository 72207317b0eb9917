// Package shaders holds the renderer's GLSL.
package shaders

import "embed"

// Files holds a NAME.vert and NAME.frag for each stage, and the NAME.glsl that
// they include. What is in it may change with any release.
//
//go:embed *.vert *.frag *.glsl
var Files embed.FS
