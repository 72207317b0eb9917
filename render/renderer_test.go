//go:build cgo

package render

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim"
)

// at returns the colour of the pixel in which a point appears.
func at(picture *image.RGBA, c Camera, p r3.Vec) color.RGBA {
	x, y, _ := c.Project(p, picture.Rect.Size())
	return picture.RGBAAt(int(x), int(y))
}

func difference(a, b color.RGBA) float64 {
	return max(math.Abs(float64(a.R)-float64(b.R)), math.Abs(float64(a.G)-float64(b.G)), math.Abs(float64(a.B)-float64(b.B)))
}

// changed returns the share of pixels that visibly differ.
func changed(a, b *image.RGBA) float64 {
	count := 0
	for y := range a.Rect.Dy() {
		for x := range a.Rect.Dx() {
			if difference(a.RGBAAt(x, y), b.RGBAAt(x, y)) > 16 {
				count++
			}
		}
	}
	return float64(count) / float64(a.Rect.Dx()*a.Rect.Dy())
}

func blue(c color.RGBA) bool { return int(c.B) > int(c.R)+50 && int(c.G) > int(c.R)+30 }

var front = r3.Vec{Y: 0.18, Z: 0.25} // of the pool, on the glass

func TestWaterIsBlueAndEndsAtItsLevel(t *testing.T) {
	s := newStudio(t, 320, 180)
	for _, o := range []Options{{Quality: Low}, {Quality: Medium}, {Quality: High}, {Filter: CurvatureFlow}} {
		picture, dry := s.picture(pool(), tankCamera, o), s.picture(tank(func(r3.Vec) bool { return false }), tankCamera, o)
		for _, wet := range []r3.Vec{front, {Y: 0.25}, {X: -0.55, Y: 0.23, Z: 0.25}} {
			if c := at(picture, tankCamera, wet); !blue(c) {
				t.Errorf("%+v: the colour at %v is %v", o, wet, c)
			}
		}
		for _, clear := range []r3.Vec{{Y: 0.275, Z: -0.25}, {X: -0.62, Y: 0.2, Z: 0.25}} {
			if got, want := at(picture, tankCamera, clear), at(dry, tankCamera, clear); difference(got, want) > 4 {
				t.Errorf("%+v: the colour at %v is %v, and %v with no water", o, clear, got, want)
			}
		}
	}
}

// Paint shows a surface's shape alone. Beads would shade it by tens of levels.
func TestStillLiquidShowsNoParticles(t *testing.T) {
	s, paint := newStudio(t, 480, 270), pool()
	paint.Materials[0] = sim.Material{Color: [3]float32{0.5, 0.5, 0.5}, Opacity: 1}
	camera := Camera{Position: r3.Vec{Y: 1.2, Z: 1}, Target: r3.Vec{Y: 0.2}}
	for _, filter := range []Filter{NarrowRange, CurvatureFlow} {
		picture := s.picture(paint, camera, Options{Filter: filter})
		for x := -0.5; x < 0.5; x += 0.005 {
			for _, p := range []r3.Vec{{X: x, Y: 0.25}, {X: x, Y: 0.12, Z: 0.25}} {
				if d := difference(at(picture, camera, p), at(picture, camera, r3.Add(p, r3.Vec{X: paint.Radius}))); d > 6 {
					t.Fatalf("%s: the shade at %v changes by %g within a radius", filter, p, d)
				}
			}
		}
	}
}

func TestBodiesAreTintedOnlyUnderWater(t *testing.T) {
	s, wet := newStudio(t, 320, 180), slosh()
	dry := *wet
	dry.Particles = sim.Particles{}
	with, without := s.picture(wet, tankCamera, Options{}), s.picture(&dry, tankCamera, Options{})
	above, below := r3.Vec{X: -0.2, Y: 0.35}, r3.Vec{X: 0.3, Y: 0.07, Z: 0.125}
	if got, want := at(with, tankCamera, above), at(without, tankCamera, above); difference(got, want) > 4 || want.R/2 < want.B {
		t.Errorf("the floating cube's top is %v, and %v with no water", got, want)
	}
	if got, bare := at(with, tankCamera, below), at(without, tankCamera, below); !(got.R+15 < bare.R && got.G > got.B) {
		t.Errorf("the sunk cube is %v, and %v with no water; want it less red, but still not blue", got, bare)
	}
}

