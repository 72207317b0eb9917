package main

import "github.com/mmcloughlin/avo/operand"

func init() {
	register("fem/kernels_amd64.s",
		func() { sumSwell("swellNeoHookeanAVX2", false) }, func() { sumSwell("swellStVKAVX2", true) },
		func() { sumElastic("forcesNeoHookeanAVX2", false) }, func() { sumElastic("forcesStVKAVX2", true) },
		moveNodes)
}

// Rows of fem.block, each of eight lanes.
const (
	tetNodes = iota * 4
	tetSlots
	tetMetric
	tetVolume = tetMetric + 6
	tetWeight = tetVolume + 1
	tetPerVol = tetWeight + 1
	tetPerFac = tetPerVol + 1
	tetRows   = tetPerFac + 4
)

// These repeat constants of package fem, whose tests compare the two.
const (
	elementBulk, crushOnset, crushBulk, pointRepulsion = 0.5, 0.5, 2, 3
	calmSwell, swellStiffening                         = 0.3, 3
)

// tets is eight tetrahedra in their present shape.
type tets struct {
	block    gp
	edges    [3][3]op
	pressure op
}

func (t tets) row(n int) mem { return at(t.block).Offset(32 * n) }

// symmetric indexes the six entries of a symmetric matrix.
var symmetric = [3][3]int{{0, 3, 4}, {3, 1, 5}, {4, 5, 2}}

func (t tets) metric(i int) (column [3]op) {
	for j := range column {
		column[j] = t.row(tetMetric + symmetric[i][j])
	}
	return column
}

// index loads one lane of a row of indices, shifted left.
func (t tets) index(row, lane int, shift uint8) gp {
	r := asm.GP64()
	asm.MOVL(t.row(row).Offset(4*lane), r.As32())
	if shift > 0 {
		asm.SHLQ(operand.U8(shift), r)
	}
	return r
}

// eachTets takes edges in float64 and then rounds them. Corner 0's pressure is
// scaled by -1/3 first, so the edges' fourth lanes add up to the sum of all four.
func eachTets(body func(t tets)) {
	t, samples, staged := tets{block: base("blocks")}, base("samples"), asm.AllocLocal(3*8*16)
	each("blocks", 1, func(gp) {
		const oneHigh, thirdLow, minusThirdHigh = 0x3ff00000, 0x55555555, 0xbfd55555
		scale := load(words([8]uint32{0, oneHigh, 0, oneHigh, 0, oneHigh, thirdLow, minusThirdHigh}))
		for lane := range 8 {
			corner := func(n int) mem { return indexed(samples, t.index(tetNodes+n, lane, 5), 1) }
			origin := binary(asm.VMULPD, scale, corner(0))
			for edge := range 3 {
				rounded := asm.XMM()
				asm.VCVTPD2PSY(binary(asm.VSUBPD, load(corner(edge+1)), origin), rounded)
				asm.VMOVUPS(rounded, staged.Offset(16*(8*edge+lane)))
			}
		}
		pressure := zero()
		for edge := range 3 {
			e, p := gather4(consecutive(staged.Offset(16 * 8 * edge)))
			t.edges[edge] = e.spilled()
			addTo(pressure, p)
		}
		t.pressure = spill(pressure)
		body(t)
		asm.ADDQ(operand.U32(32*tetRows), t.block)
	})
}

func load3(from [3]op) vec3 { return each3(func(k int) vec { return load(from[k]) }) }

// face is twice the area, as a vector, of the face opposite an edge's far end.
func (t tets) face(edge int) vec3 {
	a, b := load3(t.edges[(edge+1)%3]), t.edges[(edge+2)%3]
	return each3(func(k int) vec { return subProduct(mul(a[(k+1)%3], b[(k+2)%3]), a[(k+2)%3], b[(k+1)%3]) })
}

func (t tets) volumeChange(firstFace vec3) vec {
	return sub(mul(firstFace.dot(t.edges[0]), constant(1.0/6)), t.row(tetVolume))
}

// gram is DᵀD, by columns.
func (t tets) gram() (m [3][3]op) {
	for i := range 3 {
		edge := load3(t.edges[i])
		for j := i; j < 3; j++ {
			m[i][j] = spill(edge.dot(t.edges[j]))
			m[j][i] = m[i][j]
		}
	}
	return m
}

// stretchTrace is tr C − 3.
func (t tets) stretchTrace(gram [3][3]op) vec {
	row := func(i int) vec { return load3(gram[i]).dot(t.metric(i)) }
	return add(add(row(0), row(1)), sub(row(2), constant(3)))
}

func sumSwell(name string, stvk bool) {
	function(name, "func(blocks, samples, swell []byte)", func() {
		swell, staged := base("swell"), asm.AllocLocal(32)
		eachTets(func(t tets) {
			if stvk {
				store(mul(mul(t.stretchTrace(t.gram()), constant(0.5)), t.row(tetVolume)), staged)
			} else {
				store(t.volumeChange(t.face(0)), staged)
			}
			for lane := range 8 {
				change := asm.XMM()
				asm.VMOVSS(staged.Offset(4*lane), change)
				for corner := range 4 {
					slot, sum := indexed(swell, t.index(tetSlots+corner, lane, 0), 4), asm.XMM()
					asm.VADDSS(slot, change, sum)
					asm.VMOVSS(sum, slot)
				}
			}
		})
	})
}

