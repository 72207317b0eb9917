package chart

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestNamesStayTextAndBadPointsAreLeftOut(t *testing.T) {
	const name = `</text><script>&"`
	svg := SVG(name, Panel{Series: []Series{{Name: name, X: []float64{0, 1, 2}, Y: []float64{1, math.NaN(), math.Inf(1)}}}}, Panel{})
	var parsed struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(svg, &parsed); err != nil || !slices.Contains(parsed.Texts, name) {
		t.Errorf("texts %q, error %v", parsed.Texts, err)
	}
	if strings.Contains(string(svg), "NaN") || strings.Contains(string(svg), "Inf") {
		t.Errorf("a coordinate is not finite:\n%s", svg)
	}
}

func TestAxisHoldsItsValuesWithAFewTicks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64Range(-1e12, 1e12), 1, 5).Draw(t, "values")
		a := fit([]Series{{Y: values}}, func(s Series) []float64 { return s.Y }, 0, 100, 5)
		if n := len(a.ticks()); n < 2 || n > 10 {
			t.Fatalf("%d ticks", n)
		}
		for _, v := range values {
			if p := a.pixel(v); !(p > -6 && p < 106) {
				t.Fatalf("%g lies at %g of 100", v, p)
			}
		}
	})
}
