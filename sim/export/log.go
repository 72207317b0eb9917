package export

import (
	"hash/crc32"
	"io"
	"os"

	"github.com/slosh-sim/slosh/internal/atomicfile"
)

// log is a file that grows by whole lines. Its size and checksum at a mark tell
// whether a file on the disk is the same one.
type log struct {
	Size     int64  `json:"size"` // without the footer
	Checksum uint32 `json:"crc32"`
	Footer   string `json:"footer,omitempty"` // follows the last line
	file     *os.File
}

// appendTo adds lines to the named log, which starts with header if it is new.
func (f *folder) appendTo(name, header string, lines []byte, footer string) error {
	if f.Logs[name] == nil {
		if f.Logs == nil {
			f.Logs = map[string]*log{}
		}
		f.Logs[name], lines = &log{Footer: footer}, append([]byte(header), lines...)
	}
	l := f.Logs[name]
	if l.file == nil {
		if err := l.open(f.path(name)); err != nil {
			return err
		}
	}
	if _, err := l.file.WriteAt(append(lines, l.Footer...), l.Size); err != nil {
		_ = l.cut() // half a line is worse than none, but the first error is the cause
		return atomicfile.Explain(f.path(name), err)
	}
	l.Size += int64(len(lines))
	l.Checksum = crc32.Update(l.Checksum, crc32.IEEETable, lines)
	return nil
}

func (l *log) open(path string) (err error) {
	if l.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666); err == nil {
		err = l.cut()
	}
	return atomicfile.Explain(path, err)
}

// cut drops whatever lies beyond the lines that are accounted for.
func (l *log) cut() error {
	if err := l.file.Truncate(l.Size); err != nil {
		return err
	}
	_, err := l.file.WriteAt([]byte(l.Footer), l.Size)
	return err
}

// begins reports whether the file at path starts with this log's lines.
func (l *log) begins(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	_, err = io.CopyN(sum, file, l.Size)
	return err == nil && sum.Sum32() == l.Checksum
}
