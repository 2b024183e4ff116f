package community

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// ByAttribute returns one attribute of a graph's nodes as communities. At each step the
// nodes present are labelled with their values, and those without one are unknown.
func ByAttribute(ctx context.Context, g *graph.Graph, column string) (*Communities, error) {
	attributes, names := g.Attributes(), g.Names()
	if !attributes.Has(column) {
		return nil, fmt.Errorf("the nodes have no attribute %q; they have %q", column, attributes.Columns())
	}
	var values []string
	valueOf, numberOf := make([]int32, names.Len()), map[string]int32{"": Unknown}
	for node := range int32(names.Len()) {
		value := attributes.Value(column, names.Name(node))
		if _, seen := numberOf[value]; !seen {
			numberOf[value], values = int32(len(values)), append(values, value)
		}
		valueOf[node] = numberOf[value]
	}
	labels, labelOf := graph.NewNames(values)
	builder, cursor := NewBuilder(names), g.Cursor()
	var step Step
	for t := range g.Len() {
		step.Nodes, step.Labels, step.Unknown = step.Nodes[:0], step.Labels[:0], step.Unknown[:0]
		for _, node := range cursor.Nodes(t) {
			if valueOf[node] == Unknown {
				step.Unknown = append(step.Unknown, node)
				continue
			}
			step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, labelOf[valueOf[node]])
		}
		builder.Add(&step)
		if err := work.Progress(ctx, "group nodes", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	groups, err := builder.Communities(labels)
	if err != nil {
		return nil, err
	}
	return groups.FoundOn(g), nil
}
