package plot

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim"
)

// at is a world in which a gauge's mean is 3 Pa, and a body is pushed with 2 N.
func at(time float64) *sim.Snapshot {
	return &sim.Snapshot{
		Time: time, Totals: sim.Totals{KineticEnergy: time},
		Probes: []sim.Probe{{Name: "gauge", Unit: "Pa", Averaged: true, Integral: 3 * time, Value: r3.Vec{X: 99}}},
		Bodies: []sim.Body{{Impulse: r3.Vec{Y: 2 * time}}},
	}
}

func TestMeansComeFromIntegrals(t *testing.T) {
	var l Log
	l.Sample(at(0))
	l.Sample(at(0.5))
	if got := Find(l.Series, Series{Name: "gauge", Probe: true}).Points[1]; got != (Point{0.5, 3}) || l.Forces[0].Y != 2 {
		t.Errorf("the gauge reads %v and the force is %v, want 3 Pa and 2 N", got, l.Forces)
	}
	var out strings.Builder
	if err := WriteCSV(&out, []string{"a, b"}, [][]Series{l.Series}); err != nil || !strings.HasSuffix(out.String(), "\"a, b\",gauge,Pa,0.5,3\n") {
		t.Errorf("wrote %q, %v", out.String(), err)
	}
}

func TestALongRunIsThinnedAndACopyNeverChanges(t *testing.T) {
	l := Log{Interval: 1}
	for i := range 10 {
		l.Sample(at(float64(i)))
	}
	read := l.Series[0]
	want := slices.Clone(read.Points)
	l.Truncate(4)
	for i := range 5 * maxPoints {
		l.Sample(at(4.5 + float64(i)))
	}
	points := l.Series[0].Points
	if len(points) > maxPoints || points[0].Time != 0 || points[len(points)-1].Time < 4.9*maxPoints {
		t.Errorf("%d points from %g to %g s", len(points), points[0].Time, points[len(points)-1].Time)
	}
	if !slices.Equal(read.Points, want) {
		t.Errorf("the copy became %v", read.Points)
	}
}
