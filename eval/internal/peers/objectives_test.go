package peers

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/algorithms/louvain"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
)

var allKinds = []graph.Kind{
	graph.Plain, graph.Directed, graph.Signed, graph.TwoMode, graph.Directed | graph.Signed, graph.TwoMode | graph.Signed,
}

// graphOfKind has every node at every step.
func graphOfKind(kind graph.Kind, nodes int, steps ...[]graph.Edge) *graph.Graph {
	builder := graph.NewBuilderOf(graph.Numbered(nodes), kind)
	for _, edges := range steps {
		must(0, builder.Add(edges, firstNodes(nodes)))
	}
	return builder.Graph()
}

func firstNodes(count int) []int32 {
	nodes := make([]int32, count)
	for i := range nodes {
		nodes[i] = int32(i)
	}
	return nodes
}

// randomEdges has whole weights, so that opposite signs often cancel. In a two-mode
// graph the even nodes are the sources.
func randomEdges(random *rand.Rand, kind graph.Kind, nodes int, density float64) []graph.Edge {
	var edges []graph.Edge
	for u := range int32(nodes) {
		for v := range int32(nodes) {
			possible := u < v || u > v && kind.Has(graph.Directed)
			if kind.Has(graph.TwoMode) {
				possible = u%2 == 0 && v%2 == 1
			}
			if !possible || random.Float64() >= density {
				continue
			}
			weight := float64(1 + random.IntN(3))
			if kind.Has(graph.Signed) && (len(edges) == 0 || random.IntN(3) == 0) {
				weight = -weight
			}
			edges = append(edges, graph.Edge{U: u, V: v, Weight: weight})
		}
	}
	return edges
}

// labelled takes a label for each node of the first step, then of the second, and so on.
func labelled(g *graph.Graph, labels []int32) *community.Communities {
	builder := community.NewBuilder(g.Names())
	for step := range slices.Chunk(labels, g.Names().Len()) {
		builder.Add(&community.Step{Nodes: firstNodes(len(step)), Labels: step})
	}
	return must(builder.Communities(nil))
}

func quality(g *graph.Graph, found *community.Communities, omega, resolution float64, cpm bool) float64 {
	if cpm {
		return must(score.MultisliceCPM(oneCore, g, found, omega, resolution))
	}
	return must(score.MultisliceModularity(oneCore, g, found, omega, resolution))
}

func TestObjectivesEqualTheReferences(t *testing.T) {
	var file struct {
		Labels []int32
		Cases  map[string]map[string]json.RawMessage
	}
	must(0, json.Unmarshal(must(os.ReadFile("testdata/modularity-variants.json")), &file))
	for _, test := range []struct {
		name, oracle string
		kind         graph.Kind
	}{
		{"undirected", "igraph", graph.Plain},
		{"directed", "igraph", graph.Directed},
		{"cpm", "leidenalg_halved", graph.Plain},
		{"signed", "gja_bctpy", graph.Signed},
		{"bipartite", "igraph_directed", graph.TwoMode},
		{"multislice_undirected", "q_genlouvain_convention", graph.Plain},
		{"multislice_directed", "q_genlouvain_convention", graph.Directed},
	} {
		read := func(key string, into any) { must(0, json.Unmarshal(file.Cases[test.name][key], into)) }
		var want, resolution, omega float64
		read(test.oracle, &want)
		read("gamma", &resolution)
		rows, labels := make([][][3]float64, 1), [][]int32{slices.Clone(file.Labels)}
		if file.Cases[test.name]["omega"] == nil {
			read("edges", &rows[0])
		} else {
			read("edges", &rows)
			read("labels", &labels)
			read("omega", &omega)
		}
		steps := make([][]graph.Edge, len(rows))
		for step := range rows {
			for _, row := range rows[step] {
				steps[step] = append(steps[step], graph.Edge{U: int32(row[0]), V: int32(row[1]), Weight: row[2]})
			}
		}
		g := graphOfKind(test.kind, 6, steps...)
		got := quality(g, labelled(g, slices.Concat(labels...)), omega, resolution, test.name == "cpm")
		if !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s: got %v, want %v", test.name, got, want)
		}
	}
}

// eachPartition visits every way to complete a partition of which labels is the start.
func eachPartition(labels []int32, used int32, size int, visit func([]int32)) {
	if len(labels) == size {
		visit(labels)
		return
	}
	for label := range used + 1 {
		eachPartition(append(labels, label), max(used, label+1), size, visit)
	}
}

// The methods are heuristics, so the best of several seeds may still miss an optimum
// now and then: one time in ten is allowed.
func TestOptimisersReachTheOptimaOfTinyGraphs(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	const trials, allowedMisses = 40, 4
	for _, kind := range allKinds {
		for _, cpm := range []bool{false, true} {
			for _, shape := range []struct{ nodes, steps int }{{6, 1}, {3, 2}} {
				random, misses := rand.New(rand.NewPCG(1, uint64(kind))), 0
				for range trials {
					var steps [][]graph.Edge
					for range shape.steps {
						steps = append(steps, randomEdges(random, kind, shape.nodes, 0.7))
					}
					if !reachesOptimum(graphOfKind(kind, shape.nodes, steps...), cpm) {
						misses++
					}
				}
				if misses > allowedMisses {
					t.Errorf("%v, cpm %v, %d steps: missed %d of %d optima", kind, cpm, shape.steps, misses, trials)
				}
			}
		}
	}
}

func reachesOptimum(g *graph.Graph, cpm bool) bool {
	const omega, resolution = 0.3, 0.9
	optimum := math.Inf(-1)
	eachPartition(nil, 0, g.Len()*g.Names().Len(), func(labels []int32) {
		optimum = max(optimum, quality(g, labelled(g, labels), omega, resolution, cpm))
	})
	for seed := range uint64(20) {
		o := dynamic.Options{Resolution: resolution, Seed: seed, CPM: cpm}
		found := must(dynamic.Steps(oneCore, g, nil, o))
		if g.Len() > 1 {
			found = must(dynamic.Transversal(oneCore, g, omega, o))
		}
		if quality(g, found, omega, resolution, cpm) > optimum-1e-9 {
			return true
		}
	}
	return false
}

func TestDirectedSignedObjectivesAreIgraphsAndLeidenalgs(t *testing.T) {
	const nodes, density, kind = 300, 0.05, graph.Directed | graph.Signed
	edges := randomEdges(rand.New(rand.NewPCG(1, 2)), kind, nodes, 0.03)
	g := graphOfKind(kind, nodes, edges)
	labels := must(louvain.Leiden(oneCore, g.Snapshot(0), louvain.Options{}))
	potts := must(louvain.Leiden(oneCore, g.Snapshot(0), louvain.Options{Resolution: density, CPM: true}))
	path := filepath.Join(t.TempDir(), "case.json")
	text := must(json.Marshal(map[string]any{"Edges": edges, "Labels": labels, "Density": density}))
	must(0, os.WriteFile(path, text, 0o600))
	theirs := ask(t, "directed_signed", path).Values

	found := labelled(g, labels)
	q := must(score.Modularity(oneCore, g, found, 1)).Mean()
	agree(t, []float64{q, must(score.CPM(oneCore, g, found, density)).Mean()}, theirs[:2])
	for i, ours := range []float64{q, quality(g, labelled(g, potts), 0, density, true)} {
		t.Logf("Leiden reaches %v, and leidenalg %v", ours, theirs[2+i])
		if ours < 0.95*theirs[2+i] {
			t.Error("that is more than 5% short")
		}
	}
}
