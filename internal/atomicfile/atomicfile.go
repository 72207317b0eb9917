// Package atomicfile replaces files so that a reader, or a crash, finds the old
// content or the new and never a part.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Suffix ends the name of a file that is still being written.
const Suffix = ".partial"

// Write replaces the file at path with what fill writes. Errors of the writer
// are sticky and reported here, so fill need not check them. The file survives
// the death of the program, but not that of the machine.
func Write(path string, fill func(w *bufio.Writer)) error { return write(path, fill, false) }

// Save is like Write, and also waits until the content is on the disk.
func Save(path string, content ...[]byte) error {
	return write(path, func(w *bufio.Writer) {
		for _, part := range content {
			w.Write(part)
		}
	}, true)
}

func write(path string, fill func(w *bufio.Writer), durable bool) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	destination, mode := path+Suffix, fs.FileMode(0o666)
	if old, err := os.Stat(path); err == nil {
		mode = old.Mode().Perm()
		if !old.Mode().IsRegular() { // a device or a pipe must not be replaced
			destination, durable = path, false
		}
	}
	file, err := os.OpenFile(destination, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return Explain(path, err)
	}
	w := bufio.NewWriterSize(file, 1<<16)
	fill(w)
	if err = w.Flush(); err == nil && durable {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if destination == path {
		return Explain(path, err)
	}
	if err == nil {
		err = os.Rename(destination, path)
	}
	if err != nil {
		os.Remove(destination)
	}
	return Explain(path, err)
}

// Explain words an error met in writing path. It returns nil for nil.
func Explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
