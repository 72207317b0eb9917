package fem

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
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

// element is one lane of a block, in its present shape.
type element struct {
	edges    Matrix // D
	metric   Matrix // H
	pressure float64
}

func (k *block) element(lane int, samples []sample) (e element) {
	origin := &samples[k.nodes[0][lane]]
	e.pressure = origin.pressure
	for i := range e.edges {
		corner := &samples[k.nodes[i+1][lane]]
		e.edges[i] = r3.Sub(corner.at, origin.at)
		e.pressure += corner.pressure
	}
	h := func(i int) float64 { return float64(k.metric[i][lane]) }
	e.metric = Matrix{{X: h(0), Y: h(3), Z: h(4)}, {X: h(3), Y: h(1), Z: h(5)}, {X: h(4), Y: h(5), Z: h(2)}}
	return e
}

// stretch is H·DᵀD − I, which is similar to C − I, twice the Green strain.
func (e *element) stretch() (n Matrix) {
	for i, edge := range e.edges {
		n[i] = e.metric.Apply(r3.Vec{X: r3.Dot(e.edges[0], edge), Y: r3.Dot(e.edges[1], edge), Z: r3.Dot(e.edges[2], edge)})
	}
	n[0].X, n[1].Y, n[2].Z = n[0].X-1, n[1].Y-1, n[2].Z-1
	return n
}

func (model Model) swellGeneric(blocks []block, samples []sample, swell []float32) {
	for i := range blocks {
		k := &blocks[i]
		for lane := range lanes {
			e, volume := k.element(lane, samples), float64(k.volume[lane])
			change := e.edges.determinant()/6 - volume
			if model == StVenantKirchhoff {
				change = volume * e.stretch().trace() / 2
			}
			for corner := range k.slots {
				swell[k.slots[corner][lane]] += float32(change)
			}
		}
	}
}

func (model Model) forcesGeneric(blocks []block, samples []sample, forces [][4]float32, shear float32) float32 {
	var greatest float64
	for i := range blocks {
		k := &blocks[i]
		for lane := range lanes {
			pulls, stiffening := model.pulls(k, lane, samples, float64(shear))
			greatest = max(greatest, stiffening)
			for corner, f := range [4]r3.Vec{pulls.Apply(r3.Vec{X: 1, Y: 1, Z: 1}), r3.Scale(-1, pulls[0]), r3.Scale(-1, pulls[1]), r3.Scale(-1, pulls[2])} {
				sum := &forces[k.slots[corner][lane]]
				sum[0], sum[1], sum[2] = sum[0]+float32(f.X), sum[1]+float32(f.Y), sum[2]+float32(f.Z)
			}
		}
	}
	return float32(greatest)
}

// pulls is the derivative of an element's energy by its edges: D·T from the
// terms in C, where T is the second Piola-Kirchhoff stress in the edges'
// basis, plus a pressure on the faces from the terms in J.
func (model Model) pulls(k *block, lane int, samples []sample, shear float64) (pulls Matrix, stiffening float64) {
	e, volume, weight := k.element(lane, samples), float64(k.volume[lane]), float64(k.weight[lane])
	faces := e.edges.Cofactor()
	swell := (r3.Dot(e.edges[0], faces[0])/6 - volume) * float64(k.perVolume[lane])
	pressure := shear * crushBulk * min(0, swell+crushOnset)
	var stress Matrix
	if model == NeoHookean {
		pressure += shear*(elementBulk*swell-weight) + e.pressure
		shrunk := max(0, -2-e.stretch().trace())
		stress.addScaled(shear*weight*volume*(1-pointRepulsion*shrunk), &e.metric)
		for corner, face := range [4]r3.Vec{faces.Apply(r3.Vec{X: 1, Y: 1, Z: 1}), faces[0], faces[1], faces[2]} {
			stiffening = max(stiffening, r3.Norm2(face)*float64(k.perFaceArea[corner][lane]))
		}
	} else {
		n := e.stretch()
		for i, column := range e.metric {
			stress[i] = r3.Scale(shear*volume, n.Apply(column))
		}
		stress.addScaled(volume*(shear*(elementBulk-1)*n.trace()/2+e.pressure), &e.metric)
		// Along a stretch s, stiffness grows as (3s² − 1)/2.
		stiffening = 1 + 1.5*math.Sqrt(math.Abs(Matrix{n.Apply(n[0]), n.Apply(n[1]), n.Apply(n[2])}.trace()))
	}
	for i := range pulls {
		pulls[i] = r3.Add(e.edges.Apply(stress[i]), r3.Scale(pressure/6, faces[i]))
	}
	return pulls, max(1, stiffening) * (1 + swellStiffening*min(1, max(0, math.Abs(swell)-calmSwell)))
}

func moveGeneric(nodes []Node, samples []sample, forces [][4]float32, dt, lead float64) {
	for i := range nodes {
		n := &nodes[i]
		n.Velocity = r3.Add(n.Velocity, r3.Scale(dt, r3.Add(n.Load, n.Response(widen(forces[i])))))
		n.Position = r3.Add(n.Position, r3.Scale(dt, n.Velocity))
		samples[i], forces[i] = sample{at: r3.Add(n.Position, r3.Scale(lead, n.Velocity))}, [4]float32{}
	}
}
