package scenario

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// externalEdges maintains the edges between holders, a holder being a live
// community or a running event. A pair is free if its nodes have two different
// holders, and the external edges are the free pairs that rank below a cutoff.
// They are never stored: a step reports only those that come and go.
type externalEdges struct {
	affinity *affinity
	model    Model
	cutoff   uint64
	count    int
	held     float64 // pairs inside holders

	was, is []int32 // by node: its holder at the last step and at this one; 0 if absent
	holders int32
	regroup [][]int32 // the nodes of each holder that began or ended in this step
	present []int32
	place   []int32 // by node: its index in present

	removed, added []graph.Change
}

func newExternalEdges(a *affinity, model Model, nodes int) *externalEdges {
	return &externalEdges{affinity: a, model: model, was: make([]int32, nodes), is: make([]int32, nodes), place: make([]int32, nodes)}
}

func (x *externalEdges) hold(nodes []int32) {
	x.holders++
	x.held += pairsOf(len(nodes))
	x.assign(nodes, x.holders)
}

func (x *externalEdges) release(nodes []int32) {
	x.held -= pairsOf(len(nodes))
	x.assign(nodes, 0)
}

func (x *externalEdges) assign(nodes []int32, holder int32) {
	for _, node := range nodes {
		x.is[node] = holder
	}
	x.regroup = append(x.regroup, nodes)
}

func free(holders []int32, u, v int32) bool {
	return holders[u] != 0 && holders[v] != 0 && holders[u] != holders[v]
}

// settle ends a step. The changes in removed apply before the events' own, and
// those in added after, in order. It also returns the nodes that came and went.
func (x *externalEdges) settle(ctx context.Context) (arrived, departed []int32, err error) {
	x.removed, x.added = x.removed[:0], x.added[:0]
	if len(x.regroup) == 0 {
		return nil, nil, nil
	}
	touched := slices.Concat(x.regroup...)
	slices.Sort(touched)
	for _, node := range slices.Compact(touched) {
		if x.was[node] == 0 && x.is[node] != 0 {
			arrived = append(arrived, node)
			x.place[node] = int32(len(x.present))
			x.present = append(x.present, node)
		} else if x.was[node] != 0 && x.is[node] == 0 {
			departed = append(departed, node)
		}
	}
	if err := x.followHolders(ctx, slices.Concat(arrived, departed)); err != nil {
		return nil, nil, err
	}
	for _, node := range departed {
		last := x.present[len(x.present)-1]
		x.present[x.place[node]], x.place[last] = last, x.place[node]
		x.present = x.present[:len(x.present)-1]
	}
	for _, nodes := range x.regroup {
		for _, node := range nodes {
			x.was[node] = x.is[node]
		}
	}
	x.regroup = x.regroup[:0]
	return arrived, departed, x.moveCutoff(ctx)
}

// followHolders finds the pairs below the cutoff that became free or stopped
// being so: around the nodes concerned or, if cheaper, by walking the ranks.
func (x *externalEdges) followHolders(ctx context.Context, cameOrWent []int32) error {
	cost := float64(len(cameOrWent)) * float64(len(x.present))
	for _, nodes := range x.regroup {
		cost += pairsOf(len(nodes))
	}
	flipped := func(u, v int32) bool { return free(x.was, u, v) != free(x.is, u, v) }
	var ranks []uint64
	consider := func(u, v int32) {
		if flipped(u, v) {
			if rank := x.affinity.rank(u, v); rank < x.cutoff {
				ranks = append(ranks, rank)
			}
		}
	}
	if cost > float64(x.cutoff) {
		for rank := range x.cutoff {
			if rank%pollEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if flipped(x.affinity.pair(rank)) {
				ranks = append(ranks, rank)
			}
		}
	} else {
		for _, nodes := range x.regroup {
			if err := eachPair(ctx, nodes, consider); err != nil {
				return err
			}
		}
		for _, u := range cameOrWent {
			for _, v := range x.present {
				consider(u, v)
			}
		}
		slices.Sort(ranks)
	}
	for _, rank := range slices.Compact(ranks) {
		if u, v := x.affinity.pair(rank); free(x.is, u, v) {
			x.added = x.toggle(x.added, u, v, 1)
		} else {
			x.removed = x.toggle(x.removed, u, v, 0)
		}
	}
	return ctx.Err()
}

func (x *externalEdges) toggle(changes []graph.Change, u, v int32, after float64) []graph.Change {
	x.count += 2*int(after) - 1
	return append(changes, graph.Change{U: u, V: v, Before: 1 - after, After: after})
}

// moveCutoff brings the number of external edges to what the model asks for.
func (x *externalEdges) moveCutoff(ctx context.Context) error {
	allPairs := pairsOf(len(x.present))
	freePairs := allPairs - x.held
	wanted := x.model.externalEdges(len(x.present), freePairs)
	if err := work.Edges.Check(ctx, wanted); err != nil {
		return err
	}
	missing := int(wanted) - x.count
	if missing == 0 {
		return nil
	}
	if walk := float64(max(missing, -missing)) * float64(x.affinity.pairs) / freePairs; walk > 4*allPairs {
		return x.jumpCutoff(ctx, int(wanted))
	}
	for x.count != int(wanted) {
		rank, after := x.cutoff, 1.0
		if missing > 0 {
			x.cutoff++
		} else {
			x.cutoff--
			rank, after = x.cutoff, 0
		}
		if rank%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if u, v := x.affinity.pair(rank); free(x.is, u, v) {
			x.added = x.toggle(x.added, u, v, after)
		}
	}
	return nil
}

// jumpCutoff ranks all free pairs, which beats walking when few of the
// scenario's nodes are present.
func (x *externalEdges) jumpCutoff(ctx context.Context, wanted int) error {
	var ranks []uint64
	err := eachPair(ctx, x.present, func(u, v int32) {
		if free(x.is, u, v) {
			ranks = append(ranks, x.affinity.rank(u, v))
		}
	})
	if err != nil {
		return err
	}
	slices.Sort(ranks)
	after := 0.0
	if wanted > x.count {
		after = 1
	}
	for _, rank := range ranks[min(wanted, x.count):max(wanted, x.count)] {
		u, v := x.affinity.pair(rank)
		x.added = x.toggle(x.added, u, v, after)
	}
	if x.cutoff = 0; wanted > 0 {
		x.cutoff = ranks[wanted-1] + 1
	}
	return nil
}
