package simd

// gain is scale over the diagonal of the pressure equation, |G|²/m + Σ |V·∇W|²/mj
// (Bender and Koschier 2017), or 0 for a particle with nothing to push on.
func gain(gain []float32, position, gradient []Vec4, scale float32) {
	for i := range gain {
		g := &gradient[i]
		gain[i] = 0
		if diagonal := (g[0]*g[0]+g[1]*g[1]+g[2]*g[2])*position[i][3] + g[3]; diagonal > tiny {
			gain[i] = scale / diagonal
		}
	}
}

// accelerate sets out = velocity − scale/m·(p·G + Σ pj·V·∇W), and keeps the
// fourth lane (Solenthaler 2009, eq. 4.12).
func accelerate(t Table, out, velocity, position, gradient []Vec4, pressure []float32, unit, scale float32) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			i := first + lane
			x, y, z := gradientOf(rows, lane, pressure)
			p, g, v, factor := pressure[i], &gradient[i], &velocity[i], scale*position[i][3]
			out[i] = Vec4{
				v[0] - factor*(p*g[0]+unit*x), v[1] - factor*(p*g[1]+unit*y), v[2] - factor*(p*g[2]+unit*z), v[3],
			}
		}
	}
}

// CompressScales are the constants of the compress pass.
type CompressScales struct {
	Unit, Step float32
	// From this density up, the present excess over rest density is ignored, and
	// only the rate counts.
	IgnoreFrom float32
}

// compress predicts each particle's compression after a step at these velocities.
func compress(t Table, residual, density, wallRate []float32, velocity, gradient []Vec4, k CompressScales) {
	for first, rows := range t.blocks {
		for lane := range Lanes {
			i := first + lane
			g, v := &gradient[i], &velocity[i]
			rate := wallRate[i] + g[0]*v[0] + g[1]*v[1] + g[2]*v[2] - k.Unit*divergenceOf(rows, lane, velocity)
			residual[i] = k.Step * rate
			if density[i] < k.IgnoreFrom {
				residual[i] += density[i] - 1
			}
		}
	}
}

func divergenceOf(rows []Row, lane int, field []Vec4) (sum float32) {
	lane &= Lanes - 1 // spares the bounds checks
	for r := range rows {
		x, y, z := rows[r].Slope.at(lane)
		v := &field[rows[r].Twice[lane]/2]
		sum += x*v[0] + y*v[1] + z*v[2]
	}
	return sum
}

// relax takes one projected Jacobi step from the trial pressures into last, and
// extrapolates it to the next trial (Nesterov momentum). It clears relief, and
// returns the sum of the positive residuals, and the sum of all those under pressure.
func relax(trial, last, residual, relief, gain []float32, momentum float32) (excess, net float32) {
	for i := range trial {
		next := positive(trial[i] + gain[i]*(residual[i]-relief[i]))
		if gain[i] <= 0 { // a lone particle
			next = 0
		}
		trial[i] = positive(next + momentum*(next-last[i]))
		last[i], relief[i] = next, 0
		excess += positive(residual[i])
		if next > 0 {
			net += residual[i]
		}
	}
	return excess, net
}

// recall is compress for the rates in the fourth lane of push.
func recall(residual, density, wallRate []float32, push []Vec4, step, ignoreFrom float32) {
	for i := range residual {
		if residual[i] = step * (push[i][3] + wallRate[i]); density[i] < ignoreFrom {
			residual[i] += density[i] - 1
		}
	}
}

// tait sets pressure to p/n² = B·(n⁵ − 1/n²) (Solenthaler 2009, eqs. 4.4 and 4.12), for
// the density n that lead steps of change would bring. It leaves in gain the slope of that at
// rest, and in change how far a particle is from coming under pressure.
func tait(pressure, change, gain, density []float32, stiffness, lead float32) {
	for i := range pressure {
		excess := density[i] + lead*change[i] - 1
		n := 1 + positive(excess)
		square := n * n
		pressure[i], gain[i] = stiffness*(square*square*n-1/square), 7*stiffness*(1+lead)
		change[i] = -positive(-excess) / (1 + lead)
	}
}
