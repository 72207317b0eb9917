package cubes

import (
	"slices"
	"sync"
)

// A cube's corner has the bits x, y and z, lowest first. A case has a bit for
// each corner, set if it is inside.

// edge runs from a corner along an axis.
type edge struct{ corner, axis uint8 }

func edgeBetween(a, b uint8) edge { return edge{a & b, (a ^ b) >> 1} }

// sharesFace tells whether two edges lie on one face of the cube.
func (e edge) sharesFace(o edge) bool {
	return ^(e.corner^o.corner)&^(1<<e.axis|1<<o.axis)&7 != 0
}

func (e edge) squaredDistance(o edge) (sum int) {
	twice := func(e edge, axis uint8) int { return int(2*(e.corner>>axis&1) + 1<<e.axis>>axis&1) }
	for axis := range uint8(3) {
		sum += (twice(e, axis) - twice(o, axis)) * (twice(e, axis) - twice(o, axis))
	}
	return sum
}

// cases lists each case's triangles, anticlockwise seen from outside.
var cases = sync.OnceValue(func() *[256][][3]edge {
	var table [256][][3]edge
	for inside := range table {
		for _, loop := range loops(uint8(inside)) {
			triangles, _ := triangulate(loop)
			table[inside] = append(table[inside], triangles...)
		}
	}
	return &table
})

// loops finds the closed lines in which the surface meets the cube's faces. On a
// face, it cuts off each run of inside corners. That depends on the face alone,
// so two cubes agree on the one they share.
func loops(inside uint8) (loops [][]edge) {
	var starts []edge
	next := map[edge]edge{}
	for face := range uint8(6) {
		axis, side := face/2, face%2
		base, u, v := side<<axis, uint8(1)<<((axis+1)%3), uint8(1)<<((axis+2)%3)
		if side == 0 {
			u, v = v, u
		}
		corners := [4]uint8{base, base | u, base | u | v, base | v} // anticlockwise from outside the cube
		in := func(i int) bool { return inside>>corners[i%4]&1 != 0 }
		for i := range corners {
			if in(i) || !in(i+1) {
				continue
			}
			last := i + 1
			for in(last + 1) {
				last++
			}
			start := edgeBetween(corners[i], corners[(i+1)%4])
			starts, next[start] = append(starts, start), edgeBetween(corners[last%4], corners[(last+1)%4])
		}
	}
	for _, start := range starts {
		var loop []edge
		for e, ok := next[start]; ok; e, ok = next[start] {
			delete(next, start)
			loop, start = append(loop, start), e
		}
		if loop != nil {
			loops = append(loops, loop)
		}
	}
	return loops
}

// triangulate fills a loop with the shortest diagonals. It avoids those within
// a face, which the next cube could draw too.
func triangulate(loop []edge) (best [][3]edge, cost int) {
	const inFace = 1000
	last := len(loop) - 1
	side := func(from, to int) ([][3]edge, int) {
		if to-from < 2 {
			return nil, 0
		}
		triangles, cost := triangulate(loop[from : to+1])
		if loop[from].sharesFace(loop[to]) {
			cost += inFace
		}
		return triangles, cost + loop[from].squaredDistance(loop[to])
	}
	for apex := 1; apex < last; apex++ {
		before, first := side(0, apex)
		after, second := side(apex, last)
		if best == nil || first+second < cost {
			best, cost = slices.Concat(before, after, [][3]edge{{loop[0], loop[apex], loop[last]}}), first+second
		}
	}
	return best, cost
}
