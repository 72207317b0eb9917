package film

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"strconv"

	"github.com/slosh-sim/slosh/internal/atomicfile"
)

// mp4 pipes frames to ffmpeg, which starts at the first, when the size is known.
type mp4 struct {
	path, program string
	fps           float64

	size    image.Point
	encoder *exec.Cmd
	pipe    io.WriteCloser
	log     bytes.Buffer
}

func createMP4(path string, fps float64) (Writer, error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return nil, fmt.Errorf("%s: an MP4 needs ffmpeg, which is not on the PATH; install it, or write a .gif or numbered .png files", path)
	}
	if err := os.WriteFile(path+atomicfile.Suffix, nil, 0o666); err != nil {
		return nil, atomicfile.Explain(path, err)
	}
	return &mp4{path: path, program: program, fps: fps}, nil
}

func (m *mp4) start() error {
	encoder := exec.Command(m.program, "-loglevel", "error", "-y",
		"-f", "rawvideo", "-pixel_format", "rgba", "-video_size", fmt.Sprintf("%dx%d", m.size.X, m.size.Y),
		"-framerate", strconv.FormatFloat(m.fps, 'f', -1, 64), "-i", "pipe:0",
		// Players want 4:2:0, which wants even sides.
		"-vf", "crop=trunc(iw/2)*2:trunc(ih/2)*2,scale=out_color_matrix=bt709", "-pix_fmt", "yuv420p", "-colorspace", "bt709",
		"-crf", "18", "-preset", "veryfast", "-movflags", "+faststart", "-f", "mp4", "file:"+m.path+atomicfile.Suffix)
	encoder.Stderr = &m.log
	shieldFromInterrupt(encoder)
	pipe, err := encoder.StdinPipe()
	if err == nil {
		err = encoder.Start()
	}
	if err != nil {
		return fmt.Errorf("start ffmpeg: %w", err)
	}
	m.encoder, m.pipe = encoder, pipe
	return nil
}

func (m *mp4) Add(frame *image.RGBA) error {
	if m.encoder == nil {
		m.size = frame.Rect.Size()
		if err := m.start(); err != nil {
			return err
		}
	}
	if frame.Rect.Size() != m.size {
		return errResized
	}
	for y := range m.size.Y {
		if _, err := m.pipe.Write(frame.Pix[y*frame.Stride:][:4*m.size.X]); err != nil {
			return fmt.Errorf("%s: ffmpeg stopped early", m.path)
		}
	}
	return nil
}

func (m *mp4) Close() error {
	partial := m.path + atomicfile.Suffix
	if m.encoder == nil {
		return os.Remove(partial)
	}
	if err := errors.Join(m.pipe.Close(), m.encoder.Wait()); err != nil {
		return errors.Join(fmt.Errorf("%s: ffmpeg failed (%w): %s", m.path, err, bytes.TrimSpace(m.log.Bytes())), os.Remove(partial))
	}
	return atomicfile.Explain(m.path, os.Rename(partial, m.path))
}
