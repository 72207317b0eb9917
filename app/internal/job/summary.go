package job

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/internal/atomicfile"
	"github.com/slosh-sim/slosh/sim"
)

const summaryName = "summary.json"

// The values of Summary.Status.
const (
	Finished    = "finished"
	Interrupted = "interrupted"
	Failed      = "failed"
)

// Summary is the content of summary.json.
type Summary struct {
	Version          int                `json:"version"`
	Status           string             `json:"status"`
	Error            string             `json:"error,omitempty"`
	Particles        int                `json:"particles"`
	Steps            int                `json:"steps"`
	SimulatedSeconds float64            `json:"simulated_seconds"`
	SetupSeconds     float64            `json:"setup_seconds"`
	StepSeconds      float64            `json:"step_seconds"`
	StageSeconds     map[string]float64 `json:"stage_seconds"`
	Threads          int                `json:"threads"`
	Kernels          string             `json:"kernels"`
	MeanDensityError float64            `json:"mean_density_error"`
	MeanIterations   float64            `json:"mean_iterations"`
	Retries          int                `json:"retries"`
	StateHash        string             `json:"state_hash"`
	FramesDrawn      *int               `json:"frames_drawn,omitempty"`
	WallSeconds      float64            `json:"wall_seconds,omitempty"`

	Stages []sim.StageTime `json:"-"` // in the order of a step
}

func (j *Job) summarize(world *sim.World, ending Ending) Summary {
	state := sim.Snapshot{Brief: true}
	world.Snapshot(&state)
	stats := state.Stats
	s := Summary{
		Version: 1, Status: Finished, Particles: len(state.Particles.ID), Steps: state.Step,
		SimulatedSeconds: state.Time, SetupSeconds: j.setup.Seconds(), StepSeconds: stats.StepTime.Seconds(),
		StageSeconds: map[string]float64{}, Stages: stats.Stages, Threads: stats.Threads, Kernels: stats.Kernels,
		MeanDensityError: stats.MeanDensityError, MeanIterations: stats.MeanIterations, Retries: stats.Retries,
		StateHash: fmt.Sprintf("%016x", world.Hash()), WallSeconds: ending.WallSeconds,
	}
	for _, stage := range stats.Stages {
		s.StageSeconds[stage.Name] += stage.Time.Seconds()
	}
	if ending.WallSeconds > 0 {
		s.FramesDrawn = &ending.FramesDrawn
	}
	if errors.Is(ending.Err, cli.ErrInterrupted) {
		s.Status = Interrupted
	} else if ending.Err != nil {
		s.Status, s.Error = Failed, ending.Err.Error()
	}
	return s
}

func (s Summary) write(dir string) error {
	text, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.Save(filepath.Join(dir, summaryName), text, []byte("\n"))
}

// ReadSummary reads the summary of the run in dir.
func ReadSummary(dir string) (s Summary, err error) {
	text, err := os.ReadFile(filepath.Join(dir, summaryName))
	if err == nil {
		err = json.Unmarshal(text, &s)
	}
	return s, err
}
