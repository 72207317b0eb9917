//go:build cgo

package gpu

import (
	"fmt"

	"github.com/slosh-sim/slosh/internal/look"
)

// daylight declares, for every shader, the constants that the ray tracer has too.
func daylight() string {
	constant := func(name string, v [3]float32) string {
		return fmt.Sprintf("const vec3 %s = vec3(%g, %g, %g);\n", name, v[0], v[1], v[2])
	}
	return constant("toBackLamp", look.ToBackLamp) + constant("sunColor", look.SunColor) +
		constant("skyLight", look.SkyLight) + constant("groundLight", look.GroundLight) +
		constant("haze", look.Haze) + constant("zenith", look.Zenith) +
		constant("cloudColor", look.CloudColor) + constant("groundColor", look.GroundColor)
}
