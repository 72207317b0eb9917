// Meshgen writes the built-in meshes of boats, wheels and ornaments into the
// folder that it is given. Each is about 1 m across, to be scaled by a scene.
package main

//go:generate go run . ../../meshes

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
)

var models = []struct {
	file, about string
	build       func() *mesh
}{
	{"tug.obj", "A toy tug, 1 m long, bow along +x, keel at y = 0.", tug},
	{"rowboat.obj", "An open boat, 1 m long, bow along +x, keel at y = 0.", rowboat},
	{"ship.obj", "A steamer, 1 m long, bow along +x, keel at y = 0.", ship},
	{"duck.obj", "A bath duck, 1 m long, facing +x, underside at y = 0.", duck},
	{"buoy.obj", "A buoy, 1 m wide, underside at y = 0.", buoy},
	{"knot.obj", "A trefoil knot on a foot, 1 m tall, standing on y = 0.", knot},
	{"wheel.obj", "A water wheel, 1 m across, turning about z.", wheel},
	{"pier.obj", "A bridge pier with an arch along x, 1 m tall, standing on y = 0.", pier},
	{"rabbit.obj", "A sitting rabbit, 1 m tall, facing +x, on y = 0.", rabbit},
	{"star_mould.obj", "A mould for a star 1 m wide, open above, on y = 0.", starMould},
	{"cup.obj", "A cup with walls 0.005 thick, 1 m tall and wide, standing on y = 0.", cup},
	{"half_pipe.obj", "A half-pipe, 1 m long along x, standing on y = 0.", halfPipe},
	{"sheet.obj", "A square with no thickness, 1 m wide, facing +y.", sheet},
	{"chute.obj", "A trough, 0.9 m long along z and 0.2 m wide, with its floor at y = 0.", chute},
	{"vanes.obj", "Six sheets round the z axis, 1 m across and long.", vanes},
}

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: meshgen FOLDER")
		os.Exit(2)
	}
	for _, model := range models {
		if err := os.WriteFile(filepath.Join(os.Args[1], model.file), model.build().obj(model.about), 0o644); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
}

func (m *mesh) obj(about string) []byte {
	var text bytes.Buffer
	fmt.Fprintf(&text, "# %s\n# Written by assets/internal/meshgen.\n", about)
	round := func(x float64) float64 { return float64(int(math.Round(x*1e4))) / 1e4 }
	for _, v := range m.vertices {
		fmt.Fprintln(&text, "v", round(v.X), round(v.Y), round(v.Z))
	}
	for _, t := range m.triangles {
		fmt.Fprintln(&text, "f", t[0]+1, t[1]+1, t[2]+1)
	}
	return text.Bytes()
}
