package main

import "github.com/mmcloughlin/avo/operand"

func init() { register("boundary/lookup_amd64.s", markNear, lookUpMap) }

const wallTiny = 1e-30

// entryOf puts one entry of an array parameter in every lane.
func entryOf(path string, indices ...int) vec {
	c := param(path)
	for _, i := range indices {
		c = c.Index(i)
	}
	return broadcast(addressOf(c))
}

// alongFrame is one coordinate of p in a wall's frame.
func alongFrame(frame string, axis int, p vec3) vec {
	sum := entryOf(frame, axis, 3)
	for k := range p {
		addProduct(sum, p[k], entryOf(frame, axis, k))
	}
	return sum
}

func unsigned(v vec) vec { return and(v, word(0x7fffffff)) }

func markNear() {
	function("markNearAVX2", "func(marks, positions []byte, z struct{Frame [3][4]float32; Outer, Inner [3]float32})", func() {
		marks, positions := base("marks"), base("positions")
		each("marks", 1, func(i gp) {
			p := gather3(consecutive(at(positions)))
			var within, aloof vec
			for axis := range p {
				x := unsigned(alongFrame("z.Frame", axis, p))
				outer, inner := less(x, entryOf("z.Outer", axis)), less(x, entryOf("z.Inner", axis))
				if axis > 0 {
					outer, inner = and(outer, within), and(inner, aloof)
				}
				within, aloof = outer, inner
			}
			bits := asm.GP32()
			asm.VMOVMSKPS(binary(asm.VANDNPS, aloof, within), bits)
			asm.MOVB(bits.As8(), indexed(marks, i, 1))
			asm.ADDQ(operand.I32(128), positions)
		})
	})
}

func lookUpMap() {
	const view = "struct{Frame [3][4]float32; Stretch, Turned, Origin, Last [3]float32; Strides [3]int32; PerRoot, Closest, Onset, PerSupport, Amplitude float32}"
	function("lookUpAVX2", "func(out, particles, positions, nodes, cells []byte, v "+view+")", func() {
		out := base("out")
		each("particles", 8, func(i gp) {
			folded, back := foldPoints(gather3(addressed(floats("particles", i), "positions", 4)))
			leaf, within, scale := findLeaves(folded)
			leaves, scales := spill(leaf), spill(scale)
			value, slope := evaluateCells(addressed(spill(and(leaf, word(^uint32(1)))), "cells", 6), within)
			distance, gradient := unfoldGradient(value, slope, back, leaves, scales)
			writeReadings(distance, gradient, at(out))
			asm.ADDQ(operand.I32(256), out)
		})
	})
}

// addressed finds the entries of a slice from eight indices, each shifted left to make a byte offset.
func addressed(indices mem, slice string, shift uint8) func(lane int) mem {
	start := base(slice)
	var offsets [8]gp
	for lane := range offsets {
		offsets[lane] = asm.GP64()
		asm.MOVLQZX(indices.Offset(4*lane), offsets[lane])
		asm.SHLQ(operand.U8(shift), offsets[lane])
	}
	return func(lane int) mem { return indexed(start, offsets[lane], 1) }
}

// foldPoints also gives, for each axis, the derivative of the folded coordinate that it goes into.
func foldPoints(p vec3) (folded vec3, back [3]op) {
	offset := each3(func(axis int) vec {
		x, stretch := alongFrame("v.Frame", axis, p), entryOf("v.Stretch", axis)
		return sub(x, least(largest(x, sub(zero(), stretch)), stretch))
	})
	squared := load(constant(wallTiny))
	for axis, x := range offset {
		addProduct(squared, mul(x, entryOf("v.Turned", axis)), x)
	}
	folded[0] = sqrt(squared)
	back[0] = spill(div(offset[0], folded[0]))
	for axis := 1; axis < 3; axis++ {
		turned, size := entryOf("v.Turned", axis), unsigned(offset[axis])
		folded[axis] = subProduct(size, turned, size)
		back[axis] = spill(div(offset[axis], addProduct(add(folded[axis], constant(wallTiny)), turned, folded[0])))
	}
	return folded, back
}

// takeWhole leaves the fractional part of x in it, and returns the rest as integers.
func takeWhole(x vec) vec {
	whole, rounded := asm.YMM(), asm.YMM()
	asm.VCVTTPS2DQ(x, whole)
	asm.VCVTDQ2PS(whole, rounded)
	asm.VSUBPS(rounded, x, x)
	return whole
}

