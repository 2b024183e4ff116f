package score_test

import (
	"math"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
)

func TestModularityRefusesBadFactors(t *testing.T) {
	builder, found := graph.NewBuilder(graph.Numbered(2)), spelled(t, "aa")
	if err := builder.Add([]graph.Edge{{V: 1, Weight: 1}}, nil); err != nil {
		t.Fatal(err)
	}
	for _, bad := range []float64{-1, math.NaN(), math.Inf(1)} {
		_, resolution := score.Modularity(t.Context(), builder.Graph(), found, bad)
		_, omega := score.MultisliceModularity(t.Context(), builder.Graph(), found, bad, 1)
		for name, err := range map[string]error{"resolution": resolution, "omega": omega} {
			if err == nil || !strings.HasPrefix(err.Error(), name) {
				t.Errorf("%s of %v: got %v", name, bad, err)
			}
		}
	}
}
