package plot

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim"
)

// maxPoints bounds a series. A longer one loses every second point.
const maxPoints = 4096

// Log samples snapshots into series.
type Log struct {
	Series []Series
	// Forces holds the liquid's mean force on each body since the sample before, in N.
	Forces []r3.Vec

	// Interval is the least time between samples, in s.
	Interval float64

	sampled   bool
	time      float64
	integrals []float64
	impulses  []r3.Vec
}

// Sample adds the snapshot's measurements, unless the series have them already.
func (l *Log) Sample(s *sim.Snapshot) {
	elapsed := s.Time - l.time
	if l.sampled && elapsed >= 0 && (elapsed == 0 || elapsed < l.Interval) {
		return
	}
	continues := l.sampled && elapsed > 0
	l.add(Series{Name: "Kinetic energy", Unit: "J"}, s.Time, s.Totals.KineticEnergy)
	l.add(Series{Name: "Density error", Unit: "%"}, s.Time, 100*s.Stats.DensityError)
	l.add(Series{Name: "Iterations"}, s.Time, float64(s.Stats.Iterations))
	l.add(Series{Name: "Time step", Unit: "ms"}, s.Time, 1000*s.Stats.TimeStep)
	for i, probe := range s.Probes {
		value := probe.Value.X
		switch {
		case probe.Vector:
			value = r3.Norm(probe.Value)
		case probe.Averaged && continues && i < len(l.integrals):
			value = (probe.Integral - l.integrals[i]) / elapsed
		}
		l.add(Series{Name: probe.Name, Unit: probe.Unit, Probe: true}, s.Time, value)
	}
	l.Forces = l.Forces[:0]
	for i := range s.Bodies {
		var force r3.Vec
		if continues && i < len(l.impulses) {
			force = r3.Scale(1/elapsed, r3.Sub(s.Bodies[i].Impulse, l.impulses[i]))
		}
		l.Forces = append(l.Forces, force)
	}
	l.remember(s)
	if len(l.Series[0].Points) > maxPoints {
		l.halve()
	}
}

// Truncate forgets all that came after the time.
func (l *Log) Truncate(time float64) {
	for i, s := range l.Series {
		// Clipped, so that the next append leaves the old points to their readers.
		l.Series[i].Points = slices.Clip(s.Until(time))
	}
	l.Series = slices.DeleteFunc(l.Series, func(s Series) bool { return s.Probe && len(s.Points) == 0 })
}

func (l *Log) add(kind Series, time, value float64) {
	i := slices.IndexFunc(l.Series, kind.same)
	if i < 0 {
		i, l.Series = len(l.Series), append(l.Series, kind)
	}
	if points := l.Series[i].Points; len(points) == 0 || time > points[len(points)-1].Time {
		l.Series[i].Points = append(points, Point{time, value})
	}
}

func (l *Log) remember(s *sim.Snapshot) {
	l.sampled, l.time = true, s.Time
	l.integrals, l.impulses = l.integrals[:0], l.impulses[:0]
	for i := range s.Probes {
		l.integrals = append(l.integrals, s.Probes[i].Integral)
	}
	for i := range s.Bodies {
		l.impulses = append(l.impulses, s.Bodies[i].Impulse)
	}
}

func (l *Log) halve() {
	l.Interval *= 2
	for i, s := range l.Series {
		kept := make([]Point, 0, len(s.Points))
		for k := 0; k < len(s.Points); k += 2 {
			kept = append(kept, s.Points[k])
		}
		l.Series[i].Points = kept
	}
}
