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
	affinity  *affinity
	model     Model
	cutoff    uint64
	count     int     // pairs below the cutoff that the model counts
	heldPairs float64 // pairs inside holders

	was, is        []int32   // by node: its holder at the last step and at this one; 0 if absent
	lastHolder     int32     // holders are numbered from 1 as they begin
	changedHolders [][]int32 // the nodes of each holder that began or ended in this step
	present        []int32
	place          []int32 // by node: its index in present

	removed, added []graph.Change
}

func newExternalEdges(a *affinity, model Model, nodes int) *externalEdges {
	return &externalEdges{
		affinity: a,
		model:    model,
		was:      make([]int32, nodes),
		is:       make([]int32, nodes),
		place:    make([]int32, nodes),
	}
}

// hold puts the nodes in a new holder.
func (x *externalEdges) hold(nodes []int32) {
	x.lastHolder++
	x.heldPairs += pairsOf(len(nodes))
	x.assign(nodes, x.lastHolder)
}

// release ends the holder of the nodes. They are absent unless another takes them in this step.
func (x *externalEdges) release(nodes []int32) {
	x.heldPairs -= pairsOf(len(nodes))
	x.assign(nodes, 0)
}

func (x *externalEdges) assign(nodes []int32, holder int32) {
	for _, node := range nodes {
		x.is[node] = holder
	}
	x.changedHolders = append(x.changedHolders, nodes)
}

// free reports whether both nodes are present, in different holders.
func free(holders []int32, u, v int32) bool {
	return holders[u] != 0 && holders[v] != 0 && holders[u] != holders[v]
}

// counts reports whether a pair uses up one of the model's external edges.
func (x *externalEdges) counts(holders []int32, u, v int32) bool {
	return holders[u] != 0 && holders[v] != 0 && (holders[u] != holders[v] || x.model.External == ExternalTnetwork)
}

// settle ends a step. The changes in removed apply before the events' own, and
// those in added after, in order. It also returns the nodes that came and went.
func (x *externalEdges) settle(ctx context.Context) (arrived, departed []int32, err error) {
	x.removed, x.added = x.removed[:0], x.added[:0]
	if len(x.changedHolders) == 0 {
		return nil, nil, nil
	}
	touched := slices.Concat(x.changedHolders...)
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
	for _, nodes := range x.changedHolders {
		for _, node := range nodes {
			x.was[node] = x.is[node]
		}
	}
	x.changedHolders = x.changedHolders[:0]
	return arrived, departed, x.moveCutoff(ctx)
}

// followHolders finds the pairs below the cutoff that became free or stopped
// being so: around the nodes concerned or, if cheaper, by walking the ranks.
func (x *externalEdges) followHolders(ctx context.Context, cameOrWent []int32) error {
	cost := float64(len(cameOrWent)) * float64(len(x.present))
	for _, nodes := range x.changedHolders {
		cost += pairsOf(len(nodes))
	}
	flipped := func(u, v int32) bool {
		return free(x.was, u, v) != free(x.is, u, v) || x.counts(x.was, u, v) != x.counts(x.is, u, v)
	}
	var ranks []uint64
	consider := func(u, v int32) {
		if u != v && flipped(u, v) {
			rank := x.affinity.rank(u, v)
			if rank < x.cutoff {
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
		for _, nodes := range x.changedHolders {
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
		u, v := x.affinity.pair(rank)
		if x.counts(x.was, u, v) {
			x.count--
		}
		if x.counts(x.is, u, v) {
			x.count++
		}
		if free(x.is, u, v) {
			x.added = append(x.added, graph.Change{U: u, V: v, After: 1})
		} else if free(x.was, u, v) {
			x.removed = append(x.removed, graph.Change{U: u, V: v, Before: 1})
		}
	}
	return ctx.Err()
}

// cross moves the cutoff past a pair that counts. The pair's weight afterwards is 1
// if the cutoff rises, and 0 if it falls.
func (x *externalEdges) cross(u, v int32, after float64) {
	x.count += 2*int(after) - 1 // one more or one fewer
	if free(x.is, u, v) {
		x.added = append(x.added, graph.Change{U: u, V: v, Before: 1 - after, After: after})
	}
}

// jumpCostPerPair is roughly what jumpCutoff spends on each pair, in units of one rank walked.
const jumpCostPerPair = 4

// moveCutoff brings the number of external edges to what the model asks for.
func (x *externalEdges) moveCutoff(ctx context.Context) error {
	allPairs := pairsOf(len(x.present))
	counted := allPairs - x.heldPairs
	if x.model.External == ExternalTnetwork {
		counted = allPairs
	}
	wanted := x.model.externalEdges(len(x.present), counted)
	if err := work.Edges.Check(ctx, wanted); err != nil {
		return err
	}
	missing := int(wanted) - x.count
	if missing == 0 {
		return nil
	}
	// Only a share counted/pairs of the ranks belong to pairs that count.
	ranksToWalk := float64(max(missing, -missing)) * float64(x.affinity.pairs) / counted
	if ranksToWalk > jumpCostPerPair*allPairs {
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
		u, v := x.affinity.pair(rank)
		if x.counts(x.is, u, v) {
			x.cross(u, v, after)
		}
	}
	return nil
}

// jumpCutoff ranks all pairs that count, which beats walking when few of the
// scenario's nodes are present.
func (x *externalEdges) jumpCutoff(ctx context.Context, wanted int) error {
	var ranks []uint64
	err := eachPair(ctx, x.present, func(u, v int32) {
		if x.counts(x.is, u, v) {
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
		x.cross(u, v, after)
	}
	x.cutoff = 0
	if wanted > 0 {
		x.cutoff = ranks[wanted-1] + 1
	}
	return nil
}
