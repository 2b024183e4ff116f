package peers

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/flow"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
)

func TestCodelengthEqualsTheAuthorsProgram(t *testing.T) {
	var file struct {
		Layers      [][][3]float64
		LayerLabels [][]int32 `json:"layer_labels"`
		Cases       []struct {
			Kind      string
			Edges     [][3]float64
			Labels    []int32
			Rate      float64 `json:"relax_rate"`
			Limit     int     `json:"relax_limit"`
			JSD       bool
			Infomap   float64
			Best      float64 `json:"infomap_best_of_10"`
			Symmetric float64 `json:"ours_with_symmetric_limit"`
		}
	}
	must(0, json.Unmarshal(must(os.ReadFile("testdata/map-equation.json")), &file))
	if len(file.Cases) != 6 {
		t.Fatalf("read %d cases, want 6", len(file.Cases))
	}
	for i, c := range file.Cases {
		layers, labels, kind := file.Layers, file.LayerLabels, graph.Plain
		if c.Kind != "multilayer" {
			layers, labels = [][][3]float64{c.Edges}, [][]int32{c.Labels}
		}
		if c.Kind == "directed" {
			kind = graph.Directed
		}
		names := graph.Numbered(len(labels[0]))
		steps, given := graph.NewBuilderOf(names, kind), community.NewBuilder(names)
		for step, layer := range layers {
			var edges []graph.Edge
			for _, e := range layer {
				edges = append(edges, graph.Edge{U: int32(e[0]), V: int32(e[1]), Weight: e[2]})
			}
			must(0, steps.Add(edges, nil))
			given.Add(&community.Step{Nodes: []int32{0, 1, 2, 3, 4, 5, 6}[:names.Len()], Labels: labels[step]})
		}
		g, walk := steps.Graph(), flow.Options{RelaxRate: c.Rate, RelaxLimit: c.Limit, Neighbourhood: c.JSD}
		want := c.Infomap
		if c.Symmetric > 0 {
			// Here the program omits the arcs to the last step within the limit, and we do not.
			want, c.Best = c.Symmetric, 0
		}
		got := must(score.Codelength(oneCore, g, must(given.Communities(nil)), walk))
		if !(math.Abs(got-want) < 1e-9) {
			t.Errorf("case %d: codelength %v, want %v", i, got, want)
		}
		found := must(dynamic.Infomap(oneCore, g, walk, 10, dynamic.Defaults()))
		if best := must(score.Codelength(oneCore, g, found, walk)); c.Best > 0 && best > c.Best+1e-9 {
			t.Errorf("case %d: the search reached %v, and the program %v", i, best, c.Best)
		}
	}
}
