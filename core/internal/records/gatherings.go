package records

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// In a source with Gatherings, a record is one gathering and not a pair: its A is an index into them,
// its B is None, and its weight is that of each pair. So memory follows the members, and not the pairs.

// Pairs yields the pairs of nodes that record i links: none, one, or all those of a gathering.
func (s *Source) Pairs(r *Records, i int) iter.Seq2[int32, int32] {
	return func(yield func(u, v int32) bool) {
		if r.IsRow(i) {
			yield(r.A[i], r.B[i])
			return
		}
		members := s.Members(r, i)
		for k, u := range members {
			for _, v := range members[k+1:] {
				if !yield(u, v) {
					return
				}
			}
		}
	}
}

// Members returns the nodes of record i if it is a gathering, and otherwise nil.
func (s *Source) Members(r *Records, i int) []int32 {
	if s.Gatherings == nil || r.A[i] == None {
		return nil
	}
	return s.Gatherings[r.A[i]]
}

// CountPairs counts the pairs that Pairs yields for all records.
func (s *Source) CountPairs() (count int) {
	for _, r := range s.Parts {
		for i := range r.Len() {
			members := len(s.Members(r, i))
			count += bit(r.IsRow(i)) + members*(members-1)/2
		}
	}
	return count
}

// wherePairs is Where for gatherings. One that loses some of its pairs falls apart into the others.
func (s *Source) wherePairs(keep func(part, i int, u, v int32) bool) *Source {
	kept := *s
	kept.Parts, kept.Gatherings = make([]*Records, len(s.Parts)), slices.Clone(s.Gatherings)
	for part, r := range s.Parts {
		var origins, numbers, pairs []int32
		for i := range r.Len() {
			whole := true
			pairs = pairs[:0]
			for u, v := range s.Pairs(r, i) {
				if keep(part, i, u, v) {
					pairs = append(pairs, u, v)
				} else {
					whole = false
				}
			}
			if whole {
				origins, numbers = append(origins, int32(i)), append(numbers, r.A[i])
				continue
			}
			for pair := range slices.Chunk(slices.Clone(pairs), 2) {
				origins, numbers = append(origins, int32(i)), append(numbers, int32(len(kept.Gatherings)))
				kept.Gatherings = append(kept.Gatherings, pair)
			}
		}
		kept.Parts[part] = r.Pick(origins)
		kept.Parts[part].A = numbers
	}
	return &kept
}

// gatheredGraph is Graph for gatherings.
func (s *Source) gatheredGraph(ctx context.Context, o Options, notes *Notes) (*graph.Graph, error) {
	if isTrue(o.Directed) || isTrue(o.TwoMode) {
		return nil, errors.New("the members of a gathering are all linked alike, so its graph is neither directed nor two-mode")
	}
	placed, err := s.placeGatherings(ctx, o, notes)
	if err != nil {
		return nil, err
	}
	steps, present := make([][]graph.Gathering, placed.Steps), make([][]int32, placed.Steps)
	held := 0
	for i := range placed.Len() {
		met := graph.Gathering{Members: s.Members(placed.Records, i), Weight: placed.WeightOf(i)}
		end := placed.From[i] + 1
		if placed.To != nil {
			end = placed.To[i]
		}
		for t := placed.From[i]; t < min(end, int32(placed.Steps)) && met.Members != nil; t++ {
			if held++; len(met.Members) > 1 && met.Weight > 0 {
				steps[t] = append(steps[t], met)
			} else {
				present[t] = append(present[t], met.Members...)
			}
		}
		if err := cmp.Or(ctx.Err(), work.Edges.Check(ctx, float64(held))); err != nil {
			return nil, err
		}
	}
	edges := 0.0
	for _, gatherings := range steps {
		// The order of the rows must change no result.
		slices.SortFunc(gatherings, func(a, b graph.Gathering) int {
			return cmp.Or(cmp.Compare(a.Weight, b.Weight), slices.Compare(a.Members, b.Members))
		})
		edges += mostEdges(gatherings)
	}
	if err := work.Edges.Check(ctx, edges); err != nil {
		return nil, fmt.Errorf("each pair in a gathering is an edge: %w", err)
	}
	g, err := graph.FromGatherings(s.Names, steps, present)
	if err != nil {
		return nil, err
	}
	return g.WithAttributes(s.Attributes).WithTimes(placed.Times)
}

func (s *Source) placeGatherings(ctx context.Context, o Options, notes *Notes) (*Placement, error) {
	if s.NeedsPlacing(o) {
		return s.placeEdges(ctx, o, false, notes)
	}
	placed := &Placement{Records: Join(s.Parts), Steps: len(s.Parts)}
	for t, part := range s.Parts {
		placed.From = append(placed.From, slices.Repeat([]int32{int32(t)}, part.Len())...)
	}
	var err error
	placed.Times, err = s.TimesOfFiles()
	return placed, err
}

// mostEdges bounds the edges of a step: by the pairs of each gathering, and by those of all their members.
func mostEdges(gatherings []graph.Gathering) float64 {
	pairsOf := func(n int) float64 { return float64(n) * float64(n-1) / 2 }
	pairs, nodes := 0.0, map[int32]bool{}
	for _, met := range gatherings {
		pairs += pairsOf(len(met.Members))
		for _, node := range met.Members {
			nodes[node] = true
		}
	}
	return min(pairs, pairsOf(len(nodes)))
}
