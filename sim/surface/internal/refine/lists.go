package refine

import "slices"

// lists holds the neighbours of every point.
type lists struct {
	of     [][]int32
	arenas []arena // by worker
}

// arena hands out memory in pages, so that it grows with nothing copied.
type arena struct {
	pages [][]int32
	used  int
	free  []int32
	_     [64]byte
}

// begin forgets all lists, and makes room for those of so many points.
func (l *lists) begin(points, workers int) {
	l.of, l.arenas = slices.Grow(l.of[:0], points)[:points], slices.Grow(l.arenas[:0], workers)[:workers]
	for i := range l.arenas {
		l.arenas[i].used, l.arenas[i].free = 0, nil
	}
}

// set gives a point a copy of a list.
func (l *lists) set(worker int, point int32, list []int32) {
	const pageSize = 1 << 15 // far more than can be neighbours, as points keep apart
	a := &l.arenas[worker]
	if len(a.free) < len(list) {
		if a.used == len(a.pages) {
			a.pages = append(a.pages, make([]int32, pageSize))
		}
		a.free = a.pages[a.used]
		a.used++
	}
	count := copy(a.free, list)
	l.of[point], a.free = a.free[:count], a.free[count:]
}
