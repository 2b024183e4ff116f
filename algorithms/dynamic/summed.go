package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Summed ignores time. It adds up the weights of all steps, applies a static method
// (Leiden, if nil) once, and gives each node that label at every step at which it is
// present. It takes any kind of graph that the static method takes. Under the constant
// Potts model the resolution is a density of the sum, not of one step.
func Summed(ctx context.Context, g *graph.Graph, static Static, o Options) (*community.Communities, error) {
	if static == nil {
		static = o.leiden()
	}
	sum, err := sumOfSteps(ctx, g)
	if err != nil {
		return nil, err
	}
	labelsOf := make([][]int32, g.Names().Len()) // a node has several if the method overlaps
	err = eachStep(ctx, sum, static, o, "static", func(step *community.Step) {
		for i, node := range step.Nodes {
			labelsOf[node] = append(labelsOf[node], step.Labels[i])
		}
	})
	if err != nil {
		return nil, err
	}
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	var step community.Step
	for t := range g.Len() {
		step.Nodes, step.Labels = step.Nodes[:0], step.Labels[:0]
		for _, node := range cursor.Nodes(t) {
			for _, label := range labelsOf[node] {
				step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, label)
			}
		}
		builder.Add(&step)
		if err := work.Progress(ctx, "static", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	return communitiesOn(g, builder)
}

func (o Options) leiden() Static {
	if o.CPM {
		return LeidenCPM(o.Resolution)
	}
	return Leiden(o.Resolution)
}

// sumOfSteps returns a graph whose one step is the sum of those of g, if g has any.
func sumOfSteps(ctx context.Context, g *graph.Graph) (*graph.Graph, error) {
	sum, err := g.Aggregate(ctx, max(g.Len(), 1))
	if err == nil || ctx.Err() != nil {
		return sum, err
	}
	// Aggregate refuses a sum that overflows. The slower running unions cap it instead.
	unions, err := runningUnions(ctx, g)
	if err != nil {
		return nil, err
	}
	return unions.Slice(g.Len()-1, g.Len()), nil
}
