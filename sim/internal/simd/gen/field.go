package main

func init() { register("simd/field_amd64.s", sumGradient, leastNeighbor, sumCurl, sumTension) }

func sumGradient() {
	function("sumGradientAVX2", "func("+tableParam+", out, field []byte, unit float32)", func() {
		field := base("field")
		eachBlock(func(b block) {
			own, sum := load(indexed(field, b.first, 4)), zero3()
			b.eachRow(func() { sum.addScaled(sub(gather1(b.neighbors(field, 4)), own), loadLink(b.slope()).ops()) })
			scatter4(sum.times(uniform("unit")), zero(), b.own("out"))
		})
	})
}

func leastNeighbor() {
	function("leastAVX2", "func("+tableParam+", out, field []byte)", func() {
		field := base("field")
		eachBlock(func(b block) {
			found := load(indexed(field, b.first, 4))
			b.eachRow(func() { asm.VMINPS(gather1(b.neighbors(field, 4)), found, found) })
			store(found, floats("out", b.first))
		})
	})
}

func sumCurl() {
	function("sumCurlAVX2", "func("+tableParam+", out, field []byte, unit float32)", func() {
		field := base("field")
		eachBlock(func(b block) {
			own, curl := gather3(b.own("field")), zero3()
			b.eachRow(func() {
				u, s := gather3(b.neighbors(field, 16)).minus(own.ops()), loadLink(b.slope())
				for axis := range 3 {
					next, last := (axis+1)%3, (axis+2)%3
					subProduct(addProduct(curl[axis], s[next], u[last]), s[last], u[next])
				}
			})
			curl = curl.times(uniform("unit"))
			scatter4(curl, sqrt(curl.dot(curl.ops())), b.own("out"))
		})
	})
}

func sumTension() {
	function("sumTensionAVX2", "func("+tableParam+", out, sheet []byte, unit float32)", func() {
		sheet := base("sheet")
		eachBlock(func(b block) {
			force, slopes := zero3(), zero3()
			// pull uses up s.
			pull := func(sheets func(int) mem, s vec3) {
				normal, strength := gather4(sheets)
				force.addScaled(strength, s.subScaled(normal.dot(s.ops()), normal.ops()).ops())
			}
			b.eachRow(func() {
				s := loadLink(b.slope())
				each3(func(axis int) vec { return addTo(slopes[axis], s[axis]) })
				pull(b.neighbors(sheet, 16), s)
			})
			pull(b.own("sheet"), slopes)
			scatter4(force.times(uniform("unit")), zero(), b.own("out"))
		})
	})
}
