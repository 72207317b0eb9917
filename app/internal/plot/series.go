// Package plot gathers measurements of a running world over time.
package plot

import (
	"encoding/csv"
	"io"
	"slices"
	"sort"
	"strconv"
)

// Series is one quantity over time. A point, once added, is never overwritten,
// so a copy of a Series may be read by another goroutine while this one grows.
type Series struct {
	Name, Unit string
	Probe      bool
	Points     []Point
}

// Point is a value at a time, in s.
type Point struct {
	Time, Value float64
}

func (s Series) same(other Series) bool { return s.Name == other.Name && s.Probe == other.Probe }

// Until returns the points up to and at the time.
func (s Series) Until(time float64) []Point {
	return s.Points[:sort.Search(len(s.Points), func(i int) bool { return s.Points[i].Time > time })]
}

// Find returns the series of the same quantity as like, which is empty if there is none.
func Find(all []Series, like Series) Series {
	if i := slices.IndexFunc(all, like.same); i >= 0 {
		return all[i]
	}
	return Series{}
}

// WriteCSV writes a row for each value, in the columns world, quantity, unit,
// time and value. Compared worlds take steps of their own, so they cannot share rows.
func WriteCSV(out io.Writer, worlds []string, series [][]Series) error {
	rows := [][]string{{"world", "quantity", "unit", "time", "value"}}
	number := func(v float64) string { return strconv.FormatFloat(v, 'g', 9, 64) }
	for i, world := range worlds {
		for _, s := range series[i] {
			for _, p := range s.Points {
				rows = append(rows, []string{world, s.Name, s.Unit, number(p.Time), number(p.Value)})
			}
		}
	}
	return csv.NewWriter(out).WriteAll(rows)
}
