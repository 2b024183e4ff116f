// Package read declares the read_* builtins, and Stream.
package read

import (
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var nameOrNone = lang.Type{Name: "a string or None", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if v == starlark.None {
		return "", nil
	}
	return lang.Text.Convert(c, v)
}}

// columnsType gives a []string or a map[string][]string.
var columnsType = lang.Type{Name: "a list of roles, or a dict from roles to column names", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	dict, ok := v.(*starlark.Dict)
	if !ok {
		return lang.ListOf[string]("", nameOrNone).Convert(c, v)
	}
	names := map[string][]string{}
	for key, value := range dict.Entries() {
		role, isText := key.(starlark.String)
		if _, isList := value.(starlark.Iterable); !isList {
			value = starlark.Tuple{value}
		}
		columns, err := lang.ListOf[string]("", nameOrNone).Convert(c, value)
		if !isText || err != nil {
			return nil, fmt.Errorf("got %s: %s, want a role and a column's name, a list of names, or None", lang.Brief(key), lang.Brief(value))
		}
		names[string(role)] = slices.DeleteFunc(columns.([]string), func(name string) bool { return name == "" })
	}
	return names, nil
}}

var nameOrPosition = lang.Type{Name: "a name or a position", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if position, ok := v.(starlark.Int); ok {
		return position.String(), nil
	}
	return lang.Text.Convert(c, v)
}}

var (
	layoutParam = lang.Param{Name: "format", Type: lang.Text, Default: lang.None, Doc: "The layout, where the file does not show it; docs/formats.md lists them."}
	// fileParams say how a file is written. Every reader takes them.
	fileParams = bind.KeywordOnly(
		lang.Param{Name: "dates", Type: lang.OneOf("day-first", "month-first", "year-first"), Doc: "The order in dates such as 03/04/2020."},
		lang.Param{Name: "header", Type: lang.Bool, Doc: "Whether the first row names the columns."},
		lang.Param{Name: "skip", Type: lang.IntFrom(0), Default: 0, Doc: "Lines at the top to leave out."},
		lang.Param{Name: "separator", Type: lang.Text, Doc: `The character between cells; " " is any run of spaces and tabs.`},
		lang.Param{Name: "comments", Type: lang.Text, Doc: `The characters that start a comment line, or "none". Usually # and %.`},
		lang.Param{Name: "network", Type: nameOrPosition, Doc: "The network of a Pajek project: its name, or its position from 1."},
		lang.Param{Name: "decimal", Type: lang.OneOf(".", ","), Doc: "The decimal mark."},
		lang.Param{Name: "encoding", Type: lang.Text, Doc: `The encoding, such as "windows-1251", if not UTF-8, UTF-16 or Windows-1252.`},
		lang.Param{Name: "sheet", Type: nameOrPosition, Doc: "The sheet of a workbook that has several: its name, or its position from 1."},
		lang.Param{Name: "member", Type: lang.Text, Doc: "The file to read in a zip archive, or a glob of one file a step."},
	)
)

func columnsParam(roles string) lang.Param {
	return lang.Param{
		Name: "columns", Type: columnsType, Default: lang.None,
		Doc: "The roles of the columns in file order (None skips one), or a dict from roles to header names. Roles: " + roles + ". " +
			"A time in several columns also has time_of_day and end_time_of_day, or, after the year as its time, " +
			"month_of_year, day_of_month, hour_of_day, minute_of_hour and second_of_minute.",
	}
}

