package stats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// RankOptions are the choices of Rank.
type RankOptions struct {
	// LowerIsBetter gives rank 1 to the lowest score, as for a time or an error.
	LowerIsBetter bool
	// Alpha is the level of significance; 0 means 0.05.
	Alpha float64
	// Control, if not nil, is the one method to test against each of the others. Fewer
	// tests need less correction, so choose it before seeing the scores.
	Control *int
}

const defaultAlpha = 0.05

// A Ranking compares methods over benchmarks. A method is named by its column in
// the scores.
type Ranking struct {
	// MeanRanks has each method's mean rank over the benchmarks; 1 is the best.
	MeanRanks []float64
	// Order lists the methods from the best mean rank to the worst.
	Order []int
	// Friedman tests whether any method differs from the others.
	Friedman Test
	// Pairs has every pair of methods, or those with the Control, following Order.
	Pairs []Pair
	// Runs has each longest stretch of Order, of two methods or more, in which no
	// pair differs. They are the bars of a critical-difference diagram. With a Control there
	// is at most one: that method and those that do not differ from it.
	Runs [][]int
}

// A Pair is Wilcoxon's test of two methods.
type Pair struct {
	// A comes before B in the ranking's Order.
	A, B int
	Test
	// Holm is P adjusted for the number of pairs.
	Holm float64
	// Differs is true if Holm is at most the level of significance, and so is
	// Friedman's p. With only two methods, Friedman's test is not consulted.
	Differs bool
}

// Rank compares methods as Demšar (2006) and Benavoli et al. (2016) advise: by mean
// ranks, Friedman's test, and Wilcoxon's test of each pair with Holm's correction.
// The scores have a row for each benchmark and a column for each method. NaN stands
// for a failure, which loses to any finite score by more than any finite difference.
func Rank(ctx context.Context, scores [][]float64, o RankOptions) (*Ranking, error) {
	if err := checkScores(scores); err != nil {
		return nil, err
	}
	alpha := cmp.Or(o.Alpha, defaultAlpha)
	if !(alpha > 0 && alpha < 1) {
		return nil, fmt.Errorf("got %v for alpha, want a number between 0 and 1", alpha)
	}
	losses := lossesByMethod(scores, o.LowerIsBetter)
	if o.Control != nil && (*o.Control < 0 || *o.Control >= len(losses)) {
		return nil, fmt.Errorf("the control is method %d, but there are only %d", *o.Control, len(losses))
	}
	r := &Ranking{}
	r.MeanRanks, r.Friedman = friedman(losses)
	r.Order = ascendingOrder(r.MeanRanks)

	var ps []float64
	for place, a := range r.Order {
		for _, b := range r.Order[place+1:] {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if o.Control != nil && a != *o.Control && b != *o.Control {
				continue
			}
			test := signedRankTest(losses[a], losses[b])
			r.Pairs = append(r.Pairs, Pair{A: a, B: b, Test: test})
			ps = append(ps, test.P)
		}
	}
	anyDiffer := len(losses) == 2 || r.Friedman.P <= alpha
	for i, adjusted := range holm(ps) {
		r.Pairs[i].Holm = adjusted
		r.Pairs[i].Differs = anyDiffer && adjusted <= alpha
	}
	if o.Control == nil {
		r.Runs = runsWithoutDifference(r.Order, r.Pairs)
		return r, nil
	}
	alike := slices.DeleteFunc(slices.Clone(r.Order), func(method int) bool {
		return method != *o.Control &&
			slices.ContainsFunc(r.Pairs, func(p Pair) bool { return p.Differs && (p.A == method || p.B == method) })
	})
	if len(alike) > 1 {
		r.Runs = [][]int{alike}
	}
	return r, nil
}

// Friedman returns Friedman's (1937) test, corrected for ties, of scores with a row
// for each benchmark and a column for each method. P is 1 if every row is all ties.
func Friedman(scores [][]float64) (Test, error) {
	if err := checkScores(scores); err != nil {
		return Test{}, err
	}
	for i, row := range scores {
		if slices.ContainsFunc(row, math.IsNaN) {
			return Test{}, fmt.Errorf("row %d holds nan", i)
		}
	}
	_, test := friedman(lossesByMethod(scores, false))
	return test, nil
}

func checkScores(scores [][]float64) error {
	if len(scores) == 0 {
		return errors.New("there are no benchmarks")
	}
	for i, row := range scores {
		if len(row) != len(scores[0]) {
			return fmt.Errorf("row %d has %d scores, but row 0 has %d", i, len(row), len(scores[0]))
		}
	}
	if len(scores[0]) < 2 {
		return fmt.Errorf("a comparison needs at least 2 methods, not %d", len(scores[0]))
	}
	return nil
}

// lossesByMethod transposes the scores, and signs them so that lower is better.
func lossesByMethod(scores [][]float64, lowerIsBetter bool) [][]float64 {
	losses := make([][]float64, len(scores[0]))
	for _, row := range scores {
		for method, score := range row {
			loss := -score
			if math.IsNaN(score) {
				loss = math.Inf(1)
			} else if lowerIsBetter {
				loss = score
			}
			losses[method] = append(losses[method], loss)
		}
	}
	return losses
}

func friedman(losses [][]float64) (meanRanks []float64, test Test) {
	rankSums := make([]float64, len(losses))
	row := make([]float64, len(losses))
	ties := 0.0
	for benchmark := range losses[0] {
		for method := range row {
			loss := losses[method][benchmark]
			row[method] = roundedAtScale(loss, math.Abs(loss))
		}
		ranks, rowTies := midranks(row)
		ties += rowTies
		for method, rank := range ranks {
			rankSums[method] += rank
		}
	}
	n, k := float64(len(losses[0])), float64(len(losses))
	squares := 0.0
	for _, sum := range rankSums {
		meanRanks = append(meanRanks, sum/n)
		deviation := sum - n*(k+1)/2
		squares += deviation * deviation
	}
	if squares == 0 {
		return meanRanks, Test{P: 1}
	}
	tieCorrection := 1 - ties/(n*k*(k*k-1))
	statistic := 12 * squares / (n * k * (k + 1)) / tieCorrection
	return meanRanks, Test{statistic, distuv.ChiSquared{K: k - 1}.Survival(statistic)}
}

// ascendingOrder returns the indices that sort the values. Ties keep their order.
func ascendingOrder(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return order
}

// holm adjusts p-values by Holm's (1979) step-down method.
func holm(ps []float64) []float64 {
	adjusted := make([]float64, len(ps))
	highest := 0.0
	for place, i := range ascendingOrder(ps) {
		highest = max(highest, min(1, float64(len(ps)-place)*ps[i]))
		adjusted[i] = highest
	}
	return adjusted
}

// runsWithoutDifference keeps to consecutive methods, because a bar over any other
// set would also cover methods that are not in it.
func runsWithoutDifference(order []int, pairs []Pair) [][]int {
	differs := map[[2]int]bool{}
	for _, pair := range pairs {
		differs[[2]int{pair.A, pair.B}] = pair.Differs
	}
	canJoin := func(run []int, next int) bool {
		return !slices.ContainsFunc(run, func(method int) bool { return differs[[2]int{method, next}] })
	}
	var runs [][]int
	end := 0
	for start := range order {
		previousEnd := end
		for end < len(order) && canJoin(order[start:end], order[end]) {
			end++
		}
		if end > previousEnd && end-start > 1 {
			runs = append(runs, slices.Clone(order[start:end]))
		}
	}
	return runs
}
