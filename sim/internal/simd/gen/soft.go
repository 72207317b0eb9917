package main

import "github.com/mmcloughlin/avo/operand"

func init() { register("soft/near_amd64.s", nearTriangles) }

// Byte offsets in soft.packet and soft.measures.
const (
	packetLow, packetHigh, packetAxis, packetDepth = 0, 16, 32, 48
	packetCorner, packetU, packetV, packetSize     = 64, 160, 256, 352

	nearSquare, nearS, nearT, nearHeight, nearWithin, nearPacket, nearSize = 0, 32, 64, 96, 128, 132, 136
)

// nearTriangles first notes the packets that pass the cheap test, in out, and
// then measures them. Neither loop has a branch to mispredict.
func nearTriangles() {
	function("nearAVX2", "func(out, packets, listed []byte, point *byte) int", func() {
		packets, listed, point, end := base("packets"), base("listed"), integer("point"), base("out")
		reach := broadcast(at(point).Offset(12))
		reachSquare := spill(mul(reach, reach))
		// note writes a packet's index, from memory, to a measures, and finds the packet.
		note := func(from mem, to gp) mem {
			index := asm.GP64()
			asm.MOVL(from, index.As32())
			asm.MOVL(index.As32(), at(to).Offset(nearPacket))
			asm.IMUL3Q(operand.U32(packetSize), index, index)
			return indexed(packets, index, 1)
		}
		advanceIf := func(cursor, bit gp) {
			asm.IMUL3Q(operand.U32(nearSize), bit, bit)
			asm.ADDQ(bit, cursor)
		}
		each("listed", 1, func(i gp) {
			near := asm.GP64()
			asm.VMOVMSKPS(less(boxGap(note(indexed(listed, i, 4), end), at(point)), reachSquare), near.As32())
			asm.ANDL(operand.U8(1), near.As32())
			advanceIf(end, near)
		})
		next, out, kept := base("out"), base("out"), zeroGP()
		while(next, end, nearSize, func() {
			square, within := measureTriangles(note(at(next).Offset(nearPacket), out), at(point), at(out)), asm.GP64()
			asm.VMOVMSKPS(less(square, reachSquare), within.As32())
			asm.MOVL(within.As32(), at(out).Offset(nearWithin))
			asm.ADDQ(operand.U32(255), within) // carries into bit 8 if any lane is set
			asm.SHRQ(operand.U8(8), within)
			asm.ADDQ(within, kept)
			advanceIf(out, within)
		})
		asm.Store(kept, asm.ReturnIndex(0))
	})
}

// boxGap has the square of the distance to a packet's bounds or its slab, whichever is more, in its first lane.
func boxGap(packet, point mem) vec {
	half := func(from mem) vec {
		v := asm.YMM()
		asm.VBROADCASTF128(from, v)
		return v
	}
	p := half(point)
	beyond := positive(largest(sub(half(packet.Offset(packetLow)), p), sub(p, half(packet.Offset(packetHigh)))))
	sum3 := func(v vec) vec { return add(add(v, shuffle(v, v, 1)), shuffle(v, v, 2)) }
	off := sub(sum3(mul(p, half(packet.Offset(packetAxis)))), packet.Offset(packetAxis+12))
	off = positive(sub(magnitude(off), packet.Offset(packetDepth)))
	return largest(sum3(mul(beyond, beyond)), mul(off, off))
}

// measureTriangles follows soft.closestWeights, and returns the squared distances.
func measureTriangles(packet, point, out mem) vec {
	rows := func(offset int) [3]op {
		return [3]op{packet.Offset(offset), packet.Offset(offset + 32), packet.Offset(offset + 64)}
	}
	u, v, one := rows(packetU), rows(packetV), constant(1)
	w := each3(func(k int) vec { return broadcast(point.Offset(4 * k)) }).minus(rows(packetCorner)).spilled()
	edge := load3(u)
	normal := each3(func(k int) vec { return subProduct(mul(edge[(k+1)%3], v[(k+2)%3]), edge[(k+2)%3], v[(k+1)%3]) })
	store(div(normal.dot(w), largest(sqrt(normal.dot(normal.ops())), constant(1e-30))), out.Offset(nearHeight))
	uu, uv, uw := edge.dot(u), edge.dot(v), edge.dot(w)
	edge = load3(v)
	vv, vw := edge.dot(v), edge.dot(w)

	// A NaN from an edge of no length turns into the second operand, 0.
	share := func(along, square vec) vec { return least(largest(div(along, square), zero()), one) }
	s, t := share(uw, uu), zero()
	best := mul(s, sub(mul(s, uu), add(uw, uw)))
	consider := func(otherS, otherT, excess vec) {
		better := less(excess, best)
		s, t, best = choose(better, otherS, s), choose(better, otherT, t), least(best, excess)
	}
	alongV := share(vw, vv)
	consider(zero(), alongV, mul(alongV, sub(mul(alongV, vv), add(vw, vw))))
	along, square := add(sub(vw, uw), sub(uu, uv)), sub(add(uu, vv), add(uv, uv))
	across := share(along, square)
	excess := addProduct(sub(uu, add(uw, uw)), across, sub(mul(across, square), add(along, along)))
	consider(sub(load(one), across), across, excess)

	whole := subProduct(mul(uu, vv), uv, uv)
	innerS, innerT := subProduct(mul(vv, uw), uv, vw), subProduct(mul(uu, vw), uv, uw)
	inside := and(greater(least(innerS, innerT), zero()), less(add(innerS, innerT), whole))
	s, t = choose(inside, div(innerS, whole), s), choose(inside, div(innerT, whole), t)

	offset := load3(w).subScaled(s, u).subScaled(t, v)
	distance := offset.dot(offset.ops())
	store(distance, out.Offset(nearSquare))
	store(s, out.Offset(nearS))
	store(t, out.Offset(nearT))
	return distance
}
