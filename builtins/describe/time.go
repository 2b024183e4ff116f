package describe

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/read"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "describe.windows", Source: bind.Ours, Example: bind.ExampleStream + "print(describe.windows(s))",
		Doc: "Returns a Table of round windows for a Stream, best first: window (None for the file's own steps), steps, " +
			"edges (the mean of a step), gain, score (1 for the best) and why. " +
			"The gain, in nats, is how well a window predicts who takes part in held-out rows. " +
			"The score discounts it for too many steps, too few, or nearly empty ones. A file that is already in snapshots keeps them.",
		Params: []lang.Param{{Name: "stream", Type: read.StreamType, Doc: "What read_stream returned."}},
		Run:    describeWindows,
	}, lang.Builtin{
		Name: "describe.changes", Source: bind.Ours,
		Example: `print(describe.changes(Communities([{"a": range(10), "b": range(10, 20)}] * 5 + [{"a": range(20)}] * 5)))`,
		Doc: "Returns a Table of the lasting changes, strongest first: step, time, strength, kind and what, which is a sentence. " +
			"Then come start (the first step of a gradual change), before and after (lists of labels), nodes (those that take part) " +
			"and moments (all the steps of a recurring state). " +
			`The kinds are "merge", "split", "move", "birth", "death", "return", "grow", "shrink", "replace" and "recurring", ` +
			`and for attendance "leave", "arrive" and "silence". ` +
			"The strength is the share of the nodes that take part; for a silence, the share of the whole period. " +
			"Renaming, flicker, absence and steady churn give no row.",
		Params: []lang.Param{
			{Name: "found", Type: bind.CommunitiesType, Doc: "The communities."},
			{Name: "graph", Type: bind.GraphType, Default: lang.None, Doc: "Their graph, whose attributes name them and whose steps without edges are silent."},
			{Name: "limit", Type: lang.IntFrom(1), Default: 12, KeywordOnly: true, Doc: "The most rows to return."},
		},
		Run: describeChanges,
	})
}

func describeWindows(c *lang.Call) (starlark.Value, error) {
	windows, err := describe.Windows(c.Context(), lang.Arg[*stream.Stream](c, "stream"), stream.Options{})
	if err != nil {
		return nil, err
	}
	return bind.TableByColumns([]string{"window", "steps", "edges", "gain", "score", "why"}, windows, func(w describe.Window) []any {
		var window any
		if w.Window != "" {
			window = w.Window
		}
		return []any{window, w.Steps, w.Edges, w.Gain, w.Score, w.Why}
	})
}

func describeChanges(c *lang.Call) (starlark.Value, error) {
	found, g := lang.Arg[*community.Communities](c, "found"), bind.GraphArg(c)
	changes, err := describe.Episodes(c.Context(), found, g)
	if err != nil {
		return nil, err
	}
	return ChangesTable(changes[:min(len(changes), c.Int("limit"))], found, g)
}

// ChangesTable is the result of describe.changes.
func ChangesTable(changes []describe.Episode, found *community.Communities, g *graph.Graph) (starlark.Value, error) {
	times := found.Times()
	if g != nil && times.Numbered() {
		times = g.Times()
	}
	labels, nodes := bind.NameCells(found.Labels()), bind.NameCells(found.Names())
	columns := []string{"step", "time", "strength", "kind", "what", "start", "before", "after", "nodes", "moments"}
	return bind.TableByColumns(columns, changes, func(e describe.Episode) []any {
		moments := make([]any, len(e.Moments))
		for i, step := range e.Moments {
			moments[i] = step
		}
		before, after := e.Labels()
		return []any{e.Step, times.Label(e.Step), e.Strength, e.Kind, e.What, e.Start, labels(before), labels(after), nodes(e.Nodes()), moments}
	})
}
