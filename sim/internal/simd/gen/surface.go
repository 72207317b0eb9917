package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

func init() {
	register("../surface/internal/field/kernels_amd64.s", surfaceCentre, surfaceSpread, surfacePatches)
}

const momentsSignature = "func(m *byte, sources []byte, start struct{X, Y, Z float32}, cell float32)"

func byLane(values ...float32) mem {
	var bits [8]uint32
	for lane, value := range values {
		bits[lane] = math.Float32bits(value)
	}
	return words(bits)
}

// overSources runs body with the vectors u from eight nodes to each source, and max(0, 1 − u²).
func overSources(body func(u vec3, t vec)) {
	x := addProduct(uniform("start.X"), uniform("cell"), byLane(0, 1, 2, 3, 4, 5, 6, 7))
	nodes := vec3{x, uniform("start.Y"), uniform("start.Z")}.spilled()
	source := base("sources")
	each("sources", 1, func(gp) {
		u := each3(func(axis int) vec { return broadcast(at(source).Offset(4 * axis)) }).minus(nodes)
		t := load(constant(1))
		for _, component := range u {
			subProduct(t, component, component)
		}
		body(u, largest(t, constant(0)))
		asm.ADDQ(operand.U8(12), source)
	})
}

// storeRows writes rows of a struct of sums, from the given one on.
func storeRows(pointer string, first int, rows ...vec) {
	m := integer(pointer)
	for i, row := range rows {
		store(row, at(m).Offset(32*(first+i)))
	}
}

func surfaceCentre() {
	function("centreAVX2", momentsSignature, func() {
		weight, sum := zero(), zero3()
		overSources(func(u vec3, t vec) {
			w := mul(mul(t, t), t)
			addTo(weight, w)
			sum.addScaled(w, u.ops())
		})
		mean := sum.times(div(load(constant(1)), add(weight, constant(1e-20))))
		storeRows("m", 0, weight, mean[0], mean[1], mean[2], sqrt(mean.dot(mean.ops())))
	})
}

func surfaceSpread() {
	function("spreadAVX2", momentsSignature, func() {
		first, diagonal, cross := zero3(), zero3(), zero3()
		overSources(func(u vec3, t vec) {
			square := mul(t, t)
			for axis := range u {
				g := mul(square, u[axis])
				addTo(first[axis], g)
				addProduct(diagonal[axis], g, u[axis])
				addProduct(cross[axis], g, u[(axis+1)%3])
			}
		})
		storeRows("m", 5, append(append(first[:], diagonal[:]...), cross[:]...)...)
	})
}

func surfacePatches() {
	const levelReach = 5
	function("sumPatchesAVX2", "func(s *byte, patches []byte, start struct{X, Y, Z float32})", func() {
		x, y := add(uniform("start.X"), byLane(0, 2, 4, 6, 0, 2, 4, 6)), add(uniform("start.Y"), byLane(0, 0, 0, 0, 2, 2, 2, 2))
		knots := vec3{x, y, uniform("start.Z")}.spilled()
		vector, offset, area, flat, height := zero3(), zero3(), zero(), zero(), zero()
		patch := base("patches")
		field := func(index int) vec { return broadcast(at(patch).Offset(4 * index)) }
		each("patches", 1, func(gp) {
			back := each3(func(axis int) vec { return sub(field(axis), knots[axis]) })
			t := largest(subProduct(load(constant(1)), back.dot(back.ops()), constant(1.0/(levelReach*levelReach))), constant(0))
			w := mul(mul(t, t), t)
			for axis := range back {
				part := mul(w, field(3+axis))
				addTo(vector[axis], part)
				subProduct(height, part, back[axis])
			}
			part := mul(w, field(6))
			addTo(flat, part)
			offset.subScaled(part, back.ops())
			addProduct(area, w, field(7))
			asm.ADDQ(operand.U8(32), patch)
		})
		storeRows("s", 0, append(append(vector[:], offset[:]...), area, flat, height)...)
	})
}
