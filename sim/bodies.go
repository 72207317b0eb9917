package sim

type bodies struct{ idlePart }

func newBodies(*World) (*bodies, error) { return &bodies{}, nil }

func (*bodies) stage() string { return "rigid" }
