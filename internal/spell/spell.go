// Package spell matches a name that a user typed against the valid ones.
package spell

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

var separators = strings.NewReplacer("-", "_", " ", "_")

func fold(name string) string { return separators.Replace(strings.ToLower(strings.TrimSpace(name))) }

// Match returns the one valid name that differs from name at most in letter
// case and in the choice of hyphen, space or underscore.
func Match(name string, valid []string) (match string, ok bool) {
	if slices.Contains(valid, name) {
		return name, true
	}
	folded, count := fold(name), 0
	for _, v := range valid {
		if fold(v) == folded {
			match = v
			count++
		}
	}
	return match, count == 1
}

// Nearest returns the valid name that name is most likely a slip for, or "".
func Nearest(name string, valid []string) string {
	const longest = 200 // the distance is quadratic in the length
	if len(name) > longest {
		return ""
	}
	name = fold(name)
	nearest, limit := "", max(2, len(name)/3)
	least := limit + 1
	for _, v := range valid {
		folded := fold(v)
		distance := levenshtein.ComputeDistance(name, folded)
		if min(len(name), len(folded)) >= 4 && (strings.Contains(folded, name) || strings.Contains(name, folded)) {
			distance = min(distance, limit)
		}
		if distance < least && distance < len(folded) {
			nearest, least = v, distance
		}
	}
	return nearest
}

// Advice suggests the nearest valid name, and lists them all if they are few or
// none is near.
func Advice(name string, valid []string) string {
	const few, most = 16, 60
	if len(valid) == 0 {
		return "there are none to choose from"
	}
	list := strings.Join(valid[:min(len(valid), most)], ", ")
	if len(valid) > most {
		list += ", ..."
	}
	switch nearest := Nearest(name, valid); {
	case nearest == "":
		return "choose from " + list
	case len(valid) > few || len(valid) == 1:
		return fmt.Sprintf("did you mean %q?", nearest)
	default:
		return fmt.Sprintf("did you mean %q? Choose from %s", nearest, list)
	}
}
