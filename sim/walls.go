package sim

type walls struct{ idlePart }

func newWalls(*World) (*walls, error) { return &walls{}, nil }

func (*walls) stage() string { return "walls" }
