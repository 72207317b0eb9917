package export

import (
	"fmt"
	"slices"

	"github.com/slosh-sim/slosh/internal/spell"
)

// Options says what a [Writer] writes beside the tables that it always does.
type Options struct {
	FPS     float64  `json:"fps"`     // frames per simulated second; 0 means 30
	Formats []string `json:"formats"` // of csv, vtk, ply, bgeo and mesh
	// Fields are what is written of each particle beside its position: of id,
	// object, material, velocity, density, pressure, temperature and solid.
	// None means all but material and solid.
	Fields []string `json:"fields"`
	// Replace allows earlier results in the folder to be deleted.
	Replace bool `json:"-"`
}

var (
	allFormats    = []string{"csv", "vtk", "ply", "bgeo", "mesh"}
	allFields     = []string{"id", "object", "material", "velocity", "density", "pressure", "temperature", "solid"}
	defaultFields = []string{"id", "object", "velocity", "density", "pressure", "temperature"}
)

// OptionError is a request that cannot be met as it stands, as opposed to a
// failure to write.
type OptionError string

func (e OptionError) Error() string { return string(e) }

// normal returns the options with defaults filled in, and names spelled and
// ordered as in the lists above.
func (o Options) normal() (Options, error) {
	const defaultFPS, mostFPS = 30, 1e6
	if o.FPS == 0 {
		o.FPS = defaultFPS
	}
	if !(o.FPS > 0 && o.FPS <= mostFPS) {
		return o, OptionError(fmt.Sprintf("%g frames a second is out of range; give more than 0, up to %.0f", o.FPS, mostFPS))
	}
	if len(o.Fields) == 0 {
		o.Fields = defaultFields
	}
	var err error
	if o.Formats, err = choose("export format", o.Formats, allFormats); err != nil {
		return o, err
	}
	o.Fields, err = choose("field", o.Fields, allFields)
	return o, err
}

func choose(what string, asked, valid []string) ([]string, error) {
	var chosen []string
	for _, name := range asked {
		match, ok := spell.Match(name, valid)
		if !ok && name != "none" && name != "" {
			return nil, OptionError(fmt.Sprintf("unknown %s %q; %s", what, name, spell.Advice(name, valid)))
		}
		chosen = append(chosen, match)
	}
	return slices.DeleteFunc(slices.Clone(valid), func(name string) bool { return !slices.Contains(chosen, name) }), nil
}

func (o Options) has(format string) bool { return slices.Contains(o.Formats, format) }
