package main

import "github.com/mmcloughlin/avo/operand"

func init() { register("simd/stress_amd64.s", sumShear, addStress) }

const highHalf = 0xffff0000

func packHalves(high, low vec) vec {
	asm.VPSRLD(operand.U8(16), low, low)
	return binary(asm.VORPS, and(high, word(highHalf)), low)
}

func unpackHalves(packed vec) (high, low vec) {
	low = asm.YMM()
	asm.VPSLLD(operand.U8(16), packed, low)
	return and(packed, word(highHalf)), low
}

func sumShear() {
	function("sumShearAVX2", "func("+tableParam+", out, position, weight []byte, mean struct{XX, YY, XY, XZ, YZ []byte}, unit, keep float32)", func() {
		position := base("position")
		eachBlock(func(b block) {
			p, along, xy, xz, yz := gather3(b.own("position")), zero3(), zero(), zero(), zero()
			b.eachRow(func() {
				d := gather3(b.neighbors(position, 16)).minus(p.ops())
				addProduct(along[0], d[0], loadLinkAxis(b.slope(), 0))
				y := loadLinkAxis(b.slope(), 1)
				addProduct(along[1], d[1], y)
				addProduct(xy, d[0], y)
				z := loadLinkAxis(b.slope(), 2)
				addProduct(along[2], d[2], z)
				addProduct(xz, d[0], z)
				addProduct(yz, d[1], z)
			})
			third := div(add(add(along[0], along[1]), along[2]), constant(3))
			w := mul(uniform("unit"), floats("weight", b.first))
			blend := func(component string, sum vec) vec {
				mean := floats("mean."+component, b.first)
				v := addProduct(mul(uniform("keep"), mean), w, sum)
				store(v, mean)
				return v
			}
			packed := vec3{
				packHalves(blend("XX", sub(along[0], third)), blend("XZ", xz)),
				packHalves(blend("YY", sub(along[1], third)), blend("YZ", yz)),
				blend("XY", xy),
			}
			scatter4(packed, zero(), b.own("out"))
		})
	})
}

func addStress() {
	function("addStressAVX2", "func("+tableParam+", velocity, position, stress []byte, scale float32)", func() {
		stress := base("stress")
		eachBlock(func(b block) {
			force, slopes := zero3(), zero3()
			traction := func(packed, s vec3) {
				xx, xz := unpackHalves(packed[0])
				yy, yz := unpackHalves(packed[1])
				force.addScaled(s[0], [3]op{xx, packed[2], xz}).addScaled(s[1], [3]op{packed[2], yy, yz})
				addProduct(force[0], s[2], xz)
				addProduct(force[1], s[2], yz)
				subProduct(force[2], s[2], add(xx, yy))
			}
			b.eachRow(func() {
				packed, s := gather3(b.neighbors(stress, 16)), loadLink(b.slope())
				each3(func(axis int) vec { return addTo(slopes[axis], s[axis]) })
				traction(packed, s)
			})
			traction(gather3(b.own("stress")), slopes)
			_, inverseMass := gather4(b.own("position"))
			v, viscosity := gather4(b.own("velocity"))
			scatter4(v.addScaled(mul(inverseMass, uniform("scale")), force.ops()), viscosity, b.own("velocity"))
		})
	})
}
