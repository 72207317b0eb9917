package main

import "github.com/mmcloughlin/avo/operand"

func init() {
	register("../surface/internal/near/kernels_amd64.s", nearLoad, nearPickers, nearSum, nearWeigh, nearNearest)
}

const (
	nearVec        = "struct{X, Y, Z float32}"
	nearParameters = "groups []byte, p " + nearVec + ", limit float32"
	nearGroupBytes = 96
)

func uniformVec(path string) vec3 {
	return vec3{uniform(path + ".X"), uniform(path + ".Y"), uniform(path + ".Z")}
}

func loadGroup(group mem) vec3 {
	return each3(func(axis int) vec { return load(group.Offset(32 * axis)) })
}

func storeGroup(v vec3, group mem) {
	for axis := range v {
		store(v[axis], group.Offset(32*axis))
	}
}

// pointAddress is that of the element of a slice of three-float points whose index is at id.
func pointAddress(points gp, id mem) mem {
	thrice := asm.GP64()
	asm.MOVL(id, thrice.As32())
	asm.LEAQ(indexed(thrice, thrice, 2), thrice)
	return indexed(points, thrice, 4)
}

// gatherPoints loads the eight points whose indices are at ids. Masked loads
// keep it from reading past the last one.
func gatherPoints(points gp, ids mem) vec3 {
	const on = ^uint32(0)
	three := load(words([8]uint32{on, on, on}))
	both := func(lane int) vec {
		low, high := asm.YMM(), asm.XMM()
		asm.VMASKMOVPS(pointAddress(points, ids.Offset(4*lane)), three, low)
		asm.VMASKMOVPS(pointAddress(points, ids.Offset(4*lane+16)), three.AsX(), high)
		asm.VINSERTF128(operand.U8(1), high, low, low)
		return low
	}
	low01, high01 := unpack(both(0), both(1))
	low23, high23 := unpack(both(2), both(3))
	return vec3{shuffle(low01, low23, 0x44), shuffle(low01, low23, 0xee), shuffle(high01, high23, 0x44)}
}

// nextIDs copies up to eight of a slice of indices, from the i-th on, to the
// stack. Lanes past the slice's end are not present, and hold zero.
func nextIDs(slice string, i gp) (ids mem, present vec) {
	left, narrow, spread, loaded := length(slice), asm.XMM(), asm.YMM(), asm.YMM()
	asm.SUBQ(i, left)
	asm.VMOVD(left.As32(), narrow)
	asm.VPBROADCASTD(narrow, spread)
	present = binary(asm.VPCMPGTD, spread, words([8]uint32{0, 1, 2, 3, 4, 5, 6, 7}))
	asm.VPMASKMOVD(floats(slice, i), present, loaded)
	return spill(loaded), present
}

// picker fills a kernel's output with indices.
type picker struct{ out, table, count gp }

func newPicker(compress mem) picker {
	p := picker{base("out"), asm.GP64(), zeroGP()}
	asm.LEAQ(compress, p.table)
	return p
}

// keep appends the masked ones of eight indices, and writes over the places after them.
func (p picker) keep(ids mem, mask vec) {
	bits, order := asm.GP64(), asm.YMM()
	asm.VMOVMSKPS(mask, bits.As32())
	asm.VPMOVZXBD(indexed(p.table, bits, 8), order)
	asm.VPERMD(ids, order, order)
	store(order, indexed(p.out, p.count, 4))
	asm.POPCNTL(bits.As32(), bits.As32())
	asm.ADDQ(bits, p.count)
}

func nearPickers() {
	compress := compressTable()
	nearKeep(compress)
	nearSelect(compress)
}

func nearLoad() {
	function("loadAVX2", "func(groups, points, ids []byte)", func() {
		group, points := base("groups"), base("points")
		each("ids", 8, func(i gp) {
			ids, present := nextIDs("ids", i)
			v := gatherPoints(points, ids)
			v[0] = choose(present, v[0], load(constant(1e18)))
			storeGroup(v, at(group))
			asm.ADDQ(operand.U8(nearGroupBytes), group)
		})
	})
}

// overGroups runs body with the vectors from p to each group's points, and their squares.
func overGroups(body func(u vec3, square, limit vec)) {
	p, limit, group := uniformVec("p"), uniform("limit"), base("groups")
	each("groups", 1, func(gp) {
		u := loadGroup(at(group)).minus(p.ops())
		body(u, u.dot(u.ops()), limit)
		asm.ADDQ(operand.U8(nearGroupBytes), group)
	})
}

func nearKeep(compress mem) {
	function("withinAVX2", "func(out, ids []byte, "+nearParameters+") int", func() {
		out, ids := newPicker(compress), base("ids")
		overGroups(func(_ vec3, square, limit vec) {
			out.keep(at(ids), less(square, limit))
			asm.ADDQ(operand.U8(32), ids)
		})
		asm.Store(out.count, asm.ReturnIndex(0))
	})
}

func nearTotal(name string, weight func(square, limit vec) vec) {
	function(name, "func(sums *byte, "+nearParameters+")", func() {
		total, weights := zero3(), zero()
		overGroups(func(u vec3, square, limit vec) {
			w := weight(square, limit)
			total.addScaled(w, u.ops())
			addTo(weights, w)
		})
		sums := integer("sums")
		for i, v := range append(total[:], weights) {
			asm.VMOVSS(reduce(add, v).AsX(), at(sums).Offset(4*i))
		}
	})
}

func nearSum() {
	nearTotal("sumAVX2", func(square, limit vec) vec { return and(less(square, limit), constant(1)) })
}

func nearWeigh() {
	nearTotal("weighAVX2", func(square, limit vec) vec {
		t := positive(sub(limit, square))
		return mul(mul(t, t), t)
	})
}

func nearSelect(compress mem) {
	function("selectAVX2", "func(out, points, ids []byte, region *byte) int", func() {
		out, points, region := newPicker(compress), base("points"), integer("region")
		field := func(index int) vec { return broadcast(at(region).Offset(4 * index)) }
		centre := each3(field)
		each("ids", 8, func(i gp) {
			ids, present := nextIDs("ids", i)
			u := gatherPoints(points, ids).minus(centre.ops())
			present = and(present, less(u.dot(u.ops()), field(3)))
			ahead := u.dot([3]op{field(4), field(5), field(6)})
			out.keep(ids, and(present, greater(ahead, field(7))))
		})
		asm.Store(out.count, asm.ReturnIndex(0))
	})
}

func nearNearest() {
	function("nearestAVX2", "func(n, places *byte, points, ids []byte)", func() {
		places, points, ids := loadGroup(at(integer("places"))), base("points"), base("ids")
		best, squares := zero(), load(constant(1e36))
		each("ids", 1, func(i gp) {
			point := pointAddress(points, indexed(ids, i, 4))
			u := each3(func(axis int) vec { return broadcast(point.Offset(4 * axis)) }).minus(places.ops())
			square := u.dot(u.ops())
			asm.VBLENDVPS(less(square, squares), broadcast(indexed(ids, i, 4)), best, best)
			asm.VMINPS(squares, square, squares)
		})
		storeRows("n", 0, best, squares)
	})
}
