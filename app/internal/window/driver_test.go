//go:build cgo && linux

package window_test

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"flag"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

var patience = flag.Duration("patience", 3*time.Minute, "how long to wait for the window to do anything")

// desktop is a private X server, and a home for the programs on it.
type desktop struct {
	t       testing.TB
	dir     string
	display string
}

func need(t testing.TB, programs ...string) {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
}

func newDesktop(t testing.TB, size image.Point) *desktop {
	if need(t, "Xvfb", "xdotool"); testing.Short() {
		t.Skip("opens a window")
	}
	d := &desktop{t: t, dir: t.TempDir()}
	server := exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-fbdir", d.dir, "-screen", "0", fmt.Sprintf("%dx%dx24", size.X, size.Y))
	server.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
	out, err := server.StdoutPipe()
	d.must(err)
	d.must(server.Start())
	t.Cleanup(func() {
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	})
	number, err := bufio.NewReader(out).ReadString('\n')
	d.must(err)
	d.display = ":" + strings.TrimSpace(number)
	puddle, err := os.ReadFile("../testdata/puddle.toml")
	d.must(err)
	d.write("puddle.toml", string(puddle))
	return d
}

func (d *desktop) must(err error) {
	if d.t.Helper(); err != nil {
		d.t.Fatal(err)
	}
}

func (d *desktop) write(name, text string) {
	d.must(os.WriteFile(filepath.Join(d.dir, name), []byte(text), 0o666))
}

func (d *desktop) read(name string) string {
	d.t.Helper()
	data, err := os.ReadFile(filepath.Join(d.dir, name))
	d.must(err)
	return string(data)
}

func (d *desktop) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = d.dir
	cmd.Env = append(os.Environ(), "DISPLAY="+d.display, "XDG_CONFIG_HOME="+d.dir, "SLOSH_CACHE=", roleVariable+"=plain")
	return cmd
}

func (d *desktop) run(program string, args ...string) string {
	d.t.Helper()
	out, err := d.command(program, args...).CombinedOutput()
	if err != nil {
		d.t.Fatalf("%s %v: %v\n%s", program, args, err, out)
	}
	return string(out)
}

func self() string {
	path, _ := os.Executable() // if there is none, running it says so
	return path
}

type summary struct {
	Hash      string  `json:"state_hash"`
	Simulated float64 `json:"simulated_seconds"`
	Frames    int     `json:"frames_drawn"`
	Wall      float64 `json:"wall_seconds"`
}

func (d *desktop) summary(folder string) (s summary) {
	d.t.Helper()
	d.must(json.Unmarshal([]byte(d.read(folder+"/summary.json")), &s))
	return s
}

// hashOf is the state hash that `slosh run` ends with.
func (d *desktop) hashOf(args ...string) string {
	d.t.Helper()
	d.run(self(), append([]string{"run", "--threads", "1", "--out", "run", "--force"}, args...)...)
	return d.summary("run").Hash
}

// screen reads the server's framebuffer, which is an XWD file.
func (d *desktop) screen() *image.RGBA {
	const colorEntry = 12
	data := []byte(d.read("Xvfb_screen0"))
	field := func(i int) int { return int(binary.BigEndian.Uint32(data[4*i:])) }
	pixels, stride := data[field(0)+colorEntry*field(19):], field(12)
	picture := image.NewRGBA(image.Rect(0, 0, field(4), field(5)))
	for y := range field(5) {
		for x := range field(4) {
			p := pixels[y*stride+4*x:]
			picture.SetRGBA(x, y, color.RGBA{p[2], p[1], p[0], 255})
		}
	}
	return picture
}

// patch returns how many pixels of a part of the picture are of a sort, and their middle.
func patch(picture *image.RGBA, part image.Rectangle, is func(r, g, b int) bool) (count int, middle image.Point) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		for x := part.Min.X; x < part.Max.X; x++ {
			if c := picture.RGBAAt(x, y); is(int(c.R), int(c.G), int(c.B)) {
				count, middle = count+1, middle.Add(image.Pt(x, y))
			}
		}
	}
	return count, middle.Div(max(count, 1))
}

// program is slosh with its window open.
type program struct {
	*desktop
	cmd     *exec.Cmd
	output  bytes.Buffer
	changed chan struct{}
	ended   chan struct{}
	err     error

	mu   sync.Mutex
	last report
}

