package lang

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// A source is a script that has been read, kept for errors and fingerprints.
type source struct {
	text string
	file *syntax.File
	// earlier is what the name held before it was loaded again. Its functions may live on.
	earlier *source
}

const maxScriptBytes = 64 << 20

// ReadScript reads a script from a file or, for "-", from standard input.
func ReadScript(path string) ([]byte, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
	}
	saved, err := io.ReadAll(io.LimitReader(file, maxScriptBytes+1))
	if len(saved) > maxScriptBytes {
		return nil, fmt.Errorf("%s is larger than %d MB, the limit for a script", path, maxScriptBytes>>20)
	}
	return saved, err
}

// Decode returns the text of a script saved as UTF-8, UTF-16 or Windows-1252,
// with or without a byte-order mark, and with any line ends.
func Decode(saved []byte) string {
	var from encoding.Encoding
	switch {
	case len(saved) < 2:
	case bytes.HasPrefix(saved, []byte{0xff, 0xfe}) || saved[0] != 0 && saved[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(saved, []byte{0xfe, 0xff}) || saved[0] == 0 && saved[1] != 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case !utf8.Valid(saved):
		from = charmap.Windows1252
	}
	if from != nil {
		saved, _ = from.NewDecoder().Bytes(saved) // these decoders replace what they cannot read
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimLeft(string(saved), "\ufeff"))
}

func (in *Interpreter) parse(name string, saved []byte) (*syntax.File, error) {
	src := &source{text: Decode(saved)}
	var err error
	src.file, err = parseText(name, src.text)
	in.mu.Lock()
	defer in.mu.Unlock()
	src.earlier, in.sources[name] = in.sources[name], src
	return src.file, err
}

func (in *Interpreter) source(name string) *source {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.sources[name]
}

// load runs a file once, relative to the file that loads it.
func (in *Interpreter) load(thread *starlark.Thread, path string) (starlark.StringDict, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(thread.CallFrame(0).Pos.Filename()), path)
	}
	identity := fileIdentity(path)
	if globals, ok := in.loaded[identity]; ok {
		return globals, nil
	}
	if at := slices.IndexFunc(in.loading, func(p string) bool { return fileIdentity(p) == identity }); at >= 0 {
		return nil, errors.New("load cycle: " + strings.Join(in.loading[at:], " -> ") + " -> " + path)
	}
	in.loading = append(in.loading, path)
	defer func() { in.loading = in.loading[:len(in.loading)-1] }()
	if path == "-" {
		path = "./-"
	}
	saved, err := ReadScript(path)
	if err != nil {
		return nil, err
	}
	file, err := in.parse(path, saved)
	if err != nil {
		return nil, err
	}
	globals, err := in.execute(TaskOf(thread), file)
	if err == nil {
		in.loaded[identity] = globals
	}
	return globals, err
}

func fileIdentity(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}
