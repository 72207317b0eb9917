package checkpoint

import (
	"crypto/sha256"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

var sample = Checkpoint{Run{Time: 1, Until: 2, Kernels: "portable"}, []byte("scene"), []byte("state"), []byte("mark")}

func sampleFile(t testing.TB) (path string, data []byte) {
	path = filepath.Join(t.TempDir(), Name)
	if err := sample.Write(path); err != nil {
		t.Fatal(err)
	}
	data, _ = os.ReadFile(path)
	return path, data
}

func sealed(body []byte) []byte {
	sum := sha256.Sum256(body)
	return slices.Concat(body, sum[:])
}

func TestAnyDamageIsNoticed(t *testing.T) {
	path, data := sampleFile(t)
	if got, err := Read(path); err != nil || !reflect.DeepEqual(*got, sample) {
		t.Fatalf("got %v, %v", got, err)
	}
	for i := range data {
		flipped := slices.Clone(data)
		flipped[i] ^= 1
		if _, err := parse(flipped); err == nil {
			t.Errorf("a flipped bit in byte %d passes", i)
		}
		if _, err := parse(data[:i]); err == nil {
			t.Errorf("the first %d bytes pass", i)
		}
	}
}

func TestANewerVersionIsNamed(t *testing.T) {
	_, data := sampleFile(t)
	data[len(magic)]++
	if _, err := parse(sealed(data[:len(data)-sha256.Size])); err == nil || !strings.Contains(err.Error(), "newer slosh") {
		t.Errorf("got %v", err)
	}
}

// FuzzParse seals its input, since the fuzzer would never get past the checksum.
func FuzzParse(f *testing.F) {
	_, data := sampleFile(f)
	f.Add(data[:len(data)-sha256.Size])
	f.Fuzz(func(t *testing.T, body []byte) {
		if c, err := parse(sealed(body)); err == nil && len(c.Scene)+len(c.State)+len(c.Output) > len(body) {
			t.Fatal("the sections are longer than the file")
		}
	})
}