// neoHookean gives the stress T by columns, and the stiffening, and adds to the pressure.
func (t tets) neoHookean(faces [3][3]op, swell, pressure vec, shear op) (stress [3][3]op, stiffening vec) {
	addProduct(addTo(pressure, t.pressure), sub(mul(swell, constant(elementBulk)), t.row(tetWeight)), shear)
	shrunk := positive(sub(load(constant(-2)), t.stretchTrace(t.gram())))
	scale := mul(mul(mul(subProduct(load(constant(1)), shrunk, constant(pointRepulsion)), shear), t.row(tetWeight)), t.row(tetVolume))
	for i := range 3 {
		for j := i; j < 3; j++ {
			stress[i][j] = spill(mul(scale, t.metric(i)[j]))
			stress[j][i] = stress[i][j]
		}
	}
	stiffening, opposite := load(constant(1)), zero3()
	measure := func(face vec3, corner int) {
		stiffening = largest(stiffening, mul(face.dot(face.ops()), t.row(tetPerFac+corner)))
	}
	for i := range faces {
		face := load3(faces[i])
		measure(face, i+1)
		each3(func(k int) vec { return addTo(opposite[k], face[k]) })
	}
	measure(opposite, 0)
	return stress, stiffening
}

// stVenantKirchhoff gives the stress T by columns, and the stiffening.
func (t tets) stVenantKirchhoff(shear op) (stress [3][3]op, stiffening vec) {
	var rows, columns [3][3]op // of H·DᵀD − I
	gram, trace, square := t.gram(), zero(), zero()
	for i := range 3 {
		metric := load3(t.metric(i))
		for j := range 3 {
			entry := metric.dot(gram[j])
			if i == j {
				entry = sub(entry, constant(1))
				addTo(trace, entry)
			}
			rows[i][j] = spill(entry)
			columns[j][i] = rows[i][j]
		}
	}
	scale := mul(load(shear), t.row(tetVolume))
	mean := addProduct(mul(load(t.pressure), t.row(tetVolume)), mul(trace, constant((elementBulk-1)/2)), scale)
	for i := range 3 {
		row := load3(rows[i])
		addTo(square, row.dot(columns[i]))
		for j := i; j < 3; j++ {
			stress[i][j] = spill(addProduct(mul(row.dot(t.metric(j)), scale), mean, t.metric(i)[j]))
			stress[j][i] = stress[i][j]
		}
	}
	return stress, addProduct(load(constant(1)), sqrt(magnitude(square)), constant(1.5))
}

func magnitude(v vec) vec { return and(v, word(0x7fffffff)) }

func sumElastic(name string, stvk bool) {
	function(name, "func(blocks, samples, forces []byte, shear float32) float32", func() {
		forces, staged := base("forces"), asm.AllocLocal(4*8*16)
		shear, greatest := spill(uniform("shear")), spill(zero())
		eachTets(func(t tets) {
			faces := [3][3]op{t.face(0).spilled(), t.face(1).spilled(), t.face(2).spilled()}
			swell := mul(t.volumeChange(load3(faces[0])), t.row(tetPerVol))
			pressure := mul(mul(least(add(swell, constant(crushOnset)), zero()), constant(crushBulk)), shear)
			var stress [3][3]op
			var stiffening vec
			if stvk {
				stress, stiffening = t.stVenantKirchhoff(shear)
			} else {
				stress, stiffening = t.neoHookean(faces, swell, pressure, shear)
			}
			excess := least(positive(sub(magnitude(swell), constant(calmSwell))), constant(1))
			stiffening = mul(stiffening, addProduct(load(constant(1)), excess, constant(swellStiffening)))
			store(largest(stiffening, greatest), greatest)

			push, first := mul(pressure, constant(-1.0/6)), zero3()
			for i := range 3 {
				force := each3(func(k int) vec { return mul(push, faces[i][k]) })
				for j := range 3 {
					force.subScaled(load(stress[i][j]), t.edges[j])
				}
				first = first.minus(force.ops())
				scatter4(force, force[2], consecutive(staged.Offset(16*8*(i+1))))
			}
			scatter4(first, first[2], consecutive(staged))
			for n := range 4 * 8 {
				slot, sum := indexed(forces, t.index(tetSlots+n/8, n%8, 4), 1), asm.XMM()
				asm.VMOVUPS(staged.Offset(16*n), sum)
				asm.VADDPS(slot, sum, sum)
				asm.VMOVUPS(sum, slot)
			}
		})
		result(reduce(largest, load(greatest)))
	})
}

// moveNodes takes one node at a time, as four float64. The fourth lane of a
// force is junk, which the mobility's zero there wipes out.
func moveNodes() {
	function("moveAVX2", "func(nodes, samples, forces []byte, dt, lead float64)", func() {
		const position, velocity, loading, mobility, nodeSize = 0, 32, 64, 96, 128
		node, sample, force := base("nodes"), base("samples"), base("forces")
		dt, lead, nothing := asm.YMM(), asm.YMM(), zero()
		asm.VBROADCASTSD(addressOf(param("dt")), dt)
		asm.VBROADCASTSD(addressOf(param("lead")), lead)
		each("nodes", 1, func(gp) {
			f, a := asm.YMM(), load(at(node).Offset(loading))
			v, x := load(at(node).Offset(velocity)), load(at(node).Offset(position))
			asm.VCVTPS2PD(at(force), f)
			asm.VMOVUPS(nothing.AsX(), at(force))
			asm.VFMADD231PD(at(node).Offset(mobility), f, a)
			asm.VFMADD231PD(dt, a, v)
			asm.VFMADD231PD(dt, v, x)
			store(v, at(node).Offset(velocity))
			store(x, at(node).Offset(position))
			asm.VFMADD231PD(lead, v, x)
			store(x, at(sample))
			asm.ADDQ(operand.U32(nodeSize), node)
			asm.ADDQ(operand.U8(32), sample)
			asm.ADDQ(operand.U8(16), force)
		})
	})
}
