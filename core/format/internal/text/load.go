// Package text loads a file as UTF-8, however it was packed and encoded.
package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/klauspost/compress/zstd"
	"github.com/theseus-bench/theseus/core/internal/large"
)

// Limits on what is loaded. A packed file may grow to freeSize, and beyond that
// to maxRatio times its size: real data packs far less well than that.
const (
	maxSize  int64 = 4 << 30
	freeSize       = 64 << 20
	maxRatio       = 200
	chunk          = 4 << 20
	// maxWindow is the most history that a zstd stream may ask for, as in the zstd program.
	maxWindow = 128 << 20
)

// The kinds of file that hold text or cells, and are opened by package packed.
const (
	Zip     = "zip"
	Parquet = "Parquet"
)

// A File is the whole text of a file.
type File struct {
	Name  string
	Data  []byte
	Saved []string // its packing and encoding, unless plain UTF-8

	// Container is Zip or Parquet if Data is still the bytes of such a file.
	Container string
	// Limit is the number of bytes to which a container may unpack.
	Limit int64
	// Grid is set if Data is CSV that was made from a sheet or a Parquet file.
	Grid *Grid
}

// A Grid says where the rows of a converted file came from.
type Grid struct {
	Sheet string // empty for Parquet
	// Above counts the lines above row 1: a Parquet file's header is no row.
	Above int
	// LeftOut names the columns that hold lists or records, and so are no cells.
	LeftOut []string
}

// Place names a line of the file as its user would look for it.
func (f *File) Place(line int) string {
	switch {
	case f.Grid == nil:
		return fmt.Sprintf("%s:%d", f.Name, line)
	case f.Grid.Sheet != "":
		return fmt.Sprintf("%s, sheet %q, row %d", f.Name, f.Grid.Sheet, line)
	case line <= f.Grid.Above:
		return f.Name
	}
	return fmt.Sprintf("%s, row %d", f.Name, line-f.Grid.Above)
}

// TooPacked returns the error for a file that unpacks to more than its limit.
func TooPacked(name string) error {
	return fmt.Errorf("%s unpacks to over %d MiB and over %d times its size, which is the limit; "+
		"if it is real data, unpack it first", name, freeSize>>20, maxRatio)
}

// Errorf returns an error that names the file and the line of a byte offset.
func (f *File) Errorf(offset int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", f.Place(f.Line(offset)), fmt.Errorf(format, args...))
}

// Line returns the line, from 1, that holds a byte offset.
func (f *File) Line(offset int) int {
	before := f.Data[:min(offset, len(f.Data))]
	if f.Grid != nil { // a line break inside a cell starts no row
		row, quoted := 1, false
		for _, b := range before {
			quoted = quoted != (b == '"')
			if b == '\n' && !quoted {
				row++
			}
		}
		return row
	}
	return 1 + bytes.Count(before, []byte("\n")) + bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n"))
}

// Load reads a file, or standard input if path is "-". An empty encoding is
// found from the content.
func Load(ctx context.Context, path, encoding string) (*File, error) {
	return onlyText(LoadAny(ctx, path, encoding))
}

func onlyText(f *File, err error) (*File, error) {
	if err == nil && f.Container != "" {
		return nil, fmt.Errorf("%s is a %s file, not text", f.Name, f.Container)
	}
	return f, err
}

// LoadAny is Load, but it also returns a container, unopened.
func LoadAny(ctx context.Context, path, encoding string) (*File, error) {
	if path == "-" {
		return loadStdin(ctx, encoding)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, cause(err))
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return ReadAny(ctx, path, file, info.Size(), encoding, maxSize)
}

// loadStdin reads aside, because a terminal or a pipe may block for ever.
func loadStdin(ctx context.Context, encoding string) (*File, error) {
	var file *File
	done, stdin := make(chan error, 1), os.Stdin
	go func() {
		var err error
		file, err = ReadAny(ctx, "standard input", stdin, 0, encoding, maxSize)
		done <- err
	}()
	select {
	case err := <-done:
		return file, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// Read is Load for an open stream, whose size is 0 if unknown.
func Read(ctx context.Context, name string, r io.Reader, size int64, encoding string) (*File, error) {
	return onlyText(ReadAny(ctx, name, r, size, encoding, maxSize))
}

// ReadAny is LoadAny for an open stream. The limit, in bytes, is what is left of
// the Limit of the archive that holds it.
func ReadAny(ctx context.Context, name string, r io.Reader, size int64, encoding string, limit int64) (*File, error) {
	f := &File{Name: name}
	if size > maxSize {
		return nil, f.tooLarge()
	}
	packed := &counter{reader: r}
	stream, err := f.unpack(bufio.NewReader(packed))
	if err != nil {
		return nil, f.broken(err)
	}
	head, err := stream.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		f.Data = head
		return nil, f.broken(err)
	}
	f.Container = containerKind(head)
	if kind := binaryKind(head); kind != "" && f.Container == "" {
		return nil, fmt.Errorf("%s is %s", name, kind)
	}
	f.Data = large.Make[byte](0, int(size)+1)
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(f.Data) == cap(f.Data) {
			f.Data = slices.Grow(f.Data, len(f.Data)+4096)
		}
		n, err := stream.Read(f.Data[len(f.Data):min(cap(f.Data), len(f.Data)+chunk)])
		f.Data = f.Data[:len(f.Data)+n]
		f.Limit = min(limit, max(freeSize, maxRatio*packed.bytes))
		switch size := int64(len(f.Data)); {
		case size > maxSize:
			return nil, f.tooLarge()
		case size > f.Limit:
			return nil, TooPacked(name)
		case err == io.EOF && f.Container != "":
			return f, nil
		case err == io.EOF:
			return f, f.decode(encoding)
		case err != nil:
			return nil, f.broken(err)
		}
	}
}

