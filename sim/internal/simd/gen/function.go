package main

import (
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	op  = operand.Op
	mem = operand.Mem
	gp  = reg.GPVirtual
	vec = reg.VecVirtual
)

// function writes one kernel. Only the sizes and names in its signature matter,
// so any slice may be given as []byte, and a struct as a struct literal type.
func function(name, signature string, body func()) {
	asm.Function(name)
	asm.SignatureExpr(signature)
	labels, alignedSlots.left = 0, 0
	body()
	asm.VZEROUPPER()
	asm.RET()
}

// param finds a parameter, or a field of one such as "t.Rows".
func param(path string) gotypes.Component {
	names := strings.Split(path, ".")
	c := asm.Param(names[0])
	for _, name := range names[1:] {
		c = c.Field(name)
	}
	return c
}

func addressOf(c gotypes.Component) mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

func loadGP(c gotypes.Component) gp {
	r := asm.GP64()
	asm.Load(c, r)
	return r
}

// integer loads an int or a pointer.
func integer(path string) gp { return loadGP(param(path)) }

// base loads the address of a slice's first element.
func base(path string) gp { return loadGP(param(path).Base()) }

// length loads a slice's length.
func length(path string) gp { return loadGP(param(path).Len()) }

// uniform puts a float32 parameter in every lane.
func uniform(path string) vec { return broadcast(addressOf(param(path))) }

// result returns the first lane of v.
func result(v vec) { asm.VMOVSS(v.AsX(), addressOf(asm.ReturnIndex(0))) }

func at(pointer gp) mem { return mem{Base: pointer} }

func indexed(pointer, index gp, scale uint8) mem {
	return mem{Base: pointer, Index: index, Scale: scale}
}

func zeroGP() gp {
	r := asm.GP64()
	asm.XORL(r.As32(), r.As32())
	return r
}

func copyGP(from gp) gp {
	r := asm.GP64()
	asm.MOVQ(from, r)
	return r
}

var labels int

func newLabel(name string) string {
	labels++
	return fmt.Sprintf("%s%d", name, labels)
}

// while repeats body, adding step to counter, as long as counter is below end.
func while(counter gp, end op, step int, body func()) {
	loop, done := newLabel("loop"), newLabel("done")
	asm.CMPQ(counter, end)
	asm.JGE(operand.LabelRef(done))
	asm.Label(loop)
	body()
	asm.ADDQ(operand.I32(int32(step)), counter)
	asm.CMPQ(counter, end)
	asm.JLT(operand.LabelRef(loop))
	asm.Label(done)
}

// each runs body for every step-th index of a slice parameter.
func each(slice string, step int, body func(i gp)) {
	i, end := zeroGP(), length(slice)
	while(i, end, step, func() { body(i) })
}

// floats addresses element i of a []float32 parameter.
func floats(slice string, i gp) mem { return indexed(base(slice), i, 4) }

// vec4s addresses element i of a []Vec4 parameter.
func vec4s(slice string, i gp) mem {
	pointer := copyGP(i)
	asm.SHLQ(operand.U8(4), pointer)
	asm.ADDQ(addressOf(param(slice).Base()), pointer)
	return at(pointer)
}
