// Package heldout measures how well communities predict the edges of pairs of nodes
// that were hidden from the method which found them. It needs no true communities.
//
// A Split deals the pairs into folds. For each fold, run a method on Train and pass its
// result to Ratios; Gain then sums up the folds, and Difference compares two methods.
//
// Directions are ignored. Negative edges are hidden with their pair, but not predicted.
// In a two-mode graph a node's possible partners are those of the other side.
package heldout

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// MaxFolds is the most folds that a Split may have.
	MaxFolds = 1000
	// pooledDegree is the mean degree up to which successive steps are pooled. A single
	// sparse step says too little about how active each node is.
	pooledDegree = 4
	// fullAmount is the amount of the edge that counts most. Amounts are integers so that
	// degrees add up exactly, and one community has a ratio of exactly 1.
	fullAmount = 1 << 30
)

// A Split is a graph whose pairs of nodes have been dealt into folds. A pair is hidden at
// all steps or at none, since an edge that lasts or recurs would give itself away.
// A Split is immutable, and safe for concurrent use.
type Split struct {
	graph     *graph.Graph
	seed      uint64
	pairs     int
	edges     []edge  // the positive edges, in order of step
	stepStart []int   // step t has edges[stepStart[t]:stepStart[t+1]]
	poolEnds  []int   // for each pool of steps, the step after its last
	foldStart []int32 // fold f has the edges with foldStart[f] <= rank < foldStart[f+1]
}

type edge struct {
	ends   [2]int32
	rank   int32  // its place in the order of fold, pair and step
	amount uint32 // its weight, scaled so that the heaviest is fullAmount
}

// New deals the pairs of g into folds by a hash of the seed and the pair. The Split takes
// 16 bytes for each edge of each step.
func New(ctx context.Context, g *graph.Graph, folds int, seed uint64) (*Split, error) {
	if folds < 2 || folds > MaxFolds {
		return nil, fmt.Errorf("folds is %d, want 2 to %d", folds, MaxFolds)
	}
	s := &Split{graph: g, seed: seed, foldStart: make([]int32, folds+1)}
	if err := s.collectEdges(ctx); err != nil {
		return nil, err
	}
	s.poolSteps()
	if err := s.rankEdges(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Split) folds() int { return len(s.foldStart) - 1 }

// Pairs returns the number of pairs that have a positive edge, in all folds together.
func (s *Split) Pairs() int { return s.pairs }

func (s *Split) foldOf(pair uint64) int { return int(work.Seed(s.seed, pair) % uint64(s.folds())) }

func (s *Split) checkFold(fold int) error {
	if fold < 0 || fold >= s.folds() {
		return fmt.Errorf("there is no fold %d among %d", fold, s.folds())
	}
	return nil
}

func (s *Split) hides(fold int, e edge) bool {
	return s.foldStart[fold] <= e.rank && e.rank < s.foldStart[fold+1]
}

// edgesOf returns the edges of steps from to to-1.
func (s *Split) edgesOf(from, to int) []edge { return s.edges[s.stepStart[from]:s.stepStart[to]] }

// Train returns the graph without the pairs of a fold. Its nodes, times and attributes stay.
func (s *Split) Train(ctx context.Context, fold int) (*graph.Graph, error) {
	if err := s.checkFold(fold); err != nil {
		return nil, err
	}
	return s.graph.Filter(ctx, s.graph.Kind(), func(_ int, e graph.Edge) bool {
		return s.foldOf(graph.PairKey(e.U, e.V)) != fold
	})
}

func (s *Split) collectEdges(ctx context.Context) error {
	steps, cursor := s.graph.Len(), s.graph.Cursor()
	count, heaviest := 0, 0.0
	for t := range steps {
		for _, e := range cursor.Edges(t) {
			count, heaviest = count+1, max(heaviest, e.Weight)
		}
		if err := cmp.Or(work.Edges.Check(ctx, float64(count)), ctx.Err()); err != nil {
			return fmt.Errorf("the first %d steps together: %w", t+1, err)
		}
	}
	s.edges, s.stepStart = make([]edge, 0, count), make([]int, steps+1)
	for t := range steps {
		for _, e := range cursor.Edges(t) {
			if e.Weight > 0 {
				amount := max(1, uint32(math.Round(e.Weight/heaviest*fullAmount)))
				s.edges = append(s.edges, edge{ends: [2]int32{e.U, e.V}, amount: amount})
			}
		}
		s.stepStart[t+1] = len(s.edges)
		if err := work.Progress(ctx, "deal pairs", t+1, steps); err != nil {
			return err
		}
	}
	return nil
}

// poolSteps cuts time into pools, each just long enough for the nodes that have an edge
// in it to have pooledDegree edges on average. Steps left at the end join the last pool.
func (s *Split) poolSteps() {
	lastPool := make([]int, s.graph.Names().Len()) // by node, counting from 1
	nodes, ends := 0, 0
	for t := range s.graph.Len() {
		pool := len(s.poolEnds) + 1
		for _, e := range s.edgesOf(t, t+1) {
			for _, node := range e.ends {
				ends++
				if lastPool[node] != pool {
					lastPool[node] = pool
					nodes++
				}
			}
		}
		if nodes > 0 && ends >= pooledDegree*nodes {
			s.poolEnds, nodes, ends = append(s.poolEnds, t+1), 0, 0
		}
	}
	s.poolEnds = append(s.poolEnds[:max(len(s.poolEnds)-1, 0)], s.graph.Len())
}

// rankEdges orders the edges by fold, pair and step, and counts the pairs.
func (s *Split) rankEdges(ctx context.Context) error {
	type entry struct {
		pair  uint64
		index int
	}
	folds := make([][]entry, s.folds())
	for i, e := range s.edges {
		pair := graph.PairKey(e.ends[0], e.ends[1])
		fold := s.foldOf(pair)
		folds[fold] = append(folds[fold], entry{pair, i})
	}
	for fold, entries := range folds {
		s.foldStart[fold+1] = s.foldStart[fold] + int32(len(entries))
	}
	pairs := make([]int, len(folds))
	err := work.Each(ctx, len(folds), func(fold int) error {
		entries := folds[fold]
		slices.SortFunc(entries, func(a, b entry) int {
			if a.pair != b.pair {
				return cmp.Compare(a.pair, b.pair)
			}
			return a.index - b.index
		})
		for i, entry := range entries {
			if i == 0 || entry.pair != entries[i-1].pair {
				pairs[fold]++
			}
			s.edges[entry.index].rank = s.foldStart[fold] + int32(i)
		}
		return ctx.Err()
	})
	for _, count := range pairs {
		s.pairs += count
	}
	return err
}
