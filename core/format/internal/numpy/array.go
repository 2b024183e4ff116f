// Package numpy reads matrices from NumPy's .npy and .npz files, and from those of
// scipy.sparse. It keeps only the cells that are not zero, and never reads a pickle.
package numpy

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
	"codeberg.org/sbinet/npyio/npy/float16"
)

const (
	maxHeaderBytes = 1 << 14
	// maxCells bounds the time spent on an array of zeros, which packs to almost nothing.
	maxCells = 1 << 32
	// chunkCells is how many cells are read at a time.
	chunkCells = 1 << 16
)

// numberType matches the types of booleans, integers and floats, such as <f8.
var numberType = regexp.MustCompile(`^[<>|=]?(b1|[iu][1248]|f[248])$`)

// An array is a header, and the stream of its cells.
type array struct {
	shape   []int
	fortran bool // the first index changes fastest
	dtype   string
	data    io.Reader
}

var errHeader = errors.New("the header is not that of a NumPy array")

func openArray(r io.Reader) (a *array, err error) {
	// npyio allocates whatever length the header claims, and panics on a malformed one.
	stream := bufio.NewReader(r)
	head, _ := stream.Peek(12)
	if len(head) < 12 || !bytes.HasPrefix(head, npy.Magic[:]) {
		return nil, errHeader
	}
	if head[6] > 1 && binary.LittleEndian.Uint32(head[8:]) > maxHeaderBytes {
		return nil, errHeader
	}
	if head[6] == 3 { // It differs from version 2, which npyio knows, only in allowing UTF-8 in the names of fields.
		head[6] = 2
	}
	defer func() {
		if recover() != nil {
			a, err = nil, errHeader
		}
	}()
	parsed, err := npy.NewReader(stream)
	if err != nil {
		return nil, errHeader
	}
	descr := parsed.Header.Descr
	a = &array{shape: descr.Shape, fortran: descr.Fortran, dtype: strings.Trim(descr.Type, `'"`), data: stream}
	cells := 1.0
	for _, length := range a.shape {
		cells *= float64(length)
		if length < 0 || length > math.MaxInt32 || cells > maxCells {
			return nil, fmt.Errorf("the shape %s is outside the limit of %d cells", a.describe(), int64(maxCells))
		}
	}
	return a, nil
}

// describe returns the shape as in 3×10×10.
func (a *array) describe() string {
	lengths := make([]string, len(a.shape))
	for i, length := range a.shape {
		lengths[i] = strconv.Itoa(length)
	}
	return strings.Join(lengths, "×")
}

func (a *array) cells() int64 {
	count := int64(1)
	for _, length := range a.shape {
		count *= int64(length)
	}
	return count
}

// decoder returns the size of a cell, and a function that reads one.
func (a *array) decoder() (int, func([]byte) float64, error) {
	parts := numberType.FindStringSubmatch(a.dtype)
	switch {
	case strings.HasSuffix(a.dtype, "O"):
		return 0, nil, errors.New("the array holds pickled Python objects, which are never read; save arrays of numbers")
	case parts == nil:
		return 0, nil, fmt.Errorf("the array's type is %.40q, want booleans, integers or floats", a.dtype)
	}
	var order binary.ByteOrder = binary.LittleEndian
	if a.dtype[0] == '>' {
		order = binary.BigEndian
	}
	return int(parts[1][1] - '0'), map[string]func([]byte) float64{
		"b1": func(b []byte) float64 { return float64(min(b[0], 1)) },
		"u1": func(b []byte) float64 { return float64(b[0]) },
		"u2": func(b []byte) float64 { return float64(order.Uint16(b)) },
		"u4": func(b []byte) float64 { return float64(order.Uint32(b)) },
		"u8": func(b []byte) float64 { return float64(order.Uint64(b)) },
		"i1": func(b []byte) float64 { return float64(int8(b[0])) },
		"i2": func(b []byte) float64 { return float64(int16(order.Uint16(b))) },
		"i4": func(b []byte) float64 { return float64(int32(order.Uint32(b))) },
		"i8": func(b []byte) float64 { return float64(int64(order.Uint64(b))) },
		"f2": func(b []byte) float64 { return float64(float16.Float16Frombits(order.Uint16(b)).Float32()) },
		"f4": func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) },
		"f8": func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) },
	}[parts[1]], nil
}

// eachNonzero visits the cells that are not zero, with their positions in the file.
// It reads in chunks, so memory does not depend on what the header claims.
func (a *array) eachNonzero(ctx context.Context, visit func(position int64, value float64) error) error {
	size, decode, err := a.decoder()
	if err != nil {
		return err
	}
	total := a.cells()
	buffer := make([]byte, int(min(total, chunkCells))*size)
	for position := int64(0); position < total; {
		if err := ctx.Err(); err != nil {
			return err
		}
		chunk := buffer[:int(min(total-position, chunkCells))*size]
		if _, err := io.ReadFull(a.data, chunk); err != nil {
			return fmt.Errorf("the data is cut off or damaged before the end of its %s cells: %w", a.describe(), err)
		}
		for ; len(chunk) > 0; chunk, position = chunk[size:], position+1 {
			value := decode(chunk)
			if value == 0 {
				continue
			}
			if err := visit(position, value); err != nil {
				return err
			}
		}
	}
	// Reading to the end also makes an archive check its checksum.
	extra, err := io.CopyN(io.Discard, a.data, 1)
	switch {
	case extra > 0:
		return fmt.Errorf("more data follows the %s cells that the header declares", a.describe())
	case !errors.Is(err, io.EOF):
		return fmt.Errorf("the data is damaged: %w", err)
	}
	return nil
}

// index returns the indices of the cell at a position, for up to three dimensions.
func (a *array) index(position int64) (index [3]int32) {
	for i := range a.shape {
		axis := len(a.shape) - 1 - i
		if a.fortran {
			axis = i
		}
		length := int64(a.shape[axis])
		index[axis], position = int32(position%length), position/length
	}
	return index
}
