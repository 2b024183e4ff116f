package table

import (
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func summary(c *lang.Call, t *table.Table) (*table.Table, error) {
	by := lang.Arg[[]string](c, "by")
	settings, _ := t.Column("setting") // Most tables have no such column.
	if !slices.Contains(by, "setting") && slices.Contains(settings, "default") && slices.Contains(settings, "tuned") {
		c.Note(`default and tuned rows are summarised together; add "setting" to by= to keep them apart`)
	}
	if c.Bool("intervals") || c.Given("level") && !c.Given("intervals") {
		return t.Intervals(c.Context(), by, c.Text("stat"), c.Float("level"))
	}
	return t.Summary(by, c.Text("stat"))
}

func joinTables(c *lang.Call, t *table.Table) (*table.Table, error) {
	return t.Join(lang.Arg[*table.Table](c, "other"), table.JoinOptions{
		On: lang.Arg[[]string](c, "on"), KeepUnmatched: c.Text("how") == "left", Suffix: c.Text("suffix"),
	})
}

func withColumns(c *lang.Call, t *table.Table) (*table.Table, error) {
	for _, column := range c.Keywords {
		name := lang.Str(column[0])
		cells, err := computedCells(c, t, name, column[1])
		if err != nil {
			return nil, err
		}
		t, err = t.WithColumn(name, cells)
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// computedCells makes a column from a function of a row, a list, or one value.
func computedCells(c *lang.Call, t *table.Table, name string, source starlark.Value) ([]any, error) {
	if _, isFunction := source.(starlark.Callable); !isFunction {
		cell, err := bind.CellOf(source, 0)
		if err != nil {
			return nil, fmt.Errorf("column %q: %w", name, err)
		}
		if cells, isList := cell.([]any); isList {
			return cells, nil
		}
		return slices.Repeat([]any{cell}, t.Len()), nil
	}
	cells := make([]any, t.Len())
	for i := range cells {
		value, err := c.Apply(source, bind.DictOfRow(t.Row(i)))
		if err != nil {
			return nil, err
		}
		cells[i], err = bind.CellOf(value, 0)
		if err != nil {
			return nil, fmt.Errorf("row %d, column %q: %w", i, name, err)
		}
	}
	return cells, nil
}
