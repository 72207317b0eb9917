package soft

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// Damping in proportion to mass takes almost nothing from a short knock, so a
// body would bounce and rock on the floor like a superball. These two losses
// stand for a real material's hysteresis. Neither acts without damping.
const (
	// reboundLoss is the share of a rebound from something fixed that is lost,
	// at a damping of fullLossDamping or more.
	reboundLoss     = 0.5
	fullLossDamping = 4 // 1/s
	// Under slowEnergy, as a share of that of a fall by its own diagonal, a body
	// on the ground has its rigid motion damped too: rolling resistance.
	slowEnergy = 0.1
)

// ground sums a body's contacts with fixed bodies over one step.
type ground struct {
	near    bool
	impulse r3.Vec // along the normals
	total   float64
	moment  r3.Vec // Σ impulse·position
}

func (g *ground) press(impulse float64, normal, at r3.Vec) {
	g.impulse, g.moment = r3.Add(g.impulse, r3.Scale(impulse, normal)), r3.Add(g.moment, r3.Scale(impulse, at))
	g.total += impulse
}

func (w *World) resistRolling(b *Body) {
	if b.pinned {
		return
	}
	b.Held = 0
	if limit := slowEnergy * b.Motion.Mass * geom.Length(w.gravity) * b.diagonal; b.ground.near && limit > 0 {
		b.Held = max(0, 1-b.Motion.KineticEnergy/limit) * fullLossDamping / max(fullLossDamping, b.Material.Damping)
	}
}

func (w *World) softenRebound(b *Body) {
	if g := &b.ground; g.total > 0 && !b.pinned {
		impulse, normal := geom.Direction(g.impulse)
		w.System.Brake(b.Body, r3.Scale(1/g.total, g.moment), normal, impulse, reboundLoss*min(1, b.Material.Damping/fullLossDamping))
	}
}
