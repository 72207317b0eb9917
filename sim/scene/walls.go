package scene

// wallSettings are the keys of [simulation] that say how liquid meets walls.
type wallSettings struct {
	Boundary string `key:"boundary" default:"density_map" choices:"density_map,particles" doc:"How walls act on liquid."`
}

// wallKeys are the keys of a body that say how it meets liquid.
type wallKeys struct {
	Container      bool     `key:"container" doc:"Closed on all sides, and holds things in."`
	Thin           bool     `key:"thin" doc:"A surface with no inside."`
	Thickness      float64  `key:"thickness" unit:"m" auto:"the particle radius" range:"1e-9,1e3" slider:"0.0005,0.05" is:"log" doc:"Of a thin body or a free container; it sets only the mass."`
	LiquidGap      float64  `key:"liquid_gap" unit:"m" range:"0,1e3" slider:"0,0.1" doc:"Of a box container: its walls stand this much further in for liquid, as they do in some other programs."`
	WallViscosity  *float64 `key:"wall_viscosity" unit:"Pa s" auto:"the liquid's own" range:"0,1e6" slider:"0.001,1e4" is:"live,log" doc:"Drag on the liquid along the surface; 0 is free slip."`
	ContactAngle   *float64 `key:"contact_angle" unit:"degrees" auto:"90" range:"0,180" is:"live" doc:"Of a liquid with surface tension: it spreads below 90, and beads above."`
	LiquidFriction float64  `key:"liquid_friction" range:"0,10" slider:"0,1" is:"live" doc:"Coulomb coefficient against liquid."`
}

func (w *wallKeys) checkWall(shape *Shape) *Error {
	if w.LiquidGap > 0 && (!w.Container || shape.Primitive != "box" || 2*w.LiquidGap >= min(shape.Size.X, shape.Size.Y, shape.Size.Z)) {
		return invalid("liquid_gap", "needs a box container that is more than twice as wide", "remove it, or make it smaller")
	}
	if w.Container && w.Thin {
		return invalid("thin", "a container has an inside, so it cannot be thin", "remove thin or container")
	}
	return nil
}
