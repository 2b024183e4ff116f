package packed

import (
	"bytes"
	"encoding/binary"
	"errors"

	"github.com/parquet-go/parquet-go/encoding/thrift"
)

// The types of Thrift's compact protocol, in which Parquet writes its footer and page headers.
const (
	thriftTrue = iota + 1
	thriftFalse
	thriftByte
	thriftInt16
	thriftInt32
	thriftInt64
	thriftDouble
	thriftBinary
	thriftList
	thriftSet
	thriftMap // Parquet has none
	thriftStruct
)

// decodeThrift reads a struct and returns its length. It first walks the bytes, because
// the library recurses as deep as they nest, and a stack overflow cannot be recovered from.
func decodeThrift(data []byte, into any) (used int, err error) {
	walker := thriftWalker{rest: data}
	walker.value(thriftStruct, 0)
	if walker.broken {
		return 0, errors.New("a header is malformed")
	}
	used = len(data) - len(walker.rest)
	reader := new(thrift.CompactProtocol).NewReader(bytes.NewReader(data[:used]))
	return used, thrift.NewDecoder(reader).Decode(into)
}

type thriftWalker struct {
	rest   []byte
	broken bool
}

// skip passes n bytes and returns the first.
func (w *thriftWalker) skip(n uint64) byte {
	w.broken = w.broken || n > uint64(len(w.rest))
	if w.broken || n == 0 {
		return 0
	}
	first := w.rest[0]
	w.rest = w.rest[n:]
	return first
}

func (w *thriftWalker) varint() uint64 {
	value, n := binary.Uvarint(w.rest)
	w.broken = w.broken || n <= 0
	w.skip(uint64(max(n, 0)))
	return value
}

func (w *thriftWalker) value(kind byte, depth int) {
	w.broken = w.broken || depth > maxDepth
	switch kind {
	case thriftTrue, thriftFalse, thriftByte:
		w.skip(1)
	case thriftInt16, thriftInt32, thriftInt64:
		w.varint()
	case thriftDouble:
		w.skip(8)
	case thriftBinary:
		w.skip(w.varint())
	case thriftList, thriftSet:
		header := w.skip(1)
		size := uint64(header >> 4)
		if size == 15 { // too long for the header
			size = w.varint()
		}
		for ; size > 0 && !w.broken; size-- {
			w.value(header&15, depth+1)
		}
	case thriftStruct:
		for header := w.skip(1); header != 0; header = w.skip(1) {
			if header>>4 == 0 {
				w.varint() // the field's number
			}
			if header&15 > thriftFalse { // a boolean field is all in its header
				w.value(header&15, depth+1)
			}
		}
	default:
		w.broken = true
	}
}
