package builtins

import (
	"bytes"
	"errors"
	"io"

	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/lang"
)

// asParquet writes the rows of a value's CSV as Parquet, so the two formats hold the same.
type asParquet struct{ writable }

func (p asParquet) writeTo(c *lang.Call, out *output) error {
	isTable := false
	switch p.writable.(type) {
	case *tableValue:
		isTable = true
	case *graphValue, *communitiesValue:
	default:
		return errors.New("only a Table, a Graph or Communities can be written as Parquet")
	}
	var rows bytes.Buffer
	csv := *out
	csv.path, csv.format, csv.extension, csv.printed = standardOutput, "csv", "csv", &rows
	if err := p.writable.writeTo(c, &csv); err != nil {
		return err
	}
	return out.file(out.path, func(w io.Writer) error { return format.WriteParquet(out.ctx, w, rows.Bytes(), isTable) })
}
