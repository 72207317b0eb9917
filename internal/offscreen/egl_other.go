//go:build cgo && !linux

package offscreen

import "errors"

func openEGL() (release func(), err error) { return nil, errors.New("this system has no EGL") }

func ensureDisplay() (release func(), err error) { return func() {}, nil }
