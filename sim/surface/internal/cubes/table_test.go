package cubes

import "testing"

// A side within a face is shared with the next cube, so it may be used only once
// here. Any other side needs its opposite here.
func TestEveryCaseJoinsItsNeighbours(t *testing.T) {
	for inside, triangles := range cases() {
		sides, used := map[[2]edge]int{}, map[edge]bool{}
		for _, triangle := range triangles {
			for k, e := range triangle {
				sides[[2]edge{e, triangle[(k+1)%3]}]++
				used[e] = true
			}
		}
		for side, count := range sides {
			if opposed := sides[[2]edge{side[1], side[0]}] > 0; count > 1 || opposed == side[0].sharesFace(side[1]) {
				t.Errorf("case %08b: side %v is used %d times, opposed %t", inside, side, count, opposed)
			}
		}
		for corner := range uint8(8) {
			for axis := range uint8(3) {
				cut := inside>>corner&1 != inside>>(corner|1<<axis)&1
				if used[edge{corner, axis}] != cut {
					t.Errorf("case %08b: the edge from %d along %d is cut %t, and used the opposite", inside, corner, axis, cut)
				}
			}
		}
	}
}
