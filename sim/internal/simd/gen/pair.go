package main

func init() {
	register("simd/pair_amd64.s",
		func() { pair("pairAVX2", false, false) }, func() { pair("pairAlikeAVX2", true, false) },
		func() { pair("pairAVX512", false, true) }, func() { pair("pairAlikeAVX512", true, true) },
		func() { sumKernel("sumKernelAVX2", false) }, func() { sumKernel("sumWeightedAVX2", true) })
}

// pairLoop is the pair pass within one block. Under AVX2 much of it lives on
// the stack, for lack of registers. Offsets point from the particle
// to its neighbour, and the spline's factors of 6 and 2 are in the scales.
type pairLoop struct {
	block
	alike              bool
	position, velocity gp

	p, v                                                       [3]op
	inverseSupport, inverseMass, viscosity, viscous, smoothing op

	sum, squares, rate op
	slopes, force      vec3
}

func pair(name string, alike, twoRows bool) {
	const signature = "func(" + tableParam + ", position, velocity, gradient, push, density []byte, " +
		"k struct{InverseSupport, Density, Unit, Viscous, Smoothing float32})"
	function(name, signature, func() {
		l := pairLoop{alike: alike, position: base("position"), velocity: base("velocity")}
		eachBlock(func(b block) {
			l.block = b
			l.begin(twoRows)
			widened(twoRows, func() {
				l.sum, l.squares, l.rate, l.slopes, l.force = held(zero()), held(zero()), held(zero()), zero3(), zero3()
				b.eachRow(l.row)
			})
			l.finish()
		})
	})
}

func (l *pairLoop) begin(twoRows bool) {
	keep := func(v vec) (slot op) {
		widened(twoRows, func() { slot = held(doubled(v)) })
		return slot
	}
	p, inverseMass := gather4(l.own("position"))
	l.p, inverseMass = [3]op{keep(p[0]), keep(p[1]), keep(p[2])}, add(inverseMass, constant(tiny/2))
	v, viscosity := gather4(l.own("velocity"))
	l.v = [3]op{keep(v[0]), keep(v[1]), keep(v[2])}
	viscous, smoothing := mul(uniform("k.Viscous"), constant(6)), mul(uniform("k.Smoothing"), constant(2))
	if l.alike {
		viscous, smoothing = mul(viscous, add(viscosity, viscosity)), div(smoothing, add(inverseMass, inverseMass))
	} else {
		l.inverseMass, l.viscosity = keep(inverseMass), keep(viscosity)
	}
	l.inverseSupport, l.viscous, l.smoothing = keep(uniform("k.InverseSupport")), keep(viscous), keep(smoothing)
}

// fetch leaves out the fourth lane where all particles are alike.
func (l *pairLoop) fetch(array gp) (vec3, vec) {
	if l.alike {
		return gather3(l.neighbors(array, 16)), nil
	}
	return gather4(l.neighbors(array, 16))
}

func (l *pairLoop) row() {
	d, otherInverseMass := l.fetch(l.position)
	d = d.minus(l.p).times(l.inverseSupport)
	squared := d.dot(d.ops())
	// The quotient does not wait for the root.
	inverseSquare, q := div(load(constant(1)), largest(squared, constant(1e-18))), sqrt(squared)
	halfWeight, fall := spline(q)
	addToHeld(l.sum, wherePositive(q, halfWeight))
	blend, square := mul(halfWeight, l.smoothing), mul(fall, fall)
	if !l.alike {
		blend, square = div(blend, add(add(otherInverseMass, constant(tiny/2)), l.inverseMass)), mul(square, otherInverseMass)
	}
	addToHeld(l.squares, square)
	blendAt, along := held(blend), mul(fall, mul(q, inverseSquare))
	viscous := held(mul(inverseSquare, l.viscous))
	storeLink(l.slope(), mul(along, constant(6*slopeSteps)), d, func(axis int, rounded vec) {
		asm.VPADDD(rounded, l.slopes[axis], l.slopes[axis])
	})
	alongAt := held(along)

	u, otherViscosity := l.fetch(l.velocity)
	u = u.minus(l.v)
	parting := mul(u.dot(d.ops()), alongAt)
	addToHeld(l.rate, parting)
	drag := mul(parting, viscous)
	if !l.alike {
		drag = mul(drag, add(otherViscosity, l.viscosity))
	}
	l.force.addScaled(load(blendAt), u.ops()).addScaled(drag, d.ops())
}

func (l *pairLoop) finish() {
	total := func(sum op) vec {
		if register, ok := sum.(vec); ok {
			return halved(asm.VADDPS, register)
		}
		return load(sum)
	}
	force := each3(func(axis int) vec { return halved(asm.VADDPS, l.force[axis]) })
	slopes := each3(func(axis int) vec {
		slope := halved(asm.VPADDD, l.slopes[axis])
		asm.VCVTDQ2PS(slope, slope)
		return slope
	})
	_, inverseMass := gather4(l.own("position"))
	fallUnit := mul(uniform("k.Unit"), constant(6*slopeSteps))
	scatter4(force.times(inverseMass), subProduct(zero(), total(l.rate), fallUnit), l.own("push"))
	store(mul(addProduct(load(constant(1)), total(l.sum), constant(2)), uniform("k.Density")), floats("density", l.first))
	diagonal := mul(mul(fallUnit, total(l.squares)), fallUnit)
	if l.alike {
		diagonal = mul(diagonal, inverseMass)
	}
	scatter4(slopes.times(uniform("k.Unit")), diagonal, l.own("gradient"))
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
