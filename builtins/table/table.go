// Package table declares Table and its members.
package table

import (
	"fmt"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "Table", Source: bind.Ours, Example: bind.ExampleTable + `print(t, t["ami"], t[0], sep="\n")`,
		Doc:    `Rows of results under named columns. It offers len(t), iteration as dicts, t["column"], t[row], t[a:b], + and ==, and prints aligned.`,
		Params: []lang.Param{{Name: "rows", Type: lang.Values, Doc: "A dict for each row, with strings as keys. A cell is None, a bool, a number, a string or a list of those."}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			rows, err := bind.RowsOf(starlark.Tuple(lang.Arg[[]starlark.Value](c, "rows")))
			if err != nil {
				return nil, err
			}
			return bind.TableResult(table.New(rows))
		},
	}, lang.Builtin{
		Name: "Table.columns", Property: true, Source: bind.Ours, Example: bind.ExampleTable + "print(t.columns)", Doc: "The names of the columns.",
		Run: bind.Method(func(_ *lang.Call, t *bind.TableValue) (starlark.Value, error) {
			return bind.ListOf(t.Table.Columns(), func(name string) starlark.Value { return starlark.String(name) }), nil
		}),
	})
	declareQueries()
}

func declareQueries() {
	declare := func(name, doc, arguments string, query func(*lang.Call, *table.Table) (*table.Table, error), params ...lang.Param) {
		bind.Registry.Add(lang.Builtin{
			Name: "Table." + name, Doc: doc, Source: bind.Ours, Params: params, Example: bind.ExampleTable + "print(t." + name + "(" + arguments + "))",
			Run: bind.Method(func(c *lang.Call, t *bind.TableValue) (starlark.Value, error) {
				return bind.TableResult(query(c, t.Table))
			}),
		})
	}
	stat := lang.Param{Name: "stat", Type: lang.OneOf(table.Statistics()...), Default: "mean", Doc: "The statistic; None and nan cells are left out."}
	columns := lang.Param{Name: "*columns", Type: lang.Texts, Doc: "The columns, one by one or as a list."}
	declare("where", "Returns the rows that meet all the conditions.", `mu=0.2, method=["a", "b"]`, where,
		lang.Param{Name: "**conditions", Type: lang.Any, Doc: "For a column, the value to keep, a list of such values, or a function from a cell to a bool."})
	declare("sort", "Returns the rows in order of the given columns. Ties keep their order.", `"ami", reverse=True`,
		func(c *lang.Call, t *table.Table) (*table.Table, error) {
			names, err := columnsArg(c)
			if names = append(names, lang.Arg[[]string](c, "by")...); err != nil {
				return nil, err
			} else if len(names) == 0 {
				names = t.Columns()
			}
			return t.Sort(c.Bool("reverse"), names...)
		}, columns, lang.Param{Name: "by", Type: lang.Texts, Default: lang.None, Doc: "The columns, by keyword."},
		lang.Param{Name: "reverse", Aliases: []string{"descending"}, Type: lang.Bool, Default: false, Doc: "Puts the largest first."})
	declare("select", "Returns the given columns, in that order.", `"method", "ami"`, func(c *lang.Call, t *table.Table) (*table.Table, error) {
		names, err := columnsArg(c)
		if err != nil {
			return nil, err
		}
		return t.Select(names...)
	}, columns)
	declare("summary", "Returns one row for each group, with a statistic of every other numeric column. "+
		"A column named seed or rep is not averaged.", `by=["method"], intervals=True`, summary,
		lang.Param{Name: "by", Type: lang.Texts, Default: lang.None, Doc: "The columns that make a group; by default all rows are one."},
		stat,
		lang.Param{
			Name: "intervals", Type: lang.Bool, Default: false, KeywordOnly: true,
			Doc: "Adds for each column x its count x_n, its standard deviation x_std, and the ends x_low and x_high " +
				"of the confidence interval that figures draw. It goes with the mean or the median.",
		},
		lang.Param{
			Name: "level", Type: bind.BetweenZeroAndOne, Default: 0.95, KeywordOnly: true,
			Doc: "The confidence of the intervals. Giving it turns them on.",
		})
	declare("join", "Returns each row with the other table's cells, once for each row there that agrees on the keys.",
		`Table([dict(method="a", year=2010), dict(method="b", year=2020)]), on="method"`, joinTables,
		lang.Param{Name: "other", Type: bind.TableType, Doc: "The table whose columns are added."},
		lang.Param{Name: "on", Type: lang.Texts, Default: lang.None, Doc: "The key columns; by default all that both have."},
		lang.Param{
			Name: "how", Type: lang.OneOf("inner", "left"), Default: "inner",
			Doc: `A row with no match is dropped by "inner", and gets None from "left".`,
		},
		lang.Param{Name: "suffix", Type: lang.Text, Default: "_right", Doc: "Ends an added column's name if it is taken."})
	declare("with_columns", "Returns the table with columns added or replaced, in the order given.",
		`error=lambda row: 1 - row["ami"]`, withColumns,
		lang.Param{
			Name: "**columns", Type: lang.Any,
			Doc: "For a column, a function of a row as a dict, a list with a cell for each row, or one value for all.",
		})
	declare("pivot", "Returns a statistic of one column, spread over rows and columns by the values of others.", `"mu", "method", "ami"`,
		func(c *lang.Call, t *table.Table) (*table.Table, error) {
			return t.Pivot(lang.Arg[[]string](c, "index"), c.Text("columns"), c.Text("values"), c.Text("stat"))
		},
		lang.Param{Name: "index", Aliases: []string{"rows"}, Type: lang.Texts, Doc: "The columns whose values make the rows."},
		lang.Param{Name: "columns", Type: lang.Text, Doc: "The column whose values make the columns."},
		lang.Param{Name: "values", Aliases: []string{"value"}, Type: lang.Text, Doc: "The column to summarise."}, stat)
}

func columnsArg(c *lang.Call) ([]string, error) {
	var names []string
	for _, arg := range c.Rest {
		converted, err := lang.Texts.Check(c, arg)
		if err != nil {
			return nil, err
		}
		more, _ := converted.([]string)
		names = append(names, more...)
	}
	return names, nil
}

func where(c *lang.Call, t *table.Table) (*table.Table, error) {
	for _, condition := range c.Keywords {
		column := lang.Str(condition[0])
		cells, err := t.Column(column)
		if err != nil {
			return nil, err
		}
		if test, ok := condition[1].(starlark.Callable); ok {
			var rows []int
			for i, cell := range cells {
				keep, err := c.Apply(test, bind.ValueOfCell(cell))
				if err != nil {
					return nil, err
				} else if keep.Truth() {
					rows = append(rows, i)
				}
			}
			t = t.Pick(rows)
			continue
		}
		wanted, err := bind.CellOf(condition[1], 0)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", column, err)
		}
		alternatives, _ := wanted.([]any)
		t, _ = t.Where(column, append(alternatives, wanted)...) // the column exists
	}
	return t, nil
}
