package replay

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

// The fixture was saved by the window. It must play in every later release.
const fixture = "testdata/version1.replay"

func TestVersion1Plays(t *testing.T) {
	r, err := Read(fixture)
	if err != nil {
		t.Fatal(err)
	}
	world, err := sim.New(r.Scene, sim.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer world.Close()
	player, err := r.Start(world)
	for err == nil && world.Steps() < r.End.Steps {
		if err = world.Step(); err == nil {
			err = player.Apply(world)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	// Its hash is not asked for: that changes whenever a solver is improved.
	var s sim.Snapshot
	world.Snapshot(&s)
	if water, _ := world.Scene().Material("water"); water.Viscosity < 1 || !(s.Bodies[1].Position.Y > 0.25) || len(r.Shots) == 0 {
		t.Errorf("viscosity %g, red ball at %v, %d shots; want it thick, and the ball lifted", water.Viscosity, s.Bodies[1].Position, len(r.Shots))
	}
	r.End.Hash = world.Hash()
	if why := r.Differs(world); why != "" {
		t.Error(why)
	}
	if r.End.Hash++; r.Differs(world) == "" {
		t.Error("another hash goes unnoticed")
	}
}

func TestBadFilesAreRefusedWithTheCause(t *testing.T) {
	good, err := os.ReadFile(fixture)
	if err != nil {
		t.Fatal(err)
	}
	with := func(old, text string) []byte { return bytes.Replace(good, []byte(old), []byte(text), 1) }
	resumed, err := (&Recording{Scene: scene.New(), State: []byte{0, 0, 0}}).encode()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		data  []byte
		cause string
	}{
		{nil, "not a whole slosh recording"},
		{good[:len(good)/2], "not a whole slosh recording"},
		{with(`"version":1`, `"version":2`), "newer slosh"},
		{with(`"step":`, `"step":99999`), "out of order"},
		{with(`"scene":"A`, `"scene":"B`), "damaged"},
		{bytes.Replace(resumed, []byte(`"state":"A`), []byte(`"state":"B`), 1), "checksum"},
		{with(`"steps":`, `"steps":-`), "damaged"},
	} {
		_, err := decode("demo.replay", c.data)
		if _, ok := errors.AsType[*scene.Error](err); !ok || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("got %v, want a scene error with %q", err, c.cause)
		}
	}
}

func TestTheCameraGlidesOnlyWhileItMoved(t *testing.T) {
	shots := []Shot{{Time: 0}, {Time: 5, Position: r3.Vec{X: 1}}, {Time: 5.125, Position: r3.Vec{X: 2}}}
	for time, want := range map[float64]float64{-1: 0, 4.9: 0, 5.0625: 1.5, 9: 2} {
		if shot, ok := ShotAt(shots, time); !ok || shot.Position.X != want {
			t.Errorf("at %g s the camera is at x = %g, want %g", time, shot.Position.X, want)
		}
	}
}
