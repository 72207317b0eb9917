package fem

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// kernels are the passes that have a vector form, by Model where there are two.
// The vector forms fuse multiplies and adds, so they match within rounding only.
type kernels struct {
	// swell adds each element's change in volume to the slots of its corners.
	swell [2]func(blocks []block, samples []sample, swell []float32)
	// forces adds the elements' forces to their slots, and returns the greatest
	// factor by which deformation has stiffened one.
	forces [2]func(blocks []block, samples []sample, forces [][4]float32, shear float32) float32
	// move takes a central-difference step, and clears the forces.
	move func(nodes []Node, samples []sample, forces [][4]float32, dt, lead float64)
}

func portableKernels() kernels {
	k := kernels{move: moveGeneric}
	for _, model := range []Model{NeoHookean, StVenantKirchhoff} {
		k.swell[model], k.forces[model] = model.swellGeneric, model.forcesGeneric
	}
	return k
}

// Past a change in volume of calmSwell, an element's stiffness is taken to
// grow by swellStiffening per unit: this covers its stress and the crush term.
const (
	calmSwell       = 0.3
	swellStiffening = 3.0
)

// element is one lane of a block, in its present shape. Its matrices are kept
// as named columns, which the compiler can hold in registers.
type element struct {
	a, b, c    r3.Vec // D
	ha, hb, hc r3.Vec // H
	pressure   float64
}

func (e *element) read(k *block, lane int, samples []sample) {
	s0, s1, s2, s3 := &samples[k.nodes[0][lane]], &samples[k.nodes[1][lane]], &samples[k.nodes[2][lane]], &samples[k.nodes[3][lane]]
	e.a, e.b, e.c = r3.Sub(s1.at, s0.at), r3.Sub(s2.at, s0.at), r3.Sub(s3.at, s0.at)
	e.pressure = s0.pressure + s1.pressure + s2.pressure + s3.pressure
	xy, xz, yz := float64(k.metric[3][lane]), float64(k.metric[4][lane]), float64(k.metric[5][lane])
	e.ha = r3.Vec{X: float64(k.metric[0][lane]), Y: xy, Z: xz}
	e.hb = r3.Vec{X: xy, Y: float64(k.metric[1][lane]), Z: yz}
	e.hc = r3.Vec{X: xz, Y: yz, Z: float64(k.metric[2][lane])}
}

// combine is the product of the matrix with columns a, b and c, and a vector.
func combine(a, b, c, v r3.Vec) r3.Vec {
	return r3.Vec{X: a.X*v.X + b.X*v.Y + c.X*v.Z, Y: a.Y*v.X + b.Y*v.Y + c.Y*v.Z, Z: a.Z*v.X + b.Z*v.Y + c.Z*v.Z}
}

// dual is the columns of D·H.
func (e *element) dual() (a, b, c r3.Vec) {
	return combine(e.a, e.b, e.c, e.ha), combine(e.a, e.b, e.c, e.hb), combine(e.a, e.b, e.c, e.hc)
}

func (model Model) swellGeneric(blocks []block, samples []sample, swell []float32) {
	var e element
	for i := range blocks {
		k := &blocks[i]
		for lane := range lanes {
			e.read(k, lane, samples)
			volume := float64(k.volume[lane])
			change := r3.Dot(e.a, r3.Cross(e.b, e.c))/6 - volume
			if model == StVenantKirchhoff {
				a, b, c := e.dual()
				change = volume * (r3.Dot(a, e.a) + r3.Dot(b, e.b) + r3.Dot(c, e.c) - 3) / 2
			}
			for corner := range k.slots {
				swell[k.slots[corner][lane]] += float32(change)
			}
		}
	}
}

