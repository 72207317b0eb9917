package sim

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/slosh-sim/slosh/sim/scene"
)

// FuzzRestore damages one word of a state that has every kind of thing in it.
func FuzzRestore(f *testing.F) {
	text := basin(0.025, 0.2, 0.05) + freeBlock(500, 0.2) + "[[joints]]\nkind = \"ball\"\nbodies = [\"ball\"]\n" +
		"[[solids]]\nmaterial = \"rubber\"\n" + boxBetween(-0.1, 0.5, -0.1, 0, 0.6, 0) +
		"[[soft_bodies]]\nelement_size = 0.1\n" + boxBetween(-0.1, 0.8, -0.1, 0, 0.9, 0)
	s, err := scene.Parse("fuzz.toml", []byte(text))
	if err != nil {
		f.Fatal(err)
	}
	w := startWorld(f, s, Options{Threads: 1})
	takeSteps(f, w, 3)
	saved, hash := w.Save(nil), w.Hash()
	for offset := 0; offset < len(saved); offset += len(saved) / 20 {
		f.Add(uint32(offset), uint32(1<<30))
	}
	var seen Snapshot
	f.Fuzz(func(t *testing.T, offset, word uint32) {
		damaged := slices.Clone(saved)
		binary.LittleEndian.PutUint32(damaged[int(offset)%(len(saved)-3):], word)
		if err := w.Restore(damaged); err != nil && w.Hash() != hash {
			t.Fatalf("the world changed, although the state was refused: %v", err)
		}
		w.Snapshot(&seen)
		if err := w.Restore(saved); err != nil {
			t.Fatal(err)
		}
	})
}
