package sim

type softBodies struct{ idlePart }

func newSoftBodies(*World) (*softBodies, error) { return &softBodies{}, nil }

func (*softBodies) stage() string { return "soft" }