// findLeaves goes down the octrees until every lane has reached a leaf.
func findLeaves(folded vec3) (leaf vec, within vec3, scale vec) {
	index, nodes := zero(), base("nodes")
	scale = uniform("v.PerRoot")
	for axis, x := range folded {
		within[axis] = least(largest(mul(sub(x, entryOf("v.Origin", axis)), scale), zero()), entryOf("v.Last", axis))
		asm.VPADDD(binary(asm.VPMULLD, takeWhole(within[axis]), entryOf("v.Strides", axis)), index, index)
	}
	fetch, done := newLabel("fetch"), newLabel("found")
	asm.Label(fetch)
	indices := spill(index)
	leaf = gather1(func(lane int) mem {
		node := asm.GP64()
		asm.MOVLQZX(indices.Offset(4*lane), node)
		return indexed(nodes, node, 4)
	})
	asm.VTESTPS(leaf, leaf)
	asm.JEQ(operand.LabelRef(done))
	child := binary(asm.VPSUBD, zero(), leaf)
	asm.VBLENDVPS(leaf, add(scale, scale), scale, scale)
	for axis, x := range within {
		asm.VBLENDVPS(leaf, add(x, x), x, x)
		half := takeWhole(x)
		asm.VPSLLD(operand.U8(uint8(axis)), half, half)
		asm.VPADDD(half, child, child)
	}
	asm.VBLENDVPS(leaf, child, index, index)
	asm.JMP(operand.LabelRef(fetch))
	asm.Label(done)
	return leaf, within, scale
}

// evaluateCells sums the eight rows of monomials. Each row is a power of one
// coordinate times a bilinear function of the next two.
func evaluateCells(cell func(lane int) mem, p vec3) (value vec, slope vec3) {
	value, slope = zero(), zero3()
	for row, term := range [8]struct{ axis, power int }{{0, 0}, {0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 2}, {2, 3}} {
		c := gather(func(lane int) mem { return cell(lane).Offset(16 * row) }, 4)
		x, s, t := p[term.axis], (term.axis+1)%3, (term.axis+2)%3
		alongT := addProduct(c[2], p[s], c[3])
		sum := addProduct(addProduct(c[0], p[s], c[1]), p[t], alongT)
		alongS := addProduct(c[1], p[t], c[3])
		power := load(constant(1))
		for k := 1; k <= term.power; k++ {
			if k == term.power {
				addProduct(slope[term.axis], mul(power, constant(float32(k))), sum)
			}
			power = mul(power, x)
		}
		addProduct(value, power, sum)
		addProduct(slope[s], power, alongS)
		addProduct(slope[t], power, alongT)
	}
	return value, slope
}

// unfoldGradient takes the root where a leaf holds a square, and turns the gradient into the world's axes.
func unfoldGradient(value vec, slope vec3, back [3]op, leaves, scales mem) (distance vec, gradient vec3) {
	squared, closest := load(leaves), uniform("v.Closest")
	asm.VPSLLD(operand.U8(31), squared, squared)
	rooted, scale := sqrt(largest(value, mul(closest, closest))), load(scales)
	distance, scale = choose(squared, rooted, value), choose(squared, div(scale, add(rooted, rooted)), scale)
	gradient = zero3()
	for axis := range slope {
		along := mul(mul(choose(greater(entryOf("v.Turned", axis), zero()), slope[0], slope[axis]), back[axis]), scale)
		for k := range gradient {
			addProduct(gradient[k], along, entryOf("v.Frame", axis, k))
		}
	}
	return distance, gradient
}

func writeReadings(distance vec, gradient vec3, out mem) {
	perLength := div(load(constant(1)), sqrt(add(gradient.dot(gradient.ops()), constant(wallTiny))))
	scatter4(gradient.times(perLength), distance, func(lane int) mem { return out.Offset(32 * lane) })
	perSupport := uniform("v.PerSupport")
	u := mul(positive(sub(uniform("v.Onset"), largest(distance, uniform("v.Closest")))), perSupport)
	square := mul(u, u)
	fifth := mul(mul(square, square), mul(u, uniform("v.Amplitude")))
	share := mul(mul(fifth, u), subProduct(load(constant(7)), u, constant(4)))
	slope := mul(mul(fifth, perSupport), addProduct(load(constant(-42)), u, constant(28)))
	scatter4(gradient.times(slope), share, func(lane int) mem { return out.Offset(32*lane + 16) })
}
