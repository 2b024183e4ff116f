package packed

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/snappy"
	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// parquet-go allocates whatever a page declares: ten bytes can ask for a run of two
// billion values. Running out of memory cannot be recovered from, so this file walks
// the pages first, and checks their sizes and counts without expanding any run.

const (
	maxFooter = 16 << 20
	maxGroups = 1000 // nested columns, whose paths take memory by the square of their depth
)

// plainDictionary is the encoding by which older writers mark a dictionary and its indexes.
const plainDictionary format.Encoding = 2

var errCounts = errors.New("a page holds other values than it declares")

// checkFooter looks at the schema before the library builds its tree.
func checkFooter(data []byte) error {
	end := len(data) - 8 // the footer's length and the closing mark follow it
	if end < 4 || !bytes.HasSuffix(data, []byte("PAR1")) {
		return errors.New("its end is missing")
	}
	size := int64(binary.LittleEndian.Uint32(data[end:]))
	if size > int64(min(end, maxFooter)) {
		return errors.New("its footer is too long")
	}
	var footer format.FileMetaData
	if _, err := decodeThrift(data[end-int(size):end], &footer); err != nil {
		return err
	}
	groups := 0
	for _, element := range footer.Schema {
		children := int(element.NumChildren.V)
		if children < 0 || children >= len(footer.Schema) {
			return errors.New("its schema is broken")
		}
		groups += min(children, 1)
	}
	if groups > maxGroups || len(footer.Schema)-groups > maxColumns {
		return errTooLarge
	}
	return nil
}

// A pageChecker checks the chunks of columns that are not nested.
type pageChecker struct {
	data []byte
	left int64 // bytes to which pages may still unpack
}

func (p *pageChecker) spend(size int64) error {
	p.left -= size
	if p.left < 0 {
		return errTooLarge
	}
	return nil
}

func (p *pageChecker) chunk(meta *format.ColumnMetaData, rows int64, optional bool) error {
	start := meta.DataPageOffset
	if meta.DictionaryPageOffset != 0 {
		start = meta.DictionaryPageOffset
	}
	if start < 0 || meta.TotalCompressedSize < 0 || meta.TotalCompressedSize > int64(len(p.data))-start {
		return errors.New("a column lies outside the file")
	}
	for rest := p.data[start : start+meta.TotalCompressedSize]; len(rest) > 0; {
		var header format.PageHeader
		used, err := decodeThrift(rest, &header)
		if err != nil {
			return err
		}
		size := int(header.CompressedPageSize)
		if size < 0 || size > len(rest)-used || header.UncompressedPageSize < 0 {
			return errCounts
		}
		if err := p.spend(int64(max(size, int(header.UncompressedPageSize)) + used)); err != nil {
			return err
		}
		count, err := p.page(&header, rest[used:used+size], meta.Codec, rows, optional)
		if err != nil {
			return err
		}
		rest, rows = rest[used+size:], rows-count
	}
	if rows != 0 {
		return errCounts
	}
	return nil
}

// page returns the number of rows in a page, which may be at most the rows left.
func (p *pageChecker) page(h *format.PageHeader, body []byte, codec format.CompressionCodec, rows int64, optional bool) (int64, error) {
	size := int(h.UncompressedPageSize)
	var count int64
	var encoding format.Encoding
	var levels []byte
	var err error
	switch h.Type {
	case format.DictionaryPage:
		body, err = unpackPage(body, codec, size)
		entries := h.DictionaryPageHeader.V
		plain := entries.Encoding == format.Plain || entries.Encoding == plainDictionary
		if err == nil && (!plain || entries.NumValues < 0 || int(entries.NumValues) > 8*len(body)) {
			err = errCounts
		}
		return 0, err
	case format.DataPage:
		count, encoding = int64(h.DataPageHeader.V.NumValues), h.DataPageHeader.V.Encoding
		body, err = unpackPage(body, codec, size)
		if err == nil && optional {
			if h.DataPageHeader.V.DefinitionLevelEncoding != format.RLE {
				return 0, fmt.Errorf("an early encoding of missing values: %w", errors.ErrUnsupported)
			}
			levels, body, err = cutSized(body)
		}
	case format.DataPageV2:
		v2 := h.DataPageHeaderV2.V
		count, encoding = int64(v2.NumValues), v2.Encoding
		from, to := int(v2.RepetitionLevelsByteLength), int(v2.RepetitionLevelsByteLength)+int(v2.DefinitionLevelsByteLength)
		if from < 0 || to < from || to > len(body) || v2.NumNulls < 0 || v2.NumNulls > v2.NumValues {
			return 0, errCounts
		}
		levels, body = body[from:to], body[to:]
		if len(body) > 0 && (!v2.IsCompressed.Valid || v2.IsCompressed.V) {
			body, err = unpackPage(body, codec, size)
		}
	default:
		return 0, errors.New("a page is of an unknown kind")
	}
	switch {
	case err != nil:
		return 0, err
	case count < 0 || count > rows:
		return 0, errCounts
	}
	return count, errors.Join(checkRuns(levels, 1, count), p.values(body, encoding, count))
}

