package score_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
)

// spelled reads one letter a node: its label, '?' if unknown or '.' if absent.
func spelled(t *testing.T, steps ...string) *community.Communities {
	t.Helper()
	builder := community.NewBuilder(graph.Numbered(64))
	for _, letters := range steps {
		var step community.Step
		for node, letter := range letters {
			if letter == '?' {
				step.Unknown = append(step.Unknown, int32(node))
			} else if letter != '.' {
				step.Nodes, step.Labels = append(step.Nodes, int32(node)), append(step.Labels, letter)
			}
		}
		builder.Add(&step)
	}
	c, err := builder.Communities(nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestWindowedAppendix(t *testing.T) {
	truth := spelled(t, "aaaabbbb", "aaaabbbb", "aaaabbbb")
	steady, wandering := spelled(t, "aaabbbbb", "aaabbbbb", "aaabbbbb"), spelled(t, "abaabbbb", "aababbbb", "aaaababb")
	for _, c := range []struct {
		found  *community.Communities
		window int
		want   []float64
	}{
		{steady, 1, []float64{0.2856, 0.2856, 0.2856}},
		{wandering, 1, []float64{0.2856, 0.2856, 0.2856}},
		{steady, 3, []float64{0.2856}},
		{wandering, 3, []float64{0.3852}},
	} {
		got, err := score.Windowed(t.Context(), truth, c.found, score.WindowNVI, c.window)
		if err != nil || !slices.EqualFunc(got.Values, c.want, func(a, b float64) bool { return math.Abs(a-b) < 5e-5 }) {
			t.Errorf("window %d: got %v, %v; want %v", c.window, got.Values, err, c.want)
		}
	}
}

// byTheEquations computes equations 6 to 12 on the nodes' spelled-out histories.
func byTheEquations(truth, found []string) map[score.WindowMeasure]float64 {
	rows, cols, cells, total := map[string]float64{}, map[string]float64{}, map[[2]string]float64{}, 0.0
	for node := range truth[0] {
		var a, b string
		for t := range truth {
			a, b = a+truth[t][node:node+1], b+found[t][node:node+1]
		}
		if strings.ContainsAny(b, "?.") {
			b = strings.Repeat("alone", node+1)
		}
		if !strings.ContainsAny(a, "?.") {
			rows[a], cols[b], total = rows[a]+1, cols[b]+1, total+1
			cells[[2]string{a, b}]++
		}
	}
	var both, either, mutual, entropies, nvi float64
	for key, m := range cells {
		both += m * (m - 1) / 2
		mutual += m * math.Log(total*m/(rows[key[0]]*cols[key[1]]))
		nvi -= m / total * math.Log(m*m/(rows[key[0]]*cols[key[1]])) / math.Log(total)
	}
	for _, margin := range []map[string]float64{rows, cols} {
		for _, n := range margin {
			either, entropies = either+n*(n-1)/2, entropies+n*math.Log(n/total)
		}
	}
	return map[score.WindowMeasure]float64{score.WindowJaccard: both / (either - both), score.WindowNMI: -2 * mutual / entropies, score.WindowNVI: nvi}
}

func TestWindowedFollowsTheEquations(t *testing.T) {
	random := work.Rand(1)
	draw := func() (steps []string) {
		for range 7 {
			letters := make([]byte, 60)
			for i := range letters {
				letters[i] = "aaaaaaaaaaaaaaaaaabbbbbbbbbbc?."[random.IntN(31)]
			}
			steps = append(steps, string(letters))
		}
		return steps
	}
	for window := 1; window <= 5; window++ {
		truth, found := draw(), draw()
		for by, best := range map[score.WindowMeasure]float64{score.WindowNVI: 0, score.WindowNMI: 1, score.WindowJaccard: 1} {
			got, err := score.Windowed(t.Context(), spelled(t, truth...), spelled(t, found...), by, window)
			if err != nil || len(got.Values) != 8-window {
				t.Fatalf("got %v, %v", got, err)
			}
			squares := 0.0
			for from, value := range got.Values {
				want := byTheEquations(truth[from:from+window], found[from:from+window])[by]
				if squares += (want - best) * (want - best) / float64(8-window); !(math.Abs(value-want) < 1e-12) {
					t.Errorf("%s, window %d at %d: got %v, want %v", by, window, from, value, want)
				}
			}
			if got, _ := score.SquaredError(t.Context(), spelled(t, truth...), spelled(t, found...), by, window); !(math.Abs(got-squares) < 1e-12) {
				t.Errorf("%s, window %d: squared error %v, want %v", by, window, got, squares)
			}
		}
	}
}

func TestWindowedEdgeCases(t *testing.T) {
	for _, by := range []score.WindowMeasure{score.WindowNVI, score.WindowNMI, score.WindowJaccard} {
		same := spelled(t, "a", "abc", "aaa", "")
		if got, err := score.SquaredError(t.Context(), same, same, by, 1); got != 0 || err != nil {
			t.Errorf("%s of identical steps: %v, %v", by, got, err)
		}
		if got, err := score.SquaredError(t.Context(), spelled(t), spelled(t), by, 1); !math.IsNaN(got) || err != nil {
			t.Errorf("%s of no steps: %v, %v", by, got, err)
		}
		if _, err := score.Windowed(t.Context(), same, same, by, 5); err == nil {
			t.Error("a window longer than the steps is accepted")
		}
	}
}
