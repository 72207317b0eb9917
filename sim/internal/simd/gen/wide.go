package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// wide is set while AVX-512 code is being written. Vectors then have sixteen
// lanes, which in a loop over a table are two rows of one block.
var wide bool

// newVec takes a register of the current width.
func newVec() vec {
	if wide {
		return asm.ZMM()
	}
	return asm.YMM()
}

func lanes() int {
	if wide {
		return 16
	}
	return 8
}

// widened writes body at sixteen lanes, if on is set.
func widened(on bool, body func()) {
	outer := wide
	wide = on
	body()
	wide = outer
}

// doubled puts eight lanes in both halves of a vector of the current width.
func doubled(v vec) vec {
	if !wide {
		return v
	}
	// Through memory, because avo would take the upper half for a value in use.
	slot, out := asm.AllocLocal(32), asm.ZMM()
	asm.VMOVUPS(v, slot)
	asm.VBROADCASTF32X8(slot, out)
	return out
}

// inBothRows is doubled for eight lanes that are in memory.
func inBothRows(slot op) op {
	if !wide {
		return slot
	}
	out := asm.ZMM()
	asm.VBROADCASTF32X8(slot, out)
	return out
}

// halved undoes doubled for a sum, with VADDPS or VPADDD.
func halved(addition func(...op), v vec) vec {
	if v.Size() < 64 {
		return v
	}
	out := asm.YMM()
	asm.VEXTRACTF32X8(operand.U8(1), v, out)
	addition(v.AsY(), out, out)
	return out
}

// wherePositive is v where test is above 0, and 0 elsewhere.
func wherePositive(test, v vec) vec {
	if !wide {
		return and(v, greater(test, zero()))
	}
	mask, out := maskOf(0x1e, test, zero()), asm.ZMM()
	asm.VMOVUPS_Z(v, mask, out)
	return out
}

func maskOf(predicate uint8, a vec, b op) reg.OpmaskVirtual {
	mask := asm.K()
	asm.VCMPPS(operand.U8(predicate), b, a, mask)
	return mask
}

// held keeps v for later: in its register where there are 32, else on the stack.
func held(v vec) op {
	if wide {
		return v
	}
	return spill(v)
}

// inRegister loads what is not in a register yet.
func inRegister(v op) vec {
	if register, ok := v.(vec); ok {
		return register
	}
	return load(v)
}

// addToHeld adds to what held returned.
func addToHeld(sum op, v vec) {
	if register, ok := sum.(vec); ok {
		addTo(register, v)
	} else {
		store(add(v, sum), sum.(mem))
	}
}
