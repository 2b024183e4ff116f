package builtins

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/eval/stats"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
)

var (
	higherIsBetterParam = lang.Param{
		Name: "higher_is_better", Type: lang.Bool, Default: true, KeywordOnly: true,
		Doc: "False makes the lowest score the best, as for a time or an error.",
	}
	settingParam = lang.Param{
		Name: "setting", Type: lang.Text, Default: lang.None, KeywordOnly: true,
		Doc: `Which rows count if the table has a setting column: "tuned", which is the default, or "default". ` +
			"A method that was not tuned keeps its default rows.",
	}
	betweenZeroAndOne = lang.NumberWhere("a number between 0 and 1", func(x float64) bool { return x > 0 && x < 1 })
)

// rankParams are the parameters that rankingOf reads.
func rankParams() []lang.Param {
	return []lang.Param{
		{Name: "table", Type: tableType, Doc: "Results with the columns benchmark and method, as compare returns them."},
		{Name: "score", Type: lang.Text, Doc: "The column to rank by."},
		higherIsBetterParam,
		settingParam,
		{Name: "alpha", Type: betweenZeroAndOne, Default: 0.05, KeywordOnly: true, Doc: "The level of significance."},
	}
}

// rankingOf ranks the methods for a call that has rankParams.
func rankingOf(c *lang.Call) (*scoreMatrix, *stats.Ranking, error) {
	matrix, err := scoreMatrixOf(c, lang.Arg[*table.Table](c, "table"), c.Text("score"), c.Text("setting"))
	if err != nil {
		return nil, nil, err
	}
	if len(matrix.failed) > 0 {
		c.Note("ranked last where a run failed or is missing: %s", firstFew(matrix.failed))
	}
	options := stats.RankOptions{LowerIsBetter: !c.Bool("higher_is_better"), Alpha: c.Float("alpha")}
	ranking, err := stats.Rank(c.Context(), matrix.scores, options)
	return matrix, ranking, err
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

// scoreMatrixOf averages the repeats in a table of results. An empty setting means
// the tuned rows. Benchmarks on which no method has a score are left out.
func scoreMatrixOf(c *lang.Call, t *table.Table, score, setting string) (*scoreMatrix, error) {
	t, err := rowsOfSetting(c, t, setting)
	if err != nil {
		return nil, withColumnHint(err)
	}
	benchmarks, benchmarkErr := columnTexts(t, "benchmark")
	methods, methodErr := columnTexts(t, "method")
	values, scoreErr := t.Floats(score)
	if err := cmp.Or(benchmarkErr, methodErr, scoreErr); err != nil {
		return nil, withColumnHint(err)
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
		c.Note("left out, because no method has a score of %s there: %s", score, firstFew(unscored))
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

// rowsOfSetting keeps one setting for each method, so that default and tuned runs
// are never averaged together.
func rowsOfSetting(c *lang.Call, t *table.Table, asked string) (*table.Table, error) {
	if asked == "" && !slices.Contains(t.Columns(), "setting") {
		return t, nil
	}
	settings, settingErr := columnTexts(t, "setting")
	methods, methodErr := columnTexts(t, "method")
	if err := cmp.Or(settingErr, methodErr); err != nil {
		return nil, err
	}
	known := distinctTexts(settings)
	if asked == "" && len(known) <= 1 {
		return t, nil
	}
	wanted := cmp.Or(asked, "tuned")
	if !slices.Contains(known, wanted) {
		return nil, fmt.Errorf("no row has the setting %q; give setting= one of %s", wanted, firstFew(known))
	}
	hasWanted := map[string]bool{}
	for row, method := range methods {
		hasWanted[method] = hasWanted[method] || settings[row] == wanted
	}
	var rows []int
	var untuned []string
	for row, method := range methods {
		if settings[row] == wanted {
			rows = append(rows, row)
		} else if !hasWanted[method] && cmp.Or(settings[row], "default") == "default" {
			rows = append(rows, row)
			untuned = append(untuned, method)
		}
	}
	if asked == "" {
		c.Note(`the tuned rows are used; setting="default" uses the others`)
	}
	if len(untuned) > 0 {
		c.Note("the default rows stand in where there are no %s ones: %s", wanted, firstFew(distinctTexts(untuned)))
	}
	return t.Pick(rows), nil
}

func columnTexts(t *table.Table, column string) ([]string, error) {
	cells, err := t.Column(column)
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = table.Text(cell)
	}
	return texts, err
}

// distinctTexts returns each text once, in order of first appearance.
func distinctTexts(texts []string) []string {
	var distinct []string
	seen := map[string]bool{}
	for _, text := range texts {
		if !seen[text] {
			seen[text] = true
			distinct = append(distinct, text)
		}
	}
	return distinct
}

// firstFew lists names for a message, and counts those that would make it long.
func firstFew(names []string) string {
	const shown = 5
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
