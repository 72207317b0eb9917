package soft

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

const (
	// Patches lie patchSpacing particle radii apart, or patchElements elements if
	// that is more, and reach patchDepth times as far into the body.
	patchSpacing  = 3
	patchElements = 0.75
	patchDepth    = 1.5
)

// patch is a few nodes that the liquid pushes as one: the sample points of Yang
// et al. 2012, eq. 8 and 14. However fine the mesh, a particle then meets a
// mass like its own, and a thin wall has one mass for both its faces.
type patch struct {
	nodes []int32
	whole int32
	area  float64 // m² at rest

	// The rest is for the present step.
	mass     float64
	mobility r3.Vec // 1/kg along each axis; 0 if any node is pinned
	velocity r3.Vec
	arm      r3.Vec  // from the body's centre
	impulse  r3.Vec  // from collisions, not yet given to the nodes
	received r3.Vec  // scratch for adding up impulses
	crowding float64 // Σ weight·|∇B| over its contacts
	dragging float64 // m; Σ weight·drag per unit of viscosity over its contacts
}

// addPatches seeds patches over a body's surface and gives each node to the
// nearest seed, going along edges so that no patch spans a gap.
func (l *Liquid) addPatches(b *Body) {
	spacing := max(patchSpacing*l.radius, patchElements*b.Element)
	neighbors, owners := b.Rest.Neighbors(), l.patchOf[b.First:b.End]
	distances := slices.Repeat([]float64{patchDepth * spacing}, len(neighbors))
	for _, seed := range b.nodes {
		if seed -= int32(b.First); distances[seed] < spacing {
			continue
		}
		distances[seed], owners[seed] = 0, int32(len(l.patches))
		l.patches = append(l.patches, patch{whole: int32(len(l.wholes))})
		for queue := []int32{seed}; len(queue) > 0; queue = queue[1:] {
			from := queue[0]
			for _, to := range neighbors[from] {
				if d := distances[from] + geom.Length(r3.Sub(b.Rest.Nodes[to], b.Rest.Nodes[from])); d < distances[to] {
					distances[to], owners[to], queue = d, owners[seed], append(queue, to)
				}
			}
		}
	}
	for node, owner := range owners {
		if owner >= 0 {
			l.patches[owner].nodes = append(l.patches[owner].nodes, int32(b.First+node))
		}
	}
	for _, t := range b.triangles {
		rest := b.Rest.Nodes
		area := geom.Length(r3.Triangle{rest[int(t[0])-b.First], rest[int(t[1])-b.First], rest[int(t[2])-b.First]}.Normal()) / 2
		for _, node := range t {
			l.patches[l.patchOf[node]].area += area / 3
		}
	}
}

// weighPatches brings every patch up to date with its nodes, and clears its impulse.
func (l *Liquid) weighPatches() {
	system := l.world.System
	for i := range l.patches {
		p := &l.patches[i]
		var mass float64
		var momentum, moment r3.Vec
		free := r3.Vec{X: 1, Y: 1, Z: 1}
		for _, node := range p.nodes {
			n := &system.Nodes[node]
			mass, momentum, free = mass+system.Masses[node], r3.Add(momentum, r3.Scale(system.Masses[node], n.Velocity)), n.Free(free)
			moment = r3.Add(moment, r3.Scale(system.Masses[node], n.Position))
		}
		p.mass, p.mobility, p.velocity = mass, r3.Scale(1/mass, free), r3.Scale(1/mass, momentum)
		p.arm = r3.Sub(r3.Scale(1/mass, moment), l.wholes[p.whole].body.Motion.Centre)
		p.impulse, p.crowding, p.dragging = r3.Vec{}, 0, 0
	}
}

// response is the change in the patch's velocity that an impulse gives.
func (p *patch) response(impulse r3.Vec) r3.Vec {
	return r3.Vec{X: p.mobility.X * impulse.X, Y: p.mobility.Y * impulse.Y, Z: p.mobility.Z * impulse.Z}
}

// give passes an impulse to the nodes at once, and a force to hold through the step.
func (l *Liquid) give(p *patch, impulse, load r3.Vec) {
	kick, acceleration := r3.Scale(1/p.mass, impulse), r3.Scale(1/p.mass, load)
	for _, node := range p.nodes {
		n := &l.world.System.Nodes[node]
		n.Velocity, n.Load = r3.Add(n.Velocity, n.Free(kick)), r3.Add(n.Load, n.Free(acceleration))
	}
}
