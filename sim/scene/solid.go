package scene

// matterSettings are the keys of [simulation] for heat and particle solids.
type matterSettings struct{}

// matterProperties are the keys of a material that say how it yields, breaks and melts.
type matterProperties struct {
	YieldStrain        float64  `key:"yield_strain" auto:"never yields" range:"1e-6,100" slider:"0.001,1" is:"live,log" doc:"Strain beyond which a particle solid stays bent."`
	FractureStrain     float64  `key:"fracture_strain" auto:"never breaks" range:"1e-6,100" slider:"0.001,2" is:"live,log" doc:"Strain at which a particle solid breaks."`
	MeltingPoint       *float64 `key:"melting_point" unit:"°C" auto:"never melts or freezes" range:"-273.15,1e4" slider:"-50,200" is:"live" doc:"Solid below it, liquid above."`
	ThermalDiffusivity float64  `key:"thermal_diffusivity" unit:"m²/s" default:"1.4e-7" range:"0,100" slider:"1e-7,0.01" is:"live,log" doc:"How fast heat spreads."`
}

// bodyHeatKeys are the keys of a body that make it hot or cold.
type bodyHeatKeys struct {
	Temperature *float64 `key:"temperature" unit:"°C" auto:"insulating" range:"-273.15,1e4" slider:"-50,200" is:"live" doc:"If set, it heats or cools what touches it."`
}

// Solid is a solid made of particles.
type Solid struct {
	Name     string `key:"name" auto:"numbered" doc:"Names its particles in the output."`
	Material string `key:"material" default:"wax" refers:"materials" doc:"What it is made of."`
	Shape
	Temperature float64  `key:"temperature" unit:"°C" default:"20" range:"-273.15,1e4" slider:"-50,200" doc:"Temperature at the start."`
	Rigid       bool     `key:"rigid" doc:"Keeps its shape exactly until it melts."`
	Pinned      []Region `key:"pinned" doc:"Boxes within which it is held still."`
}

func (s *Solid) check(*Scene) *Error { return s.checkShape() }