func TestPictureIsTheSameAtAnyScale(t *testing.T) {
	s := newStudio(t, 320, 180)
	want := s.picture(pool(), tankCamera, Options{})
	for _, k := range []float64{0.001, 100} {
		scaled := pool()
		scaled.Radius *= k
		scaled.Stage = r3.Box{Min: r3.Scale(k, scaled.Stage.Min), Max: r3.Scale(k, scaled.Stage.Max)}
		scaled.Bodies[0].Mesh, scaled.Bodies[0].Position = boxMesh(scaled.Stage.Size()), scaled.Stage.Center()
		for i, p := range scaled.Particles.Position {
			scaled.Particles.Position[i] = [3]float32{float32(k) * p[0], float32(k) * p[1], float32(k) * p[2]}
		}
		got := s.picture(scaled, Camera{Position: r3.Scale(k, tankCamera.Position), Target: r3.Scale(k, tankCamera.Target)}, Options{})
		if share := changed(got, want); share > 0.003 {
			t.Errorf("at %g times the size, %.1f%% of the pixels differ", k, 100*share)
		}
	}
}

func TestEachMaterialAndPhaseKeepsItsColour(t *testing.T) {
	s, mixed := newStudio(t, 320, 180), pool()
	mixed.Materials = append(mixed.Materials, sim.Material{Color: [3]float32{0.9, 0.7, 0.1}, Opacity: 0.2}, sim.Material{Color: [3]float32{0.9, 0.1, 0.1}, Opacity: 0.7})
	for i, p := range mixed.Particles.Position {
		if p[0] < -0.25 {
			mixed.Particles.Material[i] = 1
		} else if p[0] > 0.3 {
			mixed.Particles.Material[i], mixed.Particles.Flags[i] = 2, sim.Solid
		}
	}
	picture := s.picture(mixed, tankCamera, Options{})
	oil, water, solid := at(picture, tankCamera, r3.Add(front, r3.Vec{X: -0.4})), at(picture, tankCamera, r3.Add(front, r3.Vec{X: 0.1})), at(picture, tankCamera, r3.Add(front, r3.Vec{X: 0.45}))
	if !(int(oil.G) > int(oil.B)+50 && blue(water) && solid.R/2 > solid.G) {
		t.Errorf("oil is %v, water %v and the red solid %v", oil, water, solid)
	}
}

