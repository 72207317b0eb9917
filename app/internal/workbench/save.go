package workbench

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/slosh-sim/slosh/app/internal/document"
)

// Save writes the scene to its file, or asks for one.
func (w *Workbench) Save() {
	if w.Document.Path == "" {
		w.ShowSheet(SaveFile)
		return
	}
	w.write(w.Document.Path)
}

// SaveAs writes the scene to a new file, after asking if there is one already.
func (w *Workbench) SaveAs(path string) {
	if !hasExtension(path, ".toml") {
		path += ".toml"
	}
	if _, err := os.Stat(path); err != nil || path == w.Document.Path {
		w.write(path)
		return
	}
	w.Question = &Question{
		Title: "Replace " + filepath.Base(path) + "?", Text: "There is already a file of that name in " + filepath.Dir(path) + ".",
		Answers: []Answer{{"Replace", func() { w.write(path) }}, {"Cancel", nil}},
	}
}

func (w *Workbench) write(path string) {
	backup, err := w.Document.Save(path)
	if err != nil {
		w.complain(err)
		return
	}
	w.watch.end()
	w.watchFile(path, nil)
	if w.tell("Saved " + path); backup != "" {
		w.tell(fmt.Sprintf("Saved %s. The old file, with its comments, is %s", path, filepath.Base(backup)))
	}
	next := w.afterSave
	if w.ShowSheet(NoSheet); next != nil {
		next()
	}
}

// ShowSheet covers the view with a sheet, or uncovers it.
func (w *Workbench) ShowSheet(sheet Sheet) {
	w.letGo()
	if w.Sheet = sheet; sheet != SaveFile {
		w.afterSave = nil
	}
}

// guard calls next, which drops the document, once no work would be lost by that.
func (w *Workbench) guard(next func()) {
	if !w.Document.Unsaved() {
		next()
		return
	}
	w.stopTour()
	w.Question = &Question{
		Title: "Save your changes?", Text: fmt.Sprintf("“%s” has changes that are in no file.", w.Document.Title()),
		Answers: []Answer{
			{"Save", func() { w.afterSave = next; w.Save() }},
			{"Don't save", func() { w.Document.Discard(); next() }},
			{"Cancel", nil},
		},
	}
}

// Quit ends the program, after asking about unsaved work. Asked twice, it does
// not wait for the answer, and the work is rescued.
func (w *Workbench) Quit() {
	if w.Question != nil {
		w.Quitting = true
		return
	}
	w.guard(func() { w.Quitting = true })
}

func (w *Workbench) rescue() (string, error) {
	folder := filepath.Dir(w.options.Rescue)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return "", err
	}
	path := freshPath(folder, document.Stem(w.options.Rescue), filepath.Ext(w.options.Rescue), nil)
	return path, w.Document.Scene().Save(path)
}
