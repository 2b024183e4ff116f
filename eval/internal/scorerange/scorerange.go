// Package scorerange knows which values a score can take, so that a confidence interval
// of few repeats does not reach beyond them.
package scorerange

import (
	"math"
	"slices"
	"strings"
)

// unitScores are the usual names of the columns whose values lie between −1 and 1.
var unitScores = []string{
	"q", "modularity", "ami", "ari", "nmi", "onmi", "lami", "lari", "sm_p", "f1",
	"jaccard", "precision", "recall", "accuracy", "correctness", "stability",
	"score", // as compare names it
}

// Of returns the range of a column, from its name and all of its values. It starts at 0
// if no value is negative. It ends at 1 if the name is that of a score that does, and no
// value says otherwise, as a percentage would.
func Of(column string, values []float64) (low, high float64) {
	const rounding = 1e-9 // by which a perfect score may exceed 1
	low, high = math.Inf(-1), math.Inf(1)
	beyondUnit := slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x) > 1+rounding })
	if slices.Contains(unitScores, strings.ToLower(column)) && !beyondUnit {
		low, high = -1, 1
	}
	if !slices.ContainsFunc(values, func(x float64) bool { return x < 0 }) {
		low = 0
	}
	return low, high
}
