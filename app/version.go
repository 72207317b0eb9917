package app

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/slosh-sim/slosh/sim"
)

type versionCommand struct{}

func (versionCommand) Run() error {
	version, graphics := "(devel)", "without OpenGL"
	if build, ok := debug.ReadBuildInfo(); ok {
		version = build.Main.Version
	}
	if hasOpenGL() {
		graphics = "with OpenGL"
	}
	_, err := fmt.Printf("slosh %s\nkernels: %s\nbuild: %s, %s/%s, %s\n",
		version, sim.Kernels(), runtime.Version(), runtime.GOOS, runtime.GOARCH, graphics)
	return err
}

func hasOpenGL() bool {
	build, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "1"})
}
