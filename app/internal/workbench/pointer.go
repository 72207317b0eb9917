package workbench

import (
	"image"
	"math"
	"slices"
	"time"

	"github.com/slosh-sim/slosh/app/internal/document"
	"github.com/slosh-sim/slosh/app/internal/pick"
	"github.com/slosh-sim/slosh/app/internal/tools"
	"github.com/slosh-sim/slosh/sim"
	"github.com/slosh-sim/slosh/sim/scene"
)

const (
	orbitRate  = 0.007 // radians for each point that the pointer moves
	zoomRate   = 0.9   // of the distance, for each notch of the wheel
	clickSlack = 4     // points that the pointer may move in a click
	markReach  = 10    // points within which the pointer is on a marker
)

// Pointer is the state of the mouse, in the window's coordinates.
type Pointer struct {
	X, Y                float64
	Over                bool // over the scene, and not over the panel
	Left, Right, Middle bool
	Shift, Alt          bool
	Wheel               float64
}

func (p Pointer) down() bool { return p.Left || p.Right || p.Middle }

type gesture int

const (
	resting gesture = iota
	orbiting
	panning
	using    // a tool
	handling // an object's handle
	spent    // ended early, with a button still down
)

type pointing struct {
	last, pressed Pointer
	at            time.Time
	gesture       gesture
	dragged       bool // further than a click
	pane          int
	aim           tools.Aim
}

// Point takes the state of the mouse for this frame.
func (w *Workbench) Point(now Pointer) {
	p := &w.pointer
	last, elapsed := p.last, w.now.Sub(p.at)
	p.last, p.at = now, w.now
	if p.gesture == resting && !now.Over {
		p.aim = tools.Aim{}
		return
	}
	panes := w.paneRects()
	if p.gesture == resting {
		p.pane = slices.IndexFunc(panes, image.Pt(int(now.X), int(now.Y)).In)
	}
	p.pane = max(0, min(p.pane, len(panes)-1))
	p.aim = w.aimAt(now, panes[p.pane])
	p.dragged = p.dragged || math.Hypot(now.X-p.pressed.X, now.Y-p.pressed.Y) > clickSlack*w.Scale
	if now.Wheel != 0 {
		w.Camera.Zoom(math.Pow(zoomRate, now.Wheel))
		w.framing.shots = nil
	}
	if p.gesture == resting {
		if now.down() && !last.down() {
			p.pressed, p.dragged = now, false
			w.press(now)
		}
		return
	}
	w.drag(now.X-last.X, now.Y-last.Y, panes[p.pane].Size(), elapsed)
	if !now.down() {
		if p.gesture == orbiting && !p.dragged && p.pressed.Left {
			w.Selected = w.objectUnder().Path
		}
		w.letGo()
		p.gesture = resting
	}
}

func (w *Workbench) aimAt(p Pointer, pane image.Rectangle) tools.Aim {
	camera := w.lens(pane.Size())
	var aim tools.Aim
	aim.Ray.Origin, aim.Ray.Direction = camera.Ray(p.X-float64(pane.Min.X), p.Y-float64(pane.Min.Y), pane.Size())
	aim.Right, aim.Up, aim.Forward = camera.Axes()
	aim.Point = w.Scale * 2 * math.Tan(camera.FieldOfView*math.Pi/360) / float64(max(pane.Dy(), 1))
	if g := w.pointer.gesture; g == resting || g == using || !w.pointer.dragged {
		aim.Hits = pick.Cast(w.snapshot(w.pointer.pane), aim.Ray, pick.Cut(w.cut()))
	}
	return aim
}

func (w *Workbench) press(now Pointer) {
	p := &w.pointer
	p.gesture = orbiting
	switch {
	case now.Middle || now.Shift:
		p.gesture = panning
	case now.Right || now.Alt:
	case w.Editing():
		w.pressHandle()
	case len(w.Frame.Views) > 0:
		w.pressTool()
	}
}

func (w *Workbench) drag(dx, dy float64, size image.Point, elapsed time.Duration) {
	switch p := &w.pointer; {
	case p.gesture == using:
		w.send(w.Hand.Move(p.aim, w.snapshot(p.pane), elapsed.Seconds()*w.Status.Speed))
	case !p.dragged:
	case p.gesture == orbiting:
		w.Camera.Orbit(-orbitRate*dx/w.Scale, orbitRate*dy/w.Scale)
		w.framing.shots = nil
	case p.gesture == panning:
		lens := w.lens(size)
		lens.Pan(dx, dy, size)
		w.Camera.Position, w.Camera.Target, w.framing.shots = lens.Position, lens.Target, nil
	case p.gesture == handling:
		w.dragHandle()
	}
}

// letGo ends whatever the pointer is doing.
func (w *Workbench) letGo() {
	was := w.pointer.gesture
	if was != resting {
		w.pointer.gesture = spent
	}
	w.send(w.Hand.Release())
	if w.Handles.Release(); was == handling {
		w.Settle()
	}
}

