package scene

import "gonum.org/v1/gonum/spatial/r3"

// softSettings are the keys of [simulation] for soft bodies.
type softSettings struct{}

// elasticProperties are the keys of a material that say how it springs back.
type elasticProperties struct {
	YoungsModulus float64 `key:"youngs_modulus" unit:"Pa" default:"1e6" range:"1,1e13" slider:"1e3,1e9" is:"live,log" doc:"Stiffness of the solid; higher needs more substeps."`
	PoissonRatio  float64 `key:"poisson_ratio" default:"0.3" range:"0,0.499" is:"live" doc:"How much it bulges when squeezed; near 0.5 it keeps its volume."`
}

// SoftBody is an elastic solid made of finite elements.
type SoftBody struct {
	Name     string `key:"name" auto:"numbered" doc:"Names it in probes and in the output."`
	Material string `key:"material" default:"rubber" refers:"materials" doc:"What it is made of."`
	Shape
	ElementSize float64  `key:"element_size" unit:"m" auto:"from its size" range:"1e-6,1e4" slider:"0.005,0.5" is:"log" doc:"Edge length of its tetrahedra."`
	Model       string   `key:"model" default:"neo_hookean" choices:"neo_hookean,stvk" doc:"The law that gives stress from strain."`
	Damping     float64  `key:"damping" unit:"1/s" range:"0,1e6" slider:"0,50" is:"live" doc:"How fast its motion dies away."`
	Pinned      []Region `key:"pinned" doc:"Boxes within which it is held still."`
	Slip        float64  `key:"slip" default:"1" range:"0,1" is:"live" doc:"Share of its speed along the surface that liquid keeps."`
	Restitution float64  `key:"restitution" range:"0,1" is:"live" doc:"Share of its speed towards the surface that liquid bounces back with."`
}

func (b *SoftBody) check(*Scene) *Error { return b.checkShape() }

// Region is a box along the world's axes.
type Region struct {
	Min r3.Vec `key:"min" unit:"m" slider:"-2,2" doc:"The lowest corner."`
	Max r3.Vec `key:"max" unit:"m" slider:"-2,2" doc:"The highest corner."`
}

func (r *Region) check(*Scene) *Error {
	if r.Max.X < r.Min.X || r.Max.Y < r.Min.Y || r.Max.Z < r.Min.Z {
		return invalid("max", "is below min along an axis", "give the lowest corner as min and the highest as max")
	}
	return nil
}
