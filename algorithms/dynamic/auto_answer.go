package dynamic

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/verdict"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// The shapes that Auto tells apart.
const (
	shapeGroups   = "groups"
	shapePassing  = "passing"
	shapeGradient = "gradient"
	shapeRoles    = "roles"
	shapeNone     = "none"
)

// An answer is what Auto says of its communities.
type answer struct {
	verdict.Result
	method, shape, weights string
	real                   bool // whether the communities that it comes with have passed a test
	candidates             []community.Fact
}

func (a answer) evidence() string {
	switch {
	case !a.real:
		return "none"
	case a.Strong():
		return "strong"
	}
	return "faint"
}

// on puts the answer's facts before those that the communities have.
func (a answer) on(found *community.Communities) *community.Communities {
	low, high := a.Interval()
	facts := []community.Fact{
		{Name: "method", Value: a.method}, {Name: "evidence", Value: a.evidence()},
		{Name: "gain", Value: a.Gain}, {Name: "low", Value: low}, {Name: "high", Value: high},
		{Name: "shape", Value: a.shape}, {Name: "contrast", Value: a.Contrast}, {Name: "z", Value: a.Z},
		{Name: "weights", Value: a.weights}, {Name: "candidates", Value: append([]community.Fact{}, a.candidates...)},
	}
	return found.WithAbout(append(facts, found.About()...))
}

// oneCommunity puts all the present nodes together.
func (a answer) oneCommunity(ctx context.Context, g *graph.Graph) (*community.Communities, error) {
	found, err := fixedCommunities(ctx, g, make([]int32, g.Names().Len()))
	if err != nil {
		return nil, err
	}
	ones, confidence, cursor := slices.Repeat([]float32{1}, g.Names().Len()), make([][]float32, g.Len()), g.Cursor()
	for t := range confidence {
		nodes, _ := cursor.Size(t)
		confidence[t] = ones[:nodes]
	}
	a.method = "none"
	facts := []community.Fact{{Name: "groups", Value: 1}, {Name: "log_evidence", Value: 0.0}}
	return a.on(found.WithConfidence(confidence).WithAbout(facts)), nil
}

// fixedCommunities gives each node its label whenever it is present. A node whose label is negative is alone.
func fixedCommunities(ctx context.Context, g *graph.Graph, labels []int32) (*community.Communities, error) {
	builder, cursor, numbers := community.NewBuilder(g.Names()), g.Cursor(), labelNumbers{}
	var step community.Step
	for t := range g.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step.Nodes, step.Labels = cursor.Nodes(t), step.Labels[:0]
		for _, node := range step.Nodes {
			label := labels[node]
			if label < 0 {
				label = labelAlone(node)
			}
			step.Labels = append(step.Labels, numbers.of(label))
		}
		builder.Add(&step)
	}
	return communitiesOn(g, builder)
}