func init() {
	edgeColumns := columnsParam("source, target, members, gathering, weight, time, step, start, end, duration, sign, polarity, spells, target_layer")
	edgeColumns.Doc += " In the dict, target, members and gathering may each have a list of columns."
	bind.Registry.Add(lang.Builtin{
		Name: "read_stream", Source: bind.Ours,
		Doc: "Reads the rows of a temporal network as the file has them: with exact times, direction, signed weights and the other columns. " +
			"It reads the same files as read_graph. The Stream can be filtered, and cut into graphs with any window.",
		Example: bind.ExampleStream + `print(s, s.where(kind="call").graph(window="1d"))`,
		Params:  slices.Concat([]lang.Param{pathParam, edgeColumns, layoutParam}, clockParams, fileParams, bind.KindParams, nodeParams, rowParams),
		Run: func(c *lang.Call) (starlark.Value, error) {
			path, o := edgesInput(c)
			notes := new(bind.ReadingNotes)
			o.Account = notes.Keep
			s, err := format.ReadStream(c.Context(), path, o)
			if err != nil {
				return nil, err
			}
			value := newStream(s)
			value.notes = *notes
			return value, nil
		},
	}, lang.Builtin{
		Name: "read_graph", Source: bind.Ours,
		Doc: "Reads a dynamic graph: edge lists with times, intervals or signs, folders of steps, matrices, " +
			"workbooks, Parquet, GEXF, GraphML, GML, Pajek, node-link JSON or multilayer lists. " +
			"One line on standard error says how the file was understood; what it leaves open is an error that says what to pass. " +
			"Repeats of a pair in a step add up to its weight. It is read_stream and Stream.graph in one call.",
		Example: bind.ExampleGraph + `print(read_graph(write(g, "graph.csv"), window=2)[0].edges())`,
		Params: slices.Concat([]lang.Param{pathParam, windowParam, edgeColumns, layoutParam, cumulativeParam},
			stepParams, fileParams, bind.KindParams, nodeParams, rowParams),
		Run: func(c *lang.Call) (starlark.Value, error) {
			notes := new(bind.ReadingNotes)
			if c.Text("window") == autoWindow {
				return notes.GraphResult(readWithAutoWindow(c, notes))
			}
			path, o := edgesInput(c)
			o = withWindows(c, o)
			o.Cumulative = c.Bool("cumulative")
			o.Account = notes.Keep
			return notes.GraphResult(format.ReadGraph(c.Context(), path, o))
		},
	}, lang.Builtin{
		Name: "read_communities", Source: bind.Ours,
		Doc: "Reads communities over time: tables of nodes and labels, .comm files, or an attribute of the nodes in GEXF, GraphML or GML. " +
			"A SocioPatterns file gives its two class columns.",
		Example: bind.ExampleGraph + `path = write(Table([{"node": n, "class": n // 3} for n in g.nodes()]), "classes.csv")` + "\nprint(read_communities(path, graph=g)[1])",
		Params: slices.Concat([]lang.Param{
			pathParam,
			{
				Name: "graph", Type: bind.GraphType, Default: lang.None,
				Doc: "Aligns the steps with this graph's, in place of window. A file with no times then gives the nodes present their labels at every step.",
			},
			windowParam,
			columnsParam("node, community, time, step, start, end, duration, spells, source, target, source_community, target_community"),
			layoutParam,
		}, stepParams, fileParams),
		Run: func(c *lang.Call) (starlark.Value, error) {
			if c.Text("window") == autoWindow {
				return nil, errAutoWindowNeedsEdges
			}
			path, o := withInput(c, withWindows(c, fileOptions(c)))
			o.Graph = bind.GraphArg(c)
			return bind.CommunitiesResult(format.ReadCommunities(c.Context(), path, o))
		},
	})
}

// fileOptions returns the arguments that every reader takes.
func fileOptions(c *lang.Call) format.Options {
	o := withClock(c, format.Options{
		Format: c.Text("format"), Header: bind.OptionalBool(c, "header"), Skip: c.Int("skip"), Separator: c.Text("separator"),
		Comments: c.Text("comments"), Decimal: c.Text("decimal"), Dates: c.Text("dates"), Encoding: c.Text("encoding"),
		Network: c.Text("network"),
		Sheet:   c.Text("sheet"), Member: c.Text("member"),
		Note: bind.Noter(c),
	})
	switch columns := lang.Arg[any](c, "columns").(type) {
	case []string:
		o.Columns = columns
	case map[string][]string:
		o.ColumnNames = map[string]string{}
		for role, names := range columns {
			if len(names) < 2 {
				o.ColumnNames[role] = strings.Join(names, "")
				delete(columns, role)
			}
		}
		if len(columns) > 0 {
			o.ColumnLists = columns
		}
	}
	return o
}
