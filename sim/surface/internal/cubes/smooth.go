package cubes

import (
	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/surface/internal/bins"
	"github.com/slosh-sim/slosh/sim/surface/internal/vec"
)

const (
	smoothingRounds = 3
	verticesPerTask = 2048
)

// smoother evens out the triangles of a closed mesh, and the steps that the
// lattice leaves in it.
type smoother struct {
	positions, normals []vec.Vec
	pull               []vec.Vec // towards the middle of a vertex's neighbours
	sag                []float32 // the part of it along the normal

	starts []uint32    // of each vertex's rim
	rims   [][2]uint32 // the far sides of its triangles
}

func (s *smoother) eachVertex(pool *par.Pool, visit func(v int)) {
	pool.Run(par.Chunks(len(s.positions), verticesPerTask), func(task, _ int) {
		for v, end := par.Span(task, verticesPerTask, len(s.positions)); v < end; v++ {
			visit(v)
		}
	})
}

func (s *smoother) smooth(pool *par.Pool, triangles [][3]uint32) {
	count := len(s.positions)
	s.normals, s.pull, s.sag = bins.Sized(s.normals, count), bins.Sized(s.pull, count), bins.Sized(s.sag, count)
	s.findRims(triangles)
	s.eachVertex(pool, s.measure)
	for range smoothingRounds {
		s.eachVertex(pool, s.move)
		s.eachVertex(pool, s.measure)
	}
}

func (s *smoother) findRims(triangles [][3]uint32) {
	s.starts, s.rims = bins.Sized(s.starts, len(s.positions)+2), bins.Sized(s.rims, 3*len(triangles))
	clear(s.starts)
	for _, t := range triangles {
		for _, v := range t {
			s.starts[v+2]++
		}
	}
	for v := 2; v < len(s.starts); v++ {
		s.starts[v] += s.starts[v-1]
	}
	for _, t := range triangles {
		for k, v := range t {
			s.rims[s.starts[v+1]] = [2]uint32{t[(k+1)%3], t[(k+2)%3]}
			s.starts[v+1]++
		}
	}
}

func (s *smoother) measure(v int) {
	var pull, normal vec.Vec
	p, rim := s.positions[v], s.rims[s.starts[v]:s.starts[v+1]]
	for _, side := range rim {
		a, b := s.positions[side[0]].Sub(p), s.positions[side[1]].Sub(p)
		pull, normal = pull.Add(a), normal.Add(a.Cross(b))
	}
	if normal.Square() < 1e-24 {
		normal = vec.New(0, 1, 0)
	}
	s.pull[v], s.normals[v] = pull.Scale(1/float32(len(rim))), normal.Unit()
	s.sag[v] = s.pull[v].Dot(s.normals[v])
}

// move gives back the sag that a vertex shares with its neighbours, which is the
// surface's own curvature. So drops keep their size.
func (s *smoother) move(v int) {
	var shared float32
	rim := s.rims[s.starts[v]:s.starts[v+1]]
	for _, side := range rim {
		shared += s.sag[side[0]]
	}
	s.positions[v] = s.positions[v].Along(s.pull[v].Along(s.normals[v], -shared/float32(len(rim))), 0.5)
}
