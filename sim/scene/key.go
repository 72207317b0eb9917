package scene

import (
	"reflect"
	"slices"
	"strings"
)

// Kind is the type of a key's value.
type Kind int

// The kinds of key.
const (
	KindNumber Kind = iota
	KindInteger
	KindBool
	KindText
	KindFile // text that is a path
	KindVector
	KindColor
	KindList    // of numbers, texts or vectors
	KindTable   // holds further keys
	KindEntries // a list of tables
)

// Key describes one key, table or entry of a scene, and its present value.
type Key struct {
	Name, Path string
	Kind       Kind
	Doc, Unit  string
	Default    string   // as for Set
	Auto       string   // what it means to leave the key out, if no fixed value does
	Choices    []string // the valid texts, if they are limited

	Min, Max             float64
	SliderMin, SliderMax float64 // the range that is useful to drag over
	Log                  bool    // a slider should be logarithmic
	Required             bool
	Live                 bool // may change while a world runs

	Value   string    // as for Set; empty for tables, and for a key that is not given
	Numbers []float64 // the one or three numbers of Value, if it is numeric
}

// Key describes what is at path.
func (s *Scene) Key(path string) (Key, error) {
	at, err := s.find(path, reading)
	if err != nil {
		return Key{}, s.locate(at, err)
	}
	if at.field == nil {
		return Key{Kind: KindTable}, nil
	}
	return s.describe(at), nil
}

// Keys describes the keys of the table at path, or the entries of the list at
// path. The empty path gives the top level.
func (s *Scene) Keys(path string) ([]Key, error) {
	at, err := s.find(path, reading)
	if err != nil {
		return nil, s.locate(at, err)
	}
	var keys []Key
	switch kindOf(at.value.Type()) {
	case KindTable:
		at = at.opened(reading)
		for _, f := range fieldsOf(at.value.Type()) {
			keys = append(keys, s.describe(at.key(f)))
		}
	case KindEntries:
		for i, name := range entryNames(at.value) {
			keys = append(keys, s.describe(at.entry(i)))
			keys[i].Name = name
		}
	}
	return keys, nil
}

func (s *Scene) describe(at place) Key {
	key := at.field.Key
	key.Path, key.Choices = at.path(), slices.Clone(key.Choices)
	if at.field.tableType() != nil {
		key.Kind = kindOf(at.value.Type())
		return key
	}
	if at.field.refers != "" {
		key.Choices = s.namesIn(at.field.refers)
	}
	if at.value.IsZero() && (key.Auto != "" || at.value.Kind() == reflect.Pointer) {
		return key
	}
	key.Value, key.Numbers = at.field.format(at.value), numbersIn(at.value)
	if at.value.IsZero() && at.field.checkValue(at.value) != nil {
		key.Value = ""
	} else if text := at.value.String(); at.value.Kind() == reflect.String && parseTOMLValue(text) == nil && (text == "" || strings.TrimSpace(text) != "") {
		key.Value = text
	}
	return key
}

// Get returns the value of the key at path, in the form that Set takes.
func (s *Scene) Get(path string) (string, error) {
	key, err := s.Key(path)
	return key.Value, err
}

// Set changes the key at path. The value is written as in a file, but needs no
// quotes or outer brackets; an empty one restores the default. Renaming an entry
// renames the references to it. On an error nothing changes.
//
// Set checks the value alone, since keys that depend on each other are changed
// one at a time: call [Scene.Validate] after the last.
func (s *Scene) Set(path, value string) error {
	at, err := s.find(path, reading)
	if err == nil && (at.field == nil || at.field.tableType() != nil && at.value.Type() != at.field.typ) {
		err = invalid("", "is a table, not a key", "add one of "+strings.Join(keyNames(at.value.Type()), ", "))
	}
	if err != nil {
		return invalid(at.path(), err.Problem, err.Remedy)
	}
	trial := at
	trial.value = reflect.New(at.value.Type()).Elem()
	at.field.reset(trial.value)
	tablePath := strings.TrimSuffix(strings.TrimSuffix(at.path(), at.field.Name), ".")
	if strings.TrimSpace(value) != "" {
		if err := New().decode(trial, at.field.parse(value)); err != nil {
			return invalid(err.Key, err.Problem, err.Remedy)
		}
	} else if table, _ := s.find(tablePath, reading); table.value.Kind() == reflect.Struct {
		trial.value.Set(at.field.in(newTable(table.value.Type(), nameOf(table.value))))
	}
	at, _ = s.find(path, editing)
	if list, _, _ := strings.Cut(at.path(), "."); at.field.Name == "name" {
		s.renameReferences(list, at.value.String(), trial.value.String())
	}
	at.value.Set(trial.value)
	if s.lines != nil {
		s.lines[at.indexed()] = 0
	}
	return nil
}

// Add appends an entry with default values and a new name to the list at path,
// and returns the entry's path.
func (s *Scene) Add(path string) (string, error) {
	list, err := s.find(path, editing)
	if err == nil && kindOf(list.value.Type()) != KindEntries {
		err = invalid("", "is not a list of tables", "")
	}
	if err != nil {
		return "", s.locate(list, err)
	}
	return appendEntry(list, newTable(list.field.tableType(), "")), nil
}

// Duplicate appends a copy of the entry at path to its list, under a new name,
// and returns the copy's path.
func (s *Scene) Duplicate(path string) (string, error) {
	list, i, err := s.findInList(path)
	if err != nil {
		return "", err
	}
	entry := reflect.New(list.field.tableType()).Elem()
	entry.Set(list.value.Index(i))
	unshare(entry)
	setName(entry, "")
	return appendEntry(list, entry), nil
}

// Remove deletes the entry at path. References to it stay, for Validate to report.
func (s *Scene) Remove(path string) error {
	list, i, err := s.findInList(path)
	if err != nil {
		return err
	}
	rest := reflect.Zero(list.value.Type())
	for j := range list.value.Len() {
		if j != i {
			rest = reflect.Append(rest, list.value.Index(j))
		}
	}
	list.value.Set(rest)
	clear(s.lines) // later entries have moved up
	return nil
}

func appendEntry(list place, entry reflect.Value) string {
	list.value.Set(reflect.Append(list.value, entry))
	nameEntries(list)
	return list.entry(list.value.Len() - 1).path()
}

// findInList returns the list that holds the entry at path, and its index there.
func (s *Scene) findInList(path string) (place, int, error) {
	at, err := s.find(path, reading)
	if err != nil {
		return at, 0, s.locate(at, err)
	}
	if at.field != nil && at.field.Kind == KindEntries && at.value.Kind() == reflect.Struct {
		list, _ := s.find(at.indexed()[:strings.LastIndexByte(at.indexed(), '.')], reading)
		for i := range list.value.Len() {
			if list.entry(i).indexed() == at.indexed() {
				return list, i, nil
			}
		}
	}
	return at, 0, s.locate(at, invalid("", "is not an entry of the scene", ""))
}
