package fem

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/par"
	"github.com/slosh-sim/slosh/sim/internal/tetmesh"
)

const (
	lanes = 8
	// chunkElements trades balance between threads against nodes that chunks share.
	chunkElements = 768
	// An element of less than sliverQuality is softened until it is no more
	// than sliverStiffness times as stiff, for the mass that it moves, as the
	// body's median one. It still holds its nodes as firmly as its neighbours do.
	sliverQuality   = 0.15
	sliverStiffness = 2.0
)

// block is the constants of eight elements. The assembly relies on its layout.
type block struct {
	nodes [4][lanes]int32 // where to read each corner
	slots [4][lanes]int32 // where to add to it
	// metric is xx, yy, zz, xy, xz and yz of H, the products of the gradients
	// of the shape functions 1 to 3. With the edges from corner 0 as the
	// columns of D, FFᵀ = DHDᵀ, so F itself is never formed.
	metric      [6][lanes]float32
	volume      [lanes]float32    // m³
	weight      [lanes]float32    // 1 unless the element is softened
	perVolume   [lanes]float32    // weight/volume
	perFaceArea [4][lanes]float32 // 1/(2·area)² of the face opposite each corner
}

// chunk is the elements that one task works on, and the nodes that it owns.
// It adds to a node of another chunk's through a slot of its own, which the
// owner collects, so no sum depends on the threads.
type chunk struct {
	body       *Body
	blocks     [2][]block // the sound elements, and the slivers
	first, end int
	guests     []guest
	stiffening float32
}

// The groups of a chunk's elements.
const (
	sound = iota
	slivers
)

type guest struct{ node, slot int32 }

// chunkSize gives an even number of chunks, to keep two threads equally busy.
func chunkSize(elements int) int {
	if elements <= chunkElements/2 {
		return elements
	}
	return lanes * par.Chunks(elements, lanes*2*par.Chunks(elements, 2*chunkElements))
}

// sortIntoChunks orders elements so that each chunk is compact, and nodes so
// that those which a chunk is the first to use are a run.
func sortIntoChunks(m *tetmesh.Mesh) *tetmesh.Mesh {
	sorted := &tetmesh.Mesh{Nodes: m.Nodes}
	for _, tet := range tetmesh.Cluster(m.Centroids(), chunkSize(len(m.Tets))) {
		sorted.Tets = append(sorted.Tets, m.Tets[tet])
	}
	return sorted.Renumbered()
}

// addChunks takes slots from nextSlot on, and returns the first one left.
func (s *System) addChunks(b *Body, nextSlot int) int {
	weights, size := s.elementWeights(b), chunkSize(len(b.Rest.Tets))
	owners := make([]int, len(b.Rest.Nodes))
	for index, owned := 0, b.First; index < par.Chunks(len(b.Rest.Tets), size); index++ {
		c := chunk{body: b, first: owned}
		var groups [2][]int
		slots := map[int32]int32{}
		first, end := par.Span(index, size, len(b.Rest.Tets))
		for tet := first; tet < end; tet++ {
			group := sound
			if weights[tet] < 1 {
				group = slivers
			}
			groups[group] = append(groups[group], tet)
			for _, local := range b.Rest.Tets[tet] {
				node := int32(b.First) + local
				if int(node) >= c.first {
					slots[local], owners[local], owned = node, len(s.chunks), max(owned, int(node)+1)
				} else if _, known := slots[local]; !known {
					owner := &s.chunks[owners[local]]
					slots[local], owner.guests = int32(nextSlot), append(owner.guests, guest{node, int32(nextSlot)})
					nextSlot++
				}
			}
		}
		for group, tets := range groups {
			c.blocks[group] = packBlocks(b, tets, weights, slots, int32(nextSlot))
		}
		c.end, nextSlot = owned, nextSlot+1
		s.chunks = append(s.chunks, c)
	}
	return nextSlot
}

// packBlocks deals elements out so that the lanes of a block seldom add to the
// same node. Spare lanes repeat an element, and add to a slot that nobody reads.
func packBlocks(b *Body, tets []int, weights []float64, slots map[int32]int32, spareSlot int32) []block {
	blocks := make([]block, par.Chunks(len(tets), lanes))
	for n := range lanes * len(blocks) {
		k, lane, tet := &blocks[n%len(blocks)], n/len(blocks), tets[min(n, len(tets)-1)]
		k.setShape(lane, b.Rest.Corners(tet), weights[tet])
		for corner, local := range b.Rest.Tets[tet] {
			k.nodes[corner][lane], k.slots[corner][lane] = int32(b.First)+local, slots[local]
			if n >= len(tets) {
				k.slots[corner][lane] = spareSlot
			}
		}
	}
	return blocks
}

func (k *block) setShape(lane int, corners [4]r3.Vec, weight float64) {
	g, volume := tetmesh.Gradients(corners), tetmesh.Volume(corners)
	for i, pair := range [6][2]int{{1, 1}, {2, 2}, {3, 3}, {1, 2}, {1, 3}, {2, 3}} {
		k.metric[i][lane] = float32(r3.Dot(g[pair[0]], g[pair[1]]))
	}
	k.volume[lane], k.weight[lane] = float32(volume), float32(weight)
	if weight == 0 {
		return
	}
	k.perVolume[lane] = float32(weight / volume)
	// A face much smaller than the others can grow a lot before it matters.
	floor := 0.4 * max(r3.Norm2(g[0]), r3.Norm2(g[1]), r3.Norm2(g[2]), r3.Norm2(g[3]))
	if weight < 1 {
		floor *= 4
	}
	for corner := range g {
		k.perFaceArea[corner][lane] = float32(1 / (36 * volume * volume * max(r3.Norm2(g[corner]), floor)))
	}
}

// elementWeights finds the factor on each element's own stiffness.
func (s *System) elementWeights(b *Body) []float64 {
	stiffness := make([]float64, len(b.Rest.Tets))
	for tet, t := range b.Rest.Tets {
		corners := b.Rest.Corners(tet)
		for corner, gradient := range tetmesh.Gradients(corners) {
			own := tetmesh.Volume(corners) * r3.Norm2(gradient) / s.volumes[b.First+int(t[corner])]
			stiffness[tet] = max(stiffness[tet], own)
		}
	}
	sorted := slices.DeleteFunc(slices.Clone(stiffness), func(k float64) bool { return k == 0 })
	slices.Sort(sorted)
	weights := make([]float64, len(stiffness))
	for tet, own := range stiffness {
		switch {
		case own == 0: // flat
		case tetmesh.Quality(b.Rest.Corners(tet)) < sliverQuality:
			weights[tet] = min(1, sliverStiffness*sorted[len(sorted)/2]/own)
		default:
			weights[tet] = 1
		}
	}
	return weights
}
