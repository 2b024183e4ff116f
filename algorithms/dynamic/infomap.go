package dynamic

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/algorithms/internal/infomap"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/flow"
	"github.com/theseus-bench/theseus/core/graph"
)

// Infomap minimises the two-level map equation over all steps at once (De Domenico et
// al. 2015; Aslak, Rosvall and Lehmann 2018), and keeps the best of several trials. A
// random walker follows the edges of its step, or at times those of a nearby step, and
// the modules that describe its path most briefly are the communities. A node with no
// edge stands alone. Of the options it uses only the seed. Time and memory grow with the
// edges of all steps together, times the steps within the relax limit.
func Infomap(
	ctx context.Context, g *graph.Graph, walk flow.Options, trials int, o Options,
) (*community.Communities, error) {
	if o.CPM {
		return nil, errNoCPM
	}
	network, err := flow.Of(ctx, g, walk)
	if err != nil {
		return nil, err
	}
	starts, err := louvainStarts(ctx, g, o.Seed)
	if err != nil {
		return nil, err
	}
	labels, err := infomapLabels(ctx, network, starts, trials, o.Seed)
	if err != nil {
		return nil, err
	}
	return communitiesOfCopies(g, labels)
}

// StaticInfomap returns two-level Infomap, the best of several trials, as a Static method.
func StaticInfomap(trials int) Static {
	return func(ctx context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error) {
		network, err := flow.OfSnapshot(ctx, s)
		if err != nil {
			return nil, err
		}
		start, err := Louvain(1)(ctx, s, seed)
		if err != nil {
			return nil, err
		}
		labels, err := infomapLabels(ctx, network, [][]int32{start.Labels}, trials, seed)
		return &community.Step{Nodes: s.Nodes, Labels: labels}, err
	}
}

// louvainStarts returns the labels from which the first trials begin: Louvain's on the
// sum of the steps, and on each step. Where communities are blurred, a search that begins
// with all states apart often ends in one module, although they have the shorter codelength.
func louvainStarts(ctx context.Context, g *graph.Graph, seed uint64) ([][]int32, error) {
	o := Defaults()
	o.Seed = seed
	summed, err := Summed(ctx, g, Louvain(1), o)
	if err != nil {
		return nil, err
	}
	stepwise, err := NoSmoothing(ctx, g, Louvain(1), o)
	if err != nil {
		return nil, err
	}
	starts := make([][]int32, 2)
	for i, found := range []*community.Communities{summed, stepwise} {
		cursor := found.Cursor()
		for t := range g.Len() {
			starts[i] = append(starts[i], cursor.Step(t).Labels...)
		}
	}
	return starts, nil
}

// infomapLabels returns a label for each state. The walker never visits a state with
// no link, so the search cannot place it: it gets a label that is its node's own.
func infomapLabels(ctx context.Context, n *flow.Network, starts [][]int32, trials int, seed uint64) ([]int32, error) {
	if trials < 1 {
		return nil, fmt.Errorf("trials is %d, want 1 or more", trials)
	}
	labels, _, err := infomap.Search(ctx, n, starts, trials, seed)
	if err != nil {
		return nil, err
	}
	numbers := labelNumbers{}
	for state, key := range labels {
		if n.Offsets[state] == n.Offsets[state+1] {
			key = labelAlone(n.Nodes[state])
		}
		labels[state] = numbers.of(key)
	}
	return labels, nil
}
