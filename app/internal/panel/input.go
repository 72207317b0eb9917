//go:build cgo

package panel

import (
	"strconv"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/slosh-sim/slosh/app/internal/workbench"
)

type namedKey struct {
	key  imgui.Key
	name string
}

var namedKeys = func() []namedKey {
	keys := []namedKey{
		{imgui.KeySpace, "Space"}, {imgui.KeyPeriod, "."}, {imgui.KeyTab, "Tab"}, {imgui.KeyEscape, "Escape"},
		{imgui.KeyEnter, "Enter"}, {imgui.KeyDelete, "Delete"}, {imgui.KeyBackspace, "Backspace"},
		{imgui.KeyLeftArrow, "Left"}, {imgui.KeyRightArrow, "Right"}, {imgui.KeyUpArrow, "Up"}, {imgui.KeyDownArrow, "Down"},
		{imgui.KeyPageUp, "PageUp"}, {imgui.KeyPageDown, "PageDown"},
	}
	for i := range 26 {
		keys = append(keys, namedKey{imgui.KeyA + imgui.Key(i), string(rune('A' + i))})
	}
	for i := range 9 {
		keys = append(keys, namedKey{imgui.Key1 + imgui.Key(i), strconv.Itoa(i + 1)})
	}
	for i := range 12 {
		keys = append(keys, namedKey{imgui.KeyF1 + imgui.Key(i), "F" + strconv.Itoa(i+1)})
	}
	return keys
}()

func (p *Panel) readKeys() {
	io := imgui.CurrentIO()
	if io.KeyAlt() || io.KeySuper() {
		return // such keys are the desktop's
	}
	prefix := ""
	if io.KeyCtrl() {
		if prefix = "Ctrl+"; io.KeyShift() {
			prefix += "Shift+"
		}
	}
	taken := io.WantTextInput() || imgui.IsPopupOpenStrV("", imgui.PopupFlagsAnyPopup)
	for _, k := range namedKeys {
		if !imgui.IsKeyPressedBoolV(k.key, true) {
			continue
		}
		keys := prefix + k.name
		if !taken || keys == "Ctrl+Q" || keys == "Escape" && p.bench.Sheet != workbench.NoSheet {
			p.bench.Press(keys, !imgui.IsKeyPressedBoolV(k.key, false))
		}
	}
}

func (p *Panel) readPointer() {
	io, at := imgui.CurrentIO(), imgui.MousePos()
	if imgui.IsMousePosValid() {
		p.pointer = at
	}
	stage := p.stageSize()
	p.bench.Point(workbench.Pointer{
		X: float64(p.pointer.X) + 0.5, Y: float64(p.pointer.Y) + 0.5,
		Over: !io.WantCaptureMouse() && at.X >= 0 && at.Y >= 0 && at.X < stage.X && at.Y < stage.Y,
		Left: imgui.IsMouseDown(imgui.MouseButtonLeft), Right: imgui.IsMouseDown(imgui.MouseButtonRight),
		Middle: imgui.IsMouseDown(imgui.MouseButtonMiddle),
		Shift:  io.KeyShift(), Alt: io.KeyAlt(), Wheel: float64(io.MouseWheel()),
	})
	if p.bench.Hovered() != "" {
		imgui.SetMouseCursor(imgui.MouseCursorHand)
	}
}
