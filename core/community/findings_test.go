package community_test

import (
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

func TestConfidenceAndFactsFollowEveryView(t *testing.T) {
	builder := community.NewBuilder(graph.Numbered(3))
	builder.Add(&community.Step{Nodes: []int32{0, 1, 2}, Labels: []int32{0, 0, 1}})
	builder.Add(&community.Step{Nodes: []int32{1, 2}, Labels: []int32{0, 1}})
	plain, err := builder.Communities(nil)
	if err != nil {
		t.Fatal(err)
	}
	c := plain.WithConfidence([][]float32{{.1, .2, .3}, {.4, .5}}).WithAbout([]community.Fact{{Name: "k", Value: 2}})
	fewer, _ := graph.NewNames([]string{"1", "2", "x"})
	fewest, _ := graph.NewNames([]string{"0", "2"})
	for name, test := range map[string]struct {
		view *community.Communities
		want []float32
	}{
		"Slice":    {c.Slice(1, 2), []float32{.4, .5}},
		"Pick":     {c.Pick([]int{1, 0}), []float32{.4, .5}},
		"On":       {c.On(fewer), []float32{.2, .3}},
		"On twice": {c.On(fewer).On(fewest), []float32{.3}},
		"Like":     {c.Like(plain), []float32{.1, .2, .3}},
	} {
		if got := test.view.Confidence(0); !slices.Equal(got, test.want) || len(test.view.About()) != 1 {
			t.Errorf("%s: confidence %v, want %v; about %v", name, got, test.want, test.view.About())
		}
	}
	if plain.Confidence(0) != nil || c.WithConfidence([][]float32{{1}, {1}}).Confidence(0) != nil {
		t.Error("a missing or misshapen table gives a confidence")
	}
}
