package export

import "github.com/slosh-sim/slosh/sim"

func (f *folder) liquidSurface(*sim.Snapshot) geometry { return newSurface("material") }