func (f *File) unpack(r *bufio.Reader) (*bufio.Reader, error) {
	head, err := r.Peek(10)
	switch {
	case err != nil && err != io.EOF:
		return nil, err
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		f.Saved = append(f.Saved, "gzip")
		unpacked, err := gzip.NewReader(r)
		if err != nil {
			return nil, err
		}
		return bufio.NewReader(unpacked), nil
	case bytes.HasPrefix(head, []byte("BZh")) && bytes.HasSuffix(head, []byte("1AY&SY")):
		f.Saved = append(f.Saved, "bzip2")
		return bufio.NewReader(bzip2.NewReader(r)), nil
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")), bytes.HasPrefix(head, []byte("\x50\x2a\x4d\x18")):
		// The second mark is the skippable frame with which pzstd begins.
		f.Saved = append(f.Saved, "zstd")
		unpacked, err := NewZstdReader(r)
		if err != nil {
			return nil, err
		}
		return bufio.NewReader(unpacked), nil
	}
	return r, nil
}

// NewZstdReader returns a decoder of bounded memory. It starts no goroutine, so it need not be closed.
func NewZstdReader(r io.Reader) (*zstd.Decoder, error) {
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
}

func containerKind(head []byte) string {
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("PK\x05\x06")):
		return Zip
	case bytes.HasPrefix(head, []byte("PAR1\x15")), bytes.HasPrefix(head, []byte("PAR1")) && bytes.IndexByte(head, 0) >= 0:
		return Parquet // the letters alone could be the name of a gene
	}
	return ""
}

// CheckSize refuses a text that has been put together beyond the limit for one file.
func (f *File) CheckSize() error {
	if int64(len(f.Data)) > maxSize {
		return f.tooLarge()
	}
	return nil
}

func (f *File) tooLarge() error {
	return fmt.Errorf("%s holds more than %d GiB of text, which is the limit for one file", f.Name, maxSize>>30)
}

func (f *File) broken(err error) error {
	switch {
	case len(f.Saved) == 0:
		return fmt.Errorf("%s: %w", f.Name, cause(err))
	case errors.Is(err, io.ErrUnexpectedEOF):
		return f.Errorf(len(f.Data), "the %s data is cut off here; download or copy the file again", f.Saved[0])
	}
	return f.Errorf(len(f.Data), "the %s data is damaged: %w", f.Saved[0], err)
}

// cause strips the operation and the path, which our messages already give.
func cause(err error) error {
	if wrapped, ok := errors.AsType[*fs.PathError](err); ok {
		return wrapped.Err
	}
	return err
}

// binaryKind says what a file that is not text is, and what to do about it.
func binaryKind(head []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\xd0\xcf\x11\xe0"):
		return "an old .xls workbook, or one with a password; save it as .xlsx without a password, or as CSV"
	case starts("\xfd7zXZ"), starts("\x28\xb5\x2f\xfd"), starts("7z\xbc\xaf"), starts("\x1f\x8b"):
		return "packed twice, or by something other than gzip, bzip2, zstd or zip; unpack it first"
	case len(head) > 262 && string(head[257:262]) == "ustar" && bytes.IndexByte(head, 0) >= 0:
		return "a tar archive; unpack it first"
	case starts("version https://git-lfs"):
		return "a Git LFS pointer, not the data; run git lfs pull"
	}
	if name, _ := wideEncoding(head); name == "" && bytes.IndexByte(head, 0) >= 0 {
		return "not a text file"
	}
	return ""
}

type counter struct {
	reader io.Reader
	bytes  int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.reader.Read(p)
	c.bytes += int64(n)
	return n, err
}
