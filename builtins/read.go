package builtins

import (
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// lengthType gives a length of time as the text that the readers take.
var lengthType = lang.Type{Name: `a number above 0, or a duration such as "20s", "1h" or "7d"`, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if text, ok := v.(starlark.String); ok {
		return string(text), nil
	}
	number, err := lang.Positive.Convert(c, v)
	return fmt.Sprint(number), err
}}

var nameOrNone = lang.Type{Name: "a string or None", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if v == starlark.None {
		return "", nil
	}
	return lang.Text.Convert(c, v)
}}

// columnsType gives a []string or a map[string]string.
var columnsType = lang.Type{Name: "a list of roles, or a dict from roles to column names", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	dict, ok := v.(*starlark.Dict)
	if !ok {
		return lang.ListOf[string]("", nameOrNone).Convert(c, v)
	}
	names := map[string]string{}
	for key, value := range dict.Entries() {
		role, isText := key.(starlark.String)
		name, err := nameOrNone.Convert(c, value)
		if !isText || err != nil {
			return nil, fmt.Errorf("got %s: %s, want a role and a column's name, or None", lang.Brief(key), lang.Brief(value))
		}
		names[string(role)], _ = name.(string)
	}
	return names, nil
}}

var (
	readPathParam = lang.Param{Name: "path", Type: lang.Text, Doc: `A file, a folder or glob of one file a step, or "-" for standard input.`}
	// readParams are those that both readers take, after the positional ones.
	readParams = []lang.Param{
		{Name: "step", Type: lengthType, Doc: "Makes the windows slide: one starts every step."},
		{Name: "keep_empty", Type: lang.Bool, Default: false, Doc: "Keeps the windows in which nothing happens."},
		{Name: "time_unit", Type: lang.Text, Doc: `The unit of numeric times: "ns", "us", "ms", "s", "m", "h", "d", "w", "y" or "yyyymmdd".`},
		{Name: "dates", Type: lang.OneOf("day-first", "month-first"), Doc: "The order in dates such as 03/04/2020."},
		{Name: "header", Type: lang.Bool, Doc: "Whether the first row names the columns."},
		{Name: "skip", Type: lang.IntFrom(0), Default: 0, Doc: "Lines at the top to leave out."},
		{Name: "separator", Type: lang.Text, Doc: `The character between cells; " " is any run of spaces and tabs.`},
		{Name: "comments", Type: lang.Text, Doc: `The characters that start a comment line, or "none". Usually # and %.`},
		{Name: "decimal", Type: lang.OneOf(".", ","), Doc: "The decimal mark."},
		{Name: "encoding", Type: lang.Text, Doc: `The encoding, such as "windows-1251", if not UTF-8, UTF-16 or Windows-1252.`},
	}
)

func init() {
	window := lang.Param{
		Name: "window", Type: lengthType, Default: lang.None,
		Doc: "The length of a step. Windows are half-open and counted from the first time. Without one, each distinct time is a step.",
	}
	columns := func(roles string) lang.Param {
		return lang.Param{
			Name: "columns", Type: columnsType, Default: lang.None,
			Doc: "The roles of the columns in file order (None skips one), or a dict from roles to header names. Roles: " + roles + ".",
		}
	}
	layout := lang.Param{Name: "format", Type: lang.Text, Default: lang.None, Doc: "The layout, where the file does not show it; docs/formats.md lists them."}
	keywords := slices.Clone(readParams)
	for i := range keywords {
		if keywords[i].KeywordOnly = true; keywords[i].Default == nil {
			keywords[i].Default = lang.None
		}
	}
	registry.Add(lang.Builtin{
		Name: "read_graph", Source: ours,
		Doc: "Reads a dynamic graph: edge lists with times, intervals or signs, folders of steps, GEXF, GraphML, GML or Pajek. " +
			"One line on standard error says how the file was understood; what it leaves open is an error that says what to pass. " +
			"Direction is folded, and repeats of a pair in a step add up to its weight.",
		Example: exampleGraph + `print(read_graph(write(g, "graph.csv"), window=2)[0].edges())`,
		Params: slices.Concat([]lang.Param{
			readPathParam, window, columns("source, target, weight, time, step, start, end, duration, sign, spells"), layout,
			{Name: "cumulative", Type: lang.Bool, Default: false, KeywordOnly: true, Doc: "Makes each step hold all the steps before it too."},
		}, keywords),
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := readOptions(c)
			o.Cumulative = c.Bool("cumulative")
			g, err := format.ReadGraph(c.Context(), inputPath(c, "path"), o)
			if err != nil {
				return nil, err
			}
			return newGraph(g), nil
		},
	}, lang.Builtin{
		Name: "read_communities", Source: ours,
		Doc: "Reads communities over time: tables of nodes and labels, .comm files, or an attribute of the nodes in GEXF, GraphML or GML. " +
			"A SocioPatterns file gives its two class columns.",
		Example: exampleGraph + `path = write(Table([{"node": n, "class": n // 3} for n in g.nodes()]), "classes.csv")` + "\nprint(read_communities(path, graph=g)[1])",
		Params: slices.Concat([]lang.Param{
			readPathParam,
			{
				Name: "graph", Type: graphType, Default: lang.None,
				Doc: "Aligns the steps with this graph's, in place of window. A file with no times then gives the nodes present their labels at every step.",
			},
			window, columns("node, community, time, step, start, end, duration, spells, source, target, source_community, target_community"), layout,
		}, keywords),
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := readOptions(c)
			o.Graph = graphArg(c)
			return communitiesResult(format.ReadCommunities(c.Context(), inputPath(c, "path"), o))
		},
	})
}

func readOptions(c *lang.Call) format.Options {
	o := format.Options{
		Window: c.Text("window"), Step: c.Text("step"), KeepEmpty: c.Bool("keep_empty"), TimeUnit: c.Text("time_unit"),
		Format: c.Text("format"), Skip: c.Int("skip"), Separator: c.Text("separator"), Comments: c.Text("comments"),
		Decimal: c.Text("decimal"), Dates: c.Text("dates"), Encoding: c.Text("encoding"),
		Note: func(line string) { c.Note("%s", line) },
	}
	if c.Has("header") {
		o.Header = new(c.Bool("header"))
	}
	switch columns := lang.Arg[any](c, "columns").(type) {
	case []string:
		o.Columns = columns
	case map[string]string:
		o.ColumnNames = columns
	}
	return o
}
