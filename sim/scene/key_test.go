package scene

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

// assertSame compares every key of two scenes.
func assertSame(t rapid.TB, got, want *Scene) {
	t.Helper()
	for _, f := range fieldsOf(reflect.TypeFor[Scene]()) {
		if !reflect.DeepEqual(f.in(got.root().value).Interface(), f.in(want.root().value).Interface()) {
			t.Fatalf("%s differs:\n%s\nwant\n%s", f.Name, got.TOML(), want.TOML())
		}
	}
}

// everything returns a scene with an entry in every list, and all of its keys.
func everything(t *testing.T) (*Scene, []Key) {
	s := New()
	var all []Key
	var explore func(path string)
	explore = func(path string) {
		keys, err := s.Keys(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, key := range keys {
			switch key.Kind {
			case KindEntries:
				entry, err := s.Add(key.Path)
				if err != nil {
					t.Fatal(err)
				}
				explore(entry)
			case KindTable:
				explore(key.Path)
			default:
				all = append(all, key)
			}
		}
	}
	explore("")
	return s, all
}

func TestEveryKeyIsDocumentedAndTakesItsOwnValue(t *testing.T) {
	s, keys := everything(t)
	for _, key := range keys {
		if key.Doc == "" || key.SliderMin >= key.SliderMax || key.Log && key.SliderMin <= 0 {
			t.Errorf("%s needs a doc line and a usable slider: %+v", key.Path, key)
		}
		if key.SliderMin < key.Min || key.SliderMax > key.Max {
			t.Errorf("the slider of %s goes beyond its range", key.Path)
		}
		if err := s.Set(key.Path, key.Value); err != nil {
			t.Errorf("%s refuses its own value %q: %v", key.Path, key.Value, err)
		}
	}
}

func anyValue(t *rapid.T, key Key) string {
	number := func() string {
		return strconv.FormatFloat(rapid.Float64Range(key.Min, key.Max).Draw(t, "number"), 'g', -1, 64)
	}
	switch {
	case len(key.Choices) > 0 && key.Kind == KindText:
		return rapid.SampledFrom(key.Choices).Draw(t, "choice")
	case key.Kind == KindNumber:
		return number()
	case key.Kind == KindInteger:
		return fmt.Sprint(key.Min)
	case key.Kind == KindBool:
		return fmt.Sprint(rapid.Bool().Draw(t, "flag"))
	case key.Kind == KindVector, key.Kind == KindColor:
		return number() + "," + number() + "," + number()
	case key.Kind == KindList:
		return "0, 1"
	}
	return rapid.String().Draw(t, "text")
}

func TestAnyEditsSurviveWritingAndLeaveTheOriginalAlone(t *testing.T) {
	base, keys := everything(t)
	keys = slices.DeleteFunc(keys, func(k Key) bool { return k.Name == "name" })
	before := base.Clone()
	rapid.Check(t, func(t *rapid.T) {
		s := base.Clone()
		for range 5 {
			key := rapid.SampledFrom(keys).Draw(t, "key")
			if err := s.Set(key.Path, anyValue(t, key)); err != nil {
				t.Fatal(err)
			}
			set, copied := s.Clone(), s.Clone()
			value, _ := s.Get(key.Path)
			if err := copied.Set(key.Path, value); err != nil {
				t.Fatal(err)
			}
			assertSame(t, copied, set)
		}
		read := New()
		if err := read.readTOML(s.TOML()); err != nil {
			t.Fatalf("%v in\n%s", err, s.TOML())
		}
		assertSame(t, read, s)
		assertSame(t, base, before)
	})
}

func TestEntriesCanBeAddedCopiedRenamedAndRemoved(t *testing.T) {
	s := mustLoad(t, "floating_ball")
	must := func(path string, err error) string {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return path
	}
	twin, joint := must(s.Duplicate("bodies.ball")), must(s.Add("joints"))
	must("", s.Set(joint+".kind", "ball"))
	must("", s.Set(joint+".bodies", "ball, body3"))
	must("", s.Set(twin+".name", "my.twin"))
	must("", s.Set("bodies.my.twin.color", "#000000"))
	must("", s.Validate())
	if !slices.Equal(s.Joints[0].Bodies, []string{"ball", "my.twin"}) || *s.Bodies[1].Color == *s.Bodies[2].Color {
		t.Errorf("got\n%s", s.TOML())
	}
	must("", s.Remove("bodies.ball"))
	if s.Validate() == nil {
		t.Error("a joint to a removed body passes")
	}
}

func TestAnEmptyValueRestoresTheBuiltinOne(t *testing.T) {
	s := mustLoad(t, "floating_ball", "materials.honey.viscosity=1", "materials.honey.viscosity=")
	got, _ := s.Material("honey")
	if want, _ := New().Material("honey"); got.Viscosity != want.Viscosity {
		t.Errorf("viscosity = %g, want %g", got.Viscosity, want.Viscosity)
	}
}
