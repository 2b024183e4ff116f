// Package louvain partitions one snapshot by maximising modularity,
//
//	Q = Σ_c [ W_c/m − γ·(K_c/2m)² ],
//
// where W_c is the weight inside community c, K_c the sum of its degrees and m
// the total weight. Time and memory are near-linear in the edges.
//
// Modularity follows the kind of the snapshot: it is Leicht and Newman's if that is
// directed, Barber's if two-mode, and Gómez, Jensen and Arenas's if signed.
package louvain

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
)

// Options tunes a run. The zero value is the usual method.
type Options struct {
	// Resolution is γ; 0 means 1. Higher values give smaller communities.
	Resolution float64
	Seed       uint64
	// Start, if not nil, gives each row of the snapshot a starting community,
	// numbered below the number of rows.
	Start []int32
	// CPM maximises the constant Potts model instead. The resolution is then the
	// density, in weight for each possible edge, that a community must exceed.
	CPM bool
}

// Louvain is the method of Blondel, Guillaume, Lambiotte and Lefebvre (2008). It
// returns the community of each row of the snapshot, numbered from 0.
func Louvain(ctx context.Context, s *graph.Snapshot, o Options) ([]int32, error) {
	return partition(s, o, func(w *workspace) ([]int32, error) { return w.Louvain(ctx, &w.network, o.Start) })
}

// Leiden is the method of Traag, Waltman and van Eck (2019), run for two
// iterations. It returns what Louvain does, and every community is connected
// unless the snapshot is signed.
func Leiden(ctx context.Context, s *graph.Snapshot, o Options) ([]int32, error) {
	return partition(s, o, func(w *workspace) ([]int32, error) {
		w.OneRound = true
		labels, err := w.Leiden(ctx, &w.network, o.Start)
		if err != nil {
			return nil, err
		}
		return w.Leiden(ctx, &w.network, labels)
	})
}

type workspace struct {
	kernel.Solver
	network kernel.Network
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func partition(s *graph.Snapshot, o Options, solve func(*workspace) ([]int32, error)) ([]int32, error) {
	if !(o.Resolution >= 0 && o.Resolution <= math.MaxFloat64) {
		return nil, fmt.Errorf("resolution is %v, want a positive number", o.Resolution)
	}
	outside := func(label int32) bool { return label < 0 || int(label) >= s.NumNodes() }
	if o.Start != nil && (len(o.Start) != s.NumNodes() || slices.ContainsFunc(o.Start, outside)) {
		return nil, fmt.Errorf("the start must give each of the %d nodes a community numbered below that", s.NumNodes())
	}
	w, _ := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	w.Seed(o.Seed)
	w.OneRound = false
	w.network.LoadFor(s, kernel.Objective{Kind: s.Kind(), Resolution: cmp.Or(o.Resolution, 1), CPM: o.CPM})
	labels, err := solve(w)
	return slices.Clone(labels), err
}
