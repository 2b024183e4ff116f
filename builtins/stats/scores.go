package stats

import (
	"cmp"
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/stats"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
)

// RankParams are the parameters that RankingOf reads.
func RankParams() []lang.Param {
	return []lang.Param{
		{Name: "table", Type: bind.TableType, Doc: "Results with the columns benchmark and method, as compare returns them."},
		{Name: "score", Type: lang.Text, Doc: "The column to rank by."},
		bind.HigherIsBetterParam,
		bind.SettingParam,
		{Name: "alpha", Type: bind.BetweenZeroAndOne, Default: 0.05, KeywordOnly: true, Doc: "The level of significance."},
	}
}

// RankingOf ranks the methods for a call that has RankParams.
func RankingOf(c *lang.Call) (*scoreMatrix, *stats.Ranking, error) {
	matrix, err := scoreMatrixOf(c, lang.Arg[*table.Table](c, "table"), c.Text("score"), c.Text("setting"))
	if err != nil {
		return nil, nil, err
	}
	if len(matrix.Failed) > 0 {
		c.Note("ranked last where a run failed or is missing: %s", bind.FirstFew(matrix.Failed))
	}
	options := stats.RankOptions{LowerIsBetter: !c.Bool("higher_is_better"), Alpha: c.Float("alpha")}
	ranking, err := stats.Rank(c.Context(), matrix.scores, options)
	return matrix, ranking, err
}

// A scoreMatrix has the mean score of each method on each benchmark.
type scoreMatrix struct {
	Benchmarks, Methods []string
	// scores is indexed by benchmark and then by method. It has NaN where there is
	// no score or any run failed: a mean of the other runs would reward failing on
	// the hard ones.
	scores [][]float64
	// Failed names each NaN of scores, as "method on benchmark".
	Failed []string
}

// scoreMatrixOf averages the repeats in a table of results. An empty setting means
// the tuned rows. Benchmarks on which no method has a score are left out.
func scoreMatrixOf(c *lang.Call, t *table.Table, score, setting string) (*scoreMatrix, error) {
	t, err := bind.RowsOfSetting(c, t, setting)
	if err != nil {
		return nil, bind.WithColumnHint(err)
	}
	benchmarks, benchmarkErr := bind.ColumnTexts(t, "benchmark")
	methods, methodErr := bind.ColumnTexts(t, "method")
	values, scoreErr := t.Floats(score)
	if err := cmp.Or(benchmarkErr, methodErr, scoreErr); err != nil {
		return nil, bind.WithColumnHint(err)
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

	matrix := &scoreMatrix{Methods: bind.DistinctTexts(methods)}
	var unscored []string
	for _, benchmark := range bind.DistinctTexts(benchmarks) {
		var means []float64
		var failures []string
		for _, method := range matrix.Methods {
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
		matrix.Benchmarks = append(matrix.Benchmarks, benchmark)
		matrix.scores = append(matrix.scores, means)
		matrix.Failed = append(matrix.Failed, failures...)
	}
	if len(matrix.scores) == 0 {
		return nil, fmt.Errorf("no method has a score in column %q", score)
	}
	if len(unscored) > 0 {
		c.Note("left out, because no method has a score of %s there: %s", score, bind.FirstFew(unscored))
	}
	return matrix, nil
}

// failedRows reports for each row whether it has a status other than "ok".
func failedRows(t *table.Table) []bool {
	failed := make([]bool, t.Len())
	statuses, _ := t.Column("status") // Without the column, nothing failed.
	for row, cell := range statuses {
		status, _ := cell.(string)
		failed[row] = status != "" && status != "ok"
	}
	return failed
}
