package dynamic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// groupsWithFewChanges has 40 groups of 6 nodes. Each step changes a few edges, and may remove a
// node or bring one back.
func groupsWithFewChanges(t *testing.T, random *rand.Rand, weighted bool) *graph.Graph {
	const nodes, size = 240, 6
	var weights [nodes][nodes]float64
	var absent [nodes]bool
	toggle := func() {
		u := random.IntN(nodes)
		v := u/size*size + random.IntN(size)
		if random.IntN(8) == 0 {
			v = random.IntN(nodes)
		}
		w := &weights[min(u, v)][max(u, v)]
		switch {
		case *w > 0 && random.IntN(3) == 0:
			*w = 0
		case weighted:
			*w = 0.1 + 3*random.Float64()
		default:
			*w = 1
		}
	}
	for range 3 * nodes {
		toggle()
	}
	builder := graph.NewBuilder(graph.Numbered(nodes))
	for range 50 {
		for range random.IntN(4) {
			toggle()
		}
		if random.IntN(3) == 0 {
			node := random.IntN(nodes/20) * 20
			absent[node] = !absent[node]
		}
		var edges []graph.Edge
		var present []int32
		for u := range int32(nodes) {
			if absent[u] {
				continue
			}
			present = append(present, u)
			for v := u + 1; v < nodes; v++ {
				if weights[u][v] > 0 && !absent[v] {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: weights[u][v]})
				}
			}
		}
		if err := builder.Add(edges, present); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

func TestDynaMoAgreesWithRecomputation(t *testing.T) {
	localSteps, shortfall, steps := 0, 0.0, 0
	for seed := range uint64(24) {
		g := groupsWithFewChanges(t, rand.New(rand.NewPCG(seed, 0)), seed%2 == 0)
		o := Options{
			Resolution: []float64{1, 0.5, 2}[seed%3], Threshold: []float64{0.3, 0, 0.7, 0.3, 1}[seed%5], Seed: seed,
		}
		d, unmatched := newDynamo(g, seed%4 == 0, o), community.NewBuilder(g.Names())
		for step := range g.Len() {
			if err := d.step(t.Context(), step); err != nil {
				t.Fatal(err)
			}
			snapshot := g.Snapshot(step)
			var network kernel.Network
			network.Load(snapshot, o.Resolution)
			labels := checkDynamoState(t, d, snapshot, &network)
			unmatched.Add(&community.Step{Nodes: snapshot.Nodes, Labels: labels})
			if d.openedNodes > 0 {
				localSteps++
			}
			// This is what the authors' visit to every node would still have gained.
			var solver kernel.Solver
			improved, _ := solver.Louvain(t.Context(), &network, labels)
			shortfall += (network.Quality(improved) - network.Quality(labels)) / d.weight
			steps++
		}
		partitions, _ := unmatched.Communities(nil)
		want, _ := Match(t.Context(), partitions, o.Threshold)
		got, err := d.matcher.communities()
		if err != nil {
			t.Fatal(err)
		}
		for step := range g.Len() {
			a, b := got.Step(step), want.Step(step)
			if !slices.Equal(a.Nodes, b.Nodes) || !slices.Equal(a.Labels, b.Labels) {
				t.Fatalf("seed %d, step %d: labels are %v, and matching whole steps gives %v", seed, step, a, b)
			}
		}
	}
	if localSteps < steps/2 {
		t.Errorf("only %d of %d steps kept communities collapsed", localSteps, steps)
	}
	if mean := shortfall / float64(steps); mean > 0.0005 {
		t.Errorf("visiting every node would raise modularity by %v on average", mean)
	}
}

// checkDynamoState compares what d has kept up with the snapshot, and returns a label for each row.
func checkDynamoState(t *testing.T, d *dynamo, snapshot *graph.Snapshot, network *kernel.Network) []int32 {
	t.Helper()
	labels := make([]int32, snapshot.NumNodes())
	members, totals := make([][]int32, len(d.communities)), make([]float64, len(d.communities))
	weight := 0.0
	for row, node := range snapshot.Nodes {
		c := d.communityOf[node]
		labels[row], members[c] = c, append(members[c], node)
		totals[c] += network.Degree[row]
		weight += network.Degree[row] / 2
	}
	if math.Abs(d.weight-weight) > 1e-9 || d.present != len(labels) {
		t.Fatalf("weight is %v on %d nodes, want %v on %d", d.weight, d.present, weight, len(labels))
	}
	for i, c := range d.communities {
		if !slices.Equal(c.members, members[i]) || math.Abs(c.total-totals[i]) > 1e-9 || c.open || c.row != none {
			t.Fatalf("community is %+v, want members %v and total %v", c, members[i], totals[i])
		}
	}
	new(kernel.Numbering).Renumber(labels, len(d.communities))
	return labels
}

// Two triangles that share two edges are worth uniting only in a heavy graph, and the
// weight arrives far from them.
func TestDynaMoMergesUntouchedCommunitiesAsTheGraphGrows(t *testing.T) {
	const triangles = "0-1 1-2 0-2 3-4 4-5 3-5 2-3 1-4 "
	found, err := DynaMo(t.Context(), parseSteps(t, triangles+"6-7", triangles+"6-7:100"), false, Defaults())
	if err != nil {
		t.Fatal(err)
	}
	for step, want := range []string{"aaabbbcc", "aaaaaabb"} {
		if got := letters(found.Step(step).Labels); got != want {
			t.Errorf("step %d: got %s, want %s", step, got, want)
		}
	}
}
