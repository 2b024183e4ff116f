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

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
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
func (m *methodComparison) graphSeed(r methodRun) uint64 {
	name := sha256.Sum256([]byte(r.benchmark.Name))
	first := work.Seed(m.seed, binary.LittleEndian.Uint64(name[:])) % (1 << 29)
	seed := 2 * (first + uint64(r.rep))
	if r.tuning {
		seed++
	}
	return seed
}

// compute makes a run's row. A fault of the method marks the row. A fault of the
// benchmark, or a stop from outside, is an error, which no journal records.
func (m *methodComparison) compute(ctx context.Context, r methodRun) (sweep.Result, error) {
	var output strings.Builder
	g, truth, err := m.makeGraph(ctx, r, &output)
	if err != nil {
		return sweep.Result{Output: output.String()}, err
	}
	var scores table.Row
	found, elapsed, err := m.detect(ctx, r, g, &output)
	if err == nil {
		scores, err = comparisonScores(ctx, r.benchmark.Benchmark, g, truth, found)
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
		{Name: "status", Value: status}, {Name: "message", Value: message}, {Name: "seconds", Value: elapsed.Seconds()},
	}, scores...)
	if r.benchmark.fn != nil {
		row = append(row, table.Field{Name: "graph", Value: m.call.Fingerprint(bind.NewGraph(g))})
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

// fork is Task.Fork with a first argument by position, whose name is the user's choice.
func (m *methodComparison) fork(
	ctx context.Context, seed uint64, output io.Writer, fn, first starlark.Value, arguments methodArguments,
) (starlark.Value, error) {
	var kwargs []starlark.Tuple
	for _, s := range arguments {
		kwargs = append(kwargs, starlark.Tuple{starlark.String(s.Name), s.Value})
	}
	call := func(t *starlark.Thread, _ *starlark.Builtin, _ starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		return starlark.Call(t, fn, starlark.Tuple{first}, kwargs)
	}
	return m.call.Fork(ctx, seed, output, starlark.NewBuiltin("compare", call), nil)
}

// makeGraph makes the graph anew for each run, so that memory holds one graph a core
// and each cell of the journal knows the files that it was made from.
func (m *methodComparison) makeGraph(
	ctx context.Context, r methodRun, output io.Writer,
) (*graph.Graph, *community.Communities, error) {
	seed := m.graphSeed(r)
	if r.benchmark.fn == nil {
		return r.benchmark.Make(ctx, seed)
	}
	returned, err := m.fork(ctx, seed, output, r.benchmark.fn, starlark.MakeUint64(seed), nil)
	if err != nil {
		return nil, nil, err
	}
	pair, err := bind.Items(returned, "a pair")
	if err != nil || len(pair) != 2 {
		return nil, nil, fmt.Errorf("the benchmark returned %s, want (graph, truth)", lang.Brief(returned))
	}
	checkedGraph, err := bind.GraphParam.Type.Check(m.call, pair[0])
	if err != nil {
		return nil, nil, fmt.Errorf("the benchmark's graph: %w", err)
	}
	checkedTruth, err := bind.StepCommunitiesType.Check(m.call, pair[1])
	if err != nil {
		return nil, nil, fmt.Errorf("the benchmark's truth: %w", err)
	}
	g, truth := checkedGraph.(*graph.Graph), checkedTruth.(*community.Communities)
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
		return fmt.Errorf("has %s, but the graph has %d", bind.Count(c.Len(), "step"), g.Len())
	}
	names := c.Names()
	if names.Len() > 0 && names.Union(g.Names()).Len() == names.Len()+g.Names().Len() {
		return fmt.Errorf("has none of the graph's nodes; its first is %q", names.Name(0))
	}
	return nil
}

// detect gives the method one core, so that its time does not depend on which are free.
func (m *methodComparison) detect(
	ctx context.Context, r methodRun, g *graph.Graph, output io.Writer,
) (*community.Communities, time.Duration, error) {
	ctx = work.WithJobs(ctx, 1)
	if m.timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, m.timeout)
		defer stop()
	}
	start := time.Now()
	returned, err := m.fork(ctx, work.Seed(m.graphSeed(r), 1), output, r.method.fn, bind.NewGraph(g), r.arguments())
	elapsed := time.Since(start)
	if m.timeout > 0 && (elapsed >= m.timeout || ctx.Err() != nil) {
		return nil, elapsed, fmt.Errorf("%w after %v", errMethodTimeout, m.timeout)
	}
	if err != nil {
		return nil, elapsed, err
	}
	converted, err := bind.StepCommunitiesType.Check(m.call, returned)
	if err != nil {
		return nil, elapsed, fmt.Errorf("the result: %w", err)
	}
	found := converted.(*community.Communities)
	if err := checkFitsGraph(found, g); err != nil {
		return nil, elapsed, fmt.Errorf("the result %w", err)
	}
	// On the graph's names, a result without any community can be scored too.
	return found.On(found.Names().Union(g.Names())), elapsed, nil
}
