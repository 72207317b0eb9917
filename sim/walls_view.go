package sim

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/boundary"
	"github.com/slosh-sim/slosh/sim/internal/fluid"
	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// WallView shows the walls as the liquid meets them: as points with a value each.
type WallView struct {
	Label     string  // names the values, with their unit
	Radius    float64 // m; suits the points' spacing
	Positions [][3]float32
	Values    []float32
}

// ViewWalls fills a view, reusing its slices. With boundary particles it gives
// those, and the area that each stands for. With density maps it gives their
// slice by the plane through point with the given normal, where that is not 0.
// It does not change the simulation.
func (w *World) ViewWalls(point, normal r3.Vec, into *WallView) {
	ws := w.walls
	into.Positions, into.Values = into.Positions[:0], into.Values[:0]
	if ws.follow(); !ws.sampled {
		ws.slice(point, normal, into)
		return
	}
	into.Label, into.Radius = "Ψ, as an area (mm²)", 0.4*ws.builder.Profile.Gap
	for _, each := range ws.all {
		each.VisitSamples(func(position r3.Vec, area float64) {
			into.Positions, into.Values = append(into.Positions, geom.Narrow(position)), append(into.Values, float32(area*1e6))
		})
	}
}

func (ws *walls) slice(point, normal r3.Vec, into *WallView) {
	const mostAcross = 700
	_, normal = geom.Direction(normal)
	_, across := geom.Direction(r3.Cross(normal, r3.Vec{Y: 1}))
	if math.Abs(normal.Y) > 0.99 {
		_, across = geom.Direction(r3.Cross(normal, r3.Vec{Z: 1}))
	}
	up, stage := r3.Cross(across, normal), geom.Grow(ws.world.stage, ws.builder.Profile.Reach)
	size := geom.Length(stage.Size())
	spacing := max(ws.builder.Profile.Gap/3, size/mostAcross)
	centre := r3.Sub(stage.Center(), r3.Scale(r3.Dot(r3.Sub(stage.Center(), point), normal), normal))
	into.Label, into.Radius = "Wall's share of the density", 0.75*spacing
	const side = 16 // points along a tile, which is one batch
	half := int(size/spacing)/(2*side) + 1
	var tile [side * side]fluid.Vec4
	for i := range 4 * half * half {
		for k := range tile {
			u, v := (i%(2*half)-half)*side+k%side, (i/(2*half)-half)*side+k/side
			*(*[3]float32)(tile[k][:3]) = geom.Narrow(r3.Add(centre, r3.Add(r3.Scale(float64(u)*spacing, across), r3.Scale(float64(v)*spacing, up))))
		}
		ws.sliceTile(&tile, into)
	}
}

func (ws *walls) sliceTile(tile *[boundary.Batch]fluid.Vec4, into *WallView) {
	var shares [boundary.Batch]float32
	bounds := ws.boundsOf(tile[:], new([2]fluid.Vec4))
	for _, w := range ws.all {
		if !geom.Overlap(w.Reached(), bounds) {
			continue
		}
		particles, readings := ws.scanners[0].Scan(w, tile[:])
		for i, k := range particles {
			if readings[i].Distance > 0 {
				shares[k] += readings[i].Share
			}
		}
	}
	for k, share := range shares {
		if share > 1e-5 {
			into.Positions, into.Values = append(into.Positions, [3]float32(tile[k][:3])), append(into.Values, share)
		}
	}
}
