package python

import (
	"bytes"
	"encoding/binary"
	"math"
	"regexp"
	"strconv"
	"time"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// tableOf makes a Table of a dict from names to lists of cells.
func tableOf(_ *lang.Task, args starlark.Tuple) (starlark.Value, error) {
	var names []string
	var rows []table.Row
	for name, listed := range args[0].(*starlark.Dict).Entries() {
		names = append(names, lang.Str(name))
		cells, err := bind.CellOf(listed, 0)
		if err != nil {
			return nil, err
		}
		for i, cell := range cells.([]any) {
			if i == len(rows) {
				rows = append(rows, nil)
			}
			rows[i] = append(rows[i], table.Field{Name: lang.Str(name), Value: cell})
		}
	}
	return bind.TableResult(table.New(rows, names...))
}

// A packedColumn is a column as pandas holds it, which is far cheaper to send than its cells.
// Texts each end in a zero byte. The other kinds have eight bytes a cell, with the lowest first.
type packedColumn struct {
	kind string // texts, ints, floats, or the microseconds since 1970 of dates or local_dates
	rest []byte
}

// csvOf makes a file for the readers. It takes a name, the number of rows, and a
// list of (header, file), where the file is a packedColumn under the name of its kind.
func csvOf(task *lang.Task, args starlark.Tuple) (starlark.Value, error) {
	const pollRows = 1 << 12
	rows, _ := starlark.AsInt32(args[1])
	csv := []byte{}
	var columns []packedColumn
	for pair := range args[2].(*starlark.List).Elements() {
		header, file := pair.(starlark.Tuple)[0], pair.(starlark.Tuple)[1].(*bind.FileValue)
		csv, columns = append(appendText(csv, []byte(lang.Str(header))), ','), append(columns, packedColumn{file.Name, file.Data})
	}
	if len(columns) > 0 {
		csv[len(csv)-1] = '\n'
	}
	for row := 0; row < rows && len(columns) > 0; row++ {
		if row == pollRows { // the rows so far tell how much room the others need, give or take a tenth
			csv = append(make([]byte, 0, (len(csv)/row+1)*rows/10*11), csv...)
		}
		if row%pollRows == 0 && task.Context().Err() != nil {
			return nil, task.Context().Err()
		}
		for i := range columns {
			csv = append(columns[i].appendNext(csv), ',')
		}
		csv[len(csv)-1] = '\n'
	}
	return &bind.FileValue{Name: lang.Str(args[0]), Data: csv}, nil
}

// appendNext appends nothing for a missing cell.
func (c *packedColumn) appendNext(csv []byte) []byte {
	if c.kind == "texts" {
		end := bytes.IndexByte(c.rest, 0)
		csv, c.rest = appendText(csv, c.rest[:end]), c.rest[end+1:]
		return csv
	}
	bits := binary.LittleEndian.Uint64(c.rest)
	c.rest = c.rest[8:]
	switch c.kind {
	case "ints":
		return strconv.AppendInt(csv, int64(bits), 10)
	case "floats":
		return appendFloat(csv, math.Float64frombits(bits))
	}
	if int64(bits) == math.MinInt64 { // NumPy's "not a time"
		return csv
	}
	csv = time.UnixMicro(int64(bits)).UTC().AppendFormat(csv, time.RFC3339Nano)
	if c.kind == "local_dates" {
		return csv[:len(csv)-len("Z")]
	}
	return csv
}

// appendFloat writes 7.0 as 7, since pandas turns a column of ids into floats if one is missing.
func appendFloat(csv []byte, x float64) []byte {
	switch {
	case math.IsNaN(x):
		return csv
	case x == math.Trunc(x) && math.Abs(x) < 1<<63:
		return strconv.AppendInt(csv, int64(x), 10)
	case math.IsInf(x, 0):
		return append(csv, table.Text(x)...)
	}
	return strconv.AppendFloat(csv, x, 'g', -1, 64)
}

// The readers remove an apostrophe from before what looks like a formula, but not from before a number.
var (
	beforeFormula = regexp.MustCompile(`^'+($|[\t\r]|\s*[=+@-])`)
	beforeNumber  = regexp.MustCompile(`^'+-\d+(\.\d+)?$`)
)

func appendText(csv, text []byte) []byte {
	if len(text) == 0 {
		return csv
	}
	csv = append(csv, '"')
	if text[0] == '\'' && beforeFormula.Match(text) && !beforeNumber.Match(text) {
		csv = append(csv, '\'')
	}
	if bytes.IndexByte(text, '"') >= 0 {
		text = bytes.ReplaceAll(text, []byte(`"`), []byte(`""`))
	}
	return append(append(csv, text...), '"')
}
