package replay

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/internal/atomicfile"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

const (
	formatName    = "slosh recording"
	formatVersion = 1
)

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// file is the stored form. It has types of its own, so that no change to the
// program's types can change the format.
type file struct {
	header
	Time     float64         `json:"time"`
	Steps    int             `json:"steps"`
	Hash     string          `json:"state_hash"`
	Kernels  string          `json:"kernels"`
	Commands []storedCommand `json:"commands"`
	Camera   []storedShot    `json:"camera,omitempty"`
	Scene    []byte          `json:"scene"`
	State    []byte          `json:"state,omitempty"`
	// StateCRC guards State, in which damage would not show until it ran. The first recordings have none.
	StateCRC uint32 `json:"state_crc32,omitempty"`
}

type storedCommand struct {
	Step   int     `json:"step"`
	Kind   string  `json:"kind"`
	Name   string  `json:"name,omitempty"`
	Value  string  `json:"value,omitempty"`
	Index  int     `json:"index,omitempty"`
	Point  triple  `json:"point,omitzero"`
	Vector triple  `json:"vector,omitzero"`
	Radius float64 `json:"radius,omitempty"`
	Amount float64 `json:"amount,omitempty"`
}

type storedShot struct {
	Time     float64 `json:"time"`
	Position triple  `json:"position"`
	Target   triple  `json:"target"`
}

type triple [3]float64

func tripleOf(v r3.Vec) triple { return triple{v.X, v.Y, v.Z} }
func (t triple) vec() r3.Vec   { return r3.Vec{X: t[0], Y: t[1], Z: t[2]} }

func (r *Recording) encode() ([]byte, error) {
	bundle, err := r.Scene.MarshalBinary()
	if err != nil {
		return nil, err
	}
	f := file{
		header: header{formatName, formatVersion},
		Time:   r.End.Time, Steps: r.End.Steps, Hash: fmt.Sprintf("%016x", r.End.Hash), Kernels: r.End.Kernels,
		Scene: bundle, State: r.State, StateCRC: crc32.ChecksumIEEE(r.State),
		Commands: make([]storedCommand, len(r.Commands)),
	}
	for i, c := range r.Commands {
		f.Commands[i] = storedCommand{c.Step, string(c.Kind), c.Name, c.Value, c.Index, tripleOf(c.Point), tripleOf(c.Vector), c.Radius, c.Amount}
	}
	for _, shot := range r.Shots {
		f.Camera = append(f.Camera, storedShot{shot.Time, tripleOf(shot.Position), tripleOf(shot.Target)})
	}
	data, err := json.Marshal(f)
	return append(data, '\n'), err
}

// Save writes the recording to a file, whole or not at all.
func (r *Recording) Save(path string) error {
	data, err := r.encode()
	if err != nil {
		return err
	}
	return atomicfile.Save(path, data)
}

// Read loads a recording. Every error is a [*scene.Error].
func Read(path string) (*Recording, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, &scene.Error{File: path, Problem: errors.Unwrap(err).Error()}
	}
	return decode(path, data)
}

func decode(path string, data []byte) (*Recording, error) {
	damaged := func(problem string) error {
		return &scene.Error{File: path, Problem: "the recording is damaged: " + problem}
	}
	var h header
	if err := json.Unmarshal(data, &h); err != nil || h.Format != formatName {
		return nil, &scene.Error{File: path, Problem: "is not a whole slosh recording", Remedy: "save one from the window's menu"}
	}
	if h.Version > formatVersion {
		problem := fmt.Sprintf("this slosh reads recordings up to version %d, not %d", formatVersion, h.Version)
		return nil, &scene.Error{File: path, Problem: problem, Remedy: "use a newer slosh"}
	}
	var f file
	if err := json.Unmarshal(data, &f); err != nil {
		return nil, damaged(err.Error())
	}
	hash, err := strconv.ParseUint(f.Hash, 16, 64)
	if err != nil || f.Time < 0 || f.Steps < 0 {
		return nil, damaged("it has no valid time, steps and state_hash")
	}
	if f.StateCRC != 0 && f.StateCRC != crc32.ChecksumIEEE(f.State) {
		return nil, damaged("its starting state does not match its checksum")
	}
	r := &Recording{Scene: scene.New(), State: f.State, End: End{f.Time, f.Steps, hash, f.Kernels}}
	for i, c := range f.Commands {
		if c.Step < 0 || i > 0 && c.Step < f.Commands[i-1].Step {
			return nil, damaged(fmt.Sprintf("command %d is out of order", i+1))
		}
		r.Commands = append(r.Commands, sim.Command{
			Kind: sim.CommandKind(c.Kind), Step: c.Step, Name: c.Name, Value: c.Value, Index: c.Index,
			Point: c.Point.vec(), Vector: c.Vector.vec(), Radius: c.Radius, Amount: c.Amount,
		})
	}
	for _, shot := range f.Camera {
		r.Shots = append(r.Shots, Shot{shot.Time, shot.Position.vec(), shot.Target.vec()})
	}
	if err := r.Scene.UnmarshalBinary(f.Scene); err != nil {
		return nil, damaged(err.Error())
	}
	return r, nil
}