func TestOptionsChangeWhatTheyName(t *testing.T) {
	s, scene := newStudio(t, 320, 180), slosh()
	jelly := boxMesh(r3.Vec{X: 0.1, Y: 1.1, Z: 0.1})
	scene.SoftBodies = []sim.SoftBody{{Name: "jelly", Color: [3]float32{1, 1, 1}, Surface: *jelly, Stress: make([]float32, len(jelly.Positions))}}
	air, red := r3.Vec{X: 0.3, Y: 0.5}, [3]float32{1, 0, 0}
	plain := s.picture(scene, tankCamera, Options{})
	for name, c := range map[string]struct {
		options Options
		place   r3.Vec
	}{
		"particles": {Options{View: Particles}, r3.Vec{X: -0.4, Y: 0.237, Z: 0.24}},
		"highlight": {Options{Highlight: "floating"}, r3.Vec{X: -0.2, Y: 0.35}},
		"stress":    {Options{Stress: true}, r3.Vec{Y: 0.45}},
		"cut":       {Options{Cut: Plane{Normal: r3.Vec{Z: 2}}}, r3.Vec{X: -0.2, Y: 0.06, Z: 0.25}},
		"line":      {Options{Lines: []Line{{From: r3.Vec{X: 0.2, Y: 0.5}, To: r3.Vec{X: 0.4, Y: 0.5}, Color: red, Width: 3, Arrow: true}}}, air},
		"marker":    {Options{Markers: []Marker{{Position: air, Color: red}}}, air},
		"samples":   {Options{Samples: Samples{Label: "B", Radius: 0.03, Positions: [][3]float32{{0.3, 0.5, 0}}, Values: []float32{1}}}, air},
	} {
		picture := s.picture(scene, tankCamera, c.options)
		if got, before := at(picture, tankCamera, c.place), at(plain, tankCamera, c.place); difference(got, before) < 16 {
			t.Errorf("%s: the colour at %v went only from %v to %v", name, c.place, before, got)
		}
		if far := (r3.Vec{X: -0.8, Y: 0.5}); at(picture, tankCamera, far) != at(plain, tankCamera, far) {
			t.Errorf("%s: the backdrop changed", name)
		}
	}
	if again := s.picture(scene, tankCamera, Options{}); !bytes.Equal(again.Pix, plain.Pix) {
		t.Error("the options left a trace in a later frame")
	}
}

func TestLegendGivesTheRangeOfTheField(t *testing.T) {
	s, scene := newStudio(t, 320, 180), pool()
	for _, p := range scene.Particles.Position {
		scene.Particles.Pressure = append(scene.Particles.Pressure, 9810*(0.25-p[1]))
	}
	picture := s.picture(scene, tankCamera, Options{View: Particles, Field: Pressure})
	if l := s.key.field.Legend; l.Low != 0 || l.High != 2500 {
		t.Errorf("the legend is %+v, want 0 to 2500 Pa", l)
	}
	if corner := picture.RGBAAt(309, 170); corner.R > 80 {
		t.Errorf("the corner is %v, want the legend's dark panel", corner)
	}
}

func TestNewScenesAndSizesTakeNoMoreObjects(t *testing.T) {
	s := newStudio(t, 64, 64)
	want := 0
	for i := range 5 {
		want = s.Objects()
		s.size.X += 7 * i
		s.draw(&sim.Snapshot{}, Camera{}, Options{})
		s.draw(slosh(), Camera{Position: r3.Vec{Y: 0.1}, Target: r3.Vec{Y: -1}}, Options{})
	}
	if got := s.Objects(); got != want {
		t.Errorf("%d OpenGL objects, from %d", got, want)
	}
}

func TestAutoStepsDownOnlyAfterARunOfSlowFrames(t *testing.T) {
	g := governor{index: len(levels) - 1}
	for i := range 100 {
		g.record(time.Duration(i%2) * time.Second)
	}
	if got := g.choose(Auto).name; got != High {
		t.Errorf("after single slow frames the level is %s", got)
	}
	for range 100 {
		g.record(time.Second)
	}
	if auto, asked := g.choose(Auto).name, g.choose(High).name; auto != Low || asked != High {
		t.Errorf("after many slow frames Auto gives %s and High gives %s", auto, asked)
	}
}

func TestMeltingMaterialsLeaveASlotForEveryColour(t *testing.T) {
	s := &sim.Snapshot{Materials: []sim.Material{{Color: [3]float32{1, 0, 0}}, {Color: [3]float32{0, 0, 1}}, {Color: [3]float32{1, 1, 0}}}}
	var p palette
	p.slotOf[flowing][0], p.slotOf[flowing][1] = wanted, wanted
	p.slotOf[frozen][0], p.slotOf[frozen][1], p.slotOf[frozen][2] = wanted, wanted, wanted
	p.assign(s, 1)
	if got := p.albedo[p.slotOf[frozen][2]]; !(got[1] > got[2] && got[1] == got[0]) {
		t.Errorf("the yellow solid has the albedo %v", got)
	}
}
