package bind

import (
	"errors"
	"fmt"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

const maxCellDepth = 8

// CellOf converts a script's value, which lies depth lists deep in its cell. An
// int too long for 64 bits, such as a node's name, becomes its text.
func CellOf(v starlark.Value, depth int) (any, error) {
	switch v := v.(type) {
	case starlark.NoneType:
		return nil, nil
	case starlark.Bool:
		return bool(v), nil
	case starlark.Int:
		if small, fits := v.Int64(); fits {
			return small, nil
		}
		return v.String(), nil
	case starlark.Float:
		return float64(v), nil
	case starlark.String:
		return string(v), nil
	}
	if kind := v.Type(); kind != "list" && kind != "tuple" && kind != "range" {
		return nil, fmt.Errorf("got %s, want None, a bool, a number, a string or a list of those", lang.Brief(v))
	} else if depth == maxCellDepth {
		return nil, errors.New("the lists of a cell nest too deeply")
	}
	values, err := Items(v, "a list")
	list := make([]any, len(values))
	for i := 0; i < len(values) && err == nil; i++ {
		list[i], err = CellOf(values[i], depth+1)
	}
	return list, err
}

func ValueOfCell(cell any) starlark.Value {
	switch v := cell.(type) {
	case bool:
		return starlark.Bool(v)
	case int64:
		return starlark.MakeInt64(v)
	case float64:
		return starlark.Float(v)
	case string:
		return starlark.String(v)
	case []any:
		return ListOf(v, ValueOfCell)
	}
	return starlark.None
}

func rowOfDict(v starlark.Value) (table.Row, error) {
	dict, ok := v.(*starlark.Dict)
	if !ok {
		return nil, fmt.Errorf("got %s, want a dict", lang.Brief(v))
	}
	row := make(table.Row, 0, dict.Len())
	for _, item := range dict.Items() {
		name, ok := item[0].(starlark.String)
		if !ok {
			return nil, fmt.Errorf("got %s for the name of a column, want a string", lang.Brief(item[0]))
		}
		cell, err := CellOf(item[1], 0)
		if err != nil {
			return nil, fmt.Errorf("column %s: %w", name, err)
		}
		row = append(row, table.Field{Name: string(name), Value: cell})
	}
	return row, nil
}

func RowsOf(v starlark.Value) ([]table.Row, error) {
	dicts, err := Items(v, "a dict or a list of dicts")
	if err != nil {
		return nil, err
	}
	rows := make([]table.Row, len(dicts))
	for i, dict := range dicts {
		if rows[i], err = rowOfDict(dict); err != nil {
			return nil, fmt.Errorf("row %d: %w", i, err)
		}
	}
	return rows, nil
}

func DictOfRow(row table.Row) *starlark.Dict {
	dict := starlark.NewDict(len(row))
	for _, field := range row {
		_ = dict.SetKey(starlark.String(field.Name), ValueOfCell(field.Value)) // a string is hashable
	}
	return dict
}

// NameCells returns a function from numbers to a list cell, in which the cells of
// one name share their memory.
func NameCells(names *graph.Names) func(ids []int32) []any {
	known := make([]any, names.Len())
	return func(ids []int32) []any {
		cells := make([]any, len(ids))
		for i, id := range ids {
			if known[id] == nil {
				known[id], _ = CellOf(NameValue(names, id), 0) // an int or a string
			}
			cells[i] = known[id]
		}
		return cells
	}
}

// TableByColumns makes a Table with a row for each item, whose cells are in the order of columns.
func TableByColumns[T any](columns []string, items []T, cells func(T) []any) (starlark.Value, error) {
	rows := make([]table.Row, len(items))
	for i, item := range items {
		rows[i] = make(table.Row, len(columns))
		for k, cell := range cells(item) {
			rows[i][k] = table.Field{Name: columns[k], Value: cell}
		}
	}
	return TableResult(table.New(rows, columns...))
}
