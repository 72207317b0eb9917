package replay

import (
	"slices"
	"testing"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

func FuzzDecode(f *testing.F) {
	s, err := scene.Load("floating_ball")
	if err != nil {
		f.Fatal(err)
	}
	seed, _ := (&Recording{Scene: s, Commands: []sim.Command{{Kind: sim.Release, Step: 1}}, Shots: []Shot{{Time: 1}}}).encode()
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := decode("fuzz", data)
		if err == nil && !slices.IsSortedFunc(r.Commands, func(a, b sim.Command) int { return a.Step - b.Step }) {
			t.Fatal("commands out of order were accepted")
		}
	})
}
