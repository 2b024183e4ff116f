package packed

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

const (
	// commentsKey holds, in the file's metadata, the comment lines above the header of the same rows as CSV.
	commentsKey = "theseus.comments"
	// maxDigits bounds the scale and the bytes of a decimal; real ones have at most 76 digits.
	maxDigits = 100
)

// A parquetColumn yields the cells of one column in one group of rows.
type parquetColumn struct {
	*parquet.Column
	spell  func(parquet.Value) string
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader
	buffer [64]parquet.Value
	ready  []parquet.Value
}

func readParquet(ctx context.Context, file *text.File, request Request) (_ *text.File, err error) {
	defer recoverDamage(file, "Parquet file", &err)
	out, err := convertParquet(ctx, file, request)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, errTooLarge):
		return nil, tooManyCells(file)
	case errors.Is(err, errors.ErrUnsupported):
		return nil, fmt.Errorf("%s: %w; save it again with Snappy or zstd", file.Name, err)
	case err != nil:
		return nil, damaged(file, "Parquet file", err)
	}
	return out, nil
}

func convertParquet(ctx context.Context, file *text.File, request Request) (*text.File, error) {
	if err := checkFooter(file.Data); err != nil {
		return nil, err
	}
	source, err := parquet.OpenFile(bytes.NewReader(file.Data), int64(len(file.Data)),
		parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.FileCompressionCodecs(
			lenient{&parquet.Snappy}, lenient{&parquet.Gzip}, lenient{&parquet.Zstd}, lenient{&parquet.Brotli},
			lenient{&parquet.Lz4Raw}))
	if err != nil {
		return nil, err
	}
	out := &text.File{Name: file.Name, Saved: []string{text.Parquet}, Grid: &text.Grid{Above: 1}}
	comments, _ := source.Lookup(commentsKey)
	for line := range strings.Lines(comments) {
		if strings.HasPrefix(line, "#") && strings.HasSuffix(line, "\n") && !strings.Contains(line, "\r") {
			out.Data = append(out.Data, line...)
			out.Grid.Above++
		}
	}
	var columns []*parquetColumn
	var names []string
	arrowSchema, _ := source.Lookup(arrowSchemaKey)
	_, bySpark := source.Lookup("org.apache.spark.version")
	durations := arrowDurations(arrowSchema)
	for _, column := range source.Root().Columns() {
		if !column.Leaf() || column.Repeated() {
			out.Grid.LeftOut = append(out.Grid.LeftOut, column.Name())
			continue
		}
		spell := request.spelling(column.Type())
		if perSecond := durations[column.Name()]; perSecond > 0 {
			spell = func(v parquet.Value) string { return request.float(float64(whole(v))/perSecond, 64) }
		} else if isInterval(source, column.Name()) {
			spell = request.spellInterval
		} else if bySpark && column.Type().Kind() == parquet.Int96 {
			// Spark's timestamps are instants. Other writers give what the clock showed.
			spell = func(v parquet.Value) string { return request.spellPlain(v) + "Z" }
		}
		columns = append(columns, &parquetColumn{Column: column, spell: spell})
		names = append(names, quoted(column.Name()))
	}
	if out.Grid.LeftOut != nil {
		out.Saved = append(out.Saved, "without the nested columns "+listed(out.Grid.LeftOut))
	}
	out.Data = append(append(out.Data, strings.Join(names, ",")...), '\n')
	if len(columns) == 0 {
		return out, nil
	}
	if err := checkPages(ctx, file, source, columns); err != nil {
		return nil, err
	}
	for _, group := range source.RowGroups() {
		if err := request.appendRows(ctx, out, group, columns, file.Limit); err != nil {
			return nil, err
		}
	}
	return out, nil
}

// A lenient codec takes no bytes for no values, which is how Spark writes a page of nothing but nulls.
type lenient struct{ compress.Codec }

func (c lenient) Decode(dst, src []byte) ([]byte, error) {
	if len(src) == 0 {
		return dst[:0], nil
	}
	return c.Codec.Decode(dst, src)
}

