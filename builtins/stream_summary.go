package builtins

import (
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// readingNotes keeps the lines that a reader says on standard error, so that a script
// can put them in a report.
type readingNotes []string

// through returns a function that keeps each line and passes it on.
func (n *readingNotes) through(say func(string)) func(string) {
	return func(line string) {
		*n = append(*n, line)
		say(line)
	}
}

func (n readingNotes) value() starlark.Value {
	return listOf(n, func(line string) starlark.Value { return starlark.String(line) })
}

// graphResult is what a builtin returns for a reader's results: the graph, with the lines kept.
func (n *readingNotes) graphResult(g *graph.Graph, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	value := newGraph(g)
	value.notes = *n
	return value, nil
}

func init() {
	registry.Add(lang.Builtin{
		Name: "Stream.summary", Source: ours, Example: exampleStream + "print(s.summary())",
		Doc: "Returns a dict of what the stream holds: the numbers of rows, nodes, pairs and distinct times, " +
			"and busiest_share, the share of the rows that the busiest 5% of the pairs have. " +
			"With times, it also has first and last, and pause_start and pause_end around the longest wait between rows, all as text; " +
			"and pause_share, that wait's share of the whole period. If the times are dates, first_day is the date of the first.",
		Run: method(streamSummary),
	}, lang.Builtin{
		Name: "Stream.notes", Property: true, Source: ours, Example: exampleStream + "print(s.notes)",
		Doc: "What read_stream said about how it understood the file, as a list of lines. It is empty for a filtered stream.",
		Run: method(func(_ *lang.Call, s *streamValue) (starlark.Value, error) { return s.notes.value(), nil }),
	}, lang.Builtin{
		Name: "Graph.notes", Property: true, Source: ours, Example: exampleStream + `print(s.graph(window="1d").notes)`,
		Doc: "What read_graph or Stream.graph said about the steps that it made and the rows that it dropped, as a list of lines. " +
			"It is empty for any other graph.",
		Run: method(func(_ *lang.Call, g *graphValue) (starlark.Value, error) { return g.notes.value(), nil }),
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
		return factValue(facts), nil
	}
	if date, dated := s.stream.Clock().Date(summary.First); dated {
		facts = append(facts, community.Fact{Name: "first_day", Value: date.Format(time.DateOnly)})
	}
	pauseShare := 0.0
	if summary.Last > summary.First {
		pauseShare = (summary.PauseEnd - summary.PauseStart) / (summary.Last - summary.First)
	}
	return factValue(append(facts,
		community.Fact{Name: "first", Value: s.stream.FormatTime(summary.First)},
		community.Fact{Name: "last", Value: s.stream.FormatTime(summary.Last)},
		community.Fact{Name: "pause_start", Value: s.stream.FormatTime(summary.PauseStart)},
		community.Fact{Name: "pause_end", Value: s.stream.FormatTime(summary.PauseEnd)},
		community.Fact{Name: "pause_share", Value: pauseShare},
	)), nil
}
