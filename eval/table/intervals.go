package table

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/eval/internal/scorerange"
	"github.com/theseus-bench/theseus/eval/stats"
)

// namesRepeat reports whether a column tells repeats apart, and so measures nothing.
func namesRepeat(column string) bool { return column == "seed" || column == "rep" }

// soleValue returns the cell that all rows have in a column, or nil if they differ.
func (t *Table) soleValue(column int) any {
	first := t.rows[0][column]
	if slices.ContainsFunc(t.rows, func(row []any) bool { return Compare(row[column], first) != 0 }) {
		return nil
	}
	return first
}

// sample returns a column's numbers without NaN. They are sorted, so that the order
// of the rows does not matter to a bootstrap.
func (t *Table) sample(column int) []float64 {
	var values []float64
	for _, row := range t.rows {
		value, ok := Number(row[column])
		if ok && !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	slices.Sort(values)
	return values
}

// Intervals is like Summary for the mean or the median, but follows each column x
// with its count x_n, its standard deviation x_std, and the ends x_low and x_high
// of the confidence interval that figures draw. It leaves out seed and rep.
func (t *Table) Intervals(ctx context.Context, by []string, statistic string, level float64) (*Table, error) {
	if statistic != "mean" && statistic != "median" {
		return nil, fmt.Errorf("intervals go with the mean or the median, not with %q", statistic)
	}
	if !(level > 0 && level < 1) {
		return nil, fmt.Errorf("got %v for the level, want a number between 0 and 1", level)
	}
	groups, err := t.groupBy(by...)
	if err != nil {
		return nil, err
	}
	summary := &Table{columns: slices.Clone(by)}
	for _, group := range groups {
		summary.rows = append(summary.rows, group.key)
	}
	for c, name := range t.columns {
		if slices.Contains(by, name) || namesRepeat(name) || !t.numeric(c) {
			continue
		}
		summary.columns = append(summary.columns, name, name+"_n", name+"_std", name+"_low", name+"_high")
		lowest, highest := scorerange.Of(name, t.sample(c))
		for i, group := range groups {
			sample := group.rows.sample(c)
			low, high, err := interval(ctx, sample, statistic == "median", level)
			if err != nil {
				return nil, err
			}
			if statistic == "mean" { // A bootstrap stays within the sample anyway.
				low, high = max(low, lowest), min(high, highest)
			}
			summary.rows[i] = append(summary.rows[i], group.rows.statistic(c, statistic), int64(len(sample)),
				unlessNaN(stats.Std(sample)), unlessNaN(low), unlessNaN(high))
		}
	}
	return summary, checkDistinct(summary.columns)
}

// bootstrapResamples is as in figures.
const bootstrapResamples = 1000

func interval(ctx context.Context, sample []float64, median bool, level float64) (low, high float64, err error) {
	if len(sample) < 2 {
		return math.NaN(), math.NaN(), nil
	}
	if median {
		return stats.BootstrapCI(ctx, sample, stats.Median, level, bootstrapResamples, 0)
	}
	low, high = stats.MeanCI(sample, level)
	return low, high, ctx.Err()
}

func unlessNaN(x float64) any {
	if math.IsNaN(x) {
		return nil
	}
	return x
}

func checkDistinct(columns []string) error {
	for i, name := range columns {
		if slices.Contains(columns[:i], name) {
			return fmt.Errorf("the result would have two columns named %q", name)
		}
	}
	return nil
}
