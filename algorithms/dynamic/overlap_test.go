package dynamic

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
)

func checkGroups(t *testing.T, found *community.Communities, err error, want ...string) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	for step := range want {
		if got := fmt.Sprint(found.Cursor().Step(step).Groups()); got != want[step] {
			t.Errorf("step %d: got %s, want %s", step, got, want[step])
		}
	}
}

func TestCliquesPassLabelsOnWithinAJointCommunity(t *testing.T) {
	const small, large = "0-1 0-2 1-2 ", "2-3 2-4 3-4 3-5 4-5 "
	// The last triangle shares a node with an old community, but no edge.
	found, err := Cliques(t.Context(), parseSteps(t, small+large, small+large+"1-3", small+large, "5-6 5-7 6-7"), 3)
	checkGroups(t, found, err,
		"[{0 [0 1 2]} {1 [2 3 4 5]}]", "[{1 [0 1 2 3 4 5]}]", "[{1 [2 3 4 5]} {2 [0 1 2]}]", "[{3 [5 6 7]}]")

	// Two triangles that share an edge are one community of the joint graph.
	found, err = Cliques(t.Context(), parseSteps(t, small, "1-2 1-3 2-3"), 3)
	checkGroups(t, found, err, "[{0 [0 1 2]}]", "[{0 [1 2 3]}]")
}

func TestTilesRules(t *testing.T) {
	const left, right = "0-1 0-2 1-2 1-3 2-3 ", "4-5 4-6 5-6 5-7 6-7 6-8 7-8 "
	found, err := Tiles(t.Context(), parseSteps(t,
		left,                         // A triangle founds a community, and the next spreads it.
		left+"0-3",                   // An inner edge founds its twin, which is fused with it.
		left+"2-4 3-4 3-5 "+right,    // It spreads along a strip of triangles.
		left+right,                   // The larger piece keeps the label.
		"0-1 0-2 1-2 1-3 "+right[4:], // Nodes 3 and 4 are left in no triangle.
	))
	checkGroups(t, found, err, "[{0 [0 1 2 3]}]", "[{0 [0 1 2 3]}]", "[{0 [0 1 2 3 4 5 6 7 8]}]",
		"[{0 [4 5 6 7 8]} {1 [0 1 2 3]}]", "[{0 [5 6 7 8]} {1 [0 1 2]}]")
}

func TestEveryMemberOfATileIsInATriangleOfIt(t *testing.T) {
	g := randomSteps(t, rand.New(rand.NewPCG(1, 2)), 100)
	found, err := Tiles(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	cursor, checked := found.Cursor(), 0
	for step := range g.Len() {
		var linked [20][20]bool
		for e := range g.Snapshot(step).Edges() {
			linked[e.U][e.V], linked[e.V][e.U] = true, true
		}
		for _, group := range cursor.Step(step).Groups() {
			for _, u := range group.Nodes {
				closesTriangle := func(v int32) bool {
					return linked[u][v] && slices.ContainsFunc(group.Nodes, func(w int32) bool { return linked[u][w] && linked[v][w] })
				}
				if !slices.ContainsFunc(group.Nodes, closesTriangle) {
					t.Fatalf("step %d: node %d is in no triangle of %v", step, u, group.Nodes)
				}
				checked++
			}
		}
	}
	if checked < 100 {
		t.Errorf("only %d members were checked", checked)
	}
}

func TestFrontsLastUntilMatchedOrDead(t *testing.T) {
	fronts := []community.Group{
		{Label: 4, Nodes: []int32{0, 1, 2}}, // matched
		{Label: 3, Nodes: []int32{4, 5, 6}}, // missed twice
		{Label: 2, Nodes: []int32{7, 8, 9}}, // missed three times
	}
	step := community.StepOf([]community.Group{{Nodes: []int32{1, 2, 3}}})
	if got := fmt.Sprint(advanceFronts(fronts, step, 5, 3, 0.3)); got != "[{5 [1 2 3]} {3 [4 5 6]}]" {
		t.Errorf("got %s", got)
	}
}
