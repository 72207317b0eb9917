package scene

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/slosh-sim/slosh/internal/atomicfile"
)

// Save writes the scene to a file, whole or not at all. The files that it refers
// to are named relative to the new one; any that exists only in memory is
// written beside it.
func (s *Scene) Save(path string) error {
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return err
	}
	moved := s.Clone()
	moved.eachFile(func(at place) {
		name := at.value.String()
		found, missing := s.fileSet().resolve(name)
		if strings.HasPrefix(name, builtinPrefix) || err != nil {
			return
		}
		if missing != nil {
			if data, unread := s.ReadFile(name); unread == nil {
				name, err = writeBeside(dir, name, data)
				at.value.SetString(name)
			}
			return
		}
		found, _ = filepath.Abs(found) // the working directory was just found
		relative, unrelated := filepath.Rel(dir, found)
		if unrelated == nil && (!filepath.IsAbs(name) || filepath.IsLocal(relative)) {
			found = relative
		}
		at.value.SetString(filepath.ToSlash(found))
	})
	if err != nil {
		return err
	}
	return atomicfile.Save(path, moved.TOML())
}

// writeBeside writes a file into dir under its own name, or with a number before
// that if another has it, and returns the name.
func writeBeside(dir, name string, data []byte) (string, error) {
	base := filepath.Base(strings.ReplaceAll(name, `\`, "/"))
	name = base
	for number := 2; ; number++ {
		other, err := os.ReadFile(filepath.Join(dir, name))
		if errors.Is(err, fs.ErrNotExist) {
			return name, atomicfile.Save(filepath.Join(dir, name), data)
		}
		if err != nil || bytes.Equal(other, data) {
			return name, err
		}
		name = fmt.Sprintf("%d_%s", number, base)
	}
}

// eachFile visits every key that names a file.
func (s *Scene) eachFile(visit func(at place)) {
	walk(s.root(), func(at place) *Error {
		if at.field != nil && at.field.Kind == KindFile && at.value.String() != "" {
			visit(at)
		}
		return nil
	})
}

// bundleVersion is the first byte of what MarshalBinary returns. Texts follow,
// each after its length as a varint: the scene's file name, its TOML, and then the
// name and content of each file.
const bundleVersion = 1

// MarshalBinary returns the scene together with every file that it refers to or
// that has been read through it.
func (s *Scene) MarshalBinary() ([]byte, error) {
	var err error
	s.eachFile(func(at place) {
		if _, readErr := s.ReadFile(at.value.String()); readErr != nil && err == nil {
			err = s.locate(at, invalid("", readErr.Error(), ""))
		}
	})
	if err != nil {
		return nil, err
	}
	files := s.fileSet()
	files.mu.Lock()
	defer files.mu.Unlock()
	parts := [][]byte{[]byte(filepath.Base(s.source)), s.TOML()}
	for _, name := range slices.Sorted(maps.Keys(files.read)) {
		parts = append(parts, []byte(name), files.read[name])
	}
	bundle := []byte{bundleVersion}
	for _, part := range parts {
		bundle = append(binary.AppendUvarint(bundle, uint64(len(part))), part...)
	}
	return bundle, nil
}

// UnmarshalBinary replaces s with a scene from MarshalBinary, which needs no
// file from the disk.
func (s *Scene) UnmarshalBinary(bundle []byte) error {
	damaged := errors.New("the stored scene is damaged, or from a newer slosh")
	if len(bundle) == 0 || bundle[0] != bundleVersion {
		return damaged
	}
	var parts [][]byte
	for rest := slices.Clone(bundle[1:]); len(rest) > 0; {
		size, n := binary.Uvarint(rest)
		if n <= 0 || size > uint64(len(rest)-n) {
			return damaged
		}
		parts, rest = append(parts, rest[n:][:size]), rest[n:][size:]
	}
	if len(parts) < 2 || len(parts)%2 != 0 {
		return damaged
	}
	stored := New()
	stored.source, stored.files.read = string(parts[0]), map[string][]byte{}
	for file := range slices.Chunk(parts[2:], 2) {
		stored.files.read[string(file[0])] = file[1]
	}
	if err := stored.readTOML(parts[1]); err != nil {
		return err
	}
	clear(stored.lines) // they are not those of the source
	*s = *stored
	return s.Validate()
}
