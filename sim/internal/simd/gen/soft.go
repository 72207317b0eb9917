package main

import "github.com/mmcloughlin/avo/operand"

func init() { register("soft/near_amd64.s", nearTriangles) }

// Byte offsets in soft.packet and soft.measures.
const (
	packetLow, packetHigh, packetAxis          = 0, 16, 32
	packetCorner, packetU, packetV, packetSize = 64, 160, 256, 352

	nearSquare, nearS, nearT, nearHeight, nearWithin, nearPacket, nearSize = 0, 32, 64, 96, 128, 132, 136
)

// nearTriangles first notes, in out, the packets whose bounds and slab are near,
// and then measures them. Neither loop has a branch to mispredict.
func nearTriangles() {
	function("nearAVX2", "func(out, packets, listed []byte, point *byte) int", func() {
		packets, listed, point, end := base("packets"), base("listed"), integer("point"), base("out")
		reach := broadcast(at(point).Offset(12))
		reachSquare := spill(mul(reach, reach))
		entry := func(from mem) gp {
			index := asm.GP64()
			asm.MOVL(from, index.As32())
			return index
		}
		packetAt := func(index gp) mem {
			asm.IMUL3Q(operand.U32(packetSize), index, index)
			return indexed(packets, index, 1)
		}
		advanceIf := func(cursor, bit gp) {
			asm.IMUL3Q(operand.U32(nearSize), bit, bit)
			asm.ADDQ(bit, cursor)
		}
		each("listed", 8, func(i gp) {
			lane := func(n int) gp { return entry(indexed(listed, i, 4).Offset(4 * n)) }
			near, left, present := asm.GP64(), length("listed"), asm.YMM()
			asm.SUBQ(i, left)
			asm.VMOVQ(left, present.AsX())
			asm.VPBROADCASTD(present.AsX(), present)
			asm.VPCMPGTD(words([8]uint32{0, 1, 2, 3, 4, 5, 6, 7}), present, present)
			gap := packetGaps(func(n int) mem { return packetAt(lane(n)) }, at(point))
			asm.VMOVMSKPS(and(less(gap, reachSquare), present), near.As32())
			for n := range 8 {
				asm.MOVL(lane(n).As32(), at(end).Offset(nearPacket))
				bit := copyGP(near)
				asm.ANDL(operand.U8(1), bit.As32())
				asm.SHRL(operand.U8(1), near.As32())
				advanceIf(end, bit)
			}
		})
		next, out, kept := base("out"), base("out"), zeroGP()
		while(next, end, nearSize, func() {
			index, within := entry(at(next).Offset(nearPacket)), asm.GP64()
			asm.MOVL(index.As32(), at(out).Offset(nearPacket))
			asm.VMOVMSKPS(less(measureTriangles(packetAt(index), at(point), at(out)), reachSquare), within.As32())
			asm.MOVL(within.As32(), at(out).Offset(nearWithin))
			asm.ADDQ(operand.U32(255), within) // carries into bit 8 if any lane is set
			asm.SHRQ(operand.U8(8), within)
			asm.ADDQ(within, kept)
			advanceIf(out, within)
		})
		asm.Store(kept, asm.ReturnIndex(0))
	})
}

// packetGaps is the square of the distance to each of eight packets' bounds or slab, whichever is more.
func packetGaps(packet func(lane int) mem, point mem) vec {
	field := func(offset int) (vec3, vec) {
		return gather4(func(lane int) mem { return packet(lane).Offset(offset) })
	}
	p := each3(func(k int) vec { return broadcast(point.Offset(4 * k)) })
	axis, _ := field(packetAxis)
	along := axis.dot(p.ops())
	low, level := field(packetLow)
	below, off := low.minus(p.ops()), magnitude(sub(along, level))
	high, depth := field(packetHigh)
	beyond := each3(func(k int) vec { return positive(largest(below[k], sub(p[k], high[k]))) })
	off = positive(sub(off, depth))
	return largest(beyond.dot(beyond.ops()), mul(off, off))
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
