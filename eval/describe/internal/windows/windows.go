// Package windows chooses the length of time that a step of a stream should cover.
package windows

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
)

// A Window is one way to cut a stream into steps. describe.Window explains its numbers.
type Window struct {
	Window             string // "" for the file's own steps
	Steps              int
	Edges, Gain, Score float64
	Reason             Reason
}

// A Reason is why a window has its rank.
type Reason int

// The reasons. The last four are those for keeping a file's own steps.
const (
	FollowsActivity Reason = iota + 1
	SteadyActivity
	TooManySteps
	TooFewSteps
	TooFewEdges
	NoRows
	OneTime
	FewTimes
	WellFilled
)

const (
	// A figure reads best with between fewSteps and manySteps steps. At either bound
	// a window's score is halved, as it is if a step has only fewEdges edges.
	fewSteps, manySteps, fewEdges = 10, 100, 5
	// negligibleGain is added to every gain, so that readability alone decides where
	// no window predicts anything.
	negligibleGain = 0.01
	// maxCandidateSteps is the number of steps beyond which a window is not tried.
	maxCandidateSteps = 2000
	// A file is in snapshots only if a time has minRowsPerSnapshot rows on average.
	minRowsPerSnapshot = 3
	// filledDegree is the mean degree, over all the nodes of the file, of a step that
	// can show communities by itself.
	filledDegree = 2
)

// Rank returns at least one window, best first. describe.Windows gives the rule.
func Rank(ctx context.Context, s *stream.Stream, o stream.Options) ([]Window, error) {
	// Signs do not matter here, so they must not be a reason to refuse the stream.
	o = stream.Options{
		TimeUnit: o.TimeUnit, Timezone: o.Timezone, Directed: o.Directed, TwoMode: o.TwoMode, Negative: "keep",
	}
	sample, err := sampleOf(ctx, s)
	if err != nil {
		return nil, err
	}
	own, ownErr := sample.measure(ctx, o, candidate{})
	var windows []Window
	for _, c := range sample.candidates(s.SecondsPerUnit(o.TimeUnit), s.Clock().Unit != 0) {
		window, err := sample.measure(ctx, o, c)
		// The stream may refuse a window, as one with named steps refuses durations.
		if err == nil && window.Steps > 1 && window.Steps != own.Steps {
			windows = append(windows, window)
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if ownErr != nil && len(windows) == 0 {
		return nil, ownErr
	}
	if ownErr == nil {
		reason := sample.whySnapshots(own, len(s.Nodes()))
		if reason != 0 {
			own.Reason = reason
			// The file's own steps must come first, and by a clear margin.
			for _, window := range windows {
				own.Score = max(own.Score, 2*window.Score)
			}
		}
		windows = slices.Insert(windows, 0, own)
	}
	slices.SortStableFunc(windows, func(a, b Window) int { return cmp.Compare(b.Score, a.Score) })
	best := windows[0].Score
	for i := 1; i < len(windows) && best > 0; i++ {
		windows[i].Score /= best
	}
	windows[0].Score = 1
	return windows, nil
}

// measure cuts the sample with one window, and scores the result.
func (s *rowSample) measure(ctx context.Context, o stream.Options, c candidate) (Window, error) {
	o.Window = c.text
	g, err := s.stream.Graph(ctx, o)
	if err != nil {
		return Window{}, err
	}
	w := Window{Window: c.text, Gain: s.gain(c.width)}
	w.Steps, w.Edges = filledSteps(g)
	w.Edges /= s.rate
	steps := float64(max(w.Steps, 1))
	tooMany, tooFew := steps/manySteps, fewSteps/steps
	readability := 1 / (1 + tooMany*tooMany) / (1 + tooFew*tooFew)
	w.Score = (w.Gain + negligibleGain) * readability * w.Edges / (w.Edges + fewEdges)
	switch {
	case w.Steps > manySteps:
		w.Reason = TooManySteps
	case w.Edges < fewEdges:
		w.Reason = TooFewEdges
	case w.Steps < fewSteps:
		w.Reason = TooFewSteps
	case w.Gain < negligibleGain:
		w.Reason = SteadyActivity
	default:
		w.Reason = FollowsActivity
	}
	return w, nil
}

// filledSteps counts the steps that have a node, and returns their mean number of edges.
func filledSteps(g *graph.Graph) (steps int, meanEdges float64) {
	cursor, total := g.Cursor(), 0
	for t := range g.Len() {
		nodes, edges := cursor.Size(t)
		if nodes > 0 {
			steps++
			total += edges
		}
	}
	return steps, float64(total) / float64(max(steps, 1))
}

// whySnapshots says why the file's own steps should be kept, or returns 0.
func (s *rowSample) whySnapshots(own Window, nodes int) Reason {
	sharesTimes := float64(len(s.events))/s.rate >= minRowsPerSnapshot*float64(s.occupied(0))
	// Lasting edges fill every step, however finely the file's times cut them.
	finelyCut := s.lasting && own.Steps > maxCandidateSteps
	switch {
	case own.Steps == 0:
		return NoRows
	case own.Steps == 1:
		return OneTime
	case own.Steps <= fewSteps, sharesTimes && own.Steps <= manySteps:
		return FewTimes
	case sharesTimes && !finelyCut && 2*own.Edges >= filledDegree*float64(nodes):
		return WellFilled
	}
	return 0
}
