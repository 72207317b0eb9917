package simd

// sumGradient sets out = Σ (fj − f)·V·∇W, the gradient of a scalar field, with 0
// in the fourth lane.
func sumGradient(t Table, out []Vec4, field []float32, unit float32) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			var gx, gy, gz float32
			for r := range rows {
				x, y, z := rows[r].Slope.at(lane)
				f := field[rows[r].Twice[lane]/2] - field[first+lane]
				gx, gy, gz = gx+f*x, gy+f*y, gz+f*z
			}
			out[first+lane] = Vec4{unit * gx, unit * gy, unit * gz}
		}
	}
}

func gradientOf(rows []Row, lane int, field []float32) (gx, gy, gz float32) {
	lane &= Lanes - 1 // spares the bounds checks
	for r := range rows {
		x, y, z := rows[r].Slope.at(lane)
		f := field[rows[r].Twice[lane]/2]
		gx, gy, gz = gx+f*x, gy+f*y, gz+f*z
	}
	return gx, gy, gz
}

// least sets out to the least of a field over the particle and its neighbours.
func least(t Table, out, field []float32) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			found := field[first+lane]
			for r := range rows {
				found = min(found, field[rows[r].Twice[lane]/2])
			}
			out[first+lane] = found
		}
	}
}

// sumCurl sets out = Σ V·∇W × (fj − f), with its length in the fourth lane.
func sumCurl(t Table, out, field []Vec4, unit float32) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			f := &field[first+lane]
			var cx, cy, cz float32
			for r := range rows {
				x, y, z := rows[r].Slope.at(lane)
				fj := &field[rows[r].Twice[lane]/2]
				ux, uy, uz := fj[0]-f[0], fj[1]-f[1], fj[2]-f[2]
				cx, cy, cz = cx+y*uz-z*uy, cy+z*ux-x*uz, cz+x*uy-y*ux
			}
			cx, cy, cz = unit*cx, unit*cy, unit*cz
			out[first+lane] = Vec4{cx, cy, cz, sqrt(cx*cx + cy*cy + cz*cz)}
		}
	}
}

// smooth sets out = Σ w·field, the particle itself included, and keeps the fourth lane.
func smooth(t Table, out, position, field []Vec4, inverseSupport float32) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			sum := field[first+lane]
			for r := range rows {
				j := rows[r].Twice[lane] / 2
				w, f := weightOf(&position[first+lane], &position[j], inverseSupport), &field[j]
				sum[0], sum[1], sum[2] = sum[0]+w*f[0], sum[1]+w*f[1], sum[2]+w*f[2]
			}
			out[first+lane] = sum
		}
	}
}

// curvature sums the divergence of the normals along a surface into out's first
// lane, and that of the positions, which would be 2 if the sum were exact, into
// its second (Adami et al. 2010). A sheet is a unit normal and a weight. Neighbours
// that face the other way lie on the far side of a film, and do not count.
func curvature(t Table, out, position, sheet []Vec4) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			p, n := &position[first+lane], &sheet[first+lane]
			var turn, spread float32
			for r := range rows {
				j := rows[r].Twice[lane] / 2
				pj, nj := &position[j], &sheet[j]
				x, y, z := rows[r].Slope.at(lane)
				across := x*n[0] + y*n[1] + z*n[2]
				x, y, z = x-across*n[0], y-across*n[1], z-across*n[2]
				weight := nj[3] * positive(n[0]*nj[0]+n[1]*nj[1]+n[2]*nj[2])
				turn += weight * (nj[0]*x + nj[1]*y + nj[2]*z)
				spread += weight * ((pj[0]-p[0])*x + (pj[1]-p[1])*y + (pj[2]-p[2])*z)
			}
			out[first+lane] = Vec4{turn, spread}
		}
	}
}
