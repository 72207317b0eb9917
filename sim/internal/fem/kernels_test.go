package fem

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

func TestVectorKernelsMatchPortableOnes(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		// Five elements a cell: every number of spare lanes comes up.
		size := r3.Vec{X: float64(rapid.IntRange(1, 9).Draw(r, "cells")), Y: 1, Z: 1}
		material := Material{Model: Model(rapid.IntRange(0, 1).Draw(r, "model")), Young: 1e5, Poisson: 0.4, Density: 1000}
		shrink, rough := rapid.Float64Range(0.1, 1.5).Draw(r, "shrink"), rapid.Float64Range(0.05, 2).Draw(r, "rough")
		seed := rapid.Uint64().Draw(r, "seed")
		step := func(k kernels) ([]Node, float64) {
			s, b := newBody(t, 1, boxMesh(t, size, 1), material)
			s.kernels = k
			jitter(s, rough, seed)
			for i := range s.Nodes {
				s.Nodes[i].Position, s.Nodes[i].Load.Y = r3.Scale(shrink, s.Nodes[i].Position), -10
			}
			if _, err := s.Advance(1e-6, nil); err != nil {
				r.Fatal(err)
			}
			return s.Nodes, b.stiffening
		}
		want, wantStiffening := step(portableKernels())
		got, stiffening := step(fastestKernels())
		fastest := slices.MaxFunc(want, func(a, b Node) int { return int(1e9 * (geom.Length(a.Velocity) - geom.Length(b.Velocity))) })
		for i := range want {
			if !(geom.Length(r3.Sub(got[i].Velocity, want[i].Velocity)) < 1e-4*geom.Length(fastest.Velocity)) {
				r.Fatalf("node %d moves at %v, want %v", i, got[i].Velocity, want[i].Velocity)
			}
		}
		if !(math.Abs(stiffening/wantStiffening-1) < 1e-4) {
			r.Fatalf("stiffening = %g, want %g", stiffening, wantStiffening)
		}
	})
}
