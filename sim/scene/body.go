package scene

import "cmp"

// rigidSettings are the keys of [simulation] for rigid bodies.
type rigidSettings struct{}

// Body is a rigid body.
type Body struct {
	Name string `key:"name" auto:"numbered" doc:"Names it in joints and in bodies.csv."`
	Shape
	Motion      string  `key:"motion" default:"fixed" choices:"fixed,free,driven" doc:"Stays put, is moved by forces, or moves as told."`
	Density     float64 `key:"density" unit:"kg/m³" default:"500" range:"0.01,1e6" slider:"1,50000" is:"live,log" doc:"Of a free body; below the liquid's, it floats."`
	Friction    float64 `key:"friction" default:"0.5" range:"0,10" slider:"0,1.5" is:"live" doc:"Coulomb coefficient against solids."`
	Restitution float64 `key:"restitution" default:"0.1" range:"0,1" is:"live" doc:"Share of its speed that it keeps when it bounces off a solid."`
	Color       *Color  `key:"color" auto:"from a palette" is:"live" doc:"Colour."`

	wallKeys
	bodyHeatKeys
}

func (b *Body) check(*Scene) *Error { return cmp.Or(b.checkShape(), b.checkWall()) }
