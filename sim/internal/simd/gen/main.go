// Command gen writes the assembly of every package under sim/internal.
//
// Each file here that calls register describes one output file.
// The Go declarations of the functions are written by hand beside their portable
// twins, and go vet checks that they match.
package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

// asm is the file being written.
var asm *build.Context

type output struct {
	path    string
	kernels []func()
}

var outputs []output

// register adds an output file, by its path under sim/internal.
func register(path string, kernels ...func()) {
	outputs = append(outputs, output{path, kernels})
}

func main() {
	for _, o := range outputs {
		if err := o.write(); err != nil {
			fmt.Fprintf(os.Stderr, "%s: %v\n", o.path, err)
			os.Exit(1)
		}
	}
}

func (o output) write() error {
	asm, constants = build.NewContext(), map[[8]uint32]mem{}
	asm.ConstraintExpr("!purego")
	for _, kernel := range o.kernels {
		kernel()
	}
	file, err := asm.Result()
	if err != nil {
		return err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "sim/internal/simd/gen"}).Print(file)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join("..", "..", o.path), text, 0o644)
}
