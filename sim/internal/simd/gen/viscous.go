package main

import "github.com/mmcloughlin/avo/operand"

func init() { register("simd/viscous_amd64.s", linkViscous, shear) }

const linkSteps = 9000

func linkViscous() {
	const signature = "func(" + tableParam + ", links, position, velocity []byte, inverseSupport, inverseViscosity float32)"
	function("linkViscousAVX2", signature, func() {
		link, position, viscosity := base("links"), base("position"), base("velocity")
		asm.ADDQ(operand.U8(12), viscosity)
		inverseSupport, half := spill(uniform("inverseSupport")), spill(mul(uniform("inverseViscosity"), constant(0.5)))
		eachBlock(func(b block) {
			_, own := gather4(b.own("velocity"))
			p := gather3(b.own("position"))
			b.eachRow(func() {
				mean := mul(add(gather1(b.neighbors(viscosity, 16)), own), half)
				d := p.minus(gather3(b.neighbors(position, 16)).ops()).times(inverseSupport)
				q := add(sqrt(d.dot(d.ops())), constant(tiny))
				_, fall := spline(q)
				inverse := div(load(constant(1)), q)
				weight := mul(least(positive(mul(mul(fall, constant(6)), inverse)), constant(12)), mean)
				storeLink(at(link), mul(mul(sqrt(weight), constant(linkSteps)), inverse), d.ops(), func(int, vec) {})
				asm.ADDQ(operand.U8(linkSize), link)
			})
		})
	})
}

func shear() {
	function("shearAVX2", "func("+tableParam+", links, out, velocity, weight []byte, scale float32)", func() {
		link, velocity := base("links"), base("velocity")
		eachBlock(func(b block) {
			v, force := gather3(b.own("velocity")), zero3()
			b.eachRow(func() {
				u := v.minus(gather3(b.neighbors(velocity, 16)).ops())
				s := loadLink(at(link)).ops()
				force.addScaled(u.dot(s), s)
				asm.ADDQ(operand.U8(linkSize), link)
			})
			scatter4(v.times(floats("weight", b.first)).addScaled(uniform("scale"), force.ops()), zero(), b.own("out"))
		})
	})
}
