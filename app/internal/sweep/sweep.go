// Package sweep runs a scene with every combination of some values, and gathers
// the results.
package sweep

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/slosh-sim/slosh/app/internal/cli"
	"github.com/slosh-sim/slosh/app/internal/job"
)

// MaxRuns bounds the combinations of a sweep.
const MaxRuns = 10000

// Sweep is a checked list of runs.
type Sweep struct {
	input  job.Input
	output job.Output
	vary   []string

	title  string
	keys   []string
	runs   []run
	probes []string // columns
	plots  []string // columns
}

// run is one combination.
type run struct {
	name    string // of its folder
	values  []string
	input   job.Input
	request request
}

// Plan checks every combination of the values in vary, each of which is
// "KEY=A,B,C". Plots names the columns to draw.
func Plan(in job.Input, out job.Output, vary, plots []string) (*Sweep, error) {
	if in.FitsMachine() {
		return nil, cli.Usagef("--detail auto would give each run another particle size; give a factor")
	}
	s := &Sweep{input: in, output: out, vary: vary}
	combinations := [][]string{nil}
	for _, text := range vary {
		key, list, _ := strings.Cut(text, "=")
		values := splitValues(list)
		switch {
		case slices.Contains(values, ""):
			return nil, cli.Usagef("--vary %s: a value is missing; write KEY=A,B,C", text)
		case slices.Contains(s.keys, key), len(slices.Compact(slices.Sorted(slices.Values(values)))) < len(values):
			return nil, cli.Usagef("--vary %s: the key or a value is given twice", text)
		case len(combinations)*len(values) > MaxRuns:
			return nil, cli.Usagef("--vary %s: that makes more than the limit of %d runs", text, MaxRuns)
		}
		s.keys = append(s.keys, key)
		var longer [][]string
		for _, start := range combinations {
			for _, value := range values {
				longer = append(longer, append(slices.Clone(start), value))
			}
		}
		combinations = longer
	}
	for _, values := range combinations {
		r := run{name: folderName(s.keys, values), values: values, input: in}
		r.input.Set = slices.Concat(in.Set, assignments(s.keys, values))
		j, err := job.Load(r.input)
		if err == nil {
			r.request, err = requestFor(j, out)
		}
		if err == nil && len(s.runs) == 0 {
			s.title, s.probes = cmp.Or(j.Scene.Title, in.Scene), probeColumns(j.Scene)
			s.plots, err = choosePlots(j.Scene, plots)
		}
		if err != nil {
			return nil, err
		}
		s.runs = append(s.runs, r)
	}
	return s, nil
}

// splitValues splits at the commas that are outside brackets and double quotes.
func splitValues(list string) []string {
	var values []string
	depth, quoted, start := 0, false, 0
	for i, c := range list + "," {
		switch {
		case i == len(list), c == ',' && depth == 0 && !quoted:
			values, start = append(values, strings.TrimSpace(list[start:i])), i+1
		case c == '"':
			quoted = !quoted
		case !quoted && (c == '[' || c == '{'):
			depth++
		case !quoted && (c == ']' || c == '}'):
			depth--
		}
	}
	return values
}

func assignments(keys, values []string) []string {
	texts := make([]string, len(keys))
	for i, key := range keys {
		texts[i] = key + "=" + values[i]
	}
	return texts
}

// shortKeys returns the last part of each key, for labels.
func shortKeys(keys []string) []string {
	short := make([]string, len(keys))
	for i, key := range keys {
		short[i] = key[strings.LastIndexByte(key, '.')+1:]
	}
	if len(slices.Compact(slices.Sorted(slices.Values(short)))) < len(keys) {
		return keys
	}
	return short
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9.=-]+`)

// folderName is readable, safe on any file system, and the same for the same
// values however the sweep grows. The digest keeps apart what the rest conflates.
func folderName(keys, values []string) string {
	const longest = 80
	name := unsafeInName.ReplaceAllString(strings.Join(assignments(shortKeys(keys), values), "_"), "_")
	digest := sha256.Sum256([]byte(strings.Join(assignments(keys, values), "\x00")))
	return fmt.Sprintf("%s_%x", strings.TrimLeft(name[:min(len(name), longest)], ".-"), digest[:3])
}
