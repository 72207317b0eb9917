package text

import (
	"bytes"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, saved := range []string{
		"é=1\n", "\ufeffé=1\r\n", "\xe9=1\r", "é=1\n\x1a",
		"\xff\xfe\xe9\x00=\x001\x00\n\x00", "\x00\xe9\x00=\x001\x00\n",
		"\xff\xfe\x00\x00\xe9\x00\x00\x00=\x00\x00\x001\x00\x00\x00\n\x00\x00\x00",
	} {
		if got, err := Decode([]byte(saved)); string(got) != "é=1\n" {
			t.Errorf("%q gives %q, %v", saved, got, err)
		}
	}
	if _, err := Decode([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR")); err != ErrBinary {
		t.Errorf("a picture gives %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if clean, err := Decode(data); err == nil && bytes.ContainsAny(clean, "\r\x00") {
			t.Fatalf("%q is left", clean)
		}
	})
}
