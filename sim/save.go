package sim

import (
	"bytes"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/slosh-sim/slosh/sim/internal/state"
)

// stateVersion is the version of what Save writes. Adding a field does not change it.
const stateVersion = 1

// Save appends to buffer all that has changed since the world was made, the
// effects of commands included.
func (w *World) Save(buffer []byte) []byte { return append(buffer, w.write()...) }

// Restore returns to a state that a world of the same scene saved. If the state
// does not fit, the world stays as it was.
func (w *World) Restore(saved []byte) error {
	before := w.write()
	if err := w.read(saved); err != nil {
		return errors.Join(fmt.Errorf("the saved state does not fit this scene: %w", err), w.read(before))
	}
	return nil
}

// Hash digests every bit that the next step depends on.
func (w *World) Hash() uint64 {
	digest := fnv.New64a()
	digest.Write(w.write())
	return digest.Sum64()
}

// write's result lasts until the next step.
func (w *World) write() []byte {
	w.backup.BeginWrite()
	w.visit(&w.backup)
	return w.backup.Bytes()
}

func (w *World) read(saved []byte) error {
	w.reader.BeginRead(saved)
	w.visit(&w.reader)
	err := w.reader.Err()
	w.reader.BeginRead(nil)
	return err
}

func (w *World) visit(c *state.Codec) {
	version := uint32(stateVersion)
	if c.Reading() {
		version = 0
	}
	if state.Value(c, "version", &version); version != stateVersion {
		c.Fail(fmt.Errorf("its version is %d, and this program reads version %d", version, stateVersion))
		return
	}
	w.visitEdits(c)
	state.Value(c, "clock", &w.clock)
	state.Value(c, "tally", &w.tally)
	state.Value(c, "governor", &w.governor)
	w.liquid.Visit(c)
	for _, p := range w.parts {
		p.visit(c)
	}
}

func (w *World) visitEdits(c *state.Codec) {
	if !c.Reading() {
		state.Slice(c, "edits", &w.edits)
		return
	}
	edits := slices.Clone(w.edits)
	if state.Slice(c, "edits", &edits); !bytes.Equal(edits, w.edits) {
		c.Fail(w.useEdits(edits))
	}
}
