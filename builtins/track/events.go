package track

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// eventLogType gives a score.EventLog.
var eventLogType = lang.Type{Name: "Communities or Timelines", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	switch v := v.(type) {
	case *bind.CommunitiesValue:
		events, err := track.Events(c.Context(), v.Communities)
		return score.EventLog{Communities: v.Communities, Events: events}, err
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
			"A truth gives the events that were planted, at the step where each is complete. Otherwise they are inferred from labels and overlaps, as docs/tracking.md defines.",
		Example: `print(Communities([{"a": [1, 2], "b": [3, 4]}, {"a": [1, 2, 3, 4]}]).events())`,
		Run: bind.Method(func(c *lang.Call, v *bind.CommunitiesValue) (starlark.Value, error) {
			events, err := track.Events(c.Context(), v.Communities)
			if err != nil {
				return nil, err
			}
			return eventTable(events, v.Communities.Times(), func(label int32) any {
				cell, _ := bind.CellOf(bind.NameValue(v.Communities.Labels(), label), 0) // an int or a string
				return cell
			})
		}),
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

// eventTable has a time column only if the steps have real times.
func eventTable(events []community.Event, times graph.Times, cell func(label int32) any) (starlark.Value, error) {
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
	return bind.TableByColumns(columns, events, func(e community.Event) []any {
		row := []any{e.Step, string(e.Kind), cells(e.Before), cells(e.After)}
		if timed {
			row = slices.Insert(row, 1, any(times.Label(e.Step)))
		}
		return row
	})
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
