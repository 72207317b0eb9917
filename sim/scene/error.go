package scene

import (
	"fmt"
	"strings"

	"github.com/slosh-sim/slosh/internal/spell"
)

// Error is a mistake in a scene, or in a file that it refers to.
type Error struct {
	File    string
	Line    int    // 0 if unknown
	Key     string // a path
	Problem string
	Remedy  string
}

func (e *Error) Error() string {
	var b strings.Builder
	switch {
	case e.File != "" && e.Line > 0:
		fmt.Fprintf(&b, "%s:%d: ", e.File, e.Line)
	case e.File != "":
		b.WriteString(e.File + ": ")
	}
	if e.Key != "" {
		b.WriteString(e.Key + ": ")
	}
	b.WriteString(e.Problem)
	if e.Remedy != "" {
		b.WriteString("; " + e.Remedy)
	}
	return b.String()
}

// ErrorAt returns an [*Error] for the key or entry at path, with its file and line.
func (s *Scene) ErrorAt(path, problem, remedy string) error {
	at, _ := s.find(path, reading)
	return s.locate(at, &Error{Problem: problem, Remedy: remedy})
}

// locate completes an error whose Key is relative to at.
func (s *Scene) locate(at place, e *Error) *Error {
	e.File = s.source
	indexed := joinPath(at.indexed(), e.Key)
	e.Key = joinPath(at.path(), e.Key)
	for indexed != "" && e.Line == 0 {
		line, known := s.lines[indexed]
		if known {
			e.Line = line // 0 for a value that did not come from the file
			break
		}
		indexed = indexed[:max(0, strings.LastIndexByte(indexed, '.'))]
	}
	return e
}

// invalid is what a check method returns. The key is relative to its table, and
// may be empty.
func invalid(key, problem, remedy string) *Error {
	return &Error{Key: key, Problem: problem, Remedy: remedy}
}

// unknown reports a name that is not among the valid ones.
func unknown(what, name string, valid []string) *Error {
	return invalid("", fmt.Sprintf("unknown %s %.60q", what, name), spell.Advice(name, valid))
}
