package sweep

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/internal/atomicfile"
)

// mostTasks is what Slurm allows an array by default. Larger sweeps give each
// task several runs.
const mostTasks = 1000

// WriteJobArray writes a batch script whose tasks share the runs, and returns its path.
func (s *Sweep) WriteJobArray(program string) (string, error) {
	if err := s.claim(); err != nil {
		return "", err
	}
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	tasks, threads := min(len(s.runs), mostTasks), max(1, s.input.Threads)
	// Nothing that the user wrote goes into a directive, where it could not be quoted.
	script := fmt.Sprintf(`#!/bin/sh
#SBATCH --job-name=slosh-sweep
#SBATCH --array=1-%d
#SBATCH --cpus-per-task=%d
#SBATCH --output=slosh-sweep-%%A_%%a.log
#
# %d runs. Give sbatch your own --time, --mem and --partition, and submit it again
# to finish what was cut short. The last task to end writes sweep.csv and sweep.svg.
# SLOSH may name another copy of the program, such as the build without OpenGL.
program=%s
cd %s || exit
exec "${SLOSH:-$program}" sweep \
  --part="$SLURM_ARRAY_TASK_ID/%[1]d" \
  --threads="${SLURM_CPUS_PER_TASK:-%[2]d}" \
  %[6]s
`, tasks, threads, len(s.runs), shellQuote(program), shellQuote(here), strings.Join(s.arguments(), " \\\n  "))

	path := filepath.Join(s.output.Out, "sweep.sbatch")
	if old, err := os.ReadFile(path); err == nil && string(old) != script && !s.output.Force {
		return "", cli.Usagef("%s exists and differs; choose another folder, or replace it with --force", path)
	}
	return path, atomicfile.Save(path, []byte(script))
}

// arguments repeats the command line, quoted for a shell.
func (s *Sweep) arguments() (words []string) {
	add := func(flag string, values ...string) {
		for _, value := range values {
			words = append(words, "--"+flag+"="+shellQuote(value))
		}
	}
	number := func(flag string, n *float64) {
		if n != nil {
			add(flag, strconv.FormatFloat(*n, 'g', -1, 64))
		}
	}
	add("out", s.output.Out)
	add("vary", s.vary...)
	add("set", s.input.Set...)
	add("export", s.output.Export...)
	add("fields", s.output.Fields...)
	add("plot", s.plots...)
	number("until", s.input.Until)
	number("fps", s.output.FPS)
	number("checkpoint-every", s.output.CheckpointEvery)
	if s.input.Detail != "" {
		add("detail", s.input.Detail)
	}
	if s.output.Force {
		words = append(words, "--force")
	}
	return append(words, "-- "+shellQuote(s.input.Scene))
}

func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
