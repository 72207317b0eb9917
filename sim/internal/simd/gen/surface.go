package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

func init() { register("../surface/internal/field/kernels_amd64.s", surfaceCentre, surfaceSpread) }

const momentsSignature = "func(m *byte, sources []byte, start struct{X, Y, Z float32}, cell float32)"

// overSources runs body with the vectors u from eight nodes to each source, and max(0, 1 − u²).
func overSources(body func(u vec3, t vec)) {
	var steps [8]uint32
	for lane := range steps {
		steps[lane] = math.Float32bits(float32(lane))
	}
	x := addProduct(uniform("start.X"), uniform("cell"), words(steps))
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

// storeMoments writes rows of the moments, from the given one on.
func storeMoments(first int, rows ...vec) {
	m := integer("m")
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
		storeMoments(0, weight, mean[0], mean[1], mean[2], sqrt(mean.dot(mean.ops())))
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
		storeMoments(5, append(append(first[:], diagonal[:]...), cross[:]...)...)
	})
}
