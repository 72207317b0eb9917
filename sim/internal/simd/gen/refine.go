package main

func init() { register("../surface/internal/refine/interpolate_amd64.s", refineInterpolate) }

func refineInterpolate() {
	const signature = "func(l *byte, places, normals, partners []byte, place, normal " + nearVec + ", highest float32)"
	function("interpolateAVX2", signature, func() {
		ids, _ := nextIDs("partners", zeroGP())
		litter := at(integer("l"))
		d := gatherPoints(base("places"), ids).minus(uniformVec("place").ops()).spilled()
		n2 := gatherPoints(base("normals"), ids)
		n1 := uniformVec("normal")
		along1, along2 := n1.dot(d), n2.dot(d)
		square := each3(func(axis int) vec { return load(d[axis]) }).dot(d)
		b := each3(func(axis int) vec { return add(n1[axis], n2[axis]) }).subScaled(div(add(along1, along2), square), d)
		weight, size := spill(mul(sqrt(square), constant(0.5))), b.dot(b.ops())
		b = b.times(div(load(constant(1)), sqrt(size)))
		storeGroup(b, litter.Offset(nearGroupBytes))
		h1 := div(mul(along1, constant(-0.5)), add(n1.dot(b.ops()), constant(1)))
		h2 := div(mul(along2, constant(0.5)), add(n2.dot(b.ops()), constant(1)))
		h := largest(least(h1, h2), least(largest(h1, h2), zero()))
		middle := uniformVec("place").addScaled(load(constant(0.5)), d)
		storeGroup(middle.addScaled(h, b.ops()), litter)
		ok := and(greater(size, constant(1)), less(and(h, word(1<<31-1)), uniform("highest")))
		store(and(ok, weight), litter.Offset(2*nearGroupBytes))
	})
}