// unpackPage fails if the page unpacks to more than size bytes.
func unpackPage(body []byte, codec format.CompressionCodec, size int) ([]byte, error) {
	var stream io.Reader
	var err error
	switch codec {
	case format.Uncompressed:
		return body, nil
	case format.Snappy:
		if declared, err := snappy.DecodedLen(body); err != nil || declared > size {
			return nil, errCounts
		}
		return snappy.Decode(nil, body)
	case format.Lz4Raw:
		page := make([]byte, size)
		n, err := lz4.UncompressBlock(body, page)
		return page[:max(n, 0)], err
	case format.Gzip:
		stream, err = gzip.NewReader(bytes.NewReader(body))
	case format.Zstd:
		stream, err = text.NewZstdReader(bytes.NewReader(body))
	case format.Brotli:
		stream = brotli.NewReader(bytes.NewReader(body))
	default:
		err = fmt.Errorf("the compression %s: %w", codec, errors.ErrUnsupported)
	}
	if err != nil {
		return nil, err
	}
	page, err := io.ReadAll(io.LimitReader(stream, int64(size)+1))
	if len(page) > size {
		return nil, errCounts
	}
	return page, err
}

// cutSized cuts off a part that begins with its length.
func cutSized(data []byte) (part, rest []byte, err error) {
	if len(data) < 4 || int64(binary.LittleEndian.Uint32(data)) > int64(len(data)-4) {
		return nil, nil, errCounts
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	return data[4:end], data[end:], nil
}

func (p *pageChecker) values(body []byte, encoding format.Encoding, count int64) error {
	if len(body) == 0 {
		return nil
	}
	switch encoding {
	case plainDictionary, format.RLEDictionary:
		return checkRuns(body[1:], uint64(body[0]), count)
	case format.RLE: // booleans
		runs, _, err := cutSized(body)
		return errors.Join(err, checkRuns(runs, 1, count))
	case format.DeltaBinaryPacked, format.DeltaLengthByteArray:
		_, err := skipDeltas(body, count)
		return err
	case format.DeltaByteArray:
		return p.prefixes(body, count)
	}
	return nil // the other encodings do not expand
}

// prefixes charges for texts that each repeat the beginning of the one before.
func (p *pageChecker) prefixes(body []byte, count int64) error {
	rest, err := skipDeltas(body, count)
	if err != nil {
		return err
	}
	if _, err := skipDeltas(rest, count); err != nil {
		return err
	}
	lengths, err := new(delta.BinaryPackedEncoding).DecodeInt32(nil, body[:len(body)-len(rest)])
	if err != nil {
		return err
	}
	var total int64
	for _, length := range lengths {
		total += max(0, int64(length))
	}
	return p.spend(total)
}

// checkRuns adds up the lengths in Parquet's hybrid of repeated and bit-packed runs.
func checkRuns(data []byte, bitWidth uint64, count int64) error {
	const padding = 1 << 12 // writers fill up the last bit-packed run
	left := uint64(count) + padding
	for len(data) > 0 {
		header, n := binary.Uvarint(data)
		length := header >> 1
		if n <= 0 || length > left {
			return errCounts
		}
		size := (bitWidth + 7) / 8
		if header&1 == 1 { // groups of eight values
			size, length = length*bitWidth, length*8
		}
		if length > left {
			return errCounts
		}
		if length == 0 {
			size = 0 // as the library reads it
		}
		left, data = left-length, data[min(uint64(n)+size, uint64(len(data))):]
	}
	return nil
}

// skipDeltas checks the count of a delta-packed list of integers, and returns what follows the list.
func skipDeltas(data []byte, count int64) ([]byte, error) {
	const maxBlock = 1 << 16
	broken := false
	next := func() uint64 {
		value, n := binary.Uvarint(data)
		broken = broken || n <= 0
		data = data[max(n, 0):]
		return value
	}
	block, miniblocks, total, _ := next(), next(), next(), next()
	if broken || total > uint64(count) || block > maxBlock || miniblocks == 0 || miniblocks > block {
		return nil, errCounts
	}
	each := block / miniblocks
	for done := uint64(1); done < total; {
		next() // the block's least delta
		if broken || miniblocks > uint64(len(data)) {
			return nil, errCounts
		}
		widths := data[:miniblocks]
		data = data[miniblocks:]
		for i := 0; i < len(widths) && done < total; i++ {
			data = data[min(each*uint64(widths[i])/8, uint64(len(data))):]
			done += each
		}
	}
	return data, nil
}
