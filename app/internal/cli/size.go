package cli

import (
	"fmt"
	"image"
	"strconv"
	"strings"
)

// Size is a flag of the form WxH, in pixels. It is zero if it was not given.
type Size struct{ image.Point }

// UnmarshalText reads WxH.
func (s *Size) UnmarshalText(text []byte) error {
	const least, most = 16, 16384
	w, h, _ := strings.Cut(strings.ToLower(string(text)), "x")
	width, _ := strconv.Atoi(strings.TrimSpace(w)) // 0, and so refused, if it is no number
	height, _ := strconv.Atoi(strings.TrimSpace(h))
	if min(width, height) < least || max(width, height) > most {
		return fmt.Errorf("%q is not a size; give a width and a height from %d to %d, as in 1280x720", text, least, most)
	}
	s.Point = image.Pt(width, height)
	return nil
}
