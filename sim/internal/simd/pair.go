package simd

// PairScales are the constants of the pair pass.
type PairScales struct {
	InverseSupport float32
	Density        float32 // V·W over w
	Unit           float32 // V·∇W over a stored slope
	Viscous        float32 // turns (μi+μj)·w'/q·(v·e)e into a force
	Smoothing      float32 // turns w·v/(1/mi+1/mj) into a force
}

// pair visits every pair once a step. It stores the slopes, and sums:
//
//   - density: the number density Σ V·W, the particle's own share included;
//   - gradient: Σ V·∇W, and in the fourth lane Σ |V·∇W|²/mj;
//   - push: the acceleration from viscosity (Monaghan 2005, which spares rigid
//     rotation) and from XSPH (Schechter and Bridson 2012), and in the fourth
//     lane the rate Σ (v − vj)·V·∇W at which the density rises.
//
// A position's fourth lane is 1/m, and a velocity's is the viscosity. PairAlike
// may assume that all particles have the same of each.
func pair(t Table, position, velocity, gradient, push []Vec4, density []float32, k PairScales) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			i := first + lane
			p, v := &position[i], &velocity[i]
			var sum, gx, gy, gz, squares, fx, fy, fz, rate float32
			for r := range rows {
				row := &rows[r]
				j := row.Twice[lane] / 2
				pj, vj := &position[j], &velocity[j]
				dx, dy, dz := (p[0]-pj[0])*k.InverseSupport, (p[1]-pj[1])*k.InverseSupport, (p[2]-pj[2])*k.InverseSupport
				q := sqrt(dx*dx + dy*dy + dz*dz)
				if q == 0 {
					row.Slope.set(lane, 0, 0, 0)
					continue
				}
				w, slope := Spline(q)
				inverse := 1 / q
				along := slope * inverse * SlopeSteps
				row.Slope.set(lane, along*dx, along*dy, along*dz)
				sx, sy, sz := row.Slope.at(lane)
				sum, squares = sum+w, squares+slope*slope*pj[3]
				gx, gy, gz = gx+sx, gy+sy, gz+sz

				ux, uy, uz := v[0]-vj[0], v[1]-vj[1], v[2]-vj[2]
				closing := slope * inverse * (ux*dx + uy*dy + uz*dz)
				rate += closing
				viscous := k.Viscous * (v[3] + vj[3]) * closing * inverse * inverse
				smoothing := k.Smoothing * w / (p[3] + pj[3] + tiny)
				fx, fy, fz = fx+viscous*dx-smoothing*ux, fy+viscous*dy-smoothing*uy, fz+viscous*dz-smoothing*uz
			}
			density[i] = (1 + sum) * k.Density
			gradient[i] = Vec4{gx * k.Unit, gy * k.Unit, gz * k.Unit, squares * (k.Unit * SlopeSteps) * (k.Unit * SlopeSteps)}
			push[i] = Vec4{fx * p[3], fy * p[3], fz * p[3], rate * k.Unit * SlopeSteps}
		}
	}
}

// sumKernel is scale·Σ w at the given positions, the particle itself included.
func sumKernel(t Table, position []Vec4, sum []float32, inverseSupport, scale float32) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			total := float32(1)
			for r := range rows {
				total += weightOf(&position[first+lane], &position[rows[r].Twice[lane]/2], inverseSupport)
			}
			sum[first+lane] = total * scale
		}
	}
}

// sumWeighted is scale·Σ w·field, the particle itself included.
func sumWeighted(t Table, position []Vec4, field, sum []float32, inverseSupport, scale float32) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			total := field[first+lane]
			for r := range rows {
				j := rows[r].Twice[lane] / 2
				total += field[j] * weightOf(&position[first+lane], &position[j], inverseSupport)
			}
			sum[first+lane] = total * scale
		}
	}
}

func weightOf(a, b *Vec4, inverseSupport float32) float32 {
	dx, dy, dz := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	q := sqrt(dx*dx+dy*dy+dz*dz) * inverseSupport
	if q == 0 {
		return 0
	}
	w, _ := Spline(q)
	return w
}
