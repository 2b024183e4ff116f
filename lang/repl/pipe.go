package repl

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/theseus-bench/theseus/lang"
)

// A pipe reads lines of any length, which the line editor would split.
type pipe struct {
	reader *bufio.Reader
	lines  []string // decoded, and not yet read
	begun  bool
}

func newPipe(input io.Reader) *pipe { return &pipe{reader: bufio.NewReader(input)} }

func (p *pipe) read(string) (string, error) {
	if len(p.lines) == 0 {
		saved, err := p.reader.ReadBytes('\n')
		// UTF-16 cannot be cut at a byte. It comes from a file, so its end is near.
		if !p.begun && err == nil && looksLikeUTF16(saved) {
			var rest []byte
			rest, err = io.ReadAll(p.reader)
			saved = append(saved, rest...)
		}
		if p.begun = true; err != nil && (len(saved) == 0 || !errors.Is(err, io.EOF)) {
			return "", err
		}
		p.lines = strings.Split(strings.TrimSuffix(lang.Decode(saved), "\n"), "\n")
	}
	line := p.lines[0]
	p.lines = p.lines[1:]
	return line, nil
}

func looksLikeUTF16(start []byte) bool {
	return len(start) >= 2 && (start[0] == 0 || start[1] == 0 || start[0] >= 0xfe && start[1] >= 0xfe)
}

// pending waits for more, so that the result never depends on how input is cut.
func (p *pipe) pending() bool {
	if len(p.lines) > 0 {
		return true
	}
	_, err := p.reader.Peek(1)
	return err == nil
}
