package peers

import (
	"context"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/algorithms/external"
	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
)

const anyKind = graph.Directed | graph.Signed | graph.TwoMode

type detection func(context.Context, *graph.Graph, dynamic.Options) (*community.Communities, error)

// with gives a detector the argument that comes before its options.
func with[T any](
	detect func(context.Context, *graph.Graph, T, dynamic.Options) (*community.Communities, error), argument T,
) detection {
	return func(ctx context.Context, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return detect(ctx, g, argument, o)
	}
}

func leidenFor(o dynamic.Options) dynamic.Static {
	if o.CPM {
		return dynamic.LeidenCPM(o.Resolution)
	}
	return dynamic.Leiden(o.Resolution)
}

var kindTable = []struct {
	name   string
	takes  graph.Kind
	cpm    bool
	detect detection
}{
	{"steps", anyKind, true, with(dynamic.Steps, nil)},
	{"no_smoothing", anyKind, true, with(dynamic.NoSmoothing, nil)},
	{"label_smoothing", anyKind, true, with(dynamic.LabelSmoothing, nil)},
	{"implicit_global", anyKind, true, dynamic.ImplicitGlobal},
	{"alpha_gma", anyKind, true, with(dynamic.AlphaGMA, 0.5)},
	{"transversal", anyKind, true, with(dynamic.Transversal, 0.1)},
	{"transversal, strongly tied", anyKind, true, with(dynamic.Transversal, 5)},
	{"smoothed_graph", graph.Plain, true, with(dynamic.SmoothedGraph, 0.9)},
	{"dynamo", graph.Plain, false, with(dynamic.DynaMo, false)},
	{"negma", graph.Plain, false, with(dynamic.NeGMA, 0)},
	{"persistent", graph.Plain, false, dynamic.Persistent},
	{"moses", graph.Plain, false, func(ctx context.Context, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.Greene(ctx, g, nil, 3, o)
	}},
	{"greene", anyKind, true, func(ctx context.Context, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.Greene(ctx, g, leidenFor(o), 3, o)
	}},
	{"aggregated", anyKind, true, func(ctx context.Context, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.Aggregated(ctx, g, leidenFor(o), false, o)
	}},
	{"match", anyKind, true, func(ctx context.Context, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.Match(ctx, must(dynamic.Steps(ctx, g, nil, o)), o.Threshold)
	}},
	{"track", anyKind, true, func(ctx context.Context, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return must(track.Track(ctx, must(dynamic.Steps(ctx, g, nil, o)), track.Defaults())).Communities(ctx)
	}},
}

// twoCamps has two dense groups of eight nodes. If it is signed, heavy negative edges
// join the groups, and would hide them from a method that dropped the signs.
func twoCamps(kind graph.Kind) (*graph.Graph, *community.Communities) {
	var edges []graph.Edge
	for _, e := range randomEdges(rand.New(rand.NewPCG(1, 1)), kind, 16, 1) {
		if e.U/8 == e.V/8 {
			edges = append(edges, graph.Edge{U: e.U, V: e.V, Weight: 1})
		} else if kind.Has(graph.Signed) {
			edges = append(edges, graph.Edge{U: e.U, V: e.V, Weight: -3})
		}
	}
	g := must(graphOfKind(kind, 16, edges, edges).WithSpans([]graph.Span{{Start: 10, End: 20}, {Start: 50, End: 60}}))
	g = g.WithAttributes(new(graph.Attributes).With("class", map[string]string{"0": "a"}))
	camps := slices.Concat(make([]int32, 8), slices.Repeat([]int32{1}, 8))
	return g, labelled(g, slices.Repeat(camps, 2))
}

func checkSetting(t *testing.T, name string, g *graph.Graph, found *community.Communities) {
	t.Helper()
	if found.Attributes() != g.Attributes() || found.Times().Len() != g.Len() || found.Times().Span(1) != g.Span(1) {
		t.Errorf("%s lost the times or the attributes", name)
	}
}

func TestEveryDetectorTakesAKindOrNamesTheConversion(t *testing.T) {
	for _, kind := range allKinds {
		g, truth := twoCamps(kind)
		for _, d := range kindTable {
			for _, cpm := range []bool{false, true} {
				found, err := d.detect(oneCore, g, dynamic.Options{Resolution: 0.6, Threshold: 0.3, CPM: cpm})
				refusal := kind.Within(d.takes)
				switch {
				case cpm && !d.cpm:
					if err == nil {
						t.Errorf("%s ignored CPM", d.name)
					}
				case refusal != nil:
					if err == nil || err.Error() != refusal.Error() {
						t.Errorf("%s on a %v graph: got %v, want %v", d.name, kind, err, refusal)
					}
				case err != nil:
					t.Errorf("%s on a %v graph: %v", d.name, kind, err)
				default:
					checkSetting(t, d.name, g, found)
					scores := must(score.Evaluate(oneCore, g, truth, found))
					if scores.LARI != 1 && d.name != "moses" {
						t.Errorf("%s on a %v graph, cpm %v: LARI is %v, want 1", d.name, kind, cpm, scores.LARI)
					}
				}
			}
		}
	}
}

func TestAnExternalProgramSeesSignsAndDirections(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell")
	}
	g, _ := twoCamps(graph.Directed | graph.Signed)
	const script = `grep -q ',15,0,-3' "$0" && printf 'step,node,community\n0,0,a\n1,0,a\n' > "$1"`
	checkSetting(t, "external", g, must(external.Detect(oneCore, g, []string{"sh", "-c", script, "{graph}", "{out}"}, 0)))
}

func TestEveryKindEndsAtExtremeWeightsAndResolutions(t *testing.T) {
	ctx, stop := context.WithTimeout(oneCore, time.Minute)
	defer stop()
	random := rand.New(rand.NewPCG(3, 4))
	sizes := []float64{math.SmallestNonzeroFloat64, 1e-200, 1e-17, 0.1, 1, 1, 1e17, 1e200, math.MaxFloat64 / 16}
	for trial := range 300 {
		kind := allKinds[trial%len(allKinds)]
		steps := [][]graph.Edge{randomEdges(random, kind, 10, 0.4), nil, randomEdges(random, kind, 10, 0.4)}
		scales := [...]float64{sizes[random.IntN(len(sizes))], sizes[random.IntN(len(sizes))]}
		for _, edges := range steps {
			for i := range edges {
				edges[i].Weight *= scales[random.IntN(2)]
			}
		}
		g := graphOfKind(kind, 10, steps...)
		o := dynamic.Options{Resolution: sizes[random.IntN(len(sizes))], CPM: random.IntN(2) == 0}
		for _, d := range kindTable {
			if !d.cpm || kind.Within(d.takes) != nil {
				continue
			}
			if _, err := d.detect(ctx, g, o); err != nil {
				t.Fatalf("%s on a %v graph with weights of %v and %+v: %v", d.name, kind, scales, o, err)
			}
		}
	}
}
