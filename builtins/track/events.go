package track

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// eventLogType gives a score.EventLog.
var eventLogType = lang.Type{Name: "Communities or Timelines", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	switch v := v.(type) {
	case *bind.CommunitiesValue:
		all, err := track.Events(c.Context(), v.Communities)
		return score.EventLog{Communities: v.Communities, Events: all}, err
	case *bind.TimelinesValue:
		labelled, err := v.AsCommunities(c.Context())
		return score.EventLog{Communities: labelled, Events: v.Timelines.Events()}, err
	}
	return nil, lang.ErrType
}}

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "Communities.events", Source: bind.TrackingPaper + ", section 3.1.2",
		Doc: "Returns the Table of events, with the columns step, kind, before and after; the last two are lists of labels. " +
			"If the steps have real times, a time column follows step. " +
			"A truth gives the events that were planted, at the step where each is complete. " +
			"Otherwise they are inferred from the flows of nodes between communities, as docs/tracking.md defines.",
		Example: `print(Communities([{"a": [1, 2], "b": [3, 4]}, {"a": [1, 2, 3, 4]}]).events())`,
		Params: []lang.Param{{
			Name: "details", Type: lang.Bool, Default: false, KeywordOnly: true,
			Doc: "Infers the events, even of a truth, and adds the columns start (the first step of a gradual event), " +
				"nodes (those that move), returns (whether it brings back earlier communities) and series (the number of its recurring state, or None).",
		}},
		Run: bind.Method(communityEvents),
	}, lang.Builtin{
		Name: "score.events", Source: bind.Ours,
		Doc: "Scores the events found against the planted ones. The Table has a row for each kind that either side has, continuations aside: " +
			"kind, planted, found, matched, precision, recall, f1 and lag, with None where there is nothing to count. " +
			"Events match one to one, by kind, time and nodes. The lag is the mean number of steps by which a match follows the planted event's span. " +
			"Communities equal to the truth score 1, even where their events() have other names than the planted ones.",
		Example: "graph, truth = generate.random_scenario(operations=4)\nprint(score.events(truth, detect.no_smoothing(graph), tolerance=5))",
		Params: []lang.Param{
			{Name: "truth", Type: eventLogType, Doc: "What gives the planted events()."},
			{Name: "found", Type: eventLogType, Doc: "What gives the events() to judge."},
			{Name: "tolerance", Type: lang.IntFrom(0), Default: 2, Doc: "How many steps before the start or after the end of a planted event it may be found."},
			{
				Name: "overlap", Type: lang.NumberWhere("a number above 0 and up to 1", func(x float64) bool { return x > 0 && x <= 1 }), Default: 0.5, KeywordOnly: true,
				Doc: "The least Jaccard similarity of the nodes of two events that match.",
			},
		},
		Run: scoreEvents,
	})
}

func communityEvents(c *lang.Call, v *bind.CommunitiesValue) (starlark.Value, error) {
	found := v.Communities
	label := func(label int32) any {
		cell, _ := bind.CellOf(bind.NameValue(found.Labels(), label), 0) // an int or a string
		return cell
	}
	if !c.Bool("details") {
		plain, err := track.Events(c.Context(), found)
		if err != nil {
			return nil, err
		}
		return eventTable(plain, found.Times(), label)
	}
	flows, err := events.NewTable(c.Context(), found)
	if err != nil {
		return nil, err
	}
	columns, row := eventColumns(found.Times(), label)
	nodes := bind.NameCells(found.Names())
	return bind.TableByColumns(append(columns, "start", "nodes", "returns", "series"), flows.Events(), func(e events.Event) []any {
		var series any
		if e.Series > 0 {
			series = e.Series
		}
		return append(row(e.Event), e.Start, nodes(e.Nodes()), e.Returns, series)
	})
}

func eventTable(all []community.Event, times graph.Times, cell func(label int32) any) (starlark.Value, error) {
	columns, row := eventColumns(times, cell)
	return bind.TableByColumns(columns, all, row)
}

// eventColumns has a time column only if the steps have real times.
func eventColumns(times graph.Times, cell func(label int32) any) ([]string, func(community.Event) []any) {
	cells := func(labels []int32) []any {
		list := make([]any, len(labels))
		for i, label := range labels {
			list[i] = cell(label)
		}
		return list
	}
	columns, timed := []string{"step", "kind", "before", "after"}, times.Real()
	if timed {
		columns = slices.Insert(columns, 1, "time")
	}
	return columns, func(e community.Event) []any {
		row := []any{e.Step, string(e.Kind), cells(e.Before), cells(e.After)}
		if timed {
			row = slices.Insert(row, 1, any(times.Label(e.Step)))
		}
		return row
	}
}

func scoreEvents(c *lang.Call) (starlark.Value, error) {
	truth, found := lang.Arg[score.EventLog](c, "truth"), lang.Arg[score.EventLog](c, "found")
	scores, err := score.Events(c.Context(), truth, found, c.Int("tolerance"), c.Float("overlap"))
	if err != nil {
		return nil, err
	}
	bind.NoteFewShared(c, "truth", truth.Communities.Names(), found.Communities.Names())
	ratio := func(x float64) any {
		if math.IsNaN(x) {
			return nil
		}
		return x
	}
	return bind.TableByColumns([]string{"kind", "planted", "found", "matched", "precision", "recall", "f1", "lag"}, scores, func(s score.EventScore) []any {
		return []any{string(s.Kind), s.Planted, s.Found, s.Matched, ratio(s.Precision), ratio(s.Recall), s.F1, ratio(s.Lag)}
	})
}
