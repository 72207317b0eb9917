package boundary

// cell is the cubic serendipity element (Koschier and Bender 2017, eqs. 9 and
// 10) on the unit cube, as the coefficients of its 32 monomials. They come in
// eight rows of four:
//
//	1, x, x², x³  times  (1, y, z, yz)
//	y², y³        times  (1, z, x, zx)
//	z², z³        times  (1, x, y, xy)
type cell [32]float32

// fitCell interpolates the values at the 32 nodes: the corners and the points
// that cut each edge in three. Nodes are numbered 0 to 3 along each axis.
func fitCell(node func(at [3]int) float64) (c cell) {
	for axis, firstRow := range [3]int{2, 4, 6} {
		// powers[k][e] is the coefficient of the kth power along edge e.
		var powers [4][4]float64
		for edge := range 4 {
			var (
				at [3]int
				f  [4]float64
			)
			at[(axis+1)%3], at[(axis+2)%3] = 3*(edge%2), 3*(edge/2)
			for at[axis] = 0; at[axis] < 4; at[axis]++ {
				f[at[axis]] = node(at)
			}
			powers[0][edge], powers[1][edge] = f[0], f[3]-f[0]
			powers[2][edge] = 4.5 * (2*f[0] - 5*f[1] + 4*f[2] - f[3])
			powers[3][edge] = 4.5 * (f[3] - f[0] + 3*(f[1]-f[2]))
		}
		if axis == 0 {
			c.add(0, powers[0])
			c.add(1, powers[1])
		}
		// An edge departs from its chord by a(t² − t) + b(t³ − t).
		for k := 2; k < 4; k++ {
			c.add(firstRow+k-2, powers[k])
			c.subtractLinear(axis, powers[k])
		}
	}
	return c
}

// bilinear turns values at a square's corners into coefficients of (1, s, t, st).
func bilinear(f [4]float64) [4]float32 {
	return [4]float32{float32(f[0]), float32(f[1] - f[0]), float32(f[2] - f[0]), float32(f[3] - f[2] - f[1] + f[0])}
}

func (c *cell) add(row int, corners [4]float64) {
	for i, coefficient := range bilinear(corners) {
		c[4*row+i] += coefficient
	}
}

// subtractLinear takes away one coordinate times a bilinear function of the other two.
func (c *cell) subtractLinear(axis int, corners [4]float64) {
	slots := [3][4]int{{4, 5, 6, 7}, {1, 3, 5, 7}, {2, 6, 3, 7}}
	for i, coefficient := range bilinear(corners) {
		c[slots[axis][i]] -= coefficient
	}
}

// evaluate gives the gradient and, last, the value.
func (c *cell) evaluate(x, y, z float32) [4]float32 {
	// Each group of rows is first summed along its own axis, for value and slope.
	var a, da, b, db, e, de [4]float32
	for i := range 4 {
		a[i], da[i] = c[i]+x*(c[4+i]+x*(c[8+i]+x*c[12+i])), c[4+i]+x*(2*c[8+i]+3*x*c[12+i])
		b[i], db[i] = y*y*(c[16+i]+y*c[20+i]), y*(2*c[16+i]+3*y*c[20+i])
		e[i], de[i] = z*z*(c[24+i]+z*c[28+i]), z*(2*c[24+i]+3*z*c[28+i])
	}
	blend := func(f *[4]float32, s, t float32) float32 { return f[0] + s*f[1] + t*(f[2]+s*f[3]) }
	return [4]float32{
		blend(&da, y, z) + (b[2] + z*b[3]) + (e[1] + y*e[3]),
		blend(&db, z, x) + (a[1] + z*a[3]) + (e[2] + x*e[3]),
		blend(&de, x, y) + (a[2] + y*a[3]) + (b[1] + x*b[3]),
		blend(&a, y, z) + blend(&b, z, x) + blend(&e, x, y),
	}
}
