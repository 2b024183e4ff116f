package cliques

import (
	"context"
	"fmt"
	"slices"
)

// A lister is the state of Bron and Kerbosch's search, with Tomita's pivot.
type lister struct {
	rows           Rows
	minSize, limit int
	clique         []int32
	found          [][]int32
	stack          []int32 // holds the node sets of all open calls
}

// listMaximal returns the maximal cliques of at least minSize nodes, each ascending.
func listMaximal(ctx context.Context, rows Rows, minSize, limit int) ([][]int32, error) {
	l := lister{rows: rows, minSize: minSize, limit: limit}
	var later, earlier []int32
	for u := range int32(len(rows)) {
		later, earlier = later[:0], earlier[:0]
		for _, v := range rows[u] {
			if rows.precedes(u, v) {
				later = append(later, v)
			} else {
				earlier = append(earlier, v)
			}
		}
		l.clique = append(l.clique[:0], u)
		err := l.extend(ctx, later, earlier)
		if err != nil {
			return nil, err
		}
	}
	return l.found, nil
}

// extend lists the maximal cliques that add candidates, and no excluded node, to the clique.
func (l *lister) extend(ctx context.Context, candidates, excluded []int32) error {
	if len(l.clique)+len(candidates) < l.minSize {
		return nil
	}
	if len(candidates) == 0 {
		if len(excluded) > 0 {
			return nil
		}
		return l.record()
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	pivotRow := l.rows[l.pivot(candidates, excluded)]
	base := len(l.stack)
	// A tried candidate moves to the excluded, which therefore need spare capacity.
	l.stack = append(append(l.stack, excluded...), candidates...)
	excluded = l.stack[base : base+len(excluded)]
	top := len(l.stack)
	for i := 0; i < len(candidates); {
		v := candidates[i]
		if _, linked := slices.BinarySearch(pivotRow, v); linked {
			i++
			continue
		}
		l.stack = AppendCommon(l.stack[:top], candidates, l.rows[v])
		middle := len(l.stack)
		l.stack = AppendCommon(l.stack, excluded, l.rows[v])
		l.clique = append(l.clique, v)
		err := l.extend(ctx, l.stack[top:middle], l.stack[middle:])
		if err != nil {
			return err
		}
		l.clique = l.clique[:len(l.clique)-1]
		candidates = slices.Delete(candidates, i, i+1)
		at, _ := slices.BinarySearch(excluded, v)
		excluded = slices.Insert(excluded, at, v)
	}
	l.stack = l.stack[:base]
	return nil
}

// pivot returns the node that is linked to the most candidates.
func (l *lister) pivot(candidates, excluded []int32) (best int32) {
	base, most := len(l.stack), -1
	for _, nodes := range [2][]int32{excluded, candidates} {
		for _, v := range nodes {
			l.stack = AppendCommon(l.stack, candidates, l.rows[v])
			links := len(l.stack) - base
			l.stack = l.stack[:base]
			if links > most {
				best, most = v, links
			}
			if most >= len(candidates)-1 {
				return best // At most one branch is left.
			}
		}
	}
	return best
}

func (l *lister) record() error {
	if len(l.found) == l.limit {
		return fmt.Errorf("more than %d maximal cliques, the limit; use k=3, which has no limit, or a sparser graph",
			l.limit)
	}
	clique := slices.Clone(l.clique)
	slices.Sort(clique)
	l.found = append(l.found, clique)
	return nil
}
