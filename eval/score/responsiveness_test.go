package score_test

import (
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/eval/score"
)

// scikitAMI is scikit-learn's adjusted_mutual_info_score("aaaabbbb", "aaabbbbb").
const scikitAMI = 0.5000871464055461

func checkSeries(t *testing.T, got score.Series, err error, mean float64, values ...float64) {
	t.Helper()
	same := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 || math.IsNaN(a) && math.IsNaN(b) }
	if err != nil || !same(got.Mean(), mean) || !slices.EqualFunc(got.Values, values, same) {
		t.Errorf("got %v with mean %v, %v; want %v with mean %v", got.Values, got.Mean(), err, values, mean)
	}
}

func TestStabilityIsAPlainMean(t *testing.T) {
	got, err := score.Stability(t.Context(), spelled(t, "aaaabbbb", "aaabbbbbccccccc", "x..y", "", ""))
	checkSeries(t, got, err, (scikitAMI+1)/2, scikitAMI, 1, math.NaN(), math.NaN())
}

func TestNoiseCorrectnessScoresPresentNodesOfTheFirstTruth(t *testing.T) {
	truth := spelled(t, "aaaabbbb", "a.aab.bb", "aaaabbbbab", "ccccc???")
	got, err := score.NoiseCorrectness(t.Context(), truth, spelled(t, "aaabbbbb", "x.xxy.yy", "xxxxyyyyyz", "aaabbbbb"))
	checkSeries(t, got, err, (scikitAMI+1)/2, scikitAMI, 1, 1, scikitAMI)
}

func TestMorphingCorrectnessIsTheLastStep(t *testing.T) {
	truth := spelled(t, "aaaaaaaa", "????????", "aaaabbbb")
	got, err := score.MorphingCorrectness(t.Context(), truth, spelled(t, "aaaaaaaa", "xxxxyyyy", "aaabbbbb"))
	checkSeries(t, got, err, scikitAMI, 0, 1, scikitAMI)
	got, err = score.MorphingCorrectness(t.Context(), spelled(t), spelled(t))
	checkSeries(t, got, err, math.NaN())
}

func TestCrossingPointAndDelay(t *testing.T) {
	const before, after, tie = "aaaabbbb", "aabbaabb", "abcdefgh"
	truth := spelled(t, before, before, "????????", after, after)
	for _, c := range []struct {
		found           []string
		crossing, delay int // crossing is -1 if there is none
	}{
		{[]string{before, before, after, after, after}, 2, 0},
		{[]string{before, before, before, tie, after}, 4, 2},
		{[]string{before, after, before, after, before}, 1, 1},
		{[]string{before, before, before, before, tie}, -1, 3},
	} {
		found := spelled(t, c.found...)
		step, crossed, err := score.CrossingPoint(t.Context(), truth, found, 0)
		delay, _ := score.Delay(t.Context(), truth, found, 2)
		if err != nil || crossed != (c.crossing >= 0) || crossed && step != c.crossing || delay != c.delay {
			t.Errorf("%+v: got step %d, %v, delay %d, %v", c, step, crossed, delay, err)
		}
	}
	if _, err := score.Delay(t.Context(), truth, truth, 5); err == nil {
		t.Error("a start beyond the steps is accepted")
	}
}
