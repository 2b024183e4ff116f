package stats_test

import (
	"encoding/json"
	"math"
	"os"
	"reflect"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/stats"
)

type rankReference struct {
	Scores    [][]float64
	Friedman  [2]float64
	MeanRanks []float64 `json:"mean_ranks"`
	Pairs     []struct{ Statistic float64 }
	Wilcoxon  map[string]struct {
		D        []float64
		Auto     [2]float64
		SignFlip float64 `json:"sign_flip_ours"`
	}
}

func readReference(t *testing.T) (reference rankReference) {
	t.Helper()
	if err := json.Unmarshal(fixture.Must(os.ReadFile("testdata/rank-tests.json")), &reference); err != nil {
		t.Fatal(err)
	}
	return reference
}

func checkTest(t *testing.T, name string, got stats.Test, statistic, p float64) {
	t.Helper()
	if !(math.Abs(got.Statistic-statistic) < 1e-9 && math.Abs(got.P-p) <= 1e-9*p) {
		t.Errorf("%s: got %+v, want statistic %v and p %v", name, got, statistic, p)
	}
}

func TestWilcoxonMatchesTheReference(t *testing.T) {
	for name, c := range readReference(t).Wilcoxon {
		want := c.SignFlip
		if name == "large" {
			want = c.Auto[1]
		}
		// Tenths above unequal bases have rounding errors, which must not break ties.
		var xs, ys []float64
		for i, d := range c.D {
			xs = append(xs, 0.7*float64(i)+d/10)
			ys = append(ys, float64(7*i)/10)
		}
		checkTest(t, name, fixture.Must(stats.Wilcoxon(xs, ys)), c.Auto[0], want)
	}
}

func TestRankMatchesTheReference(t *testing.T) {
	want := readReference(t)
	got := fixture.Must(stats.Rank(t.Context(), want.Scores, stats.RankOptions{}))
	checkTest(t, "Friedman", got.Friedman, want.Friedman[0], want.Friedman[1])
	if !reflect.DeepEqual(got.MeanRanks, want.MeanRanks) {
		t.Errorf("got mean ranks %v, want %v", got.MeanRanks, want.MeanRanks)
	}
	for i, pair := range got.Pairs {
		if pair.Statistic != want.Pairs[i].Statistic {
			t.Errorf("got %+v, want statistic %v", pair, want.Pairs[i].Statistic)
		}
	}
	if runs := [][]int{{0, 1}, {1, 2}}; !reflect.DeepEqual(got.Runs, runs) {
		t.Errorf("got runs %v, want %v", got.Runs, runs)
	}
}

func TestFailuresRankLastInEitherDirection(t *testing.T) {
	scores := [][]float64{{math.NaN(), 1, 2}, {math.NaN(), math.NaN(), 2}}
	for lower, want := range map[bool][]float64{false: {2.75, 2.25, 1}, true: {2.75, 1.75, 1.5}} {
		got := fixture.Must(stats.Rank(t.Context(), scores, stats.RankOptions{LowerIsBetter: lower}))
		if !reflect.DeepEqual(got.MeanRanks, want) {
			t.Errorf("lower is better is %v: got %v, want %v", lower, got.MeanRanks, want)
		}
	}
}
