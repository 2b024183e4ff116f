package dynamic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// maxVotingRounds bounds the rounds of Consensus, since runs that are evenly divided
// may never agree.
const maxVotingRounds = 5

// Consensus runs a method several times, each with another seed, and returns the
// partition on which the runs agree, after Lancichinetti and Fortunato (2012).
//
// Each edge, and each tie of a node to its next appearance, weighs the share of runs
// that keep its ends together, less a half. Every run is then improved by Leiden to
// hold as much of this weight as it can, and the vote is repeated until the runs agree.
// The paper drops the links under a half and clusters the rest anew. Here they repel
// instead, which needs no null model, so the method's own scale is kept: runs that
// mostly find one community give one.
//
// The confidence of a membership is the share of the original runs that put the node in
// the community most similar to its final one at that step. The method must not overlap,
// and is called on as many runs at once as ctx allows. Of the options, only the seed is
// used. Memory is linear in the edges of all steps, and in runs × nodes × steps.
func Consensus(ctx context.Context, g *graph.Graph,
	method func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error),
	runs int, o Options,
) (*community.Communities, error) {
	if runs < 1 {
		return nil, fmt.Errorf("runs is %d, want 1 or more", runs)
	}
	links, copies, err := linksOfCopies(ctx, g)
	if err != nil {
		return nil, err
	}
	// A node's two labels in each run take half the memory of an edge.
	if err := work.Edges.Check(ctx, float64(runs)*float64(copies)/2); err != nil {
		return nil, fmt.Errorf("the labels of %d runs: %w", runs, err)
	}
	partitions := make([][]int32, runs)
	err = work.Each(ctx, runs, func(run int) error {
		found, err := method(ctx, g, work.Seed(o.Seed, 0, uint64(run)))
		if err == nil {
			partitions[run], err = labelsOfCopies(ctx, g, found, copies)
		}
		if err != nil {
			return fmt.Errorf("run %d: %w", run, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	agreed, err := reconcile(ctx, links, slices.Clone(partitions), o.Seed)
	if err != nil {
		return nil, err
	}
	return withAgreement(ctx, g, agreed, partitions)
}

// linksOfCopies returns the edges of all steps and the ties between appearances, with
// a node for each (node, step) in order of step, and the number of those copies.
func linksOfCopies(ctx context.Context, g *graph.Graph) (links []graph.Edge, copies int, err error) {
	cursor := g.Cursor()
	for t := range g.Len() {
		s := cursor.Snapshot(t)
		size := len(links) + s.NumEdges() + copies + s.NumNodes()
		if err := cmp.Or(work.Edges.Check(ctx, float64(size)), ctx.Err()); err != nil {
			return nil, 0, fmt.Errorf("the first %d steps together: %w", t+1, err)
		}
		links = kernel.AppendRowEdges(links, s, int32(copies))
		copies += s.NumNodes()
	}
	earlier, _ := tiedCopies(g, true)
	for v, twin := range earlier {
		if twin != untied {
			links = append(links, graph.Edge{U: twin, V: int32(v)})
		}
	}
	return links, copies, nil
}

// labelsOfCopies returns the label of each (node, step) of g, numbered from 0.
// A node that found leaves out is alone.
func labelsOfCopies(ctx context.Context, g *graph.Graph, found *community.Communities, copies int) ([]int32, error) {
	if found == nil {
		return nil, errors.New("the method gave no result")
	}
	if found.Len() != g.Len() {
		return nil, fmt.Errorf("the method gave %d steps for a graph of %d", found.Len(), g.Len())
	}
	labels, numbers := make([]int32, 0, copies), labelNumbers{}
	cursor, steps := g.Cursor(), found.On(g.Names()).Cursor()
	for t := range g.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step := steps.Step(t)
		if node, overlaps := step.Overlap(); overlaps {
			return nil, fmt.Errorf("node %s is in several communities at step %d; this method needs partitions",
				g.Names().Name(node), t)
		}
		for _, node := range cursor.Nodes(t) {
			label := labelAlone(node)
			if i, labelled := slices.BinarySearch(step.Nodes, node); labelled {
				label = step.Labels[i]
			}
			labels = append(labels, numbers.of(label))
		}
	}
	return labels, nil
}

// reconcile replaces the partitions with ones nearer to the majority until they agree on
// every link or the rounds are used up. It returns the one nearest to the last majority.
func reconcile(ctx context.Context, links []graph.Edge, partitions [][]int32, seed uint64) ([]int32, error) {
	// The constant Potts model at resolution 0 is the plain sum of the weights inside communities.
	sumOfWeights := kernel.Objective{Kind: graph.Signed, CPM: true}
	allCopies := []kernel.Slice{{IsTarget: make([]bool, len(partitions[0]))}}
	var network kernel.Network
	qualities := make([]float64, len(partitions))
	for round := range maxVotingRounds {
		votes, unanimous := vote(links, partitions)
		if unanimous {
			return partitions[0], nil
		}
		network.LinkSlices(allCopies, votes, sumOfWeights)
		err := work.Each(ctx, len(partitions), func(run int) error {
			var solver kernel.Solver
			solver.Seed(work.Seed(seed, 1, uint64(round), uint64(run)))
			improved, err := solver.Leiden(ctx, &network, partitions[run])
			if err != nil {
				return err
			}
			partitions[run], qualities[run] = improved, network.Quality(improved)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return partitions[slices.Index(qualities, slices.Max(qualities))], nil
}

// vote weighs each link by the partitions that keep its ends together, less those that
// part them. Links on which they are evenly divided are left out.
func vote(links []graph.Edge, partitions [][]int32) (votes []graph.Edge, unanimous bool) {
	together := make([]int, len(links))
	for _, labels := range partitions {
		for i, link := range links {
			if labels[link.U] == labels[link.V] {
				together[i]++
			}
		}
	}
	votes, unanimous = make([]graph.Edge, 0, len(links)), true
	for i, link := range links {
		apart := len(partitions) - together[i]
		unanimous = unanimous && min(together[i], apart) == 0
		if together[i] != apart {
			votes = append(votes, graph.Edge{U: link.U, V: link.V, Weight: float64(together[i] - apart)})
		}
	}
	return votes, unanimous
}

// withAgreement returns the agreed labels of the copies as communities, whose confidence
// is the share of the partitions that bear out each membership.
func withAgreement(
	ctx context.Context, g *graph.Graph, agreed []int32, partitions [][]int32,
) (*community.Communities, error) {
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	confidence, first := make([][]float32, g.Len()), 0
	var table community.Crosstab
	for t := range g.Len() {
		nodes := cursor.Nodes(t)
		final := &community.Step{Nodes: nodes, Labels: agreed[first : first+len(nodes)]}
		confidence[t] = make([]float32, len(nodes))
		for _, labels := range partitions {
			run := &community.Step{Nodes: nodes, Labels: labels[first : first+len(nodes)]}
			table.Count(final, run)
			match := mostSimilarColumns(&table)
			for i, label := range final.Labels {
				if run.Labels[i] == match[label] {
					confidence[t][i]++
				}
			}
		}
		for i := range nodes {
			confidence[t][i] /= float32(len(partitions))
		}
		builder.Add(final)
		first += len(nodes)
		if err := work.Progress(ctx, "consensus", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	found, err := communitiesOn(g, builder)
	if err != nil {
		return nil, err
	}
	return found.WithConfidence(confidence), nil
}

// mostSimilarColumns maps the label of each row to that of the column with the highest
// Jaccard similarity.
func mostSimilarColumns(table *community.Crosstab) map[int32]int32 {
	match, highest := make(map[int32]int32, len(table.Rows)), make([]float64, len(table.Rows))
	for _, cell := range table.Cells {
		similarity := table.Jaccard(cell)
		if similarity > highest[cell.Row] {
			highest[cell.Row] = similarity
			match[table.Rows[cell.Row].Label] = table.Cols[cell.Col].Label
		}
	}
	return match
}
