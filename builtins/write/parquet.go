package write

import (
	"bytes"
	"errors"
	"io"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/lang"
)

// asParquet writes the rows of a value's CSV as Parquet, so the two formats hold the same.
type asParquet struct{ writable }

func (p asParquet) WriteTo(c *lang.Call, out *bind.Output) error {
	isTable := false
	switch p.writable.(type) {
	case *bind.TableValue:
		isTable = true
	case *bind.GraphValue, *bind.CommunitiesValue:
	default:
		return errors.New("only a Table, a Graph or Communities can be written as Parquet")
	}
	var rows bytes.Buffer
	csv := *out
	csv.Path, csv.Format, csv.Extension, csv.Printed = bind.StandardOutput, "csv", "csv", &rows
	if err := p.writable.WriteTo(c, &csv); err != nil {
		return err
	}
	return out.File(out.Path, func(w io.Writer) error { return format.WriteParquet(out.Ctx, w, rows.Bytes(), isTable) })
}
