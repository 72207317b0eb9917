package main

import "github.com/mmcloughlin/avo/operand"

// Gathers are plain loads and shuffles: the gather instructions are slower on
// AMD processors, and on Intel's since the Downfall microcode.

// gather loads eight Vec4 and turns them into one register for each of the
// first n components.
func gather(address func(lane int) mem, n int) []vec {
	both := func(lane int) vec {
		v := newVec()
		if wide {
			asm.VBROADCASTF32X4(address(lane), v)
			for quarter := 1; quarter < 4; quarter++ {
				asm.VINSERTF32X4(operand.U8(uint8(quarter)), address(lane+4*quarter), v, v)
			}
			return v
		}
		asm.VBROADCASTF128(address(lane), v) // avo takes a write to half a register for a use of the rest
		asm.VINSERTF128(operand.U8(1), address(lane+4), v, v)
		return v
	}
	low01, high01 := unpack(both(0), both(1))
	low23, high23 := unpack(both(2), both(3))
	out := []vec{shuffle(low01, low23, 0x44), shuffle(low01, low23, 0xee), shuffle(high01, high23, 0x44)}
	if n == 4 {
		out = append(out, shuffle(high01, high23, 0xee))
	}
	return out
}

func gather3(address func(lane int) mem) vec3 { return vec3(gather(address, 3)) }

func gather4(address func(lane int) mem) (vec3, vec) {
	v := gather(address, 4)
	return vec3(v), v[3]
}

// gather1 loads eight floats.
func gather1(address func(lane int) mem) vec {
	var merge func(first, count int) vec
	merge = func(first, count int) vec {
		if count == 1 {
			return broadcast(address(first))
		}
		half := count / 2
		low, high := merge(first, half), merge(first+half, half)
		asm.VBLENDPS(operand.U8(uint8(1<<half-1)<<(first+half)), high, low, low)
		return low
	}
	return merge(0, 8)
}

// consecutive addresses eight Vec4 in a row.
func consecutive(first mem) func(lane int) mem {
	return func(lane int) mem { return first.Offset(16 * lane) }
}

// scatter4 undoes gather4.
func scatter4(v vec3, w vec, address func(lane int) mem) {
	lowXY, highXY := unpack(v[0], v[1])
	lowZW, highZW := unpack(v[2], w)
	put := func(lane int, both vec) {
		asm.VMOVUPS(both.AsX(), address(lane))
		asm.VEXTRACTF128(operand.U8(1), both, address(lane+4))
	}
	put(0, shuffle(lowXY, lowZW, 0x44))
	put(1, shuffle(lowXY, lowZW, 0xee))
	put(2, shuffle(highXY, highZW, 0x44))
	put(3, shuffle(highXY, highZW, 0xee))
}

func unpack(a, b vec) (low, high vec) {
	return binary(asm.VUNPCKLPS, a, b), binary(asm.VUNPCKHPS, a, b)
}
