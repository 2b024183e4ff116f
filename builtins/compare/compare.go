// Package compare declares compare.
package compare

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/theseus-bench/theseus/builtins/bind"
	sweepbuiltins "github.com/theseus-bench/theseus/builtins/sweep"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// maxReps keeps the seeds of a benchmark below 2^31, which any program accepts.
const maxReps = 100_000

func init() {
	seed := lang.SeedParam
	seed.Doc = "Takes the place of --seed in deriving the graphs and the methods' random streams."
	bind.Registry.Add(lang.Builtin{
		Name: "compare", Source: "Theseus; docs/own-detector.md",
		Doc: "Runs every method on the same graphs, and returns a Table with a row for each benchmark, method and rep. " +
			"Rank by score, which has one meaning for all methods on a benchmark and is 1 at best. " +
			"The other results are lami, ami, lonmi, onmi, node_changes, communities and seconds. " +
			"A run whose status is failed, timeout or unsupported has a message and no scores. " +
			"With tune, each row comes twice: its setting is default or tuned, and arguments has the choice.",
		Example: "def small(seed):\n    return generate.random_scenario(communities=4, operations=2, seed=seed)\n\n" +
			`results = compare(["no_smoothing", "static"], {"small": small}, reps=2)` + "\n" +
			`print(results.select("method", "rep", "score"))`,
		Params: []lang.Param{
			{Name: "methods", Type: methodsType, Doc: "Functions from a Graph to Communities, or names from detect.catalog()."},
			{
				Name: "suite", Type: suiteType, Default: "standard",
				Doc: "The benchmarks. A function takes a seed and returns (graph, truth).",
			},
			{Name: "reps", Type: lang.IntIn(1, maxReps), Default: 5, Doc: "The number of graphs reported for each benchmark."},
			{
				Name: "tune", Type: tuneType, Default: lang.None,
				Doc: "True tunes built-in methods on the catalogue's grids. A dict also gives grids of keyword arguments, " +
					"by the method's name. Tuning is done for each benchmark, on seeds that are not reported.",
			},
			{
				Name: "journal", Type: lang.Text, Default: lang.None,
				Doc: "A file under --out that records each finished run. Only new and edited methods and benchmarks run again.",
			},
			{
				Name: "timeout", Type: bind.DurationType, Default: lang.None, KeywordOnly: true,
				Doc: "When to stop one run of a method. It limits time, not memory.",
			},
			{
				Name: "tune_reps", Type: lang.IntIn(1, maxReps), Default: 3, KeywordOnly: true,
				Doc: "The number of graphs of each benchmark on which every setting is tried.",
			},
			seed,
		},
		Run: runCompare,
	})
}

// A methodComparison is one call of compare. It makes up to two sweeps, which share
// a journal: one to tune the methods, and one to report on them.
type methodComparison struct {
	call       *lang.Call
	methods    []*comparedMethod
	benchmarks []*comparedBenchmark
	seed       uint64
	timeout    time.Duration
	journal    *sweep.Journal
}

// A pairing is a method on a benchmark, which is the unit of tuning.
type pairing struct {
	benchmark *comparedBenchmark
	method    *comparedMethod
}

// A methodRun is one setting of a method on one graph, and a cell of a sweep.
type methodRun struct {
	pairing
	candidate int // the index of the setting; 0 is the default
	rep       int
	tuning    bool
}

func (r methodRun) arguments() methodArguments { return r.method.candidates[r.candidate] }

func runCompare(c *lang.Call) (starlark.Value, error) {
	m := &methodComparison{
		call: c, seed: c.Config().Seed, timeout: lang.Arg[time.Duration](c, "timeout"),
		methods: lang.Arg[[]*comparedMethod](c, "methods"), benchmarks: lang.Arg[[]*comparedBenchmark](c, "suite"),
	}
	if c.Has("seed") || c.Forked() {
		m.seed = c.Seed() // a comparison inside a cell must differ from cell to cell
	}
	tune := c.Has("tune") && c.Value("tune") != starlark.False
	if tune {
		grids, _ := c.Value("tune").(*starlark.Dict)
		if err := m.addCandidates(grids); err != nil {
			return nil, fmt.Errorf("tune: %w", err)
		}
	}
	defer c.Freeze(m.scriptValues()...)()
	if c.Has("journal") && !bind.Repeats(c.Task) {
		journal, release, err := sweepbuiltins.OpenJournal(c, m.identity())
		if err != nil {
			return nil, fmt.Errorf("journal %s: %w", bind.HostOf(c.Task).Shown(c.Text("journal")), err)
		}
		defer release()
		journal.SetVersion(bind.HostOf(c.Task).Version)
		m.journal = journal
	}
	choices, err := m.tune(c.Int("tune_reps"))
	if err != nil {
		return nil, err
	}
	return bind.TableResult(m.report(c.Int("reps"), tune, choices))
}

// scriptValues returns all that the runs share, and so must not change.
func (m *methodComparison) scriptValues() []starlark.Value {
	var values []starlark.Value
	for _, b := range m.benchmarks {
		if b.fn != nil {
			values = append(values, b.fn)
		}
	}
	for _, method := range m.methods {
		values = append(values, method.fn)
		for _, argument := range slices.Concat(method.candidates...) {
			values = append(values, argument.Value)
		}
	}
	return values
}

