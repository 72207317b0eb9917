package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

func init() {
	register("../surface/internal/field/kernels_amd64.s", surfaceCentre, surfaceSpread, surfacePlain, surfaceCorrect, surfacePatches)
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
		storeRows("m", firstRow, append(append(first[:], diagonal[:]...), cross[:]...)...)
	})
}

// The constants of package field, whose twin test fails if these differ.
const (
	surfaceReach      = 2.25
	surfaceDepth      = 0.60446477
	surfaceRadius     = 0.63811538
	surfaceFullWeight = 64 * math.Pi / 315 * surfaceReach * surfaceReach * surfaceReach
)

// Rows of the moments.
const weightRow, meanRow, distanceRow, firstRow, diagonalRow, crossRow, shareRow = 0, 1, 4, 5, 8, 11, 14

func momentRow(m gp, row int) mem { return at(m).Offset(32 * row) }

// surfaceRamp rises from 0 at from to 1 at to, and is 0 for a NaN.
func surfaceRamp(from, to float32, x vec) vec {
	return least(largest(mul(sub(x, constant(from)), constant(1/(to-from))), constant(0)), constant(1))
}

func surfaceStep(from, to float32, x vec) vec {
	t := surfaceRamp(from, to, x)
	return mul(mul(t, t), subProduct(load(constant(3)), t, constant(2)))
}

func surfacePlain() {
	function("plainAVX2", "func(m, values *byte) bool", func() {
		m := integer("m")
		weight := load(momentRow(m, weightRow))
		offset := mul(load(momentRow(m, distanceRow)), constant(surfaceReach))
		offset = choose(less(weight, constant(1e-6)), constant(surfaceReach-surfaceRadius+surfaceDepth), offset)
		store(sub(offset, constant(surfaceDepth)), at(integer("values")))
		share := mul(surfaceStep(1.5, 1.1, offset), surfaceStep(0.95*surfaceFullWeight, 0.8*surfaceFullWeight, weight))
		store(share, momentRow(m, shareRow))
		some := greater(share, constant(0))
		asm.VTESTPS(some, some)
		asm.SETNE(addressOf(asm.ReturnIndex(0)))
	})
}

func surfaceCorrect() {
	function("correctAVX2", "func(m, values *byte)", func() {
		m, values := integer("m"), at(integer("values"))
		row := func(first, axis int) mem { return momentRow(m, first+axis%3) }
		d := each3(func(k int) vec { return subProduct(load(row(diagonalRow, k)), load(row(meanRow, k)), row(firstRow, k)) })
		cross := each3(func(k int) vec {
			both := addProduct(mul(load(row(meanRow, k)), row(firstRow, k+1)), load(row(meanRow, k+1)), row(firstRow, k))
			return subProduct(load(row(crossRow, k)), both, constant(0.5))
		})
		mean := mul(add(add(d[0], d[1]), d[2]), constant(1.0/3))
		d = d.minus([3]op{mean, mean, mean})
		size := sqrt(mul(addProduct(d.dot(d.ops()), cross.dot(cross.ops()), constant(2)), constant(1.0/6)))
		determinant := addProduct(mul(mul(d[0], d[1]), d[2]), mul(cross[0], cross[1]), add(cross[2], cross[2]))
		for k := range d {
			subProduct(determinant, mul(d[k], cross[(k+1)%3]), cross[(k+1)%3])
		}
		cube := addProduct(load(constant(1e-30)), mul(size, size), mul(size, constant(4)))
		s := sqrt(surfaceRamp(-0.5, 0.5, div(determinant, cube)))
		cosine := load(constant(0.02179))
		for _, term := range []float32{-0.09914, 0.57735, 0.5} {
			cosine = addProduct(load(constant(term)), s, cosine)
		}
		t := surfaceRamp(0.4, 2, div(mul(addProduct(mean, add(size, size), cosine), constant(6)), momentRow(m, weightRow)))
		change := addProduct(load(constant(surfaceDepth-surfaceRadius)), mul(t, t), mul(t, constant(surfaceRadius)))
		store(addProduct(load(values), change, momentRow(m, shareRow)), values)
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
