// Package compare runs methods on the same benchmarks, tunes them fairly, and ranks them.
package compare

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
)

// A Method is a detector under the name that it has in a comparison.
type Method struct {
	Name string
	// Detect is called from several goroutines at once, and must stop when ctx ends.
	Detect func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error)
	// Variants are the other settings that tuning tries, each named by its arguments.
	Variants []Method
	// Digest, which only a journal needs, must change whenever the results would.
	Digest string

	_ struct{} // so that fields can be added
}

// A Benchmark is a generator with all its settings fixed but the seed.
type Benchmark struct {
	Name, About string
	// Make is called from several goroutines at once, and returns a graph and its truth.
	Make func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error)
	// A Null benchmark has no communities, and its truth puts all nodes in one group.
	// In an Overlap benchmark a node may be in several communities. Where they are not
	// set, each truth decides.
	Null, Overlap bool
	// Digest is as in Method.
	Digest string

	version  int           // of its suite
	cpuLimit time.Duration // applies if the Options have no limit
}

// MaxReps keeps the seeds of a benchmark below 2^31, which any program accepts.
const MaxReps = 100_000

// Options are the choices of Run. The zero value is ready.
type Options struct {
	// Reps is the number of graphs reported for each benchmark; 0 means 5.
	Reps int
	// Tune chooses the best of each method's Variants for each benchmark, on TuneReps
	// graphs that are not reported; 0 means 3. Benchmarks that ignore their seed, as real
	// data does, are tuned on one another.
	Tune     bool
	TuneReps int
	// Timeout and CPULimit, if not 0, stop one run of a method: after that much time on
	// the clock, and after that much processor time.
	Timeout, CPULimit time.Duration
	// KeepGoing goes on even if a method fails all of its first runs.
	KeepGoing bool
	Seed      uint64
	// Note, if not nil, receives warnings.
	Note func(string)
	// Sweep, if not nil, takes the place of the Run of the sweep that tunes and of the one
	// that reports. It may give them a Journal and an Output, or run them elsewhere.
	Sweep func(context.Context, sweep.Sweep) (*table.Table, error)
}

// Run returns a row for each benchmark, method and rep. Its column score has one meaning
// for all methods on a benchmark, and is 1 at best. A method's error is no error of Run:
// that row has a status other than "ok", a message and no scores. Only a method that fails all
// of its first five runs ends the comparison. With Tune each row comes twice, with the setting
// "default" and "tuned".
func Run(ctx context.Context, methods []Method, benchmarks []Benchmark, o Options) (*table.Table, error) {
	o.Reps, o.TuneReps = cmp.Or(o.Reps, 5), cmp.Or(o.TuneReps, 3)
	if min(o.Reps, o.TuneReps) < 1 || max(o.Reps, o.TuneReps) > MaxReps {
		return nil, fmt.Errorf("got %d reps and %d to tune on, want from 1 to %d", o.Reps, o.TuneReps, MaxReps)
	}
	if err := cmp.Or(checkMethods(methods), checkBenchmarks(benchmarks)); err != nil {
		return nil, err
	}
	if o.Sweep == nil {
		o.Sweep = func(ctx context.Context, s sweep.Sweep) (*table.Table, error) { return s.Run(ctx) }
	}
	c := &comparison{Options: o, methods: methods, done: map[run]table.Row{}}
	for b := range benchmarks {
		for m := range methods {
			c.pairings = append(c.pairings, pairing{&benchmarks[b], &methods[m]})
		}
	}
	if err := c.tryOut(ctx); err != nil {
		return nil, err
	}
	choices, err := c.tune(ctx)
	if err != nil {
		return nil, err
	}
	return c.report(ctx, choices)
}

