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

// BenchmarkPeerInfomap partitions every tenth step of the reference graph. Both sides
// make ten trials, and both partitions are scored by score.Codelength.
func BenchmarkPeerInfomap(b *testing.B) {
	whole := referenceGraph()
	var steps []int
	for t := 0; t < whole.Len(); t += 10 {
		steps = append(steps, t)
	}
	g := whole.Pick(steps)
	theirs := ask(b, "infomap", g)

	snapshots, found := make([]*graph.Snapshot, g.Len()), make([]*community.Step, g.Len())
	for t := range snapshots {
		snapshots[t] = g.Snapshot(t)
	}
	ours := seconds(func() {
		for t, s := range snapshots {
			found[t] = must(dynamic.StaticInfomap(10)(oneCore, s, uint64(t)))
		}
	})
	var bits, theirBits float64
	for t, s := range snapshots {
		// igraph's labels cover the nodes that have an edge, in order. The others carry no flow.
		theirLabels := make([]int32, len(s.Nodes))
		for row := range theirLabels {
			if s.Offsets[row] < s.Offsets[row+1] {
				theirLabels[row], theirs.Values = int32(theirs.Values[0]), theirs.Values[1:]
			}
		}
		network := must(flow.OfSnapshot(oneCore, s))
		bits += network.Codelength(found[t].Labels) / float64(g.Len())
		theirBits += network.Codelength(theirLabels) / float64(g.Len())
	}
	report(b, ours)
	b.ReportMetric(theirs.Seconds/ours, "x-igraph")
	b.ReportMetric(1000*bits, "millibits")
	b.ReportMetric(1000*(bits-theirBits), "millibits-above-igraph")
	if bits > theirBits+1e-9 {
		b.Errorf("the mean codelength is %v, and igraph's is %v", bits, theirBits)
	}
}
