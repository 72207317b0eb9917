package main

func init() { register("simd/pressure_amd64.s", gain, accelerate, compress, relax, recall, tait) }

func gain() {
	function("gainAVX2", "func(gain, position, gradient []byte, scale float32)", func() {
		scale := uniform("scale")
		each("gain", 8, func(i gp) {
			_, inverseMass := gather4(consecutive(vec4s("position", i)))
			g, others := gather4(consecutive(vec4s("gradient", i)))
			diagonal := addProduct(others, g.dot(g.ops()), inverseMass)
			store(and(div(scale, diagonal), greater(diagonal, constant(tiny))), floats("gain", i))
		})
	})
}

func accelerate() {
	function("accelerateAVX2", "func("+tableParam+", out, velocity, position, gradient, pressure []byte, unit, scale float32)", func() {
		pressure := base("pressure")
		eachBlock(func(b block) {
			sum := zero3()
			b.eachRow(func() { sum.addScaled(gather1(b.neighbors(pressure, 4)), loadLink(b.slope()).ops()) })
			force := sum.times(uniform("unit")).addScaled(load(indexed(pressure, b.first, 4)), gather3(b.own("gradient")).ops())
			_, inverseMass := gather4(b.own("position"))
			v, viscosity := gather4(b.own("velocity"))
			scatter4(v.subScaled(mul(inverseMass, uniform("scale")), force.ops()), viscosity, b.own("out"))
		})
	})
}

func compress() {
	const signature = "func(" + tableParam + ", residual, density, wallRate, velocity, gradient []byte, k struct{Unit, Step, IgnoreFrom float32})"
	function("compressAVX2", signature, func() {
		velocity := base("velocity")
		eachBlock(func(b block) {
			sum := zero3()
			b.eachRow(func() {
				for axis, v := range gather3(b.neighbors(velocity, 16)) {
					addProduct(sum[axis], v, loadLinkAxis(b.slope(), axis))
				}
			})
			others := add(add(sum[0], sum[1]), sum[2])
			rate := add(gather3(b.own("gradient")).dot(gather3(b.own("velocity")).ops()), floats("wallRate", b.first))
			subProduct(rate, others, uniform("k.Unit"))
			density := load(floats("density", b.first))
			excess := and(sub(density, constant(1)), less(density, uniform("k.IgnoreFrom")))
			store(addProduct(excess, rate, uniform("k.Step")), floats("residual", b.first))
		})
	})
}

func relax() {
	function("relaxAVX2", "func(trial, last, residual, relief, gain []byte, momentum float32) (excess, net float32)", func() {
		momentum, excess, net := uniform("momentum"), zero(), zero()
		each("trial", 8, func(i gp) {
			trial, last, relief := floats("trial", i), floats("last", i), floats("relief", i)
			residual := load(floats("residual", i))
			gain := load(floats("gain", i))
			next := and(positive(addProduct(load(trial), sub(residual, relief), gain)), greater(gain, zero()))
			addTo(net, and(residual, greater(next, zero())))
			change := sub(next, last)
			store(next, last)
			store(positive(addProduct(next, change, momentum)), trial)
			store(zero(), relief)
			addTo(excess, positive(residual))
		})
		result(reduce(add, excess))
		asm.VMOVSS(reduce(add, net).AsX(), addressOf(asm.ReturnIndex(1)))
	})
}

func recall() {
	function("recallAVX2", "func(residual, density, wallRate, push []byte, step, ignoreFrom float32)", func() {
		step, ignoreFrom := uniform("step"), uniform("ignoreFrom")
		each("residual", 8, func(i gp) {
			_, rate := gather4(consecutive(vec4s("push", i)))
			density := load(floats("density", i))
			excess := and(sub(density, constant(1)), less(density, ignoreFrom))
			store(addProduct(excess, add(rate, floats("wallRate", i)), step), floats("residual", i))
		})
	})
}

func tait() {
	function("taitAVX2", "func(pressure, change, gain, density []byte, stiffness, lead float32)", func() {
		stiffness, lead, one := uniform("stiffness"), uniform("lead"), load(constant(1))
		gain, share := mul(mul(stiffness, constant(7)), add(lead, one)), div(one, add(lead, one))
		each("pressure", 8, func(i gp) {
			excess := sub(addProduct(load(floats("density", i)), lead, floats("change", i)), one)
			n := add(positive(excess), one)
			square := mul(n, n)
			store(mul(sub(mul(mul(square, square), n), div(one, square)), stiffness), floats("pressure", i))
			store(gain, floats("gain", i))
			store(mul(least(zero(), excess), share), floats("change", i))
		})
	})
}
