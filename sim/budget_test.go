package sim

import (
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/slosh-sim/slosh/internal/memory"
	"github.com/slosh-sim/slosh/sim/scene"
)

const (
	metreCube = "shape = \"box\"\nsize = [1, 1, 1]\n"
	drop      = "[[fluids]]\nshape = \"sphere\"\nradius = 0.02\nposition = [0, 3, 0]\n"
)

// hungryScenes each need memory for one kind of thing, named big.
var hungryScenes = map[string]string{
	"liquid":  "[[fluids]]\nname = \"big\"\n" + metreCube,
	"solid":   "[materials.rubber]\nyoungs_modulus = 1e5\n[[solids]]\nname = \"big\"\nmaterial = \"rubber\"\n" + metreCube,
	"rigid":   "[[solids]]\nname = \"big\"\nmaterial = \"ice\"\nrigid = true\n" + metreCube,
	"soft":    "[[soft_bodies]]\nname = \"big\"\nelement_size = 0.06\n" + metreCube,
	"map":     drop + "[[bodies]]\nname = \"big\"\nmesh = \"builtin:buoy.obj\"\nscale = 2\n",
	"samples": "simulation.boundary = \"particles\"\n" + drop + "[[bodies]]\nname = \"big\"\nshape = \"sphere\"\nradius = 1\n",
}

func hungryScene(t *testing.T, text string, sets ...string) *scene.Scene {
	s, err := scene.Parse("hungry.toml", []byte("simulation.particle_radius = 0.02\n"+text), sets...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func heapNow() (stats runtime.MemStats) {
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats
}

func TestEstimateCoversWhatAWorldHolds(t *testing.T) {
	skipIfShort(t)
	for name, text := range hungryScenes {
		before := heapNow()
		w := startWorld(t, hungryScene(t, text), Options{Threads: 1})
		takeSteps(t, w, 2)
		held, estimate := float64(heapNow().HeapAlloc)-float64(before.HeapAlloc), w.Memory()-memory.Program
		// The estimate is of the peak, with scratch space and garbage.
		if t.Logf("%s: holds %.1f MB, of an estimated %.1f MB", name, held/1e6, estimate/1e6); held > 1.1*estimate || estimate > 6*held {
			t.Fail()
		}
	}
}

func TestEachKindOfThingIsRefusedBeforeItIsAllocated(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(400e6))
	for name, text := range hungryScenes {
		finer := map[string]string{
			"solid": "simulation.particle_radius=0.009", "rigid": "simulation.particle_radius=0.007", // as liquid, these would fit
			"soft": "soft_bodies.big.element_size=0.018",
		}[name]
		if finer == "" {
			finer = "simulation.particle_radius=0.0015"
		}
		s, before := hungryScene(t, text, finer), heapNow()
		_, err := New(s, Options{Threads: 1})
		if err == nil || !strings.Contains(err.Error(), "big: ") || !strings.Contains(err.Error(), "of memory") {
			t.Errorf("%s: got %v", name, err)
		}
		if allocated := heapNow().TotalAlloc - before.TotalAlloc; allocated > 20e6 {
			t.Errorf("%s: %d bytes were allocated", name, allocated)
		}
	}
}
