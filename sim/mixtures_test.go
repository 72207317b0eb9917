package sim

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// layers is oil of some density under or over water, each 0.2 m deep.
func layers(t *testing.T, lower, upper string, density float64, sets ...string) *bodyRig {
	return newBodyRig(t, emptyTank(0.0125, 0.4, 0.8, 0.15)+liquidIn(lower, lower, boxBetween(0, 0, 0, 0.4, 0.2, 0.15))+
		liquidIn(upper, upper, boxBetween(0, 0.2, 0, 0.4, 0.4, 0.15)), append(sets, fmt.Sprint("materials.oil.density=", density))...)
}

// volumeShares splits the tank below the surface among the objects of the nearest
// particles, and gives each object's volume over what it began with.
func (r *bodyRig) volumeShares(size r3.Vec) map[string]float64 {
	shares, step := map[string]float64{}, r.spacing()/2
	r.liquid.Sort(r.Time(), r.maxStep())
	for x := step / 2; x < size.X; x += step {
		for z := step / 2; z < size.Z; z += step {
			top := r.probes.height(r3.Vec{X: x, Z: z})
			for y := step / 2; y-step/2 < top; y += step {
				p, nearest, least := r3.Vec{X: x, Y: y, Z: z}, 0, math.Inf(1)
				for i := range r.particlesNear(p, 2*r.spacing(), &r.probes.spans) {
					if distance := r3.Norm2(r3.Sub(p, r.particleAt(i))); distance < least {
						nearest, least = i, distance
					}
				}
				shares[r.liquids.objects[r.liquid.Tag[nearest].Object]] += min(top-y+step/2, step) * step * step
			}
		}
	}
	for name := range shares {
		shares[name] /= size.X * size.Y * size.Z
	}
	return shares
}

func TestWaterOverOilTurnsOverAndKeepsItsVolume(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	r := newBodyRig(t, emptyTank(0.0125, 0.5, 0.6, 0.25)+liquidIn("oil", "oil", boxBetween(0, 0, 0, 0.5, 0.15, 0.25))+
		liquidIn("water", "water", boxBetween(0, 0.15, 0, 0.5, 0.3, 0.25)))
	r.until(10)
	// The layer that touches the walls stays behind as a film, and is left out.
	var misplaced, inside float64
	for i, tag := range r.liquid.Tag {
		if p := r.particleAt(i); min(p.X, 0.5-p.X, p.Y, p.Z, 0.25-p.Z) > r.spacing() && math.Abs(p.Y-0.15) > r.spacing() {
			if inside++; (r.liquids.objects[tag.Object] == "water") == (p.Y > 0.15) {
				misplaced++
			}
		}
	}
	r.below("share on the wrong side", misplaced/inside, 0.1)
	r.below("water's centre above oil's", r.meanHeight("water")-r.meanHeight("oil"), -0.075)
	for name, share := range r.volumeShares(r3.Vec{X: 0.5, Y: 0.15, Z: 0.25}) {
		r.expect("volume of "+name, share, 1, 0.03)
	}
}

func TestLayersAtOneToAHundredRest(t *testing.T) {
	forSolvers(t, everySolver[:3], func(t *testing.T, set string) {
		r := layers(t, "water", "oil", 10, set, "materials.oil.viscosity=1e-4")
		r.until(2)
		r.expect("centre of the water", r.meanHeight("water"), 0.1, 0.005)
		r.expect("centre of the light liquid", r.meanHeight("oil"), 0.3, 0.008)
		r.below("rms speed", r.mean(3, r.rmsSpeed), 0.05)
	})
}

func TestMassSumOpensAGapBetweenLiquids(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	gap := func(sum string) float64 {
		r := layers(t, "water", "oil", 100, "simulation.density_sum="+sum)
		r.until(1)
		return (r.meanHeight("oil") - r.meanHeight("water") - 0.2) / r.spacing()
	}
	if number, mass := gap("number"), gap("mass"); !(math.Abs(number) < 0.15 && mass > number+0.15) {
		t.Errorf("the gap is %.2f spacings with the number density and %.2f with the mass sum", number, mass)
	}
}
