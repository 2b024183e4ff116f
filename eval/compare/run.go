package compare

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
)

// The values of a comparison's status column.
const (
	statusOK          = "ok"
	statusFailed      = "failed"
	statusTimeout     = "timeout"
	statusUnsupported = "unsupported"
)

// refusedKindText is in the error of graph.Kind.Within, wherever in a method it arises.
const refusedKindText = "graph cannot be taken here"

// signalGrace is how long a failed run waits to learn that everything is being stopped.
// Slurm signals all of a task's processes, so a method's program may die before we hear.
const signalGrace = 200 * time.Millisecond

// graphSeed does not depend on the method, so all see the same graphs. It is even for a
// reported graph and odd for tuning, so the two never share a seed.
func (c *comparison) graphSeed(r run) uint64 {
	name := sha256.Sum256([]byte(r.benchmark.Name))
	first := work.Seed(c.Seed, binary.LittleEndian.Uint64(name[:])) % (1 << 29)
	seed := 2 * (first + uint64(r.rep))
	if r.tuning {
		seed++
	}
	return seed
}

type outputKey struct{}

// Output returns where a method or a benchmark should print, given the context that it was
// called with. The text goes to the Output of the sweep in order of run, and a journal keeps it.
func Output(ctx context.Context) io.Writer {
	if output, ok := ctx.Value(outputKey{}).(io.Writer); ok {
		return output
	}
	return io.Discard
}

// compute makes a run's row. A fault of the method marks the row. A fault of the
// benchmark, or a stop from outside, is an error, which no journal records.
func (c *comparison) compute(ctx context.Context, r run) (sweep.Result, error) {
	var output strings.Builder
	ctx = context.WithValue(ctx, outputKey{}, &output)
	g, truth, err := c.makeGraph(ctx, r)
	if err != nil {
		return sweep.Result{Output: output.String()}, err
	}
	var scores table.Row
	found, spent, err := c.detect(ctx, r, g)
	if err == nil {
		scores, err = scoresOf(ctx, r, g, truth, found)
	}
	if err != nil && strings.Contains(err.Error(), "signal") {
		select {
		case <-ctx.Done():
		case <-time.After(signalGrace):
		}
	}
	if ctx.Err() != nil {
		return sweep.Result{Output: output.String()}, ctx.Err()
	}
	status, message := statusOf(err)
	row := append(table.Row{
		{Name: "status", Value: status}, {Name: "message", Value: message}, {Name: "seconds", Value: spent.Seconds()},
	}, scores...)
	if r.benchmark.version == 0 { // those of a suite are known to heed their seed
		row = append(row, table.Field{Name: "graph", Value: graphDigest(g)})
		if status == statusOK {
			lacking, err := score.Lacking(ctx, truth, found)
			if err != nil {
				return sweep.Result{Output: output.String()}, err
			}
			row = append(row, table.Field{Name: "lacks_nodes", Value: lacking > 0})
		}
	}
	return sweep.Result{Rows: []table.Row{row}, Output: output.String()}, nil
}

var errMethodTimeout = errors.New("stopped")

func statusOf(err error) (status, message string) {
	switch {
	case err == nil:
		return statusOK, ""
	case errors.Is(err, errMethodTimeout):
		return statusTimeout, err.Error()
	case strings.Contains(err.Error(), refusedKindText):
		return statusUnsupported, err.Error()
	}
	return statusFailed, err.Error()
}

// makeGraph makes the graph anew for each run, so that memory holds one graph a core
// and each cell of the journal knows the files that it was made from.
func (c *comparison) makeGraph(ctx context.Context, r run) (*graph.Graph, *community.Communities, error) {
	g, truth, err := r.benchmark.Make(ctx, c.graphSeed(r))
	if err != nil {
		return nil, nil, err
	}
	if g == nil || truth == nil {
		return nil, nil, errors.New("the benchmark returned no graph or no truth")
	}
	if truth.Labels().Len() == 0 {
		return nil, nil, errors.New("the benchmark's truth has no label; if there are no communities, put all nodes in one")
	}
	if err := checkFitsGraph(truth, g); err != nil {
		return nil, nil, fmt.Errorf("the benchmark's truth %w", err)
	}
	return g, truth, nil
}

// checkFitsGraph returns an error that reads on from a name for the communities.
func checkFitsGraph(c *community.Communities, g *graph.Graph) error {
	if c.Len() != g.Len() {
		return fmt.Errorf("has %s, but the graph has %d", english.Count(c.Len(), "step"), g.Len())
	}
	names := c.Names()
	if names.Len() > 0 && names.Union(g.Names()).Len() == names.Len()+g.Names().Len() {
		return fmt.Errorf("has none of the graph's nodes; its first is %q", names.Name(0))
	}
	return nil
}

func (c *comparison) cpuLimit(r run) time.Duration {
	if c.CPULimit == 0 && c.Timeout == 0 {
		return r.benchmark.cpuLimit
	}
	return c.CPULimit
}

// detect runs the method on one core, and returns its processor time too.
func (c *comparison) detect(ctx context.Context, r run, g *graph.Graph) (found *community.Communities, spent time.Duration, err error) {
	if c.Timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, c.Timeout)
		defer stop()
	}
	start, limit := time.Now(), c.cpuLimit(r)
	spent = work.Measure(ctx, limit, func(ctx context.Context) {
		found, err = r.variant().Detect(ctx, g, work.Seed(c.graphSeed(r), 1))
	})
	if c.Timeout > 0 && (time.Since(start) >= c.Timeout || ctx.Err() != nil) {
		return nil, spent, fmt.Errorf("%w after %v", errMethodTimeout, c.Timeout)
	}
	if limit > 0 && spent >= limit {
		return nil, spent, fmt.Errorf("%w after %v of processor time", errMethodTimeout, limit)
	}
	if err != nil {
		return nil, spent, err
	}
	if found == nil {
		return nil, spent, errors.New("the result is nil")
	}
	if err := checkFitsGraph(found, g); err != nil {
		return nil, spent, fmt.Errorf("the result %w", err)
	}
	// On the graph's names, a result without any community can be scored too.
	return found.On(found.Names().Union(g.Names())), spent, nil
}
