// Package chart draws line charts as SVG.
package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"
)

// Panel is one pair of axes.
type Panel struct {
	XLabel, YLabel string
	Series         []Series
}

// Series is a line, or with Dots separate points. Series of one name share a
// colour and an entry in the legend. Points that are not finite are left out.
type Series struct {
	Name string
	X, Y []float64
	Dots bool
}

// Sizes in pixels.
const (
	width, panelHeight = 760, 250
	left, right        = 84, 24
	above, below       = 14, 48
	rowHeight          = 18
	letterWidth        = 7
	mostNames          = 60
)

// palette starts with Okabe and Ito's colours, which the colour-blind can tell apart.
var (
	palette = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c6d31"}
	dashes  = []string{"none", "7 3", "2 3"}
)

// SVG returns the panels one above the other, under a title and a legend.
func SVG(title string, panels ...Panel) []byte {
	var body bytes.Buffer
	fmt.Fprintf(&body, `<text x="%d" y="24" font-size="15" font-weight="bold">%s</text>`+"\n", left, escape(title))
	styles := map[string]int{}
	x, y, named := left, 48, 0
	for _, p := range panels {
		for _, s := range p.Series {
			if _, seen := styles[s.Name]; seen {
				continue
			}
			styles[s.Name] = len(styles)
			if named++; named > mostNames || s.Name == "" {
				continue
			}
			length := 44 + letterWidth*utf8.RuneCountInString(s.Name)
			if x > left && x+length > width {
				x, y = left, y+rowHeight
			}
			sample := [][2]float64{{float64(x), float64(y - 4)}, {float64(x + 20), float64(y - 4)}}
			drawSeries(&body, sample, styles[s.Name], s.Dots)
			fmt.Fprintf(&body, `<text x="%d" y="%d">%s</text>`+"\n", x+27, y, escape(s.Name))
			x += length
		}
	}
	y += rowHeight / 2
	for _, p := range panels {
		p.draw(&body, float64(y), styles)
		y += panelHeight
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, width, y, body.Bytes())
}

func (p Panel) draw(out *bytes.Buffer, offset float64, styles map[string]int) {
	top, bottom := offset+above, offset+panelHeight-below
	xAxis := fit(p.Series, func(s Series) []float64 { return s.X }, left, width-right, 8)
	yAxis := fit(p.Series, func(s Series) []float64 { return s.Y }, bottom, top, 5)
	for _, tick := range xAxis.ticks() {
		fmt.Fprintf(out, `<path d="M%.1f %gV%g" stroke="#e2e2e2"/><text x="%.1[1]f" y="%[4]g" text-anchor="middle">%.6g</text>`+"\n",
			xAxis.pixel(tick), top, bottom, bottom+16, tick)
	}
	for _, tick := range yAxis.ticks() {
		fmt.Fprintf(out, `<path d="M%d %.1fH%d" stroke="#e2e2e2"/><text x="%d" y="%.1f" text-anchor="end">%.6g</text>`+"\n",
			left, yAxis.pixel(tick), width-right, left-6, yAxis.pixel(tick)+4, tick)
	}
	fmt.Fprintf(out, `<text x="%d" y="%g" text-anchor="middle">%s</text>`+"\n", (left+width-right)/2, bottom+34, escape(p.XLabel))
	fmt.Fprintf(out, `<text transform="translate(18 %g) rotate(-90)" text-anchor="middle">%s</text>`+"\n", (top+bottom)/2, escape(p.YLabel))
	for _, s := range p.Series {
		var points [][2]float64
		for i := range min(len(s.X), len(s.Y)) {
			point := [2]float64{xAxis.pixel(s.X[i]), yAxis.pixel(s.Y[i])}
			last := len(points) - 1
			if finite(point[0]+point[1]) && (last < 0 || math.Hypot(point[0]-points[last][0], point[1]-points[last][1]) > 0.5) {
				points = append(points, point)
			}
		}
		drawSeries(out, points, styles[s.Name], s.Dots || len(points) == 1)
	}
}

func drawSeries(out *bytes.Buffer, points [][2]float64, style int, dots bool) {
	color := palette[style%len(palette)]
	if dots {
		for _, p := range points {
			fmt.Fprintf(out, `<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, p[0], p[1], color)
		}
		return
	}
	fmt.Fprintf(out, `<polyline fill="none" stroke="%s" stroke-width="1.6" stroke-dasharray="%s" points="`, color, dashes[style/len(palette)%len(dashes)])
	for _, p := range points {
		fmt.Fprintf(out, "%.1f,%.1f ", p[0], p[1])
	}
	out.WriteString("\"/>\n")
}

// axis runs from first × step to last × step.
type axis struct {
	first, last, step float64
	from, to          float64 // pixels
}

// fit returns an axis that holds all values, with about so many round ticks.
func fit(series []Series, values func(Series) []float64, from, to, ticks float64) axis {
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range series {
		for _, v := range values(s) {
			if finite(v) {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	if size := max(math.Abs(low), math.Abs(high)); low > high || size < 1e-30 {
		low, high = 0, 1
	} else if high-low < 1e-4*size {
		low, high = low-1e-4*size, high+1e-4*size
	}
	rough := (high - low) / ticks
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{2, 2.5, 2} { // 1, 2, 5, 10
		if step*1.3 < rough {
			step *= factor
		}
	}
	const overhang = 0.05 // of a step: a run that ends just after a tick needs no further one
	return axis{math.Floor(low/step + overhang), math.Ceil(high/step - overhang), step, from, to}
}

func (a axis) pixel(v float64) float64 {
	return a.from + (a.to-a.from)*(v/a.step-a.first)/(a.last-a.first)
}

func (a axis) ticks() (ticks []float64) {
	for i := a.first; i <= a.last; i++ {
		ticks = append(ticks, i*a.step+0) // adding 0 turns -0 into 0
	}
	return ticks
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func escape(text string) string {
	var b strings.Builder
	xml.EscapeText(&b, []byte(text))
	return b.String()
}
