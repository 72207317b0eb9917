package tetmesh

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/internal/text"
)

// farthest bounds a coordinate, so that volumes cannot overflow.
const farthest = 1e12

// lines reads a text file a line of words at a time. After a fault it returns
// zeros and keeps the first error, so loops need only test err.
type lines struct {
	name   string
	rest   []byte
	number int
	words  []string
	err    error
}

// newLines leaves a binary file as it is, whose header says what it is.
func newLines(name string, data []byte) *lines {
	if decoded, err := text.Decode(data); err == nil {
		data = decoded
	}
	return &lines{name: name, rest: data}
}

func (l *lines) fail(format string, args ...any) {
	if l.err == nil {
		l.err = fmt.Errorf("%s:%d: %s", l.name, max(l.number, 1), fmt.Sprintf(format, args...))
	}
}

// scan moves to the next line that holds more than a comment, if there is one.
func (l *lines) scan() bool {
	for l.words = nil; l.err == nil && len(l.rest) > 0 && len(l.words) == 0; l.number++ {
		var line []byte
		line, l.rest, _ = bytes.Cut(l.rest, []byte("\n"))
		line, _, _ = bytes.Cut(line, []byte("#"))
		l.words = strings.Fields(string(line))
	}
	return len(l.words) > 0
}

// next is scan for a line that must be there.
func (l *lines) next(wanted string) {
	if !l.scan() {
		l.fail("the file ends where %s should be", wanted)
	}
}

func (l *lines) word(i int) string {
	if i >= len(l.words) {
		l.fail("the line has %d values, and needs at least %d", len(l.words), i+1)
		return ""
	}
	return l.words[i]
}

func (l *lines) count(i int) int {
	n, err := strconv.ParseUint(l.word(i), 10, 30)
	if err != nil {
		l.fail("%.20q is not a count or an index", l.word(i))
		return 0
	}
	return int(n)
}

func (l *lines) point(first int) r3.Vec {
	var x [3]float64
	for i := range x {
		var err error
		if x[i], err = strconv.ParseFloat(l.word(first+i), 64); err != nil || !(math.Abs(x[i]) <= farthest) {
			l.fail("%.20q is not a coordinate", l.word(first+i))
		}
	}
	return r3.Vec{X: x[0], Y: x[1], Z: x[2]}
}

// assembly collects nodes and elements under the numbers that a file gives them.
type assembly struct {
	mesh    Mesh
	numbers map[int]int32
}

func (a *assembly) addNode(l *lines, number int, p r3.Vec) {
	if a.numbers == nil {
		a.numbers = map[int]int32{}
	}
	if _, taken := a.numbers[number]; taken {
		l.fail("node %d is defined twice", number)
	}
	a.numbers[number] = int32(len(a.mesh.Nodes))
	a.mesh.Nodes = append(a.mesh.Nodes, p)
}

// addTet reads four node numbers from the word first on. Elements of higher
// order list their corners first, and their other nodes are left out.
func (a *assembly) addTet(l *lines, first int) {
	var t [4]int32
	for i := range t {
		number := l.count(first + i)
		node, known := a.numbers[number]
		if !known {
			l.fail("the element uses node %d, which is not defined", number)
		} else if slices.Contains(t[:i], node) {
			l.fail("the element uses node %d twice", number)
		}
		t[i] = node
	}
	if len(a.mesh.Tets) == MaxElements {
		l.fail("there are more than %d elements; make a coarser mesh", MaxElements)
	}
	if l.err == nil {
		a.mesh.add(t)
	}
}

func (a *assembly) finish(l *lines) (*Mesh, error) {
	switch {
	case l.err != nil:
		return nil, l.err
	case len(a.mesh.Tets) == 0:
		return nil, fmt.Errorf("%s: there are no tetrahedra; mesh the volume, not only its surface", l.name)
	case !(a.mesh.Volume() > 0):
		return nil, fmt.Errorf("%s: every tetrahedron is flat", l.name)
	}
	return a.mesh.Renumbered(), nil
}
