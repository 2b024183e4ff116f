package analyze

import (
	"errors"
	"io"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/cite"
	tables "github.com/theseus-bench/theseus/builtins/describe"
	"github.com/theseus-bench/theseus/eval/analysis"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/report"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

type analysisValue struct {
	lang.Immutable
	*analysis.Analysis
	stream, graph starlark.Value // with the reader's notes
	figures       analysis.Figures
	report        *report.Report
	version       string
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
		{"found", "The Communities that the method returned, whatever the evidence. " +
			"If they were refitted, their confidence is that of describe.stability.",
			func(a *analysisValue) starlark.Value { return bind.NewCommunities(a.Found) }},
		{"evidence", `"strong", "faint" or "none", as detect.auto grades it.`,
			func(a *analysisValue) starlark.Value { return starlark.String(a.Verdict.Evidence) }},
		{"answers", `A dict of lists of sentences, under "read", "window" and "evidence". If the groups passed the test, ` +
			`it also has "groups", "changes", "nodes" and "confidence". A later release may word them differently.`,
			(*analysisValue).answers},
		{"methods", "A paragraph on what ran: the version, the seed, what was dropped, the window, the method, the test and the refits.",
			func(a *analysisValue) starlark.Value { return starlark.String(a.Methods()) }},
		{"bib", "BibTeX entries, as text, for the works that the methods cite.",
			func(a *analysisValue) starlark.Value { return starlark.String(cite.BibTeX(a.version, a.Methods())) }},
		{"figures", `A dict of Figures at the width of a journal's column: "map", "alluvial" and "activity", but for those that would show nothing.`,
			(*analysisValue).figuresDict},
		{"scenario", "The text of describe.scenario for the groups. It is empty if they failed the test, or the data is very large.",
			func(a *analysisValue) starlark.Value { return starlark.String(a.Scenario) }},
		{"report", "The report, for write to save as HTML.",
			func(a *analysisValue) starlark.Value { return &bind.ReportValue{Report: a.report} }},
		{"picture", "A Figure: an alluvial diagram for few steps or much turnover, or else the map. With no groups it is the activity over time.",
			func(a *analysisValue) starlark.Value { return &bind.FigureValue{Figure: a.figures.Lead} }},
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

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "Analysis.tables", Property: true, Source: bind.Ours, Example: example + `print(result.tables["groups"])`,
		Doc: `A dict of the Tables "groups", "changes" and "nodes", as the functions of describe make them, ` +
			"with the names that the answers use and only the changes that recur. It is empty unless the groups passed the test.",
		Run: bind.Method(func(_ *lang.Call, a *analysisValue) (starlark.Value, error) { return a.tables() }),
	})
}

func (a *analysisValue) tables() (starlark.Value, error) {
	dict := starlark.NewDict(3)
	if len(a.Groups) == 0 {
		return dict, nil
	}
	groups, ofGroups := tables.CommunitiesTable(a.Groups, a.Found, a.Graph)
	changes, ofChanges := tables.ChangesTable(a.Changes, a.Found, a.Graph)
	nodes, ofNodes := tables.NodesTable(a.Nodes, a.Found, a.Graph, describe.NodesOptions{})
	return dict, errors.Join(ofGroups, ofChanges, ofNodes, dict.SetKey(starlark.String("groups"), groups),
		dict.SetKey(starlark.String("changes"), changes), dict.SetKey(starlark.String("nodes"), nodes))
}

func (a *analysisValue) figuresDict() starlark.Value {
	dict, names := starlark.NewDict(3), []starlark.String{"activity", "alluvial", "map"}
	for i, figure := range []*plot.Figure{a.figures.Activity, a.figures.Alluvial, a.figures.Map} {
		if figure != nil {
			_ = dict.SetKey(names[i], &bind.FigureValue{Figure: figure}) // a string is hashable
		}
	}
	return dict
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
