//go:build unix

package main

import (
	"encoding/csv"
	"os"
	"slices"
	"strings"
	"testing"
)

// column returns a column of a sweep's table.
func (f folder) column(dir, name string) (cells []string) {
	f.Helper()
	rows, err := csv.NewReader(strings.NewReader(f.read(dir + "/sweep.csv"))).ReadAll()
	if err != nil || len(rows) == 0 || !slices.Contains(rows[0], name) {
		f.Fatalf("no column %s in %q: %v", name, rows, err)
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], name)])
	}
	return cells
}

func TestSweepRunsEachCombinationOnce(t *testing.T) {
	f := newFolder(t)
	sweep := []string{"sweep", "floating_ball", coarse, "--threads=1", "--until=0.05", "--vary=simulation.gravity=[0,-1,0],[0,-9,0]"}
	f.slosh(append(sweep, "--vary=bodies.ball.density=100")...)
	output := f.slosh(append(sweep, "--vary=bodies.ball.density=100,900")...)
	if strings.Count(output, "finished earlier") != 2 || !slices.Equal(f.column("sweep", "bodies.ball.density"), []string{"100", "900", "100", "900"}) {
		t.Errorf("got\n%s%s", output, f.read("sweep/sweep.csv"))
	}
	alone := f.slosh("run", "floating_ball", coarse, "--until=0.05", "--set=simulation.gravity=0,-9,0", "--set=bodies.ball.density=900")
	f.contains(alone, "state "+f.column("sweep", "state_hash")[3])
	if plot := f.read("sweep/sweep.svg"); strings.Count(plot, "<polyline") != 4*3 { // in the legend and in two panels
		t.Errorf("the plot is\n%s", plot)
	}

	changed := append(sweep, "--vary=bodies.ball.density=100", "--set=bodies.ball.radius=0.1")
	_, message := f.expect(2, program(), changed...)
	f.contains(message, "--force")
	if output := f.slosh(append(changed, "--force")...); strings.Contains(output, "earlier") {
		t.Errorf("results of another scene were kept:\n%s", output)
	}
}

func TestAFailedRunDoesNotStopASweep(t *testing.T) {
	f := newFolder(t)
	f.write("broken.obj", "v 0 0 0\n")
	f.expect(1, program(), "sweep", "scene.toml", "--until=0", "--vary=bodies.wedge.mesh=broken.obj,wedge.obj")
	if got := f.column("sweep", "status"); !slices.Equal(got, []string{"failed", "finished"}) {
		t.Errorf("got %q", got)
	}
}

func TestJobScriptsKeepNamesAsText(t *testing.T) {
	f := newFolder(t)
	const name = "it's `touch ran` $(touch ran) %j"
	f.write(name+".toml", f.slosh("scenes", "floating_ball"))
	f.slosh("sweep", name+".toml", coarse, "--until=0.02", "--out", name, "--slurm", "--vary=title==1+1,../../"+name)
	for _, task := range []string{"2", "1"} {
		f.expect(0, "env", "SLURM_ARRAY_TASK_ID="+task, "sh", name+"/sweep.sbatch")
	}
	if got := f.column(name, "title"); !slices.Equal(got, []string{"'=1+1", "../../" + name}) {
		t.Errorf("got %q", got)
	}
	for _, run := range f.column(name, "run") {
		if strings.ContainsAny(run, `/ '$`) || f.summary(name+"/"+run).Status != "finished" {
			t.Errorf("the run %q", run)
		}
	}
	if _, err := os.Stat(f.path("ran")); err == nil {
		t.Error("the shell ran a name")
	}
}
