package near

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

func TestSetsOfEveryLengthMatchAPlainSearchAndTheTwins(t *testing.T) {
	const limit = 0.25
	var (
		s      Set
		points []vec.Vec
		want   []int32
	)
	random, p := rand.New(rand.NewPCG(1, 2)), vec.New(0.4, 0.5, 0.6)
	for id := range int32(150) {
		if got := s.Within(p, limit, len(points), nil); !slices.Equal(got, want) {
			t.Fatalf("of %d points: got %v, want %v", id, got, want)
		}
		if got := s.Within(p, limit, int(id/2), nil); len(got) > 0 && got[len(got)-1] >= id/2 {
			t.Fatalf("among the first %d: got %v", id/2, got)
		}
		var got, twin [4]float32
		sum(&got, s.groups, p, limit)
		sumGeneric(&twin, s.groups, p, limit)
		off := vec.Of([3]float32(got[:3])).Sub(vec.Of([3]float32(twin[:3]))).Length()
		if some := s.groups[:min(len(s.groups), 8)]; mask(some, p, limit) != maskGeneric(some, p, limit) || int(got[3]) != len(want) || got[3] != twin[3] || !(off < 1e-4) {
			t.Fatalf("of %d points: the kernels differ from their twins; sums %v and %v", id, got, twin)
		}
		points = append(points, vec.New(random.Float32(), random.Float32(), random.Float32()))
		if s.Add(points, id); points[id].Sub(p).Square() < limit {
			want = append(want, id)
		}
	}
}
