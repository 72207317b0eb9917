package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
)

// Arithmetic on eight floats. A function that returns a vec takes a new
// register, and the last operand may be in memory. avo has 16 registers and does
// not spill: when it runs out, keep what a loop only reads in memory, with spill.

func binary(instruction func(...op), a vec, b op) vec {
	out := newVec()
	instruction(b, a, out)
	return out
}

func add(a vec, b op) vec     { return binary(asm.VADDPS, a, b) }
func sub(a vec, b op) vec     { return binary(asm.VSUBPS, a, b) }
func mul(a vec, b op) vec     { return binary(asm.VMULPS, a, b) }
func div(a vec, b op) vec     { return binary(asm.VDIVPS, a, b) }
func least(a vec, b op) vec   { return binary(asm.VMINPS, a, b) }
func largest(a vec, b op) vec { return binary(asm.VMAXPS, a, b) }
func and(a vec, b op) vec     { return binary(asm.VANDPS, a, b) }

// positive is max(a, 0), and keeps a NaN.
func positive(a vec) vec { return largest(zero(), a) }

func sqrt(a op) vec {
	out := newVec()
	asm.VSQRTPS(a, out)
	return out
}

func compare(predicate uint8, a vec, b op) vec {
	out := newVec()
	asm.VCMPPS(operand.U8(predicate), b, a, out)
	return out
}

// less and greater give masks.
func less(a vec, b op) vec    { return compare(0x11, a, b) }
func greater(a vec, b op) vec { return compare(0x1e, a, b) }

// choose takes yes where the mask is set, and no elsewhere.
func choose(mask vec, yes op, no vec) vec {
	out := newVec()
	asm.VBLENDVPS(mask, yes, no, out)
	return out
}

// addTo, addProduct and subProduct change sum in place, and return it.
func addTo(sum vec, a op) vec {
	asm.VADDPS(a, sum, sum)
	return sum
}

func addProduct(sum, a vec, b op) vec {
	asm.VFMADD231PS(b, a, sum)
	return sum
}

func subProduct(sum, a vec, b op) vec {
	asm.VFNMADD231PS(b, a, sum)
	return sum
}

// zero clears a register. The instruction names it as a source too, which avo
// knows to be no real use.
func zero() vec {
	out := newVec()
	asm.VXORPS(out, out, out)
	return out
}

func load(from op) vec {
	out := newVec()
	asm.VMOVUPS(from, out)
	return out
}

func store(v vec, to mem) { asm.VMOVUPS(v, to) }

func broadcast(from op) vec {
	out := newVec()
	asm.VBROADCASTSS(from, out)
	return out
}

// spill moves v to the stack.
func spill(v vec) mem {
	if alignedSlots.left == 0 {
		slot := asm.AllocLocal(int(v.Size()))
		store(v, slot)
		return slot
	}
	alignedSlots.left--
	slot := at(alignedSlots.base).Offset(32 * alignedSlots.left)
	store(v, slot)
	return slot
}

var alignedSlots struct {
	base gp
	left int
}

// alignSpills spends a register to keep the function's next spills from straddling cache lines.
func alignSpills(count int) {
	alignedSlots.base, alignedSlots.left = asm.GP64(), count
	asm.LEAQ(asm.AllocLocal(32*(count+1)).Offset(31), alignedSlots.base)
	asm.ANDQ(operand.I8(-32), alignedSlots.base)
}

// reduce folds the lanes of v into its first, with add, least or largest.
func reduce(fold func(vec, op) vec, v vec) vec {
	swapped := asm.YMM()
	asm.VPERM2F128(operand.U8(1), v, v, swapped)
	v = fold(v, swapped)
	v = fold(v, shuffle(v, v, 0x4e))
	return fold(v, shuffle(v, v, 0xb1))
}

func shuffle(a, b vec, order uint8) vec {
	out := newVec()
	asm.VSHUFPS(operand.U8(order), b, a, out)
	return out
}

var constants map[[8]uint32]mem

// words is a constant of eight integers.
func words(w [8]uint32) mem {
	if _, known := constants[w]; !known {
		constants[w] = asm.StaticGlobal(fmt.Sprintf("constant%d", len(constants)))
		asm.DataAttributes(attr.RODATA | attr.NOPTR)
		for lane := 0; lane < len(w); lane += 2 {
			asm.AppendDatum(operand.U64(uint64(w[lane]) | uint64(w[lane+1])<<32))
		}
	}
	return constants[w]
}

// word is an integer constant in every lane.
func word(w uint32) mem { return words([8]uint32{w, w, w, w, w, w, w, w}) }

// constant is a float constant in every lane.
func constant(value float32) op {
	if wide { // the linker does not align data to 64 bytes
		return broadcast(word(math.Float32bits(value)))
	}
	return word(math.Float32bits(value))
}

// vec3 is eight vectors.
type vec3 [3]vec

func each3(component func(axis int) vec) vec3 { return vec3{component(0), component(1), component(2)} }

func zero3() vec3 { return each3(func(int) vec { return zero() }) }

func (a vec3) times(s op) vec3 { return each3(func(k int) vec { return mul(a[k], s) }) }
func (a vec3) minus(b [3]op) vec3 {
	return each3(func(k int) vec { return sub(a[k], b[k]) })
}

func (a vec3) dot(b [3]op) vec {
	return addProduct(addProduct(mul(a[0], b[0]), a[1], b[1]), a[2], b[2])
}

// addScaled and subScaled change a in place.
func (a vec3) addScaled(s vec, b [3]op) vec3 {
	return each3(func(k int) vec { return addProduct(a[k], s, b[k]) })
}

func (a vec3) subScaled(s vec, b [3]op) vec3 {
	return each3(func(k int) vec { return subProduct(a[k], s, b[k]) })
}

func (a vec3) ops() [3]op     { return [3]op{a[0], a[1], a[2]} }
func (a vec3) spilled() [3]op { return [3]op{spill(a[0]), spill(a[1]), spill(a[2])} }
