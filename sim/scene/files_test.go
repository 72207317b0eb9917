package scene

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	accented = `title = "Café"
` + pool + `material = "oil"

[[bodies]]
mesh = 'mes modèles/théière.obj'
motion = "free"
density = 800.0
`
	meshName, meshContent = "mes modèles/théière.obj", "v 0 0 0\n"
)

func writeFile(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func assertMesh(t *testing.T, s *Scene) {
	t.Helper()
	if data, err := s.ReadFile(s.Bodies[0].Mesh); string(data) != meshContent {
		t.Errorf("mesh %q: %q, %v", s.Bodies[0].Mesh, data, err)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, meshName, meshContent)
	want := mustLoad(t, writeFile(t, dir, "clean.toml", accented))
	encode := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(strings.ReplaceAll(accented, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, text := range map[string]string{
		"byte-order mark":     "\ufeff" + accented,
		"UTF-16":              encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16, big-endian":  encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 with no mark": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":        encode(charmap.Windows1252),
		"carriage returns":    strings.ReplaceAll(accented, "\n", "\r"),
		"whole numbers":       strings.Replace(accented, "800.0", "800", 1),
		"letter case":         strings.NewReplacer(`"oil"`, `"Oil"`, `"free"`, `"FREE"`, `"box"`, `"Box"`).Replace(accented),
		"backslashes":         strings.Replace(accented, "s/t", `s\t`, 1),
		"bare backslashes":    strings.NewReplacer("s/t", `s\t`, "'", `"`).Replace(accented),
		"unknown escapes":     strings.NewReplacer("'mes", `".\mes`, "'", `"`).Replace(accented),
		"doubled backslashes": strings.NewReplacer("s/t", `s\\t`, "'", `"`).Replace(accented),
		"separate accents":    strings.Replace(accented, "modèles", "mode\u0300les", 1),
	} {
		t.Run(name, func(t *testing.T) {
			got := mustLoad(t, writeFile(t, dir, "a variant.toml", text))
			assertMesh(t, got)
			if warned := len(got.Warnings()) > 0; warned != (name == "Windows-1252") {
				t.Errorf("warnings: %q", got.Warnings())
			}
			got.Bodies[0].Mesh = meshName
			assertSame(t, got, want)
		})
	}
}

func TestASavedSceneStillFindsItsMesh(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "old/"+meshName, meshContent)
	moved := writeFile(t, dir, "new/place/scene.toml", "")
	if err := mustLoad(t, writeFile(t, dir, "old/scene.toml", accented)).Save(moved); err != nil {
		t.Fatal(err)
	}
	assertMesh(t, mustLoad(t, moved))
}

func TestABundleOutlivesItsFiles(t *testing.T) {
	dir := t.TempDir()
	mesh := writeFile(t, dir, meshName, meshContent)
	original := mustLoad(t, writeFile(t, dir, "scene.toml", accented))
	bundle, err := original.MarshalBinary()
	if err != nil || os.Remove(mesh) != nil {
		t.Fatal(err)
	}
	s := New()
	if err := s.UnmarshalBinary(bundle); err != nil {
		t.Fatal(err)
	}
	assertSame(t, s, original)
	assertMesh(t, s)
	saved := filepath.Join(t.TempDir(), "scene.toml")
	if err := s.Save(saved); err != nil {
		t.Fatal(err)
	}
	assertMesh(t, mustLoad(t, saved))
}

func TestAnOversizedFileIsRefusedUnread(t *testing.T) {
	path := writeFile(t, t.TempDir(), "huge.toml", "")
	if err := os.Truncate(path, maxSceneBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v", err)
	}
}

// BenchmarkParse shows that time and memory grow in proportion to a scene.
func BenchmarkParse(b *testing.B) {
	for _, bodies := range []int{100, 1000, 10000} {
		var text strings.Builder
		text.WriteString(pool)
		for i := range bodies {
			fmt.Fprintf(&text, "[[bodies]]\nname = \"b%d\"\nshape = \"sphere\"\nradius = 0.1\nmotion = \"free\"\nposition = [%[1]d, 0, 0]\n", i)
			fmt.Fprintf(&text, "[[joints]]\nkind = \"ball\"\nbodies = [\"b%d\"]\n", i)
		}
		b.Run(fmt.Sprint(bodies), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Parse("bench", []byte(text.String())); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
