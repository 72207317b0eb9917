package fem

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/tetmesh"
)

// Field is a body's deformation, smoothed onto its nodes. It carries points
// and normals that are not part of the mesh, and gives the stress.
type Field struct {
	body      *Body
	nodes     []Node
	shapes    [][3]r3.Vec // by element: the gradients of the shape functions 1 to 3
	volumes   []float64   // by element
	totals    []float64   // by node: the volume of the elements around it
	gradients []Matrix    // by node: F
	stresses  []float64   // by node, Pa
}

// NewField makes the field of one of the system's bodies. Call Update before reading it.
func (s *System) NewField(b *Body) *Field {
	count := len(b.Rest.Nodes)
	f := &Field{
		body: b, nodes: s.Nodes[b.First:b.End],
		totals: make([]float64, count), gradients: make([]Matrix, count), stresses: make([]float64, count),
	}
	for tet, t := range b.Rest.Tets {
		corners := b.Rest.Corners(tet)
		g, volume := tetmesh.Gradients(corners), tetmesh.Volume(corners)
		f.shapes, f.volumes = append(f.shapes, [3]r3.Vec(g[1:])), append(f.volumes, volume)
		for _, node := range t {
			f.totals[node] += volume
		}
	}
	return f
}

// Update brings the field up to date with the nodes.
func (f *Field) Update() {
	clear(f.gradients)
	clear(f.stresses)
	for tet, t := range f.body.Rest.Tets {
		var gradient Matrix
		for i, shape := range f.shapes[tet] {
			gradient.addOuter(r3.Sub(f.nodes[t[i+1]].Position, f.nodes[t[0]].Position), shape)
		}
		stress := f.vonMises(gradient)
		for _, node := range t {
			share := f.volumes[tet] / max(f.totals[node], math.SmallestNonzeroFloat64)
			f.gradients[node].addScaled(share, &gradient)
			f.stresses[node] += share * stress
		}
	}
}

// vonMises is that of the Cauchy stress, with J taken as no less than the
// point of crushing so that an inverted element shows a finite stress.
func (f *Field) vonMises(gradient Matrix) float64 {
	moduli := newModuli(f.body.young, f.body.Material.Poisson)
	left := gradient.timesTranspose()
	var stress Matrix // J·σ, less any part that is a pressure
	if shear := float64(moduli.shear); f.body.Material.Model == NeoHookean {
		stress.addScaled(shear, &left)
	} else {
		square, lame := left.timesTranspose(), moduli.nodeBulk-shear*(1-elementBulk)
		stress.addScaled(shear, &square)
		stress.addScaled(lame*(left.trace()-3)/2-shear, &left)
	}
	mean := stress.trace() / 3
	stress[0].X, stress[1].Y, stress[2].Z = stress[0].X-mean, stress[1].Y-mean, stress[2].Z-mean
	return math.Sqrt(1.5*(r3.Norm2(stress[0])+r3.Norm2(stress[1])+r3.Norm2(stress[2]))) / max(gradient.determinant(), 1-crushOnset)
}

// At gives an anchored point's position, deformation gradient and von Mises
// stress. Going half way along each node's gradient is exact for any quadratic
// deformation, so a bent surface shows no trace of the elements under it.
func (f *Field) At(a *tetmesh.Anchor) (position r3.Vec, gradient Matrix, stress float64) {
	var rest r3.Vec
	for i, node := range a.Nodes {
		rest = r3.Add(rest, r3.Scale(a.Weights[i], f.body.Rest.Nodes[node]))
	}
	for i, node := range a.Nodes {
		halfway := f.gradients[node].Apply(r3.Scale(0.5, r3.Sub(rest, f.body.Rest.Nodes[node])))
		position = r3.Add(position, r3.Scale(a.Weights[i], r3.Add(f.nodes[node].Position, halfway)))
		gradient.addScaled(a.Weights[i], &f.gradients[node])
		stress += a.Weights[i] * f.stresses[node]
	}
	return r3.Add(position, gradient.Apply(a.Offset)), gradient, stress
}
