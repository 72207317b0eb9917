// Package replay stores all that a user did to a world, and does it again.
//
// A recording is a JSON file that holds the scene, the files that the scene
// refers to, and each command with the step at which it took effect. The world
// is deterministic, so that is enough to repeat the run bit for bit.
package replay

import (
	"path/filepath"
	"sort"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

// Extension ends the name of a recording.
const Extension = ".replay"

// Is reports whether the path names a recording.
func Is(path string) bool { return strings.EqualFold(filepath.Ext(path), Extension) }

// Recording is a run of a world.
type Recording struct {
	Scene    *scene.Scene
	State    []byte        // where the run began, if it was resumed from a checkpoint
	Commands []sim.Command // in the order of their steps
	Shots    []Shot        // in the order of their times
	End      End
}

// End is the state in which a recording stops.
type End struct {
	Time    float64 // s
	Steps   int
	Hash    uint64
	Kernels string
}

// Shot is where the camera stood from Time on.
type Shot struct {
	Time             float64
	Position, Target r3.Vec
}

// ShotAt returns the camera at a time. It is not ok if there are no shots.
func ShotAt(shots []Shot, time float64) (shot Shot, ok bool) {
	// Shots further apart than this, in s, are of a camera that stood still between them.
	const moving = 0.25
	if len(shots) == 0 {
		return Shot{}, false
	}
	next := sort.Search(len(shots), func(i int) bool { return shots[i].Time > time })
	shot = shots[max(next-1, 0)]
	if next > 0 && next < len(shots) && shots[next].Time-shot.Time < moving {
		to := shots[next]
		share := (time - shot.Time) / (to.Time - shot.Time)
		shot.Position = r3.Add(shot.Position, r3.Scale(share, r3.Sub(to.Position, shot.Position)))
		shot.Target = r3.Add(shot.Target, r3.Scale(share, r3.Sub(to.Target, shot.Target)))
	}
	return shot, true
}
