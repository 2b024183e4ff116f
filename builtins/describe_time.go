package builtins

import (
	"errors"
	"strconv"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// streamType gives a *stream.Stream.
var streamType = lang.Type{Name: "a Stream", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	if s, ok := v.(*streamValue); ok {
		return s.stream, nil
	}
	return nil, lang.ErrType
}}

func init() {
	registry.Add(lang.Builtin{
		Name: "describe.windows", Source: ours, Example: exampleStream + "print(describe.windows(s))",
		Doc: "Returns a Table of round windows for a Stream, best first: window (None for the file's own steps), steps, " +
			"edges (the mean of a step), gain, score (1 for the best) and why. " +
			"The gain, in nats, is how well a window predicts who takes part in held-out rows. " +
			"The score discounts it for too many steps, too few, or nearly empty ones. A file that is already in snapshots keeps them.",
		Params: []lang.Param{{Name: "stream", Type: streamType, Doc: "What read_stream returned."}},
		Run:    describeWindows,
	}, lang.Builtin{
		Name: "describe.changes", Source: ours,
		Example: `print(describe.changes(Communities([{"a": range(10), "b": range(10, 20)}] * 5 + [{"a": range(20)}] * 5)))`,
		Doc: "Returns a Table of the moments of lasting change, strongest first: step, time, strength, kind and what, which is a sentence. " +
			`The kinds are "merge", "split", "move", "birth", "death", "leave", "arrive" and "silence". ` +
			"The strength is the share of the nodes that take part, beyond the usual share; for a silence, the share of the whole period. " +
			"Renaming, flicker and steady churn give no row.",
		Params: []lang.Param{
			{Name: "found", Type: communitiesType, Doc: "The communities."},
			{Name: "graph", Type: graphType, Default: lang.None, Doc: "Their graph, whose attributes name them and whose steps without edges are silent."},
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
	return tableByColumns([]string{"window", "steps", "edges", "gain", "score", "why"}, windows, func(w describe.Window) []any {
		var window any
		if w.Window != "" {
			window = w.Window
		}
		return []any{window, w.Steps, w.Edges, w.Gain, w.Score, w.Why}
	})
}

func describeChanges(c *lang.Call) (starlark.Value, error) {
	found, g := lang.Arg[*community.Communities](c, "found"), graphArg(c)
	changes, err := describe.Changes(c.Context(), found, g)
	if err != nil {
		return nil, err
	}
	times := found.Times()
	if g != nil && times.Numbered() {
		times = g.Times()
	}
	changes = changes[:min(len(changes), c.Int("limit"))]
	return tableByColumns([]string{"step", "time", "strength", "kind", "what"}, changes, func(change describe.Change) []any {
		return []any{change.Step, times.Label(change.Step), change.Strength, change.Kind, change.What}
	})
}

// autoWindow is the window that is chosen from the data.
const autoWindow = "auto"

var errAutoWindowNeedsEdges = errors.New(`window="auto" is chosen from edges; read the graph with it, and pass that as graph=`)

// cutStream makes the graph that the arguments about steps ask for.
func cutStream(c *lang.Call, s *stream.Stream, notes *readingNotes) (*graph.Graph, error) {
	o := stepOptions(c)
	o.Note = notes.through(o.Note)
	if o.Window != autoWindow {
		return s.Graph(c.Context(), o)
	}
	if o.Step != "" {
		return nil, errors.New(`step slides a window of a known length, so it cannot go with window="auto"`)
	}
	windows, err := describe.Windows(c.Context(), s, o)
	if err != nil {
		return nil, err
	}
	o.Window = windows[0].Window
	chosen := strconv.Quote(o.Window)
	if o.Window == "" {
		chosen, o.Origin = "no window", ""
	}
	c.Note(`window="auto" chose %s (%s); describe.windows lists the others`, chosen, windows[0].Why)
	return s.Graph(c.Context(), o)
}

// readWithAutoWindow is read_graph when the rows must be seen before the window is known.
func readWithAutoWindow(c *lang.Call, notes *readingNotes) (*graph.Graph, error) {
	o := edgeOptions(c)
	o.Note = notes.through(o.Note)
	s, err := format.ReadStream(c.Context(), inputPath(c, "path"), o)
	if err != nil {
		return nil, err
	}
	return cutStream(c, s, notes)
}
