// Package report declares report.
package report

import (
	"errors"
	"fmt"

	"github.com/theseus-bench/theseus/builtins/bind"
	plotbuiltins "github.com/theseus-bench/theseus/builtins/plot"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/report"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// reportPartType only describes the parts. A reportReader reads them, since maps need the other arguments.
var reportPartType = lang.Type{
	Name:    "text, a Table, a figure, Communities or a (graph, communities) pair",
	Convert: func(_ *lang.Call, v starlark.Value) (any, error) { return v, nil },
}

// A reportReader turns the arguments of one call into parts.
type reportReader struct {
	call   *lang.Call
	panels []plot.Panel // of all the maps so far
	depth  int          // of details within details
}

func (r *reportReader) parts(values []starlark.Value) ([]report.Part, error) {
	partType := lang.Type{Name: reportPartType.Name, Convert: r.part}
	parts := make([]report.Part, len(values))
	for i, v := range values {
		converted, err := partType.Check(r.call, v)
		if err != nil {
			return nil, fmt.Errorf("part %d: %w", i+1, err)
		}
		parts[i], _ = converted.(report.Part)
	}
	return parts, nil
}

// part gives a report.Part.
func (r *reportReader) part(c *lang.Call, v starlark.Value) (any, error) {
	prose, err := r.prosePart(v)
	if prose != nil || err != nil {
		return prose, err
	}
	var g *graph.Graph
	switch part := v.(type) {
	case starlark.String:
		return report.Text(string(part)), nil
	case *bind.FigureValue:
		return report.Figure(part.Figure), nil
	case *starlark.List, starlark.Tuple, *bind.TableValue:
		if g, v = graphOfPair(part); g == nil {
			rows, err := bind.TableType.Convert(c, part)
			if t, ok := rows.(*table.Table); ok && err == nil {
				return report.Table(t), nil
			}
			return nil, lang.ErrType
		}
	}
	converted, err := plotbuiltins.PanelsType.Convert(c, v)
	if errors.Is(err, lang.ErrType) && g != nil {
		err = fmt.Errorf("got a Graph with %s, want it with %s", lang.Brief(v), plotbuiltins.PanelsType.Name)
	}
	if err != nil {
		return nil, err
	}
	panels, _ := converted.([]plot.Panel)
	r.panels = append(r.panels, panels...)
	words, err := plotbuiltins.Annotations(c, panels)
	return report.AnnotatedExplorer(g, words, panels...), err
}

// graphOfPair splits a pair that starts with a Graph, and gives nil for all else.
func graphOfPair(v starlark.Value) (*graph.Graph, starlark.Value) {
	if pair, ok := v.(starlark.Indexable); ok && pair.Len() == 2 {
		if first, isGraph := pair.Index(0).(*bind.GraphValue); isGraph {
			return first.Graph, pair.Index(1)
		}
	}
	return nil, nil
}

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "report", Source: bind.Ours,
		Doc: "Makes one HTML page that works offline, for write to save. " +
			"Its maps show node, step and label under the pointer, zoom, find a node and tell its path, and list the members of a community on a click; a slider plays the network through time; tables sort.",
		Example: bind.ExampleDetection + `page = report("A first run", "# Scores", Table([evaluate(graph, truth, found)]), (graph, {"planted": truth, "found": found}))` +
			"\n" + `write(page, "report.html")`,
		Params: []lang.Param{
			{Name: "title", Type: lang.Text, Doc: "Heads the page."},
			{Name: "*parts", Type: reportPartType, Doc: `In text a blank line ends a paragraph and "# " starts a heading. A dict from titles to Communities puts them side by side. ` +
				`{"note": text} is an explanation in small type, {"text": text} a paragraph with no headings, {"bullets": items} a list with items as in findings, ` +
				`and {"details": title, "parts": [...]} parts that stay folded until opened.`},
			plotbuiltins.PlotOption("findings", reportItemsType, lang.None, "Stand in a box under the title. The lead of a pair is bold."),
			plotbuiltins.BandNamesParam,
			plotbuiltins.PlotOption("marks", plotbuiltins.MomentsType, lang.None, "Moments to mark on the maps."),
		},
		Run: makeReport,
	})
}

func makeReport(c *lang.Call) (starlark.Value, error) {
	reader := reportReader{call: c}
	parts, err := reader.parts(c.Rest)
	if err != nil {
		return nil, err
	}
	if err := lang.Arg[plotbuiltins.BandNames](c, "names").CheckTitles(reader.panels); err != nil {
		return nil, err
	}
	if findings := lang.Arg[[]report.Item](c, "findings"); len(findings) > 0 {
		parts = append([]report.Part{report.Findings(findings...)}, parts...)
	}
	page, err := report.New(c.Context(), c.Text("title"), parts...)
	if err != nil {
		return nil, err
	}
	for _, note := range page.Notes() {
		c.Note("report: %s", note)
	}
	return &bind.ReportValue{Report: page}, nil
}
