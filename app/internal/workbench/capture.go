package workbench

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"

	"github.com/slosh-sim/slosh/app/internal/film"
	"github.com/slosh-sim/slosh/app/internal/plot"
	"github.com/slosh-sim/slosh/app/internal/replay"
	"github.com/slosh-sim/slosh/internal/atomicfile"
)

var errNoWorld = errors.New("the scene is empty: add something to it first")

// capture is the state of the pictures that are being made.
type capture struct {
	wanted  bool // a screenshot
	film    *filming
	tracing context.CancelFunc
	traced  float64
	taken   map[string]bool // paths that were handed out, whose files may not be there yet
}

// Screenshot saves the next frame, without the panel.
func (w *Workbench) Screenshot() { w.capture.wanted = true }

// WantsPicture reports whether the window should pass this frame to [Workbench.TakePicture].
func (w *Workbench) WantsPicture() bool {
	return w.capture.wanted || w.Filming() && w.capture.film.due(w.now) > 0
}

// TakePicture takes a picture of the stage for its own.
func (w *Workbench) TakePicture(picture *image.RGBA) {
	if w.capture.wanted {
		w.capture.wanted = false
		w.writeFile(w.newFile(".png"), func(path string) error { return film.SavePicture(path, picture) })
	}
	if w.Filming() {
		w.capture.film.add(picture, w.now)
	}
}

// SaveReplay saves all that was done since the scene began.
func (w *Workbench) SaveReplay() {
	path := w.newFile(replay.Extension)
	recorded := make(chan *replay.Recording, 1)
	w.Session.Record(func(r *replay.Recording) { recorded <- r })
	w.writeFile(path, func(path string) error {
		if r := <-recorded; r != nil {
			return r.Save(path)
		}
		return errNoWorld
	})
}

// SavePlots saves every plot as CSV.
func (w *Workbench) SavePlots() {
	names := w.WorldNames()
	if len(w.Frame.Views) != len(names) {
		w.complain(errNoWorld)
		return
	}
	var series [][]plot.Series
	for i := range w.Frame.Views {
		series = append(series, append([]plot.Series(nil), w.Frame.Views[i].Series...))
	}
	w.writeFile(w.newFile(".csv"), func(path string) error {
		var failed error
		err := atomicfile.Write(path, func(out *bufio.Writer) { failed = plot.WriteCSV(out, names, series) })
		return errors.Join(err, failed)
	})
}

// writeFile calls write in the background, and says how it went.
func (w *Workbench) writeFile(path string, write func(path string) error) {
	w.background.Go(func() {
		err := write(path)
		w.post(func() {
			w.tell("Saved " + path)
			w.complain(err)
		})
	})
}

// newFile returns a path, named after the scene, at which there is no file.
func (w *Workbench) newFile(extension string) string {
	if w.capture.taken == nil {
		w.capture.taken = map[string]bool{}
	}
	folder, _ := filepath.Abs(w.options.Folder) // on failure, the working directory
	path := freshPath(folder, w.Document.Name, extension, w.capture.taken)
	w.capture.taken[path] = true
	return path
}

func freshPath(folder, stem, extension string, taken map[string]bool) string {
	for n := 1; ; n++ {
		path := filepath.Join(folder, fmt.Sprintf("%s_%03d%s", stem, n, extension))
		if _, err := os.Lstat(path); err != nil && !taken[path] {
			return path
		}
	}
}
