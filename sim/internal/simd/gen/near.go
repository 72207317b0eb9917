package main

import "github.com/mmcloughlin/avo/operand"

func init() { register("../surface/internal/near/kernels_amd64.s", nearMask, nearSum) }

const nearParameters = "groups []byte, p struct{X, Y, Z float32}, limit float32"

// overGroups runs body, last group first, with the vectors from p to a group's
// points and the mask of those within the limit.
func overGroups(body func(u vec3, within vec)) {
	const groupBytes = 96
	p, limit := vec3{uniform("p.X"), uniform("p.Y"), uniform("p.Z")}, uniform("limit")
	group := asm.GP64()
	asm.IMUL3Q(operand.U8(groupBytes), length("groups"), group)
	asm.ADDQ(base("groups"), group)
	each("groups", 1, func(gp) {
		asm.SUBQ(operand.U8(groupBytes), group)
		u := each3(func(axis int) vec { return load(at(group).Offset(32 * axis)) }).minus(p.ops())
		body(u, less(u.dot(u.ops()), limit))
	})
}

func nearMask() {
	function("maskAVX2", "func("+nearParameters+") uint64", func() {
		found := zeroGP()
		overGroups(func(_ vec3, within vec) {
			bits := asm.GP64()
			asm.VMOVMSKPS(within, bits.As32())
			asm.SHLQ(operand.U8(8), found)
			asm.ORQ(bits, found)
		})
		asm.Store(found, asm.ReturnIndex(0))
	})
}

func nearSum() {
	function("sumAVX2", "func(sums *byte, "+nearParameters+")", func() {
		total, count := zero3(), zero()
		overGroups(func(u vec3, within vec) {
			one := and(within, constant(1))
			total.addScaled(one, u.ops())
			addTo(count, one)
		})
		sums := integer("sums")
		for i, v := range append(total[:], count) {
			asm.VMOVSS(reduce(add, v).AsX(), at(sums).Offset(4*i))
		}
	})
}
