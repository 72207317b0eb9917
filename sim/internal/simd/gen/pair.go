package main

func init() {
	register("simd/pair_amd64.s",
		func() { pair("pairAVX2", false) }, func() { pair("pairAlikeAVX2", true) },
		func() { sumKernel("sumKernelAVX2", false) }, func() { sumKernel("sumWeightedAVX2", true) })
}

// pair keeps much on the stack, because it would need more
// than 16 registers. Offsets point from the particle to its neighbour.
func pair(name string, alike bool) {
	const signature = "func(" + tableParam + ", position, velocity, gradient, push, density []byte, " +
		"k struct{InverseSupport, Density, Unit, Viscous, Smoothing float32})"
	function(name, signature, func() {
		position, velocity := base("position"), base("velocity")
		inverseSupport := spill(uniform("k.InverseSupport"))
		eachBlock(func(b block) {
			ownPosition, ownInverseMass := gather4(b.own("position"))
			p, inverseMass := ownPosition.spilled(), spill(add(ownInverseMass, constant(tiny/2)))
			ownVelocity, ownViscosity := gather4(b.own("velocity"))
			v, viscosity := ownVelocity.spilled(), spill(ownViscosity)
			// The spline's factors of 6 and 2 go into the scales.
			viscousScale, smoothingScale := mul(uniform("k.Viscous"), constant(6)), mul(uniform("k.Smoothing"), constant(2))
			if alike {
				viscousScale = mul(viscousScale, add(ownViscosity, ownViscosity))
				smoothingScale = div(smoothingScale, add(load(inverseMass), inverseMass))
			}
			viscous, smoothing := spill(viscousScale), spill(smoothingScale)
			sum, squares, slopes, force := spill(zero()), spill(zero()), zero3(), zero3()
			b.eachRow(func() {
				var d vec3
				var otherInverseMass vec
				if alike {
					d = gather3(b.neighbors(position, 16))
				} else {
					d, otherInverseMass = gather4(b.neighbors(position, 16))
				}
				d = d.minus(p).times(inverseSupport)
				q := sqrt(d.dot(d.ops()))
				halfWeight, fall := spline(q)
				store(add(and(halfWeight, greater(q, zero())), sum), sum)
				blend, square := mul(halfWeight, smoothing), mul(fall, fall)
				if !alike {
					blend, square = div(blend, add(add(otherInverseMass, constant(tiny/2)), inverseMass)), mul(square, otherInverseMass)
				}
				store(add(square, squares), squares)
				blendAt := spill(blend)
				inverse := div(load(constant(1)), largest(q, constant(1e-9)))
				along := mul(fall, inverse)
				storeLink(b.slope(), mul(along, constant(6*slopeSteps)), d, func(axis int, rounded vec) {
					asm.VPADDD(rounded, slopes[axis], slopes[axis])
				})
				stiffness := spill(mul(mul(along, inverse), mul(inverse, viscous)))

				var u vec3
				var drag vec
				if alike {
					u = gather3(b.neighbors(velocity, 16)).minus(v)
					drag = mul(u.dot(d.ops()), stiffness)
				} else {
					u, drag = gather4(b.neighbors(velocity, 16))
					u = u.minus(v)
					drag = mul(mul(u.dot(d.ops()), stiffness), add(drag, viscosity))
				}
				force.addScaled(drag, d.ops()).addScaled(load(blendAt), u.ops())
			})
			_, ownInverseMass = gather4(b.own("position"))
			scatter4(force.times(ownInverseMass), zero(), b.own("push"))
			store(mul(addProduct(load(constant(1)), load(sum), constant(2)), uniform("k.Density")), floats("density", b.first))
			unit := uniform("k.Unit")
			for _, slope := range slopes {
				asm.VCVTDQ2PS(slope, slope)
			}
			fallUnit := mul(unit, constant(6*slopeSteps))
			diagonal := mul(mul(fallUnit, squares), fallUnit)
			if alike {
				diagonal = mul(diagonal, ownInverseMass)
			}
			scatter4(slopes.times(unit), diagonal, b.own("gradient"))
		})
	})
}

func sumKernel(name string, weighted bool) {
	slices := "position, sum"
	if weighted {
		slices = "position, field, sum"
	}
	function(name, "func("+tableParam+", "+slices+" []byte, inverseSupport, scale float32)", func() {
		position, inverseSupport := base("position"), uniform("inverseSupport")
		eachBlock(func(b block) {
			p, sum := gather3(b.own("position")), zero()
			b.eachRow(func() {
				halfWeight := b.halfWeight(position, p, inverseSupport)
				if weighted {
					halfWeight = mul(halfWeight, gather1(b.neighbors(base("field"), 4)))
				}
				addTo(sum, halfWeight)
			})
			own := constant(1)
			if weighted {
				own = floats("field", b.first)
			}
			store(mul(addProduct(load(own), sum, constant(2)), uniform("scale")), floats("sum", b.first))
		})
	})
}
