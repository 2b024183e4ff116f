// Package scorerange knows which values a score can take, so that a confidence interval
// of few repeats does not reach beyond them.
package scorerange

import (
	"math"
	"slices"
	"strings"
)

// known lists the ranges of the columns that Theseus writes, and of their usual synonyms.
// A score that is adjusted for chance can be negative, even where none of its values is.
var known = []struct {
	low, high float64
	columns   []string
}{
	{-1, 1, []string{"q", "modularity", "ami", "ari", "lami", "lari", "correctness", "stability", "score"}},
	{0, 1, []string{
		"nmi", "onmi", "lonmi", "sm_p", "sm_p_onmi", "coverage", "f1", "jaccard", "precision", "recall", "accuracy",
	}},
	{0, math.Inf(1), []string{"sm_n", "sm_l", "node_changes", "label_entropy", "communities", "seconds"}},
}

// Of returns the range of a column that is named after a known score. Any other column is
// unbounded, and so is one with a value outside that range, as a percentage would have.
func Of(column string, values []float64) (low, high float64) {
	const rounding = 1e-9 // by which a perfect score may exceed 1
	for _, r := range known {
		outside := func(x float64) bool { return x < r.low-rounding || x > r.high+rounding }
		if slices.Contains(r.columns, strings.ToLower(column)) && !slices.ContainsFunc(values, outside) {
			return r.low, r.high
		}
	}
	return math.Inf(-1), math.Inf(1)
}
