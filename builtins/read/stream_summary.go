package read

import (
	"time"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "Stream.summary", Source: bind.Ours, Example: bind.ExampleStream + "print(s.summary())",
		Doc: "Returns a dict of what the stream holds: the numbers of rows, nodes, pairs and distinct times, " +
			"and busiest_share, the share of the rows that the busiest 5% of the pairs have. " +
			"With times, it also has first and last, and pause_start and pause_end around the longest wait between rows, all as text; " +
			"and pause_share, that wait's share of the whole period. If the times are dates, first_day is the date of the first.",
		Run: bind.Method(streamSummary),
	}, lang.Builtin{
		Name: "Stream.notes", Property: true, Source: bind.Ours, Example: bind.ExampleStream + "print(s.notes)",
		Doc: "What read_stream said about how it understood the file, as a list of lines. It is empty for a filtered stream.",
		Run: bind.Method(func(_ *lang.Call, s *streamValue) (starlark.Value, error) { return s.notes.Value(), nil }),
	}, lang.Builtin{
		Name: "Graph.notes", Property: true, Source: bind.Ours, Example: bind.ExampleStream + `print(s.graph(window="1d").notes)`,
		Doc: "What read_graph or Stream.graph said about the steps that it made and the rows that it dropped, as a list of lines. " +
			"It is empty for any other graph.",
		Run: bind.Method(func(_ *lang.Call, g *bind.GraphValue) (starlark.Value, error) { return g.Notes.Value(), nil }),
	})
}

func streamSummary(c *lang.Call, s *streamValue) (starlark.Value, error) {
	summary, err := s.stream.Summary(c.Context())
	if err != nil {
		return nil, err
	}
	facts := []community.Fact{
		{Name: "rows", Value: s.rows},
		{Name: "nodes", Value: len(s.stream.Nodes())},
		{Name: "pairs", Value: summary.Pairs},
		{Name: "times", Value: summary.Times},
		{Name: "busiest_share", Value: summary.BusiestShare},
	}
	if summary.Times == 0 {
		return bind.FactValue(facts), nil
	}
	if date, dated := s.stream.Clock().Date(summary.First); dated {
		facts = append(facts, community.Fact{Name: "first_day", Value: date.Format(time.DateOnly)})
	}
	pauseShare := 0.0
	if summary.Last > summary.First {
		pauseShare = (summary.PauseEnd - summary.PauseStart) / (summary.Last - summary.First)
	}
	return bind.FactValue(append(facts,
		community.Fact{Name: "first", Value: s.stream.FormatTime(summary.First)},
		community.Fact{Name: "last", Value: s.stream.FormatTime(summary.Last)},
		community.Fact{Name: "pause_start", Value: s.stream.FormatTime(summary.PauseStart)},
		community.Fact{Name: "pause_end", Value: s.stream.FormatTime(summary.PauseEnd)},
		community.Fact{Name: "pause_share", Value: pauseShare},
	)), nil
}