func checkMethods(methods []Method) error {
	if len(methods) == 0 {
		return errors.New("there is no method to compare")
	}
	for i, m := range methods {
		if slices.ContainsFunc(methods[:i], func(other Method) bool { return other.Name == m.Name }) {
			return fmt.Errorf("the method %q is listed twice", m.Name)
		}
		if m.Detect == nil || slices.ContainsFunc(m.Variants, func(v Method) bool { return v.Detect == nil }) {
			return fmt.Errorf("the method %q, or a variant of it, has no Detect", m.Name)
		}
	}
	return nil
}

func checkBenchmarks(benchmarks []Benchmark) error {
	if len(benchmarks) == 0 {
		return errors.New("there is no benchmark to run")
	}
	for i, b := range benchmarks {
		if slices.ContainsFunc(benchmarks[:i], func(other Benchmark) bool { return other.Name == b.Name }) {
			return fmt.Errorf("the benchmark %q is listed twice", b.Name)
		}
		if b.Make == nil {
			return fmt.Errorf("the benchmark %q has no Make", b.Name)
		}
	}
	return nil
}

// A comparison is one call of Run.
type comparison struct {
	Options
	methods  []Method
	pairings []pairing
	done     map[run]table.Row
}

// A pairing is a method on a benchmark, which is the unit of tuning.
type pairing struct {
	benchmark *Benchmark
	method    *Method
}

// A run is one setting of a method on one graph, and a cell of a sweep.
type run struct {
	pairing
	candidate int // 0 is the default, and the method's variants follow
	rep       int
	tuning    bool
}

// variant returns the run's setting. The default has no arguments, and so no name.
func (r run) variant() Method {
	if r.candidate == 0 {
		return Method{Detect: r.method.Detect}
	}
	return r.method.Variants[r.candidate-1]
}

func (r run) params() table.Row {
	return table.Row{
		{Name: "benchmark", Value: r.benchmark.Name},
		{Name: "method", Value: r.method.Name},
		{Name: "rep", Value: int64(r.rep)},
	}
}

