package packed

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// A cellKind is a type of cell, or a set of them.
type cellKind int

const (
	intCell cellKind = 1 << iota
	floatCell
	boolCell
	textCell
	// longCell comes with intCell, for an integer that a float would round.
	longCell
)

const (
	// jsonInfinity is a JSON number that is too large for a float.
	jsonInfinity = "1e999"
	groupRows    = 1 << 20
)

// A csvSource is CSV that Theseus wrote: comments, a header, and rows.
type csvSource struct {
	isTable bool
	body    delimited.Scanner
}

// WriteParquet writes the rows of CSV that Theseus wrote. Each column gets the narrowest
// type from which its cells read back the same. A table's column that mixes texts with
// other values becomes JSON.
func WriteParquet(ctx context.Context, w io.Writer, csv []byte, isTable bool) error {
	for line := range bytes.Lines(csv) {
		if !utf8.Valid(line) {
			return fmt.Errorf("a Parquet file holds only UTF-8, but the row %.80q has other bytes, or half a letter", bytes.TrimSpace(line))
		}
	}
	s := delimited.Scanner{File: &text.File{Name: "the rows", Data: csv}, Separator: ',', KeepsQuotedBlanks: true}
	if !isTable {
		s.Comments = "#"
	}
	var comments strings.Builder
	for s.Next() && s.Comment != nil {
		comments.WriteString(string(s.Comment) + "\n")
	}
	source := csvSource{isTable: isTable, body: s}
	names := s.Strings()
	if s.Filled() == 0 {
		return cmp.Or(s.Err, errors.New("a Parquet file needs at least one column"))
	}
	kinds := make([]cellKind, len(names))
	for s.Next() {
		for c := range min(len(s.Cells), len(kinds)) {
			kinds[c] |= source.kind(string(s.Cells[c]), s.Quoted(c))
		}
	}
	if s.Err != nil {
		return s.Err
	}
	root := orderedGroup{Group: parquet.Group{}}
	for c, name := range names {
		name = source.text(name)
		var node parquet.Node
		kinds[c], node = source.columnType(kinds[c])
		root.Group[name] = parquet.Optional(node)
		root.fields = append(root.fields, parquet.Group{name: root.Group[name]}.Fields()[0])
	}
	options := []parquet.WriterOption{
		parquet.NewSchema("theseus", root), parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(groupRows),
	}
	if comments.Len() > 0 {
		options = append(options, parquet.KeyValueMetadata(commentsKey, comments.String()))
	}
	return source.writeRows(ctx, parquet.NewGenericWriter[any](w, options...), kinds)
}

// An orderedGroup keeps the order of its columns, which a parquet.Group would sort.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

// kind returns 0 for a missing value.
func (s csvSource) kind(cell string, quoted bool) cellKind {
	switch {
	case quoted:
		return textCell
	case cell == "" || s.isTable && cell == "NA":
		return 0
	case s.isTable && (strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")) && cell[1:] == strings.ToLower(cell[1:]):
		return boolCell
	}
	if n, err := strconv.ParseInt(cell, 10, 64); err == nil && strconv.FormatInt(n, 10) == cell {
		if n > 1<<53 || n < -1<<53 {
			return intCell | longCell
		}
		return intCell
	}
	x, err := strconv.ParseFloat(cell, 64)
	// A name such as 1.50 must keep its spelling. In a table, only digits alone (007) or with x or _ are such texts.
	isNumber := s.isTable && strings.Trim(cell, "-0123456789") != "" && !strings.ContainsAny(cell, "xX_")
	if err == nil && (isNumber || !s.isTable && spellFloat(x, 64) == cell) {
		return floatCell
	}
	return textCell
}

// columnType returns the kind in which a column's cells are stored, or 0 for JSON.
func (s csvSource) columnType(found cellKind) (cellKind, parquet.Node) {
	switch {
	case found&^longCell == intCell:
		return intCell, parquet.Int(64)
	case found == floatCell || found == intCell|floatCell:
		return floatCell, parquet.Leaf(parquet.DoubleType)
	case found == boolCell:
		return boolCell, parquet.Leaf(parquet.BooleanType)
	case found == 0 || found == textCell || !s.isTable:
		return textCell, parquet.String()
	}
	return 0, parquet.JSON()
}

// text takes off the apostrophe that keeps a spreadsheet from running a cell. A table
// puts one before negative numbers that are texts too, and none for the empty text.
func (s csvSource) text(cell string) string {
	if !s.isTable {
		return delimited.Unguarded(cell)
	}
	if bare := strings.TrimLeft(strings.TrimLeft(cell, "'"), " "); bare != "" && strings.ContainsAny(bare[:1], "=+-@\t\r\n") {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

// value converts a cell whose kind has been found to fit the column.
func (s csvSource) value(cell string, kind, column cellKind) parquet.Value {
	switch column {
	case intCell:
		n, _ := strconv.ParseInt(cell, 10, 64)
		return parquet.Int64Value(n)
	case floatCell:
		x, _ := strconv.ParseFloat(cell, 64)
		return parquet.DoubleValue(x)
	case boolCell:
		return parquet.BooleanValue(strings.EqualFold(cell, "true"))
	case textCell:
		return parquet.ByteArrayValue([]byte(s.text(cell)))
	}
	x, _ := strconv.ParseFloat(cell, 64)
	if kind == textCell || math.IsNaN(x) { // JSON has no NaN
		encoded, _ := json.Marshal(s.text(cell))
		return parquet.ByteArrayValue(encoded)
	}
	return parquet.ByteArrayValue([]byte(strings.Replace(strings.ToLower(cell), "inf", jsonInfinity, 1)))
}

func (s csvSource) writeRows(ctx context.Context, writer *parquet.GenericWriter[any], columns []cellKind) error {
	var batch []parquet.Row
	scanner := s.body
	for more := scanner.Next(); more; {
		row := make(parquet.Row, len(columns))
		cells := slices.Concat(scanner.Strings(), make([]string, max(0, len(columns)-len(scanner.Cells))))
		for c, column := range columns {
			row[c] = parquet.NullValue().Level(0, 0, c)
			if kind := s.kind(cells[c], c < len(scanner.Cells) && scanner.Quoted(c)); kind != 0 {
				row[c] = s.value(cells[c], kind, column).Level(0, 1, c)
			}
		}
		batch, more = append(batch, row), scanner.Next()
		if len(batch) == pollRows || !more {
			if _, err := writer.WriteRows(batch); err != nil || ctx.Err() != nil {
				return cmp.Or(ctx.Err(), err)
			}
			batch = batch[:0]
		}
	}
	return writer.Close()
}
