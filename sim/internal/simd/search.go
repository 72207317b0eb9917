package simd

import "math"

// Span is a run of particles.
type Span struct{ First, End int32 }

// Scan names the particles whose neighbours are wanted: lanes From to To-1 of
// the block that starts at First.
type Scan struct {
	First, From, To int
	SupportSquared  float32
}

// Slack is how many elements the assembly may read or write past the end of
// the coordinates, of the scratch lists, and (as rows) of a table.
const Slack = 32

// Scratch is one worker's room for a search: candidates' coordinates and doubled
// indices, and a list of Stride entries for each lane.
type Scratch struct {
	X, Y, Z []float32
	Twice   []uint32
	Lists   []uint32
	Stride  int
}

// Reserve makes room for a number of candidates, and keeps the lists.
func (s *Scratch) Reserve(candidates int) {
	if candidates+Lanes+Slack <= s.Stride {
		return
	}
	// Go starts slices this large on a page. Candidates then use the start of their pages,
	// and lists the middle: no store straddles two pages, or looks like a load's address.
	const page = 1024
	stride := (2*candidates+page)&^(page-1) + 32
	coordinates, indices := make([]float32, Lanes*stride), make([]uint32, (Lanes+2)*stride)
	lists := indices[stride+page/2:]
	for lane := range Lanes {
		copy(lists[lane*stride:], s.Lists[lane*s.Stride:(lane+1)*s.Stride])
	}
	*s = Scratch{
		X: coordinates[:stride], Y: coordinates[stride:][:stride], Z: coordinates[2*stride:][:stride],
		Twice: indices[:stride], Lists: lists, Stride: stride,
	}
}

// search lists, for each scanned particle, the other scanned particles and the
// particles of the spans that lie within the support. The spans leave out the
// scanned particles.
func search(s Scan, x, y, z []float32, spans []Span, scratch Scratch, counts *[Lanes]int32) {
	total := 0
	gather := func(first, end int) {
		copy(scratch.X[total:], x[first:end])
		copy(scratch.Y[total:], y[first:end])
		copy(scratch.Z[total:], z[first:end])
		for j := first; j < end; j++ {
			scratch.Twice[total] = uint32(2 * j)
			total++
		}
	}
	gather(s.First+s.From, s.First+s.To)
	for _, span := range spans {
		gather(int(span.First), int(span.End))
	}
	for lane := s.From; lane < s.To; lane++ {
		own := lane - s.From
		px := scratch.X[own]
		scratch.X[own] = farAway
		counts[lane] = int32(within(scratch.Lists[lane*scratch.Stride:], &scratch, total, px, scratch.Y[own], scratch.Z[own], s.SupportSquared))
		scratch.X[own] = px
	}
}

const farAway = 1e18

func within(list []uint32, candidates *Scratch, total int, px, py, pz, supportSquared float32) int {
	x, y, z, twice := candidates.X[:total], candidates.Y[:total], candidates.Z[:total], candidates.Twice[:total]
	count := 0
	for k := range x {
		dx, dy, dz := x[k]-px, y[k]-py, z[k]-pz
		list[count] = twice[k]
		// The sign is the test, so there is no branch to guess.
		count += int(math.Float32bits(dx*dx+dy*dy+dz*dz-supportSquared) >> 31)
	}
	return count
}

// interleave turns the eight lists of the block that starts at first into rows.
func interleave(rows []Row, scratch Scratch, counts *[Lanes]int32, first int) {
	for lane, count := range counts {
		list, listed, rest := scratch.Lists[lane*scratch.Stride:][:count], rows[:count], rows[count:]
		for k, twice := range list {
			listed[k].Twice[lane] = twice
		}
		for k := range rest {
			rest[k].Twice[lane] = uint32(2 * (first + lane))
		}
	}
}
