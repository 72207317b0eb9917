// Command gallery renders a picture of each built-in scene with bin/slosh, and
// writes the page that shows them. Given names, it renders only those scenes.
// Run it from the top of the checkout.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/slosh-sim/slosh/sim/scene"
)

const (
	pictures = "assets/thumbnails"
	page     = "docs/gallery.md"
	columns  = 3
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "gallery:", err)
		os.Exit(1)
	}
}

func run(only []string) error {
	cells := map[string][]string{} // by subject
	var failures []error
	for _, name := range only {
		if !slices.Contains(scene.Builtins(), name) {
			return fmt.Errorf("%s is not a built-in scene", name)
		}
	}
	for _, name := range scene.Builtins() {
		s, err := scene.Load(name)
		if err != nil {
			return err
		}
		moment := cmp.Or(moments[name], min(1, s.Simulation.Duration/2))
		if len(only) == 0 || slices.Contains(only, name) {
			failures = append(failures, render(name, moment))
		}
		cells[s.Subject] = append(cells[s.Subject], fmt.Sprintf("![%s](../%s/%s.jpg)<br>**%s**<br>`%s`, at %g s<br>%s",
			s.Title, pictures, name, s.Title, name, moment, s.Hint))
	}
	return errors.Join(append(failures, os.WriteFile(page, layOut(cells), 0o666))...)
}

func render(name string, moment float64) error {
	began := time.Now()
	arguments := []string{"render", name, "--until", fmt.Sprint(moment), "--size", "384x216", "--out", pictures + "/" + name + ".jpg"}
	command := exec.Command("bin/slosh", append(arguments, views[name]...)...)
	command.Stderr = os.Stderr
	if err := command.Run(); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	fmt.Printf("%-28s %4.1f s\n", name, time.Since(began).Seconds())
	return nil
}

func layOut(cells map[string][]string) []byte {
	text := []byte("# Gallery\n\nOpen any of these with `slosh NAME`, or film it with `slosh render NAME --out NAME.mp4`.\n`make gallery` makes this page and its pictures.\n")
	subjects := slices.Sorted(maps.Keys(cells))
	if i := slices.Index(subjects, "Start here"); i > 0 {
		subjects = slices.Concat(subjects[i:i+1], subjects[:i], subjects[i+1:])
	}
	for _, subject := range subjects {
		n := min(columns, len(cells[subject]))
		text = fmt.Appendf(text, "\n## %s\n\n|%s\n|%s\n", subject, strings.Repeat(" |", n), strings.Repeat("---|", n))
		for row := range slices.Chunk(cells[subject], columns) {
			text = fmt.Appendf(text, "| %s |\n", strings.Join(row, " | "))
		}
	}
	return text
}
