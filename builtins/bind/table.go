package bind

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type TableValue struct {
	lang.Immutable
	Table *table.Table
}

// TableType gives a *table.Table. It also takes a list of dicts.
var TableType = lang.Type{Name: "a Table", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	switch v := v.(type) {
	case *TableValue:
		return v.Table, nil
	case *starlark.List, starlark.Tuple:
		rows, err := RowsOf(v)
		if err != nil {
			return nil, err
		}
		return table.New(rows)
	}
	return nil, lang.ErrType
}}

// TableResult is what a builtin returns for a library call's results.
func TableResult(t *table.Table, err error) (starlark.Value, error) {
	if err != nil {
		return nil, WithColumnHint(err)
	}
	return &TableValue{Table: t}, nil
}

// WithColumnHint adds "did you mean" to the error for a missing column.
func WithColumnHint(err error) error {
	if missing, ok := errors.AsType[*table.ColumnError](err); ok {
		return fmt.Errorf("%w%s", err, lang.DidYouMean(missing.Name, missing.Columns))
	}
	return err
}

func (t *TableValue) WriteTo(_ *lang.Call, out *Output) error {
	layout := out.Format
	if full, short := map[string]string{"md": "markdown", "tex": "latex", "ndjson": "jsonl"}[layout]; short {
		layout = full
	}
	if !slices.Contains(table.Layouts(), layout) {
		return out.UnknownFormat("a Table", "csv", "tsv", "json", "jsonl", "md", "tex", "parquet")
	}
	return out.File(out.Path, func(w io.Writer) error { return t.Table.Write(w, layout) })
}

func (t *TableValue) Type() string                             { return "Table" }
func (t *TableValue) String() string                           { return t.Table.String() }
func (t *TableValue) Truth() starlark.Bool                     { return t.Len() > 0 }
func (t *TableValue) Len() int                                 { return t.Table.Len() }
func (t *TableValue) Iterate() starlark.Iterator               { return &indexIterator{items: t} }
func (t *TableValue) Attr(name string) (starlark.Value, error) { return Registry.Attr(t, name) }
func (t *TableValue) AttrNames() []string                      { return Registry.AttrNames(t) }
func (t *TableValue) Index(i int) starlark.Value               { return DictOfRow(t.Table.Row(i)) }
func (t *TableValue) Fingerprint(w io.Writer)                  { _ = t.Table.Write(w, "jsonl") }

func (t *TableValue) Slice(start, end, stride int) starlark.Value {
	return &TableValue{Table: t.Table.Pick(SliceIndices(start, end, stride))}
}

// Get serves t["column"] and t[row]. Starlark's "in" ignores its errors.
func (t *TableValue) Get(key starlark.Value) (starlark.Value, bool, error) {
	if name, ok := key.(starlark.String); ok {
		cells, err := t.Table.Column(string(name))
		return ListOf(cells, ValueOfCell), err == nil, WithColumnHint(err)
	}
	i, err := starlark.AsInt32(key)
	if err != nil {
		return nil, false, fmt.Errorf("got %s, want the name of a column or the number of a row", lang.Brief(key))
	} else if i < -t.Len() || i >= t.Len() {
		return nil, false, fmt.Errorf("there is no row %d in %s", i, Count(t.Len(), "row"))
	}
	return t.Index((i + t.Len()) % t.Len()), true, nil
}

func (t *TableValue) rows() []table.Row {
	rows := make([]table.Row, t.Len())
	for i := range rows {
		rows[i] = t.Table.Row(i)
	}
	return rows
}

func (t *TableValue) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	if second, ok := other.(*TableValue); ok && op == syntax.PLUS && side == starlark.Left {
		return TableResult(table.New(append(t.rows(), second.rows()...), t.Table.Columns()...))
	}
	return nil, nil
}

func (t *TableValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compareEquality(op, other, func(o *TableValue) bool {
		return slices.EqualFunc(t.rows(), o.rows(), func(a, b table.Row) bool {
			return slices.EqualFunc(a, b, func(x, y table.Field) bool { return x.Name == y.Name && table.Compare(x.Value, y.Value) == 0 })
		})
	})
}
