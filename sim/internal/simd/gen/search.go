package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	register("simd/search_amd64.s", func() { search("searchAVX2", false) }, func() { search("searchAVX512", true) }, interleave)
}

const scratchParam = "scratch struct{X, Y, Z, Twice, Lists []byte; Stride int}"

var (
	coordinates = [3]string{"x", "y", "z"}
	candidates  = [3]string{"scratch.X", "scratch.Y", "scratch.Z"}
	twiceLanes  = [8]uint32{0, 2, 4, 6, 8, 10, 12, 14}
)

func search(name string, sixteen bool) {
	const signature = "func(s struct{First, From, To int; SupportSquared float32}, x, y, z, spans []byte, " + scratchParam + ", counts *byte)"
	function(name, signature, func() {
		if total := gatherCandidates(sixteen); sixteen {
			widened(true, func() { scanInPairs(total) })
		} else {
			scanCandidates(total)
		}
	})
}

// twiceFrom is twice the indices of eight particles in a row.
func twiceFrom(first gp) vec {
	v, low := asm.YMM(), asm.XMM()
	asm.VMOVD(first.As32(), low)
	asm.VPBROADCASTD(low, v)
	asm.VPADDD(v, v, v)
	asm.VPADDD(words(twiceLanes), v, v)
	return v
}

// gatherCandidates copies the spans end to end, so that the scan is one long
// loop. It copies 32 at a time, which covers most spans with no branch to guess.
func gatherCandidates(sixteen bool) (total gp) {
	total = zeroGP()
	span, lastSpan := base("spans"), asm.GP64()
	asm.LEAQ(indexed(span, length("spans"), 8), lastSpan)
	while(span, lastSpan, 8, func() {
		from, end, to := asm.GP64(), asm.GP64(), copyGP(total)
		asm.MOVL(at(span), from.As32())
		asm.MOVL(at(span).Offset(4), end.As32())
		asm.ADDQ(end, total)
		asm.SUBQ(from, total)
		while(from, end, 32, func() {
			for axis := range 3 {
				source, target := floats(coordinates[axis], from), floats(candidates[axis], to)
				widened(sixteen, func() {
					for offset := 0; offset < 128; offset += 4 * lanes() {
						store(load(source.Offset(offset)), target.Offset(offset))
					}
				})
			}
			twice, target := twiceFrom(from), floats("scratch.Twice", to)
			for part := range 4 {
				store(twice, target.Offset(32*part))
				asm.VPADDD(word(16), twice, twice)
			}
			asm.ADDQ(operand.U8(32), to)
		})
	})
	far, tail := load(constant(math.MaxFloat32)), floats("scratch.X", total)
	store(far, tail)
	store(far, tail.Offset(32))
	return total
}

func scanCandidates(total gp) {
	table := asm.GP64()
	asm.LEAQ(compressTable(), table)
	limit := sub(zero(), uniform("s.SupportSquared"))
	lane := integer("s.From")
	while(lane, addressOf(param("s.To")), 1, func() {
		first := integer("s.First")
		block := each3(func(axis int) vec { return load(floats(coordinates[axis], first)) })
		blockTwice := twiceFrom(first)
		asm.ADDQ(lane, first)
		p := each3(func(axis int) vec { return broadcast(floats(coordinates[axis], first)) })

		list := integer("scratch.Stride")
		asm.IMULQ(lane, list)
		asm.LEAQ(floats("scratch.Lists", list), list)
		count := zeroGP()
		// The sign of r² − h² is the test, so no compare is needed.
		hits := func(c [3]op) gp {
			d := p.minus(c)
			asm.VFMADD213PS(limit, d[0], d[0])
			mask := asm.GP64()
			asm.VMOVMSKPS(addProduct(addProduct(d[0], d[1], d[1]), d[2], d[2]), mask.As32())
			return mask
		}
		keep := func(mask gp, twice op) {
			order := asm.YMM()
			asm.VPMOVZXBD(indexed(table, mask, 8), order)
			asm.VPERMD(twice, order, order)
			store(order, indexed(list, count, 4))
			asm.POPCNTL(mask.As32(), mask.As32())
			asm.ADDQ(mask, count)
		}
		mask := hits(block.ops())
		asm.ANDQ(scannedLanes(), mask)
		asm.BTRQ(lane, mask)
		keep(mask, blockTwice)

		k := zeroGP()
		x, y, z, twice := floats(candidates[0], k), floats(candidates[1], k), floats(candidates[2], k), floats("scratch.Twice", k)
		while(k, total, 16, func() {
			for _, offset := range []int{0, 32} {
				keep(hits([3]op{x.Offset(offset), y.Offset(offset), z.Offset(offset)}), twice.Offset(offset))
			}
		})
		asm.MOVL(count.As32(), indexed(integer("counts"), lane, 4))
	})
}

