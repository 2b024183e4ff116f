package activity_test

import (
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

func TestFoldKeepsTheLargestAndCountsTheRest(t *testing.T) {
	// Community k has k+1 members, so the 30 largest are 120 to 149.
	var step community.Step
	for label := range int32(150) {
		for range label + 1 {
			step.Nodes, step.Labels = append(step.Nodes, int32(len(step.Nodes))), append(step.Labels, label)
		}
	}
	builder := community.NewBuilder(graph.Numbered(len(step.Nodes)))
	builder.Add(&step)
	options := activity.Standard()
	options.Fold = true
	m := mapOf(t, options, fixture.Must(builder.Communities(graph.Numbered(150))))
	p := m.Panels[0]
	if len(p.Labels) != 30 || slices.Min(p.Labels) != 120 || len(m.Nodes) > options.Rows {
		t.Errorf("got %d rows with the labels %v", len(m.Nodes), p.Labels)
	}
	if fold := p.Fold; fold.Communities != 120 || fold.Members[0] != 120*121/2 || fold.All[0] != 150*151/2 {
		t.Errorf("got the fold %+v", fold)
	}
	rest := fixture.Must(m.Undrawn(t.Context(), 150*151/2-120*121/2-len(m.Nodes)))
	if lowest := slices.Min(rest.Panels[0].Labels); lowest != 120 {
		t.Errorf("community %d is listed before the members of those drawn", lowest)
	}
}

func TestConfidenceFollowsTheRows(t *testing.T) {
	found := fixture.Spelled("AB.A").WithConfidence([][]float32{{0.1, 0.2, 0.4}})
	m := mapOf(t, activity.Standard(), found)
	got := fixture.Must(m.Panels[0].Confidence(t.Context(), m.Nodes))[0]
	for row, node := range m.Nodes {
		if want := []uint8{10, 20, activity.Certain, 40}[node]; got[row] != want {
			t.Errorf("node %d has the confidence %d, want %d", node, got[row], want)
		}
	}
}