func (model Model) forcesGeneric(blocks []block, samples []sample, forces [][4]float32, shear float32) float32 {
	var e element
	var greatest float64
	add := func(slot int32, f r3.Vec) {
		sum := &forces[slot]
		sum[0], sum[1], sum[2] = sum[0]+float32(f.X), sum[1]+float32(f.Y), sum[2]+float32(f.Z)
	}
	for i := range blocks {
		k := &blocks[i]
		for lane := range lanes {
			e.read(k, lane, samples)
			a, b, c, stiffening := model.pulls(&e, k, lane, float64(shear))
			greatest = max(greatest, stiffening)
			add(k.slots[0][lane], r3.Add(a, r3.Add(b, c)))
			add(k.slots[1][lane], r3.Scale(-1, a))
			add(k.slots[2][lane], r3.Scale(-1, b))
			add(k.slots[3][lane], r3.Scale(-1, c))
		}
	}
	return float32(greatest)
}

// pulls is the derivative of an element's energy by its edges: D·T from the
// terms in C, where T is the second Piola-Kirchhoff stress in the edges'
// basis, plus a pressure on the faces from the terms in J.
func (model Model) pulls(e *element, k *block, lane int, shear float64) (a, b, c r3.Vec, stiffening float64) {
	volume, weight := float64(k.volume[lane]), float64(k.weight[lane])
	faceA, faceB, faceC := r3.Cross(e.b, e.c), r3.Cross(e.c, e.a), r3.Cross(e.a, e.b)
	swell := (r3.Dot(e.a, faceA)/6 - volume) * float64(k.perVolume[lane])
	pressure := shear * crushBulk * min(0, swell+crushOnset)
	a, b, c = e.dual()
	trace := r3.Dot(a, e.a) + r3.Dot(b, e.b) + r3.Dot(c, e.c) // of C
	var scale float64
	if model == NeoHookean {
		pressure += shear*(elementBulk*swell-weight) + e.pressure
		scale = shear * weight * volume * (1 - pointRepulsion*max(0, 1-trace))
		stiffening = max(1, r3.Norm2(r3.Add(faceA, r3.Add(faceB, faceC)))*float64(k.perFaceArea[0][lane]),
			r3.Norm2(faceA)*float64(k.perFaceArea[1][lane]), r3.Norm2(faceB)*float64(k.perFaceArea[2][lane]),
			r3.Norm2(faceC)*float64(k.perFaceArea[3][lane]))
	} else {
		// The columns of FFᵀ − I, which times D·H is D·(H·DᵀD − I)·H.
		x := r3.Sub(combine(a, b, c, r3.Vec{X: e.a.X, Y: e.b.X, Z: e.c.X}), r3.Vec{X: 1})
		y := r3.Sub(combine(a, b, c, r3.Vec{X: e.a.Y, Y: e.b.Y, Z: e.c.Y}), r3.Vec{Y: 1})
		z := r3.Sub(combine(a, b, c, r3.Vec{X: e.a.Z, Y: e.b.Z, Z: e.c.Z}), r3.Vec{Z: 1})
		// Along a stretch s, stiffness grows as (3s² − 1)/2.
		stiffening = 1 + 1.5*math.Sqrt(r3.Norm2(x)+r3.Norm2(y)+r3.Norm2(z))
		mean := (elementBulk-1)*(trace-3)/2 + e.pressure/shear
		x.X, y.Y, z.Z, scale = x.X+mean, y.Y+mean, z.Z+mean, shear*volume
		a, b, c = combine(x, y, z, a), combine(x, y, z, b), combine(x, y, z, c)
	}
	a = r3.Add(r3.Scale(scale, a), r3.Scale(pressure/6, faceA))
	b = r3.Add(r3.Scale(scale, b), r3.Scale(pressure/6, faceB))
	c = r3.Add(r3.Scale(scale, c), r3.Scale(pressure/6, faceC))
	return a, b, c, stiffening * (1 + swellStiffening*min(1, max(0, math.Abs(swell)-calmSwell)))
}

func moveGeneric(nodes []Node, samples []sample, forces [][4]float32, dt, lead float64) {
	for i := range nodes {
		n := &nodes[i]
		n.Velocity = r3.Add(n.Velocity, r3.Scale(dt, r3.Add(n.Load, n.Response(geom.Widen4(&forces[i])))))
		n.Position = r3.Add(n.Position, r3.Scale(dt, n.Velocity))
		samples[i], forces[i] = sample{at: r3.Add(n.Position, r3.Scale(lead, n.Velocity))}, [4]float32{}
	}
}
