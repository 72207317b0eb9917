package scene

import (
	"bytes"
	"reflect"
	"regexp"
	"strings"
	"sync"
)

// pathValue matches a file key, ours or SPlisHSPlasH's, and its value in double quotes.
var pathValue = sync.OnceValue(func() *regexp.Regexp {
	keys := append(fileKeys(reflect.TypeFor[Scene]()), "geometryFile", "particleFile")
	return regexp.MustCompile(`\b(?:` + strings.Join(keys, "|") + `)"?[ \t]*[=:][ \t]*"(?:[^"\\\n]|\\.)*"`)
})

var escape = regexp.MustCompile(`\\(?:[\\"/]|u[0-9a-fA-F]{4})?`)

// escapeBackslashes lets a Windows path be pasted between double quotes, where
// "meshes\tub.obj" would otherwise hold a tab and "..\models" be an error.
func escapeBackslashes(data []byte) []byte {
	if bytes.IndexByte(data, '\\') < 0 {
		return data
	}
	return pathValue().ReplaceAllFunc(data, func(assignment []byte) []byte {
		return escape.ReplaceAllFunc(assignment, func(sequence []byte) []byte {
			if len(sequence) == 1 {
				return []byte(`\\`)
			}
			return sequence
		})
	})
}

func fileKeys(table reflect.Type) (names []string) {
	for _, f := range fieldsOf(table) {
		if f.Kind == KindFile {
			names = append(names, f.Name)
		} else if inner := f.tableType(); inner != nil {
			names = append(names, fileKeys(inner)...)
		}
	}
	return names
}
