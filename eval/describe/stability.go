package describe

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// StabilityOptions are the choices of Stability.
type StabilityOptions struct {
	Refits int // 20 if 0
	// Parts is the number of parts into which the data is dealt, of which a refit lacks one. It is 5 if 0.
	Parts int
	Seed  uint64
	// Refitted, if not nil, receives each refit. Several calls may run at once.
	Refitted func(i int, refit *community.Communities) error
}

// Stability returns the same communities, whose confidence is the share of the refits that agree.
//
// Each refit runs the method without one part of the pairs, or of the gatherings if the graph has
// them. A pair is left out at all steps or at none, since an edge that recurs would stand in for
// itself. A refit agrees on a node at a step if it has the node in a community that shares more
// than half of its members with the node's own, and the other way round.
//
// The refits run side by side, and the result is the same on any number of cores.
func Stability(ctx context.Context, found *community.Communities, g *graph.Graph,
	method func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error), o StabilityOptions,
) (*community.Communities, error) {
	refits, parts := cmp.Or(o.Refits, 20), cmp.Or(o.Parts, 5)
	if refits < 1 || parts < 2 {
		return nil, fmt.Errorf("got %d refits and %d parts, want at least 1 and 2", refits, parts)
	}
	if _, err := newLinkReader(found, g); err != nil {
		return nil, err
	}
	votes, cursor := make([][]float32, found.Len()), found.Cursor()
	for t := range votes {
		votes[t] = make([]float32, len(cursor.Step(t).Nodes))
	}
	var counting sync.Mutex
	done, quiet := 0, work.WithProgress(ctx, nil)
	if err := work.Progress(ctx, "refits", 0, refits); err != nil {
		return nil, err
	}
	err := work.Each(ctx, refits, func(i int) error {
		// Successive refits share one deal, so that every pair is left out equally often.
		deal := work.Seed(o.Seed, uint64(i/parts))
		part, err := without(quiet, g, func(key uint64) bool { return work.Seed(deal, key)%uint64(parts) == uint64(i%parts) })
		if err != nil {
			return err
		}
		refit, err := method(quiet, part, work.Seed(deal, uint64(i), 0))
		if err == nil && refit.Len() != found.Len() {
			err = fmt.Errorf("the method returned %d steps, but the graph has %d", refit.Len(), found.Len())
		}
		if err == nil && o.Refitted != nil {
			err = o.Refitted(i, refit)
		}
		if err != nil {
			return err
		}
		counting.Lock()
		defer counting.Unlock()
		addVotes(votes, found, refit.On(found.Names()))
		done++
		return work.Progress(ctx, "refits", done, refits)
	})
	if err != nil {
		return nil, err
	}
	for _, step := range votes {
		for i := range step {
			step[i] /= float32(refits)
		}
	}
	return found.WithConfidence(votes), nil
}

// without leaves out the gatherings, or else the pairs, whose key is hidden. All nodes stay present.
func without(ctx context.Context, g *graph.Graph, hidden func(key uint64) bool) (*graph.Graph, error) {
	if !g.HasGatherings() {
		return g.Filter(ctx, g.Kind(), func(_ int, e graph.Edge) bool { return !hidden(graph.PairKey(e.U, e.V)) })
	}
	kept, present, cursor := make([][]graph.Gathering, g.Len()), make([][]int32, g.Len()), g.Cursor()
	for t := range kept {
		present[t] = append(present[t], cursor.Nodes(t)...)
		for _, met := range g.Gatherings(t) {
			var key uint64 // of the members alone, so that a gathering which recurs is hidden each time
			for _, node := range met.Members {
				key = work.Seed(key, uint64(node))
			}
			if !hidden(key) {
				kept[t] = append(kept[t], met)
			}
		}
	}
	part, err := graph.FromGatherings(g.Names(), kept, present)
	if err != nil {
		return nil, err
	}
	return part.WithAttributes(g.Attributes()).WithTimes(g.Times())
}

// addVotes adds 1 for each membership of found on which the refit agrees.
func addVotes(votes [][]float32, found, refit *community.Communities) {
	var crosstab community.Crosstab
	ours, theirs := found.Cursor(), refit.Cursor()
	for t := range votes {
		our, their := ours.Step(t), theirs.Step(t)
		crosstab.Count(our, their)
		counterparts := map[int32]int32{}
		for _, cell := range crosstab.Cells {
			if row, col := crosstab.Rows[cell.Row], crosstab.Cols[cell.Col]; 2*cell.Count > max(row.Size, col.Size) {
				counterparts[row.Label] = col.Label
			}
		}
		first := 0 // of the refit's memberships that are not of an earlier node
		for i, node := range our.Nodes {
			for first < len(their.Nodes) && their.Nodes[first] < node {
				first++
			}
			counterpart, matched := counterparts[our.Labels[i]]
			for k := first; matched && k < len(their.Nodes) && their.Nodes[k] == node; k++ {
				if their.Labels[k] == counterpart {
					votes[t][i]++
				}
			}
		}
	}
}
