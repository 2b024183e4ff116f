package analyze

import (
	"io"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/analysis"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/report"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

type analysisValue struct {
	lang.Immutable
	*analysis.Analysis
	stream, graph starlark.Value // with the reader's notes
	picture       *plot.Figure
	report        *report.Report
}

func (a *analysisValue) Type() string                             { return "Analysis" }
func (a *analysisValue) Attr(name string) (starlark.Value, error) { return bind.Registry.Attr(a, name) }
func (a *analysisValue) AttrNames() []string                      { return bind.Registry.AttrNames(a) }

func (a *analysisValue) String() string {
	paragraphs := make([]string, len(a.Answers))
	for i, answer := range a.Answers {
		paragraphs[i] = answer.String()
	}
	return strings.Join(paragraphs, "\n\n")
}

func (a *analysisValue) Fingerprint(w io.Writer) {
	bind.NewGraph(a.Graph).Fingerprint(w)
	bind.NewCommunities(a.Found).Fingerprint(w)
}

func init() {
	bind.Registry.Describe("Analysis", "What analyze returns. It prints as its questions and answers.")
	for _, p := range []struct {
		name, doc string
		value     func(a *analysisValue) starlark.Value
	}{
		{"stream", "The Stream of the rows, or None if a Graph was analysed.",
			func(a *analysisValue) starlark.Value { return a.stream }},
		{"graph", "The Graph that was analysed.",
			func(a *analysisValue) starlark.Value { return a.graph }},
		{"found", "The Communities that the method returned, whatever the evidence.",
			func(a *analysisValue) starlark.Value { return bind.NewCommunities(a.Found) }},
		{"evidence", `"strong", "faint" or "none", as detect.auto grades it. It is also "none" if a shuffled copy does as well.`,
			func(a *analysisValue) starlark.Value { return starlark.String(a.Verdict.Evidence) }},
		{"answers", `A dict of lists of sentences, under "read", "window" and "evidence". If the groups passed the test, ` +
			`it also has "groups", "changes", "nodes" and "confidence". A later release may word them differently.`,
			(*analysisValue).answers},
		{"methods", "A paragraph on what ran: the version, the seed, what was dropped, the window, the method and the test.",
			func(a *analysisValue) starlark.Value { return starlark.String(a.Methods()) }},
		{"report", "The report, for write to save as HTML.",
			func(a *analysisValue) starlark.Value { return &bind.ReportValue{Report: a.report} }},
		{"picture", "A Figure: the map of the groups or, if there are none to draw, the activity over time.",
			func(a *analysisValue) starlark.Value { return &bind.FigureValue{Figure: a.picture} }},
		{"activity", "A Table of the steps: step, time, nodes and linked pairs.",
			func(a *analysisValue) starlark.Value { return &bind.TableValue{Table: a.Activity()} }},
		{"window", "A dict of the window and the origin that cut the rows, given or chosen, to pass to read_graph with **.",
			(*analysisValue).window},
	} {
		bind.Registry.Add(lang.Builtin{
			Name: "Analysis." + p.name, Property: true, Source: bind.Ours, Doc: p.doc,
			Example: example + "print(result." + p.name + ")",
			Run:     bind.Method(func(_ *lang.Call, a *analysisValue) (starlark.Value, error) { return p.value(a), nil }),
		})
	}
}

func (a *analysisValue) answers() starlark.Value {
	dict := starlark.NewDict(len(a.Answers))
	for _, answer := range a.Answers {
		sentences := bind.ListOf(answer.Sentences, func(text string) starlark.Value { return starlark.String(text) })
		_ = dict.SetKey(starlark.String(answer.Topic), sentences) // a string is hashable
	}
	return dict
}

func (a *analysisValue) window() starlark.Value {
	dict, window := starlark.NewDict(2), starlark.Value(starlark.None)
	if a.Steps.Window != "" {
		window = starlark.String(a.Steps.Window)
	}
	_ = dict.SetKey(starlark.String("window"), window) // a string is hashable
	if a.Steps.Origin != "" {
		_ = dict.SetKey(starlark.String("origin"), starlark.String(a.Steps.Origin))
	}
	return dict
}