// key covers all that a run's result depends on. Journals store it, so it must not change.
func (c *comparison) key(r run) string {
	parts := []string{
		r.benchmark.Name, r.benchmark.Digest, r.method.Name, r.method.Digest, cmp.Or(r.variant().Digest, r.variant().Name),
		strconv.FormatUint(c.graphSeed(r), 10), c.Timeout.String(),
	}
	if limit := c.cpuLimit(r); limit > 0 {
		parts = append(parts, limit.String())
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return hex.EncodeToString(digest[:12])
}

// runAll computes, as a sweep, the runs that are not done.
func (c *comparison) runAll(ctx context.Context, runs []run) error {
	runs = slices.DeleteFunc(slices.Clone(runs), func(r run) bool { return c.done[r] != nil })
	results, err := c.Sweep(ctx, sweep.Sweep{
		Cells:   len(runs),
		Key:     func(i int) string { return c.key(runs[i]) },
		Params:  func(i int) table.Row { return runs[i].params() },
		Compute: func(ctx context.Context, i int) (sweep.Result, error) { return c.compute(ctx, runs[i]) },
	})
	if err != nil {
		return err
	}
	if results.Len() != len(runs) {
		return fmt.Errorf("got %d results for %s; the journal is damaged", results.Len(), english.Count(len(runs), "run"))
	}
	for i, r := range runs {
		c.done[r] = results.Row(i)
	}
	return nil
}

// firstRuns is how many runs a method must fail for the comparison to end.
const firstRuns = 5

// tryOut finds a broken method before its rivals have run at length. The runs are spread
// over the benchmarks, so that failing on one is not enough, and are reported like any other.
func (c *comparison) tryOut(ctx context.Context) error {
	each := len(c.pairings) / len(c.methods) * c.Reps
	if c.KeepGoing || each <= firstRuns {
		return nil
	}
	var runs []run
	for m := range c.methods {
		for i := range firstRuns {
			place := i * each / firstRuns
			runs = append(runs, run{pairing: c.pairings[place/c.Reps*len(c.methods)+m], rep: place % c.Reps})
		}
	}
	if err := c.runAll(ctx, runs); err != nil {
		return err
	}
	for tried := range slices.Chunk(runs, firstRuns) {
		if !slices.ContainsFunc(tried, func(r run) bool { return field(c.done[r], "status") != statusFailed }) {
			return fmt.Errorf("%s failed all of its first %d runs (keep_going=True runs the rest); on %s: %v",
				tried[0].method.Name, firstRuns, tried[0].benchmark.Name, field(c.done[tried[0]], "message"))
		}
	}
	return nil
}

// noteMarked tells of runs without a score, which a mean would silently pass over.
func (c *comparison) noteMarked(runs []run) {
	for _, method := range c.methods {
		marked := slices.DeleteFunc(slices.Clone(runs), func(r run) bool {
			return r.method.Name != method.Name || field(c.done[r], "status") == statusOK
		})
		if len(marked) == 0 {
			continue
		}
		first, noun := marked[0], "run"
		if first.tuning {
			noun = "tuning run"
		}
		notef(c.Note, "%s has no score in %s, first on %s: %v",
			method.Name, english.Count(len(marked), noun), first.benchmark.Name, field(c.done[first], "message"))
	}
}

// noteLacking tells of a truth with nodes that no method has, as when the graph lacks them.
func (c *comparison) noteLacking(runs []run) {
	var benchmarks []string
	complete := map[string]bool{}
	for _, r := range runs {
		switch field(c.done[r], "lacks_nodes") {
		case true:
			benchmarks = append(benchmarks, r.benchmark.Name)
		case false:
			complete[r.benchmark.Name] = true
		}
	}
	benchmarks = slices.DeleteFunc(distinctTexts(benchmarks), func(name string) bool { return complete[name] })
	if len(benchmarks) > 0 {
		notef(c.Note, "on %s, every result lacks nodes of the truth at some steps, and they count as misses", firstFew(benchmarks))
	}
}

func notef(note func(string), format string, args ...any) {
	if note != nil {
		note(fmt.Sprintf(format, args...))
	}
}

// report runs the default and the chosen setting of each pairing on the reported graphs.
func (c *comparison) report(ctx context.Context, choices map[pairing]choice) (*table.Table, error) {
	var runs []run
	for _, p := range c.pairings {
		for _, candidate := range slices.Compact([]int{0, choices[p].candidate}) {
			for rep := range c.Reps {
				runs = append(runs, run{pairing: p, candidate: candidate, rep: rep})
			}
		}
	}
	if err := c.runAll(ctx, runs); err != nil {
		return nil, err
	}
	var rows []table.Row
	for _, p := range c.pairings {
		for rep := range c.Reps {
			r := run{pairing: p, rep: rep}
			if !c.Tune {
				rows = append(rows, reportedRow(r, "", c.done[r]))
				continue
			}
			rows = append(rows, reportedRow(r, "default", c.done[r]))
			r.candidate = choices[p].candidate
			rows = append(rows, reportedRow(r, "tuned", c.done[r]))
		}
	}
	c.noteMarked(runs)
	c.noteTunedOnReported(runs, choices)
	c.noteLacking(runs)
	return table.New(rows)
}

// resultColumns are what a run reports, in the table's order.
var resultColumns = []string{
	"status", "score", "lami", "ami", "lonmi", "onmi", "event_f1", "node_changes", "communities", "seconds", "message",
}

// reportedRow has the columns about tuning only if there is a setting.
func reportedRow(r run, setting string, result table.Row) table.Row {
	row := r.params()
	if setting != "" {
		row = append(row, table.Field{Name: "setting", Value: setting}, table.Field{Name: "arguments", Value: r.variant().Name})
	}
	for _, name := range resultColumns {
		row = append(row, table.Field{Name: name, Value: field(result, name)})
	}
	return row
}

// field returns nil for a field that the row lacks.
func field(row table.Row, name string) any {
	for _, f := range row {
		if f.Name == name {
			return f.Value
		}
	}
	return nil
}