func checkPages(ctx context.Context, file *text.File, source *parquet.File, columns []*parquetColumn) error {
	checker := pageChecker{data: file.Data, left: file.Limit}
	rowsLeft := file.Limit / bytesPerCell / int64(len(columns))
	for _, group := range source.Metadata().RowGroups {
		if group.NumRows < 0 || group.NumRows > rowsLeft {
			return errTooLarge
		}
		rowsLeft -= group.NumRows
		for _, column := range columns {
			if ctx.Err() != nil || group.NumRows == 0 {
				break
			}
			if err := checker.chunk(&group.Columns[column.Index()].MetaData, group.NumRows, column.Optional()); err != nil {
				return fmt.Errorf("column %q: %w", column.Name(), err)
			}
		}
	}
	return ctx.Err()
}

func (r Request) appendRows(ctx context.Context, out *text.File, group parquet.RowGroup, columns []*parquetColumn, limit int64) error {
	chunks := group.ColumnChunks()
	for _, c := range columns {
		c.pages, c.values, c.ready = chunks[c.Index()].Pages(), nil, nil
		defer func() { _ = c.pages.Close() }()
	}
	for row := range group.NumRows() {
		if row%pollRows == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for i, c := range columns {
			value, err := c.next()
			switch {
			case err != nil:
				return fmt.Errorf("column %q: %w", c.Name(), err)
			case !value.IsNull():
				out.Data = append(out.Data, c.spell(value)...)
			case r.ForTable && i == 0:
				out.Data = append(out.Data, "NA"...) // a blank row would be skipped
			}
			out.Data = append(out.Data, ',')
			if int64(len(out.Data)) > limit {
				return errTooLarge
			}
		}
		out.Data[len(out.Data)-1] = '\n'
	}
	return nil
}

func (c *parquetColumn) next() (parquet.Value, error) {
	for len(c.ready) == 0 {
		if c.values == nil {
			parquet.Release(c.page)
			page, err := c.pages.ReadPage()
			c.page = page
			if err != nil {
				return parquet.Value{}, err
			}
			c.values = page.Values()
		}
		n, err := c.values.ReadValues(c.buffer[:])
		c.ready = c.buffer[:n]
		switch {
		case errors.Is(err, io.EOF):
			c.values = nil
		case err != nil:
			return parquet.Value{}, err
		case n == 0:
			return parquet.Value{}, errCounts
		}
	}
	value := c.ready[0]
	c.ready = c.ready[1:]
	return value, nil
}

// spelling returns the function that writes the values of a type as cells of CSV.
func (r Request) spelling(t parquet.Type) func(parquet.Value) string {
	var logical format.LogicalTypeValue
	if annotation := t.LogicalType(); annotation != nil {
		logical = annotation.Value
	}
	switch logical := logical.(type) {
	case *format.DateType:
		return orInfinity(math.MaxInt32, func(v parquet.Value) string {
			return time.Unix(whole(v)*24*60*60, 0).UTC().Format(time.DateOnly)
		})
	case *format.TimestampType:
		layout := timestampLayout
		if logical.IsAdjustedToUTC {
			layout += "Z"
		}
		return orInfinity(math.MaxInt64, func(v parquet.Value) string {
			return moment(whole(v), logical.Unit).Format(layout)
		})
	case *format.TimeType:
		return func(v parquet.Value) string { return moment(whole(v), logical.Unit).Format("15:04:05.999999999") }
	case *format.DecimalType:
		return func(v parquet.Value) string { return r.number(decimal(v, int(logical.Scale))) }
	case *format.IntType:
		if !logical.IsSigned && t.Kind() == parquet.Int32 {
			return func(v parquet.Value) string { return strconv.FormatUint(uint64(v.Uint32()), 10) }
		} else if !logical.IsSigned {
			return func(v parquet.Value) string { return strconv.FormatUint(v.Uint64(), 10) }
		}
	case *format.Float16Type:
		return func(v parquet.Value) string { return r.float(halfFloat(v.ByteArray()), 32) }
	case *format.UUIDType:
		return func(v parquet.Value) string {
			id := v.ByteArray()
			return fmt.Sprintf(`"%x-%x-%x-%x-%x"`, id[:4], id[4:6], id[6:8], id[8:10], id[10:])
		}
	case *format.JsonType:
		return spellJSON
	}
	return r.spellPlain
}

