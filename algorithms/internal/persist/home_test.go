package persist

import (
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

// labelsOfCliques detects communities in a graph with a step for each string, and returns each step's labels by node.
func labelsOfCliques(t *testing.T, planted []string) (labels [][]int32) {
	t.Helper()
	var steps [][]graph.Edge
	for _, letters := range planted {
		steps = append(steps, cliqueEdges(letters))
	}
	found, err := Detect(t.Context(), graphOfSteps(t, len(planted[0]), steps...), 1)
	if err != nil {
		t.Fatal(err)
	}
	for step := range found.Len() {
		labels = append(labels, slices.Clone(found.Step(step).Labels))
	}
	return labels
}

func TestClassesGetTheirOwnLabelsBackAfterMixing(t *testing.T) {
	const classes = "aaaaaaaaaaaabbbbbbbbbbbbcccccccccccc"
	// The first class's group takes in more and more of the second class, which then leaves with it.
	mixes := []string{
		"aaaaaaaabbbbaaaaaabbbbbbcccccccccccc",
		"aaaabbbbbbbbaaaaaaaaabbbcccccccccccc",
		"aabbbbbbbbbbaaaaaaaaaaabcccccccccccc",
	}
	for _, stepsPerMix := range []int{1, 36} {
		planted := slices.Repeat([]string{classes}, 240)
		for _, mix := range mixes {
			planted = append(planted, slices.Repeat([]string{mix}, stepsPerMix)...)
		}
		labels := labelsOfCliques(t, append(planted, classes, classes))
		first, last := labels[0], labels[len(labels)-1]
		if !slices.Equal(first, last) {
			t.Errorf("with %d steps for each mix the classes end as %v, want %v", stepsPerMix, last, first)
		}
	}
}

func TestTheShipOfTheseusKeepsItsLabelAgainstItsOldPlanks(t *testing.T) {
	const planks = 10
	// The first ten nodes are the ship. The others wait outside it, and replace them one by one.
	for _, calm := range []int{1, 240} {
		var steps [][]graph.Edge
		ship := func(first int32) (edges []graph.Edge) {
			for v := first; v < first+planks; v++ {
				for u := first; u < v; u++ {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
				}
			}
			return edges
		}
		// A bystander gives the ship a background to stand out from.
		bystander := ship(2 * planks)
		for range calm {
			steps = append(steps, slices.Concat(ship(0), bystander))
		}
		for first := range int32(planks + 1) {
			steps = append(steps, slices.Concat(ship(first), bystander))
		}
		steps = append(steps, slices.Concat(ship(0), ship(planks), bystander))
		found, err := Detect(t.Context(), graphOfSteps(t, 3*planks, steps...), 1)
		if err != nil {
			t.Fatal(err)
		}
		name, last := found.Step(0).Labels[0], found.Step(found.Len()-1).Labels
		if last[planks] != name || last[0] == name {
			t.Errorf("after %d calm steps the last labels are %v, want %d on the new planks only", calm, last, name)
		}
	}
}