func (m *methodComparison) pairings() []pairing {
	var pairings []pairing
	for _, b := range m.benchmarks {
		for _, method := range m.methods {
			pairings = append(pairings, pairing{b, method})
		}
	}
	return pairings
}

// identity leaves the methods and benchmarks to the keys of the cells, so that one
// may be added or edited and the others kept. Journals store it, so it must not change.
func (m *methodComparison) identity() sweep.Identity {
	return sweep.Identity{"the seed": strconv.FormatUint(m.seed, 10), "the kind of sweep": "compare"}
}

// key covers all that a run's result depends on. Journals store it, so it must not change.
func (m *methodComparison) key(r methodRun) string {
	parts := []string{
		r.benchmark.Name, r.benchmark.digest, r.method.name, r.method.digest, r.arguments().digest(),
		strconv.FormatUint(m.graphSeed(r), 10), m.timeout.String(),
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return hex.EncodeToString(digest[:12])
}

// runAll computes the runs as a sweep, here or on a cluster, and returns a row for each.
func (m *methodComparison) runAll(runs []methodRun) (map[methodRun]table.Row, error) {
	c, host := m.call, bind.HostOf(m.call.Task)
	s := sweep.Sweep{
		Cells: len(runs), Journal: m.journal, Output: c.Output(),
		Key:     func(i int) string { return m.key(runs[i]) },
		Compute: func(ctx context.Context, i int) (sweep.Result, error) { return m.compute(ctx, runs[i]) },
		Params: func(i int) table.Row {
			return table.Row{
				{Name: "benchmark", Value: runs[i].benchmark.Name},
				{Name: "method", Value: runs[i].method.name},
				{Name: "rep", Value: int64(runs[i].rep)},
			}
		},
	}
	if m.journal != nil {
		bind.NoteResumed(c, s, host.Shown(c.Text("journal")))
	}
	var results *table.Table
	var err error
	if host.Sweep != nil && !c.Forked() {
		if s.Journal == nil {
			s.Journal = sweep.NewJournal(m.identity()) // to learn what the cells read
		}
		results, err = host.Sweep(c.Context(), s, m.identity())
	} else {
		results, err = s.Run(c.Context())
	}
	if err != nil {
		return nil, err
	}
	if results.Len() != len(runs) {
		return nil, fmt.Errorf("got %d results for %s; the journal is damaged", results.Len(), bind.Count(len(runs), "run"))
	}
	bind.NoteChangesMeanwhile(c, s)
	rows := make(map[methodRun]table.Row, len(runs))
	for i, run := range runs {
		rows[run] = results.Row(i)
	}
	m.noteMarked(runs, rows)
	return rows, nil
}

// noteMarked tells of runs without a score, which a mean would silently pass over.
func (m *methodComparison) noteMarked(runs []methodRun, rows map[methodRun]table.Row) {
	for _, method := range m.methods {
		marked := slices.DeleteFunc(slices.Clone(runs), func(r methodRun) bool {
			return r.method != method || resultField(rows[r], "status") == statusOK
		})
		if len(marked) == 0 {
			continue
		}
		first, noun := marked[0], "run"
		if first.tuning {
			noun = "tuning run"
		}
		m.call.Note("compare: %s has no score in %s, first on %s: %v",
			method.name, bind.Count(len(marked), noun), first.benchmark.Name, resultField(rows[first], "message"))
	}
}

// resultColumns are what a run reports, in the table's order.
var resultColumns = []string{
	"status", "score", "lami", "ami", "lonmi", "onmi", "node_changes", "communities", "seconds", "message",
}

// report runs the default and the chosen setting of each pairing on the reported graphs.
func (m *methodComparison) report(reps int, tuned bool, choices map[pairing]tuningChoice) (*table.Table, error) {
	var runs []methodRun
	for _, p := range m.pairings() {
		for _, candidate := range slices.Compact([]int{0, choices[p].candidate}) {
			for rep := range reps {
				runs = append(runs, methodRun{pairing: p, candidate: candidate, rep: rep})
			}
		}
	}
	results, err := m.runAll(runs)
	if err != nil {
		return nil, err
	}
	var rows []table.Row
	for _, p := range m.pairings() {
		for rep := range reps {
			run := methodRun{pairing: p, rep: rep}
			if !tuned {
				rows = append(rows, reportedRow(run, "", results[run]))
				continue
			}
			rows = append(rows, reportedRow(run, "default", results[run]))
			run.candidate = choices[p].candidate
			rows = append(rows, reportedRow(run, "tuned", results[run]))
		}
	}
	m.noteTunedOnReported(runs, results, choices)
	return table.New(rows)
}

// reportedRow has the columns about tuning only if there is a setting.
func reportedRow(run methodRun, setting string, result table.Row) table.Row {
	row := table.Row{
		{Name: "benchmark", Value: run.benchmark.Name},
		{Name: "method", Value: run.method.name},
		{Name: "rep", Value: int64(run.rep)},
	}
	if setting != "" {
		row = append(row,
			table.Field{Name: "setting", Value: setting},
			table.Field{Name: "arguments", Value: run.arguments().String()})
	}
	for _, name := range resultColumns {
		row = append(row, table.Field{Name: name, Value: resultField(result, name)})
	}
	return row
}

// resultField returns nil for a field that the row lacks.
func resultField(row table.Row, name string) any {
	for _, field := range row {
		if field.Name == name {
			return field.Value
		}
	}
	return nil
}
