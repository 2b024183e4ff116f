package dynamic

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/lago"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// LAGO (Brabant, Bonifati and Cazabet 2025) reads a plain graph as a link stream, and so
// needs no window. It greedily maximises longitudinal modularity with the mean-membership
// expectation, where omega is the price of a node's change of community. Each (node, step)
// with a link starts alone; then whole communities, single ones and linked pairs move in turn.
//
// Memory, and the time of one round, grow with the edges of all steps together. The result's
// About has "gain", by which the moves raised the objective. The threshold is not used.
func LAGO(ctx context.Context, g *graph.Graph, omega float64, o Options) (*community.Communities, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	if err := checkOmega(omega); err != nil {
		return nil, err
	}
	stream, err := lago.NewStream(ctx, g)
	if err != nil {
		return nil, err
	}
	labels, gain, err := lago.Search(ctx, stream, omega, o.Resolution, o.Seed)
	if err != nil {
		return nil, err
	}
	found, err := communitiesOfAtoms(ctx, g, stream.Atoms, labels)
	if err != nil {
		return nil, err
	}
	return found.WithAbout([]community.Fact{{Name: "gain", Value: gain}}), nil
}

// communitiesOfAtoms labels every present node. One without links keeps its last label, or
// has its first one early. One that never has a link is a community of its own.
func communitiesOfAtoms(
	ctx context.Context, g *graph.Graph, atoms []lago.Atom, labels []int32,
) (*community.Communities, error) {
	current := make([]int32, g.Names().Len())
	for node := range current {
		current[node] = labelAlone(int32(node))
	}
	for a, atom := range slices.Backward(atoms) {
		current[atom.Node] = labels[a]
	}
	numbers := labelNumbers{}
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	var step community.Step
	for t := range g.Len() {
		for len(atoms) > 0 && int(atoms[0].Step) == t {
			current[atoms[0].Node] = labels[0]
			atoms, labels = atoms[1:], labels[1:]
		}
		step.Nodes, step.Labels = cursor.Nodes(t), step.Labels[:0]
		for _, node := range step.Nodes {
			step.Labels = append(step.Labels, numbers.of(current[node]))
		}
		builder.Add(&step)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return communitiesOn(g, builder)
}