func (w *Workbench) send(c sim.Command) {
	if c.Kind != "" {
		w.Session.Apply(c)
	}
}

// ChooseTool takes up a tool, or in the Edit tab a kind of handle, by its place in the strip.
func (w *Workbench) ChooseTool(i int) {
	w.letGo()
	if !w.Editing() {
		w.Hand.Tool = tools.Kind(i)
	} else if i < len(tools.Modes) {
		w.Handles.Mode = tools.Mode(i)
	}
}

func (w *Workbench) pressTool() {
	p := &w.pointer
	kind, ok := w.Hand.Would(p.aim)
	if !ok {
		return
	}
	p.gesture, w.Tried = using, true
	c := w.Hand.Press(p.aim, w.snapshot(p.pane))
	if kind == tools.Probe {
		w.placeProbe(c)
		return
	}
	if object, ok := w.objectNamed(c.Name); ok && kind == tools.Grab {
		w.Selected = object.Path
	}
	w.send(c)
	if !w.Status.Playing { // or the tool would seem to do nothing
		w.Play(true)
	}
}

// placeProbe puts the probe in the scene too, so that it outlives a reset.
func (w *Workbench) placeProbe(c sim.Command) {
	c.Name = document.FreshName(w.Document.Scene(), c.Value)
	c.Point.X, c.Point.Y, c.Point.Z = document.Round(c.Point.X, 4), document.Round(c.Point.Y, 4), document.Round(c.Point.Z, 4)
	_, err := w.Document.Edit(document.Change{Label: "Place " + c.Name, Play: true}, func(s *scene.Scene) error {
		return document.AddProbe(s, c.Name, c.Value, c.Point)
	})
	if w.complain(err); err == nil {
		w.send(c)
		w.Prefs.Tab = PlotsTab
	}
}

// Hovered returns the name of what a press would take hold of or select.
func (w *Workbench) Hovered() string {
	switch p := &w.pointer; {
	case p.gesture != resting || p.aim.Point == 0:
		return w.Hand.Held()
	case w.Editing():
		return w.objectUnder().Name
	case w.Hand.Tool == tools.Grab && p.aim.Hits.Object().Grabbable():
		return p.aim.Hits.Object().Name
	}
	return ""
}

// objectUnder returns the object under the pointer, if there is one.
func (w *Workbench) objectUnder() document.Object {
	aim, c := w.pointer.aim, w.cache()
	for i, object := range c.objects {
		at := c.places[i].Position
		if w.Editing() && isMarked(object) && aim.Ray.Miss(at) < markReach*aim.PointAt(at) {
			return object
		}
	}
	hit := aim.Hits.Object()
	if hit.Kind == pick.Nothing {
		return document.Object{}
	}
	object, _ := w.objectNamed(hit.Name)
	return object
}

// isMarked reports whether an object has nothing to show but a marker.
func isMarked(o document.Object) bool {
	return o.Table == "emitters" || o.Table == "drains" || o.Table == "probes" || o.Table == "joints"
}

// selectedPlace returns the placement of the selected object, if it has one.
func (w *Workbench) selectedPlace() (document.Placement, bool) {
	c := w.cache()
	if i := slices.IndexFunc(c.places, func(p document.Placement) bool { return p.Path != "" && p.Path == w.Selected }); i >= 0 {
		return c.places[i], true
	}
	return document.Placement{}, false
}

func (w *Workbench) pressHandle() {
	p := &w.pointer
	handle := tools.NoHandle
	if place, ok := w.selectedPlace(); ok {
		handle = w.Handles.Under(place, p.aim)
	}
	// Tanks and pools fill the view, so dragging on them turns it instead.
	object := w.objectUnder()
	if handle == tools.NoHandle && w.Handles.Mode == tools.Move && object.Path != "" && (isMarked(object) || p.aim.Hits.Opaque.Kind != pick.Nothing) {
		w.Selected, handle = object.Path, tools.Middle
	}
	if place, ok := w.selectedPlace(); ok && handle != tools.NoHandle {
		p.gesture = handling
		w.Handles.Press(handle, place, p.aim)
	}
}

func (w *Workbench) dragHandle() {
	changed, err := w.Document.Edit(document.Change{Label: "Drag " + w.Selected}, func(s *scene.Scene) error {
		for pair := range slices.Chunk(w.Handles.Drag(w.pointer.aim), 2) {
			if err := s.Set(pair[0], pair[1]); err != nil {
				return err
			}
		}
		return nil
	})
	w.complain(err)
	w.outdated = w.outdated || changed
	// A new size needs a new map, which is too slow to follow the pointer.
	if w.outdated && w.Handles.Mode != tools.Scale && !w.Status.Loading {
		w.Reset()
	}
}