func (d *desktop) open(role string, args ...string) *program {
	p := &program{desktop: d, cmd: d.command(self(), args...), changed: make(chan struct{}, 1), ended: make(chan struct{})}
	reports, theirs, err := os.Pipe()
	d.must(err)
	p.cmd.Env = append(p.cmd.Env, roleVariable+"="+role)
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.ExtraFiles = &p.output, &p.output, []*os.File{theirs}
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	d.must(p.cmd.Start())
	d.must(theirs.Close())
	go p.listen(reports)
	d.t.Cleanup(func() {
		_ = p.cmd.Process.Kill() // it may have ended
		<-p.ended
	})
	return p
}

func (p *program) listen(reports *os.File) {
	defer close(p.ended)
	defer reports.Close()
	for decoder := json.NewDecoder(reports); ; {
		var r report
		if decoder.Decode(&r) != nil {
			p.err = p.cmd.Wait()
			return
		}
		p.mu.Lock()
		p.last = r
		p.mu.Unlock()
		select {
		case p.changed <- struct{}{}:
		default:
		}
	}
}

func (p *program) now() report {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.last
}

func (p *program) await(what string, reached func(report) bool) report {
	p.t.Helper()
	for deadline := time.After(*patience); ; {
		if r := p.now(); reached(r) {
			return r
		}
		select {
		case <-p.changed:
		case <-p.ended:
			p.t.Fatalf("slosh ended (%v) before %s:\n%s", p.err, what, &p.output)
		case <-deadline:
			r := p.now()
			r.Places, r.Scene = nil, ""
			p.t.Fatalf("gave up waiting for %s: %+v", what, r)
		}
	}
}

// ready waits for a world, and puts the pointer in the window: with no window
// manager, keys go to whatever is under it.
func (p *program) ready() report {
	p.t.Helper()
	r := p.await("the first step", func(r report) bool { return r.Step > 0 })
	p.moveTo(image.Pt(r.Stage.Dx()/2, 2))
	return r
}

func (p *program) rest() report {
	p.t.Helper()
	return p.await("rest", func(r report) bool { return !r.Playing && r.Settled && r.Hash != "" })
}

func (p *program) pause() report {
	p.t.Helper()
	p.key("space")
	return p.rest()
}

// asleep waits until the window has stopped drawing.
func (p *program) asleep() report {
	p.t.Helper()
	const quiet = time.Second // ten times the longest gap between frames of a window that is awake
	for deadline := time.After(*patience); ; {
		select {
		case <-p.changed:
		case <-time.After(quiet):
			return p.now()
		case <-deadline:
			p.t.Fatal("the window never stops drawing")
		}
	}
}

func (p *program) key(keys string) { p.run("xdotool", "key", keys) }

func (p *program) moveTo(at image.Point) {
	p.run("xdotool", "mousemove", fmt.Sprint(at.X), fmt.Sprint(at.Y))
}

func (p *program) press(at image.Point) { p.moveTo(at); p.run("xdotool", "mousedown", "1") }
func (p *program) release()             { p.run("xdotool", "mouseup", "1") }

// place waits for a control, and returns the point a share of the way across it.
func (p *program) place(name string, share float64) image.Point {
	p.t.Helper()
	// A control that has just appeared may not be in its place yet.
	first := p.await(name, func(r report) bool { return !r.Places[name].Empty() })
	p.run("xdotool", "mousemove_relative", "1", "0")
	at := p.await(name, func(r report) bool { return !r.Places[name].Empty() && r.Frames > first.Frames+1 }).Places[name]
	return image.Pt(at.Min.X+int(share*float64(at.Dx())), (at.Min.Y+at.Max.Y)/2)
}

func (p *program) click(name string) {
	p.t.Helper()
	p.press(p.place(name, 0.5))
	p.release()
}

func (p *program) slide(name string, from, to float64) {
	p.t.Helper()
	start, end := p.place(name, from), p.place(name, to)
	p.press(start)
	p.moveTo(end)
	p.release()
}

// exit waits for the program to end well, and returns what it printed.
func (p *program) exit() string {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(2 * *patience):
		_ = p.cmd.Process.Signal(syscall.SIGQUIT) // for the stacks
		<-p.ended
	}
	if p.err != nil {
		p.t.Fatalf("slosh: %v\n%.20000s", p.err, &p.output)
	}
	return p.output.String()
}

func (p *program) quit() string {
	p.t.Helper()
	p.key("ctrl+q")
	return p.exit()
}
