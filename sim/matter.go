package sim

type matter struct{ idlePart }

func newMatter(*World) (*matter, error) { return &matter{}, nil }

func (*matter) stage() string { return "matter" }
