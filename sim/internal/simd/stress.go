package simd

import "math"

// A packed stress is a symmetric tensor with no trace, in a Vec4, so that one load
// fetches it. The first two lanes hold xx and xz, and yy and yz, each a float32 cut
// to 16 bits; the third holds xy.

func pack(high, low float32) float32 {
	return math.Float32frombits(math.Float32bits(high)&0xffff0000 | math.Float32bits(low)>>16)
}

func unpack(packed float32) (high, low float32) {
	bits := math.Float32bits(packed)
	return math.Float32frombits(bits & 0xffff0000), math.Float32frombits(bits << 16)
}

// Shears is the components of a symmetric tensor with no trace, by particle.
type Shears struct{ XX, YY, XY, XZ, YZ []float32 }

// sumShear adds to keep·mean weight·unit times the traceless part of
// Σ (xj − x)⊗slope, and packs the new mean into out.
func sumShear(t Table, out, position []Vec4, weight []float32, mean Shears, unit, keep float32) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			p := &position[first+lane]
			var xx, yy, zz, xy, xz, yz float32
			for r := range rows {
				x, y, z := rows[r].Slope.at(lane)
				pj := &position[rows[r].Twice[lane]/2]
				dx, dy, dz := pj[0]-p[0], pj[1]-p[1], pj[2]-p[2]
				xx, yy, zz, xy, xz, yz = xx+dx*x, yy+dy*y, zz+dz*z, xy+dx*y, xz+dx*z, yz+dy*z
			}
			i := first + lane
			third, w := (xx+yy+zz)/3, weight[i]*unit
			mean.XX[i], mean.YY[i] = keep*mean.XX[i]+w*(xx-third), keep*mean.YY[i]+w*(yy-third)
			mean.XY[i], mean.XZ[i], mean.YZ[i] = keep*mean.XY[i]+w*xy, keep*mean.XZ[i]+w*xz, keep*mean.YZ[i]+w*yz
			out[i] = Vec4{pack(mean.XX[i], mean.XZ[i]), pack(mean.YY[i], mean.YZ[i]), mean.XY[i]}
		}
	}
}

// addStress adds scale/m·Σ (S + Sj)·slope to the velocities, for packed stresses S.
func addStress(t Table, velocity, position, stress []Vec4, scale float32) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			var fx, fy, fz, gx, gy, gz float32
			for r := range rows {
				x, y, z := rows[r].Slope.at(lane)
				px, py, pz := traction(&stress[rows[r].Twice[lane]/2], x, y, z)
				fx, fy, fz, gx, gy, gz = fx+px, fy+py, fz+pz, gx+x, gy+y, gz+z
			}
			px, py, pz := traction(&stress[first+lane], gx, gy, gz)
			v, factor := &velocity[first+lane], scale*position[first+lane][3]
			v[0], v[1], v[2] = v[0]+factor*(fx+px), v[1]+factor*(fy+py), v[2]+factor*(fz+pz)
		}
	}
}

func traction(stress *Vec4, x, y, z float32) (px, py, pz float32) {
	xx, xz := unpack(stress[0])
	yy, yz := unpack(stress[1])
	xy := stress[2]
	return xx*x + xy*y + xz*z, xy*x + yy*y + yz*z, xz*x + yz*y - (xx+yy)*z
}
