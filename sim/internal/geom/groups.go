package geom

// groups holds the numbers from 0 up to some count, ordered by a key.
type groups struct{ starts, members []int32 }

// groupBy is a counting sort, and so takes time in proportion to a mesh's size.
func groupBy(count, keys int, keyOf func(member int32) int32) groups {
	g := groups{make([]int32, keys+2), make([]int32, count)}
	for member := range int32(count) {
		g.starts[keyOf(member)+2]++
	}
	for key := 2; key < len(g.starts); key++ {
		g.starts[key] += g.starts[key-1]
	}
	for member := range int32(count) {
		next := &g.starts[keyOf(member)+1]
		g.members[*next] = member
		*next++
	}
	return g
}

func (g groups) of(key int) []int32 { return g.members[g.starts[key]:g.starts[key+1]] }
