//go:build cgo

package offscreen

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// ensureDisplay starts a private X server if there is no display.
func ensureDisplay() (release func(), err error) {
	if os.Getenv("DISPLAY") != "" {
		return func() {}, nil
	}
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = reader.Close() }()
	server := exec.Command("Xvfb", "-displayfd", "3", "-screen", "0", "16x16x24", "-nolisten", "tcp")
	server.ExtraFiles = []*os.File{writer}
	// In a group of its own it outlives Ctrl+C, until the film is closed.
	server.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM, Setpgid: true}
	if err := errors.Join(server.Start(), writer.Close()); err != nil {
		return nil, fmt.Errorf("there is no display, and Xvfb does not start: %w", err)
	}
	release = func() {
		// Nothing is left to do about a server that has already gone.
		_ = os.Unsetenv("DISPLAY")
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	}
	_ = reader.SetReadDeadline(time.Now().Add(time.Minute)) // pipes on Linux always take one
	number, err := bufio.NewReader(reader).ReadString('\n')
	if err == nil {
		err = os.Setenv("DISPLAY", ":"+strings.TrimSpace(number))
	}
	if err != nil {
		release()
		return nil, fmt.Errorf("there is no display, and Xvfb gave none: %w", err)
	}
	return release, nil
}
