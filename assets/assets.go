// Package assets holds the scenes and meshes that are built into slosh.
package assets

import "embed"

// FS holds scenes/NAME.toml and the meshes that they name, under meshes/.
//
//go:embed scenes meshes
var FS embed.FS
