package describe

import (
	"context"

	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/eval/describe/internal/windows"
	"github.com/theseus-bench/theseus/eval/describe/internal/words"
)

// A Window is one way to cut a stream into steps.
type Window struct {
	// Window is a value for stream.Options.Window. It is "" for the file's own steps.
	Window string
	// Steps counts the steps that are not empty, and Edges is their mean number of
	// edges. Both are estimates if the stream is so long that it was sampled.
	Steps int
	Edges float64
	// Gain is how much better the window predicts who takes part in held-out rows than
	// the whole period does, in nats for each end of a row.
	Gain float64
	// Score is 1 for the best window, and less for the others.
	Score float64
	// Why is the reason for the rank, in a few words.
	Why string
}

// Windows ranks round windows for a stream, best first. It returns at least one.
//
// Every window is scored on the same rows: each pair of nodes is held out in turn, and
// the ends of its rows are predicted from who else is active in the window. That gain
// is discounted for too many steps, too few, or nearly empty ones. A file that is
// already in snapshots keeps them. Of the options, only the unit of time, the zone and
// the kind of graph are used. The cost is a few passes over the rows, and one graph of
// at most about 200,000 rows for each candidate.
func Windows(ctx context.Context, s *stream.Stream, o stream.Options) ([]Window, error) {
	ranked, err := windows.Rank(ctx, s, o)
	var described []Window
	for _, w := range ranked {
		described = append(described, Window{w.Window, w.Steps, w.Edges, w.Gain, w.Score, words.Why(w)})
	}
	return described, err
}
