// Package write declares write.
package write

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/show"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A writable is a value that write takes.
type writable interface {
	// WriteTo makes its files through out.file. It may read the call's arguments.
	WriteTo(c *lang.Call, out *bind.Output) error
}

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "write", Source: bind.Ours,
		Doc: "Writes a Graph, Communities, Timelines, a Table, a figure, a report, a Scenario or a string, and returns the path written. " +
			"The format follows the extension, and a further .gz compresses. A file appears whole or not at all. A script writes only under --out.",
		Example: bind.ExampleGraph + `print(write(g, "graph.csv.gz"))`,
		Params: []lang.Param{
			{Name: "value", Doc: "What to write.", Type: lang.Type{Name: "a Graph, Communities, Timelines, a Table, a figure, a report, a Scenario or a string", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
				if value, ok := v.(writable); ok {
					return value, nil
				}
				if text, ok := v.(starlark.String); ok {
					return plainText(text), nil
				}
				return nil, lang.ErrType
			}}},
			{Name: "path", Type: lang.Text, Doc: "Where, relative to --out. Folders are created. \"-\" is standard output, and then write returns None."},
			{Name: "format", Type: lang.Text, Default: lang.None, Doc: "Overrides the extension. Standard output gets csv without it, or svg for a figure, html for a report, star for a Scenario and timeline for Timelines. Tables: csv, tsv, json, jsonl, md, tex, parquet. Figures: png, svg, pdf, and gif for a network. Strings: txt, md, star, bib. A Scenario: star, a script that declares it again as s. Graphs and communities: csv, steps and the others of docs/formats.md."},
			{Name: "communities", Type: bind.CommunitiesType, Default: lang.None, KeywordOnly: true, Doc: "Labels to write with a graph, in the formats that can hold them."},
			{Name: "times", Type: lang.Bool, Default: false, KeywordOnly: true, Doc: "Adds the real times of a graph or of communities to CSV and GEXF."},
			{
				Name: "attributes", Type: lang.Bool, Default: false, KeywordOnly: true,
				Doc: "Adds the nodes' attributes to a CSV file of communities. GEXF and GraphML always have them.",
			},
		},
		Run: write,
	})
}

func write(c *lang.Call) (starlark.Value, error) {
	out := &bind.Output{Ctx: c.Context(), Host: bind.HostOf(c.Task), Path: c.Text("path"), Printed: c.Output()}
	out.Extension = strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(out.Path), ".gz")), ".")
	if out.Format = out.Extension; c.Has("format") {
		out.Format = strings.ToLower(c.Text("format"))
	}
	value := lang.Arg[writable](c, "value")
	if out.Path == bind.StandardOutput {
		out.Format = cmp.Or(out.Format, defaultFormat(value))
		out.Extension = out.Format
	}
	if _, isGraph := any(value).(*bind.GraphValue); c.Has("communities") && !isGraph {
		return nil, errors.New("communities= goes with a Graph")
	}
	if (c.Bool("times") || c.Bool("attributes")) && !hasSteps(value, out.Format) {
		return nil, errors.New("times= and attributes= go with a Graph or Communities")
	}
	if out.Format == "parquet" {
		value = asParquet{value}
	}
	if !bind.Repeats(c.Task) {
		if err := value.WriteTo(c, out); err != nil {
			return nil, err
		}
	}
	if out.Path == bind.StandardOutput {
		return starlark.None, nil
	}
	if err := show.DisplayPicture(c, value); err != nil {
		return nil, err
	}
	written := out.Host.Shown(out.Path)
	if written == bind.StandardOutput {
		written = "./-" // a reader would take "-" for standard input
	}
	sweep.Wrote(c.Context(), written)
	return starlark.String(written), nil
}

// hasSteps reports whether a value is written as a graph or as communities.
func hasSteps(value writable, format string) bool {
	switch value.(type) {
	case *bind.GraphValue, *bind.CommunitiesValue:
		return true
	case *bind.TimelinesValue:
		return format != "timeline"
	}
	return false
}