// scanInPairs tests sixteen candidates against two particles at a time. With an
// odd number of particles, the last one is done twice.
func scanInPairs(total gp) {
	limit, lane := uniform("s.SupportSquared"), integer("s.From")
	while(lane, addressOf(param("s.To")), 2, func() {
		second := integer("s.To")
		asm.DECQ(second)
		asm.CMPQ(second, lane)
		next := asm.GP64()
		asm.LEAQ(at(lane).Offset(1), next)
		asm.CMOVQGT(next, second)
		both := [2]scanner{newScanner(lane, limit), newScanner(second, limit)}

		k := zeroGP()
		x, y, z, twice := floats(candidates[0], k), floats(candidates[1], k), floats(candidates[2], k), floats("scratch.Twice", k)
		while(k, total, 16, func() {
			c, indices := vec3{load(x), load(y), load(z)}, load(twice)
			for _, s := range both {
				s.keep(s.hits(c, limit), indices)
			}
		})
		for _, s := range both {
			asm.SUBQ(listOf(s.lane), s.end)
			asm.SHRQ(operand.U8(2), s.end)
			asm.MOVL(s.end.As32(), indexed(integer("counts"), s.lane, 4))
		}
	})
}

// scanner is one particle's place, and the end of its list.
type scanner struct {
	lane, end gp
	p         vec3
}

func listOf(lane gp) gp {
	list := integer("scratch.Stride")
	asm.IMULQ(lane, list)
	asm.LEAQ(floats("scratch.Lists", list), list)
	return list
}

// newScanner starts the list with the particles of its own block.
func newScanner(lane gp, limit vec) scanner {
	first := integer("s.First")
	block := each3(func(axis int) vec { return load(floats(coordinates[axis], first)) })
	var twice vec
	widened(false, func() { twice = twiceFrom(first) })
	asm.ADDQ(lane, first)
	s := scanner{lane, listOf(lane), each3(func(axis int) vec { return broadcast(floats(coordinates[axis], first)) })}
	others, mask := scannedLanes(), asm.K()
	asm.BTRQ(lane, others)
	asm.KMOVW(others.As32(), mask)
	asm.KANDW(s.hits(block, limit), mask, mask)
	s.keep(mask, doubled(twice))
	return s
}

func (s scanner) hits(c vec3, limit vec) reg.OpmaskVirtual {
	d := c.minus(s.p.ops())
	return maskOf(0x11, d.dot(d.ops()), limit)
}

func (s scanner) keep(mask reg.OpmaskVirtual, twice vec) {
	kept, count := asm.ZMM(), asm.GP64()
	asm.VPCOMPRESSD_Z(twice, mask, kept)
	store(kept, at(s.end))
	asm.KMOVW(mask, count.As32())
	asm.POPCNTL(count.As32(), count.As32())
	asm.LEAQ(indexed(s.end, count, 4), s.end)
}

// scannedLanes has the bits from s.From to s.To-1.
func scannedLanes() gp {
	mask, below := zeroGP(), zeroGP()
	asm.BTSQ(integer("s.To"), mask)
	asm.BTSQ(integer("s.From"), below)
	asm.SUBQ(below, mask)
	return mask
}

// compressTable lists, for each 8-bit mask, the lanes that it has set.
func compressTable() mem {
	table := asm.StaticGlobal("compressTable")
	asm.DataAttributes(attr.RODATA | attr.NOPTR)
	for mask := range 256 {
		var lanes uint64
		for lane := 7; lane >= 0; lane-- {
			if mask>>lane&1 == 1 {
				lanes = lanes<<8 | uint64(lane)
			}
		}
		asm.AppendDatum(operand.U64(lanes))
	}
	return table
}

func interleave() {
	const rowsAhead = 48
	function("interleaveAVX2", "func(rows []byte, "+scratchParam+", counts *byte, first int)", func() {
		own, left := twiceFrom(integer("first")), load(at(integer("counts")))
		row, stride := base("rows"), integer("scratch.Stride")
		asm.SHLQ(operand.U8(2), stride)
		each("rows", 4, func(k gp) {
			first := floats("scratch.Lists", k)
			entries := gather(func(lane int) mem {
				list := asm.GP64()
				asm.IMUL3Q(operand.U8(uint8(lane)), stride, list)
				asm.ADDQ(first.Base, list)
				return indexed(list, k, 4)
			}, 4)
			for _, entry := range entries {
				listed := asm.YMM()
				asm.VPCMPGTD(zero(), left, listed)
				store(choose(listed, entry, own), at(row))
				asm.VPSUBD(word(1), left, left)
				// The next block's rows were last used a step ago, and a store that waits for its line holds up the search's.
				asm.PREFETCHT0(at(row).Offset(rowsAhead * rowSize))
				asm.PREFETCHT0(at(row).Offset(rowsAhead*rowSize + 40))
				asm.ADDQ(operand.U8(rowSize), row)
			}
		})
	})
}
