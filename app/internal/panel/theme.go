//go:build cgo

package panel

import (
	"math"
	"unsafe"

	"github.com/AllenDang/cimgui-go/imgui"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/goregular"
)

// color is written 0xRRGGBBAA.
type color uint32

const (
	ground    color = 0x161b23ff // of the sidebar and the timeline
	raised    color = 0x252d39ff
	hovered   color = 0x334052ff
	card      color = 0x161b23e0 // over the scene
	shade     color = 0x080b10a0
	ink       color = 0xe8edf4ff
	dim       color = 0x9aa7b8ff
	faint     color = 0x5d6a7cff
	accent    color = 0x45aef5ff
	accentBed color = 0x1f6aa5ff // under ink
	second    color = 0xffb347ff // the right one of two worlds
	alarm     color = 0xff6b6bff
	alarmBed  color = 0x5c1f26f0
	none      color = 0
)

// Background is the colour that the window must be cleared to. Leaving the
// sidebar's own background to that saves a software rasteriser from blending it.
func Background() (r, g, b float32) {
	v := ground.vec()
	return v.X, v.Y, v.Z
}

func (c color) vec() imgui.Vec4 {
	return imgui.NewVec4(float32(c>>24)/255, float32(c>>16&255)/255, float32(c>>8&255)/255, float32(c&255)/255)
}

// packed is the order of ImGui's draw lists.
func (c color) packed() uint32 {
	return uint32(c>>24 | c>>8&0xff00 | c<<8&0xff0000 | c<<24)
}

// Sizes in points.
const (
	smallText, bodyText, titleText, bannerText = 13, 15, 18, 28

	margin         = 12
	gap            = 6
	rounding       = 5
	rowHeight      = 25
	iconButtonSize = 32
	timelineHeight = 44
)

// px turns points into whole units of the window.
func (p *Panel) px(points float32) float32 { return float32(math.Round(float64(points * p.scale))) }

func (p *Panel) pxs(x, y float32) imgui.Vec2 { return vec(p.px(x), p.px(y)) }

func vec(x, y float32) imgui.Vec2 { return imgui.Vec2{X: x, Y: y} }

func (p *Panel) loadFonts() {
	load := func(ttf []byte) *imgui.Font {
		config := imgui.NewFontConfig()
		defer config.Destroy()
		config.SetFontDataOwnedByAtlas(false)
		p.fonts.Pin(&ttf[0])
		return imgui.CurrentIO().Fonts().AddFontFromMemoryTTFV(uintptr(unsafe.Pointer(&ttf[0])), int32(len(ttf)), bodyText, config, nil)
	}
	p.regular, p.bold = load(goregular.TTF), load(gomedium.TTF)
}

func (p *Panel) setScale(scale float32) {
	if scale == p.scale {
		return
	}
	p.scale = scale
	style := imgui.CurrentStyle()
	style.SetFontSizeBase(bodyText)
	style.SetFontScaleMain(scale)
	style.SetWindowPadding(p.pxs(10, 8))
	style.SetFramePadding(p.pxs(8, (rowHeight-bodyText)/2))
	style.SetItemSpacing(p.pxs(gap, gap))
	style.SetItemInnerSpacing(p.pxs(gap, gap))
	style.SetIndentSpacing(p.px(margin))
	style.SetScrollbarSize(p.px(9))
	style.SetWindowMinSize(vec(1, 1))
	style.SetWindowBorderSize(0)
	style.SetChildBorderSize(0)
	style.SetPopupBorderSize(1)
	style.SetWindowRounding(p.px(8))
	style.SetChildRounding(p.px(8))
	style.SetPopupRounding(p.px(8))
	style.SetFrameRounding(p.px(rounding))
	style.SetScrollbarRounding(p.px(rounding))
	style.SetHoverDelayShort(0.4)

	colors := style.Colors()
	for c, roles := range map[color][]imgui.Col{
		ink:        {imgui.ColText, imgui.ColInputTextCursor},
		dim:        {imgui.ColTextDisabled},
		card:       {imgui.ColWindowBg},
		0x1d242eff: {imgui.ColPopupBg},
		none:       {imgui.ColChildBg, imgui.ColScrollbarBg, imgui.ColNavCursor},
		raised:     {imgui.ColFrameBg, imgui.ColButton},
		hovered: {
			imgui.ColFrameBgHovered, imgui.ColFrameBgActive, imgui.ColButtonHovered, imgui.ColHeaderHovered,
			imgui.ColBorder, imgui.ColSeparator, imgui.ColScrollbarGrab,
		},
		faint:     {imgui.ColScrollbarGrabHovered, imgui.ColScrollbarGrabActive},
		accent:    {imgui.ColCheckMark, imgui.ColSliderGrab, imgui.ColSliderGrabActive},
		accentBed: {imgui.ColButtonActive, imgui.ColHeader, imgui.ColHeaderActive, imgui.ColTextSelectedBg},
	} {
		for _, role := range roles {
			colors[role] = c.vec()
		}
	}
	style.SetColors(&colors)
}
