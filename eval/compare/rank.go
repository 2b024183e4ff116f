package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/eval/stats"
	"github.com/theseus-bench/theseus/eval/table"
)

// RankOptions are the choices of Rank.
type RankOptions struct {
	// Score names the column to rank by.
	Score string
	// Setting is as in OfSetting.
	Setting string
	// LowerIsBetter gives rank 1 to the lowest score, as for a time or an error.
	LowerIsBetter bool
	// Alpha is the level of significance; 0 means 0.05.
	Alpha float64
	// Control, if not empty, names the one method to test against each of the others.
	Control string
	// Note, if not nil, receives warnings.
	Note func(string)
}

// A Ranking is that of package stats, with the names that its numbers stand for.
type Ranking struct {
	stats.Ranking
	Methods, Benchmarks []string
	// Failures counts, for each method, the benchmarks on which it ranks last for want of a score.
	Failures []int
	// Setting names the rows that were ranked, unless there was no choice.
	Setting string

	_ struct{} // so that fields can be added
}

// Rank ranks the methods of a table like Run's on each benchmark, after averaging the
// repeats. A method ranks last where a run failed or it has no score.
func Rank(ctx context.Context, results *table.Table, o RankOptions) (*Ranking, error) {
	results, setting, err := OfSetting(results, o.Setting, o.Note)
	if err != nil {
		return nil, err
	}
	matrix, err := scoreMatrixOf(results, o.Score, o.Note)
	if err != nil {
		return nil, err
	}
	if len(matrix.failed) > 0 {
		notef(o.Note, "ranked last where a run failed or is missing: %s", firstFew(matrix.failed))
	}
	tests := stats.RankOptions{LowerIsBetter: o.LowerIsBetter, Alpha: o.Alpha}
	if o.Control != "" {
		if tests.Control = new(slices.Index(matrix.methods, o.Control)); *tests.Control < 0 {
			return nil, fmt.Errorf("the control %q is not among the methods: %s", o.Control, firstFew(matrix.methods))
		}
	}
	ranking, err := stats.Rank(ctx, matrix.scores, tests)
	if err != nil {
		return nil, err
	}
	failures := make([]int, len(matrix.methods))
	for _, scores := range matrix.scores {
		for method, score := range scores {
			if math.IsNaN(score) {
				failures[method]++
			}
		}
	}
	return &Ranking{
		Ranking: *ranking, Methods: matrix.methods, Benchmarks: matrix.benchmarks, Failures: failures, Setting: setting,
	}, nil
}

// A scoreMatrix has the mean score of each method on each benchmark.
type scoreMatrix struct {
	benchmarks, methods []string
	// scores is indexed by benchmark and then by method. It has NaN where there is
	// no score or any run failed: a mean of the other runs would reward failing on
	// the hard ones.
	scores [][]float64
	// failed names each NaN of scores, as "method on benchmark".
	failed []string
}

// scoreMatrixOf averages the repeats in a table of results. Benchmarks on which no method
// has a score are left out.
func scoreMatrixOf(t *table.Table, score string, note func(string)) (*scoreMatrix, error) {
	benchmarks, benchmarkErr := columnTexts(t, "benchmark")
	methods, methodErr := columnTexts(t, "method")
	values, scoreErr := t.Floats(score)
	if err := cmp.Or(benchmarkErr, methodErr, scoreErr); err != nil {
		return nil, err
	}
	type cell struct{ benchmark, method string }
	samples, failed := map[cell][]float64{}, map[cell]bool{}
	for row, runFailed := range failedRows(t) {
		at := cell{benchmarks[row], methods[row]}
		if runFailed {
			failed[at] = true
		} else if !math.IsNaN(values[row]) {
			samples[at] = append(samples[at], values[row])
		}
	}

	matrix := &scoreMatrix{methods: distinctTexts(methods)}
	var unscored []string
	for _, benchmark := range distinctTexts(benchmarks) {
		var means []float64
		var failures []string
		for _, method := range matrix.methods {
			at := cell{benchmark, method}
			mean := stats.Mean(samples[at])
			if failed[at] || math.IsNaN(mean) {
				mean = math.NaN()
				failures = append(failures, method+" on "+benchmark)
			}
			means = append(means, mean)
		}
		if len(failures) == len(means) {
			unscored = append(unscored, benchmark)
			continue
		}
		matrix.benchmarks = append(matrix.benchmarks, benchmark)
		matrix.scores = append(matrix.scores, means)
		matrix.failed = append(matrix.failed, failures...)
	}
	if len(matrix.scores) == 0 {
		return nil, fmt.Errorf("no method has a score in column %q", score)
	}
	if len(unscored) > 0 {
		notef(note, "left out, because no method has a score of %s there: %s", score, firstFew(unscored))
	}
	return matrix, nil
}

// failedRows reports for each row whether it has a status other than "ok".
func failedRows(t *table.Table) []bool {
	failed := make([]bool, t.Len())
	statuses, _ := t.Column("status") // Without the column, nothing failed.
	for row, cell := range statuses {
		status, _ := cell.(string)
		failed[row] = status != "" && status != statusOK
	}
	return failed
}
