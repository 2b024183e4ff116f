package resample

import (
	"fmt"
	"maps"
	"math"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const blockSize, testSteps = 20, 10

// blocks returns blocks with no edges between them. Even nodes link to odd ones, so that every kind is possible.
// If frozen, all steps have the same edges, but the first block is born at step birth.
func blocks(t testing.TB, kind graph.Kind, nodes int32, frozen bool, birth int) *graph.Graph {
	builder := graph.NewBuilderOf(graph.Numbered(int(nodes)), kind)
	for step := range testSteps {
		random := work.Rand(1, uint64(step))
		if frozen {
			random = work.Rand(1)
		}
		var edges []graph.Edge
		for u := int32(0); u < nodes; u += 2 {
			first := u / blockSize * blockSize
			for v := first + 1; v < first+blockSize; v += 2 {
				if random.Float64() < 0.7 && (first > 0 || step >= birth) {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: 2})
				}
			}
		}
		if err := builder.Add(edges, nil); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

func strengths(g *graph.Graph, step int) map[int32]float64 {
	sums := map[int32]float64{}
	for _, e := range g.Cursor().Edges(step) {
		sums[e.U] += e.Weight
		sums[e.V] += e.Weight
	}
	return sums
}

func TestShuffleKeepsDegreesAndDestroysBlocks(t *testing.T) {
	for _, kind := range []graph.Kind{graph.Plain, graph.Directed, graph.TwoMode} {
		for _, c := range []struct {
			frozen bool
			birth  int
		}{{true, 0}, {true, 5}, {false, 0}} {
			g := blocks(t, kind, 400, c.frozen, c.birth)
			null, err := Shuffle(t.Context(), g, 1)
			if err != nil || null.Kind() != kind {
				t.Fatalf("%v %v: the error is %v, or the kind has changed", kind, c, err)
			}
			cursor := null.Cursor()
			for step := range testSteps {
				changes := len(cursor.Changes(step))
				if c.frozen && step > 0 && c.birth == 0 && changes > 0 {
					t.Errorf("%v: a frozen graph has %d changes at step %d", kind, changes, step)
				}
				if !maps.Equal(strengths(g, step), strengths(null, step)) {
					t.Errorf("%v %v: the degrees differ at step %d", kind, c, step)
				}
				inside := map[int32]int{}
				for _, e := range cursor.Edges(step) {
					if e.U/blockSize == e.V/blockSize {
						inside[e.U/blockSize]++
					}
				}
				// A block had 70 edges, and has 3.5 by chance.
				for block, count := range inside {
					if count > 15 {
						t.Errorf("%v %v: block %d keeps %d edges at step %d", kind, c, block, count, step)
					}
				}
			}
		}
	}
}

func TestSampleKeepsNodesAndAShareOfEdges(t *testing.T) {
	g := blocks(t, graph.Directed, 400, true, 0)
	sample, err := Sample(t.Context(), g, 0.2, 1)
	if err != nil {
		t.Fatal(err)
	}
	for step := range testSteps {
		nodes, edges := g.Cursor().Size(step)
		keptNodes, keptEdges := sample.Cursor().Size(step)
		if keptNodes != nodes || math.Abs(float64(keptEdges)/float64(edges)-0.2) > 0.04 {
			t.Errorf("step %d keeps %d of %d nodes and %d of %d edges", step, keptNodes, nodes, keptEdges, edges)
		}
	}
	if _, err := Sample(t.Context(), g, math.NaN(), 1); err == nil {
		t.Error("p = NaN is accepted")
	}
}

func BenchmarkScaleShuffle(b *testing.B) {
	for _, nodes := range []int32{2000, 20000} {
		b.Run(fmt.Sprint(nodes), func(b *testing.B) {
			g := blocks(b, graph.Plain, nodes, false, 0)
			for b.Loop() {
				if _, err := Shuffle(b.Context(), g, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