// orInfinity knows that DuckDB and PostgreSQL store an infinite date as the greatest number of its type.
func orInfinity(greatest int64, spell func(parquet.Value) string) func(parquet.Value) string {
	return func(v parquet.Value) string {
		switch count := whole(v); {
		case count == greatest:
			return "inf"
		case count <= -greatest:
			return "-inf"
		}
		return spell(v)
	}
}

func isInterval(source *parquet.File, column string) bool {
	return slices.ContainsFunc(source.Metadata().Schema, func(e format.SchemaElement) bool {
		return e.Name == column && e.ConvertedType.Valid && e.ConvertedType.V == deprecated.Interval
	})
}

// spellInterval gives months, days and milliseconds as seconds. A month has 30 days, as in DuckDB.
func (r Request) spellInterval(v parquet.Value) string {
	part := func(i int) float64 { return float64(int32(binary.LittleEndian.Uint32(v.ByteArray()[4*i:]))) }
	return r.float((30*part(0)+part(1))*24*60*60+part(2)/1000, 64)
}

const timestampLayout = "2006-01-02T15:04:05.999999999"

func (r Request) spellPlain(v parquet.Value) string {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.FormatBool(v.Boolean())
	case parquet.Int32, parquet.Int64:
		return strconv.FormatInt(whole(v), 10)
	case parquet.Int96: // Spark's timestamp: the nanoseconds of a Julian day
		const unixDay = 2440588
		parts := v.Int96()
		// Spark counts microseconds, and lets the sum wrap round for far years, so it must wrap here too.
		nanoseconds := int64(parts[1])<<32 | int64(parts[0])
		microseconds := (int64(int32(parts[2]))-unixDay)*24*60*60*1e6 + nanoseconds/1000
		return time.UnixMicro(microseconds).Add(time.Duration(nanoseconds % 1000)).UTC().Format(timestampLayout)
	case parquet.Float:
		return r.float(float64(v.Float()), 32)
	case parquet.Double:
		return r.float(v.Double(), 64)
	}
	return spellBytes(v.ByteArray())
}

// spellBytes gives bytes that are no text in hexadecimal.
func spellBytes(data []byte) string {
	if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return quoted(hex.EncodeToString(data))
	}
	return quoted(string(data))
}

// spellJSON unwraps a JSON text, number or boolean, and leaves a list or an object as it is written.
func spellJSON(v parquet.Value) string {
	data := bytes.TrimSpace(v.ByteArray())
	var inner string
	switch {
	case !json.Valid(data) || data[0] == '[' || data[0] == '{':
		return spellBytes(data)
	case data[0] == 'n':
		return "NA"
	case json.Unmarshal(data, &inner) == nil:
		return spellBytes([]byte(inner))
	}
	return strings.Replace(string(data), jsonInfinity, "inf", 1)
}

func (r Request) float(x float64, bits int) string {
	digits := spellFloat(x, bits)
	if r.ForTable && !strings.ContainsAny(digits, ".en") {
		digits += ".0"
	}
	return r.number(digits)
}

// halfFloat reads an IEEE 754 number of 16 bits.
func halfFloat(data []byte) float64 {
	exponent, fraction := int(data[1]>>2&31), float64(int(data[1]&3)<<8|int(data[0]))
	x := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		x = math.Inf(1)
	case exponent == 31:
		return math.NaN()
	}
	return math.Copysign(x, float64(int8(data[1])))
}

func whole(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func moment(count int64, unit format.TimeUnit) time.Time {
	perSecond := int64(time.Second / unit.Value.Duration())
	return time.Unix(count/perSecond, count%perSecond*int64(unit.Value.Duration())).UTC()
}

// decimal spells an unscaled integer, which long columns store as big-endian two's complement.
func decimal(v parquet.Value, scale int) string {
	scale = min(max(scale, 0), maxDigits)
	unscaled := new(big.Int)
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		unscaled.SetInt64(whole(v))
	} else if data := v.ByteArray(); len(data) > maxDigits {
		return spellBytes(data)
	} else {
		unscaled.SetBytes(data)
		if len(data) > 0 && data[0] >= 0x80 {
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(data))))
		}
	}
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return new(big.Rat).SetFrac(unscaled, divisor).FloatString(scale)
}
