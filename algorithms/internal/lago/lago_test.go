package lago

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// randomGraph has two loose groups, uneven weights, and nodes that pause.
func randomGraph(t *testing.T, seed uint64) *graph.Graph {
	const nodes, steps = 8, 7
	random, builder := work.Rand(seed), graph.NewBuilder(graph.Numbered(nodes))
	for range steps {
		var edges []graph.Edge
		for u := range int32(nodes) {
			for v := range u {
				if random.Float64() < [2]float64{0.35, 0.06}[(u+v)%2] {
					edges = append(edges, graph.Edge{U: v, V: u, Weight: 1 + 4*random.Float64()})
				}
			}
		}
		if err := builder.Add(edges, []int32{0}); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

// modularity computes the objective from its definition, on the graph itself.
func modularity(g *graph.Graph, atoms []Atom, labels []int32, omega, resolution float64) float64 {
	labelAt, previous := map[[2]int32]int32{}, map[int32]int{}
	time, switches := map[[2]int32]float64{}, 0.0 // time is by community and node
	for a, atom := range atoms {
		labelAt[[2]int32{atom.Node, atom.Step}] = labels[a]
		span := int32(1)
		if p, seen := previous[atom.Node]; seen && labels[p] == labels[a] {
			span = atom.Step - atoms[p].Step
		} else if seen {
			switches++
		}
		time[[2]int32{labels[a], atom.Node}] += float64(span)
		previous[atom.Node] = a
	}
	var weight, inside, links, expected float64
	degree, mass := map[int32]float64{}, map[int32]float64{}
	for step := range int32(g.Len()) {
		for _, e := range g.Cursor().Edges(int(step)) {
			weight, links = weight+e.Weight, links+1
			degree[e.U], degree[e.V] = degree[e.U]+e.Weight, degree[e.V]+e.Weight
			if labelAt[[2]int32{e.U, step}] == labelAt[[2]int32{e.V, step}] {
				inside += e.Weight
			}
		}
	}
	for key, span := range time {
		mass[key[0]] += degree[key[1]] * math.Sqrt(span/float64(g.Len())) / (2 * weight)
	}
	for _, m := range mass {
		expected += m * m
	}
	return inside/weight - resolution*expected - omega*switches/(2*links)
}

func TestSearchReportsItsGainAndLeavesNoGoodMoveUntried(t *testing.T) {
	stuck := 0
	for seed := range uint64(20) {
		g, omega, resolution := randomGraph(t, seed), float64(seed%4)/2, 0.5+float64(seed%3)/2
		stream, err := NewStream(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		labels, gain, err := Search(t.Context(), stream, omega, resolution, seed)
		if err != nil {
			t.Fatal(err)
		}
		quality := func(labels []int32) float64 { return modularity(g, stream.Atoms, labels, omega, resolution) }
		reached, start := quality(labels), quality(singletons(stream, omega, resolution).label)
		if math.Abs(reached-start-gain) > 1e-9 {
			t.Errorf("seed %d: the gain is %v, but modularity rose by %v", seed, gain, reached-start)
		}
		for a := range int32(len(labels)) {
			// The atom goes alone, or with one of its partners, to a neighbour's community or a new one.
			for _, partner := range slices.Concat([]int32{a}, stream.partners[stream.offsets[a]:stream.offsets[a+1]]) {
				options := []int32{none}
				stream.eachNeighbor(a, func(b int32) { options = append(options, labels[b]) })
				slices.Sort(options)
				for _, option := range slices.Compact(options) {
					moved := slices.Clone(labels)
					moved[a], moved[partner] = option, option
					if labels[partner] == labels[a] && option != labels[a] && quality(moved) > reached+1e-7 {
						stuck++
					}
				}
			}
		}
	}
	if stuck > 0 {
		t.Errorf("%d moves of an atom or a link would still gain", stuck)
	}
}

func TestSearchFollowsTwoGroupsThatTradeAMember(t *testing.T) {
	const nodes, steps, mover = 10, 12, 4
	groupOf := func(node, step int32) int32 {
		if node == mover && step >= steps/2 {
			return 1
		}
		return node / 5
	}
	builder := graph.NewBuilder(graph.Numbered(nodes))
	for step := range int32(steps) {
		var edges []graph.Edge
		for u := range int32(nodes) {
			for v := range u {
				if groupOf(u, step) == groupOf(v, step) {
					edges = append(edges, graph.Edge{U: v, V: u, Weight: 1e300})
				}
			}
		}
		if err := builder.Add(edges, nil); err != nil {
			t.Fatal(err)
		}
	}
	stream, _ := NewStream(t.Context(), builder.Graph())
	labels, _, _ := Search(t.Context(), stream, 2, 1, 1)
	for a, atom := range stream.Atoms {
		// The search is greedy, so it may place the move some steps off.
		if atom.Node == mover && atom.Step > 0 && atom.Step < steps-1 {
			continue
		}
		step := labels[atom.Step*nodes:][:nodes]
		if labels[a] != step[9*groupOf(atom.Node, atom.Step)] || step[0] == step[9] {
			t.Fatalf("node %d is in the wrong community at step %d: %v", atom.Node, atom.Step, labels)
		}
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Search(cancelled, stream, 2, 1, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives %v", err)
	}
}
