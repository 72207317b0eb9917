package workbench

import (
	"cmp"
	"image"
	"math"

	"github.com/slosh-sim/slosh/app/internal/film"
	"github.com/slosh-sim/slosh/app/internal/replay"
	"github.com/slosh-sim/slosh/render"
)

// Scenes aim their cameras for a picture of this shape.
var pictureShape = image.Pt(1600, 900)

// fieldOfView is the scene's own, in radians.
func (w *Workbench) fieldOfView() float64 {
	const usual = 40 // degrees, as a zero one means
	return cmp.Or(w.Camera.FieldOfView, usual) * math.Pi / 180
}

// framing is what moves the camera, other than the user.
type framing struct {
	pending bool // go home once a run later than after is on show
	after   int
	// width is the tangent of half the angle that the scene takes up from side
	// to side. A pane that is too narrow for it gets a wider lens.
	width float64

	shots []replay.Shot // of a recording, followed until the user takes over

	noted    render.Camera // the last one that the session was told of
	notedRun int
}

// Home puts the camera where the scene has it, or else where it sees everything.
func (w *Workbench) Home() {
	const margin = 1.12
	stage := w.Snapshot().Stage
	w.Camera = film.Camera(w.Document.Scene().Camera, stage, pictureShape, 0)
	half, widest := float64(pictureShape.X)/2, 0.0
	for _, corner := range stage.Vertices() {
		if x, _, ok := w.Camera.Project(corner, pictureShape); ok {
			widest = max(widest, margin*math.Abs(x-half))
		}
	}
	w.framing.width = math.Tan(w.fieldOfView()/2) * min(widest, half) / (float64(pictureShape.Y) / 2)
}

// lens returns the camera for a pane of the given size.
func (w *Workbench) lens(size image.Point) render.Camera {
	camera := w.Camera
	tangent := w.framing.width * float64(size.Y) / float64(max(size.X, 1))
	camera.FieldOfView = max(w.fieldOfView(), 2*math.Atan(tangent)) * 180 / math.Pi
	return camera
}

func (w *Workbench) updateCamera() {
	f := &w.framing
	if f.pending && f.after < w.Frame.Run || w.Camera == (render.Camera{}) {
		f.pending = f.pending && (f.after >= w.Frame.Run || w.Status.Loading)
		w.Home()
	}
	if shot, ok := replay.ShotAt(f.shots, w.Frame.Time); ok && w.Frame.Rewound && !f.pending {
		w.Camera.Position, w.Camera.Target = shot.Position, shot.Target
	}
	if (w.Camera != f.noted || w.Frame.Run != f.notedRun) && !w.Frame.Rewound && !f.pending {
		f.noted, f.notedRun = w.Camera, w.Frame.Run
		w.Session.Look(replay.Shot{Position: w.Camera.Position, Target: w.Camera.Target})
	}
}
