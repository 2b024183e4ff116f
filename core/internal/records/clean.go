package records

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/history"
)

// Counts sums up what a graph cannot hold.
type Counts struct {
	SelfLoops, ZeroWeights int
	Ascending, Descending  bool // some edge has A < B; some has A > B
}

// Count adds the self-loops, zero weights and directions of edges to c.
func (c *Counts) Count(r *Records) {
	var loops, ascending, descending int
	for i, a := range r.A {
		if b := r.B[i]; b != None {
			loops += bit(a == b)
			ascending |= bit(a < b)
			descending |= bit(a > b)
		}
	}
	for i, weight := range r.Weight {
		c.ZeroWeights += bit(weight == 0 && r.B[i] != None && r.A[i] != r.B[i])
	}
	c.SelfLoops += loops
	c.ZeroWeights -= r.emptied
	c.Ascending, c.Descending = c.Ascending || ascending != 0, c.Descending || descending != 0
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

// isEdge reports whether a record is an edge that a graph can hold. Of any
// other record only the nodes are kept.
func (r *Records) isEdge(i int) bool {
	return r.B[i] != None && r.A[i] != r.B[i] && r.WeightOf(i) != 0
}

// Halve finds out whether every part lists every edge exactly once each way with
// the same weight, as the LFR program does, and then keeps one of the two.
func Halve(parts []*Records) (halved bool) {
	for _, r := range parts {
		if !r.mirrored() {
			return false
		}
	}
	for _, r := range parts {
		for i := range r.A {
			if r.isEdge(i) && r.A[i] > r.B[i] {
				r.A[i], r.B[i], halved = None, None, true
			}
		}
	}
	return halved
}

// mirrored reports whether each edge is listed exactly once each way, with the same weight.
func (r *Records) mirrored() bool {
	// If it is, the differences between the ends cancel out. That rules out most files without a sort.
	balance, edges := 0, 0
	for i, a := range r.A {
		if r.isEdge(i) {
			balance += int(a) - int(r.B[i])
			edges++
		}
	}
	if balance != 0 {
		return false
	}
	order := sortedBy(r.Len(), func(i int) (uint64, bool) { return pairKey(r.A[i], r.B[i], false), r.isEdge(i) })
	for k := 0; k < edges; k += 2 {
		if k+1 == edges || order.Keys[k] != order.Keys[k+1] || k > 0 && order.Keys[k] == order.Keys[k-1] {
			return false
		}
		i, j := int(order.Weights[k]), int(order.Weights[k+1])
		if r.A[i] != r.B[j] || r.WeightOf(i) != r.WeightOf(j) {
			return false
		}
	}
	return true
}

// Replay turns a stream into intervals: an addition lasts until the pair's next
// removal. Rows of one time have no order, so removals go first, as half-open
// intervals that touch would have it. It counts the removals that found nothing
// to remove, and the times that this rule decided for an edge.
func (r *Records) Replay(ctx context.Context, ordered bool) (absent, ties int, err error) {
	r.End, r.Local = slices.Clone(r.Start), slices.Clone(r.Local)
	order := sortedBy(r.Len(), func(i int) (uint64, bool) { return pairKey(r.A[i], r.B[i], ordered), r.A[i] != None })
	var open []int
	anyOpen := false
	err = eachKey(order, func(_ uint64, rows []int) error {
		slices.SortFunc(rows, func(i, j int) int {
			return cmp.Or(cmp.Compare(r.Start[i], r.Start[j]), bit(r.Removes[j])-bit(r.Removes[i]))
		})
		open = open[:0]
		for k, i := range rows {
			if !r.Removes[i] {
				ties += bit(k > 0 && r.Removes[rows[k-1]] && r.Start[rows[k-1]] == r.Start[i] && r.isEdge(i))
				open = append(open, i)
				r.End[i] = math.Inf(1)
				continue
			}
			absent += bit(len(open) == 0)
			for _, j := range open {
				r.End[j] = r.Start[i]
				if r.Local != nil {
					r.Local[j] = r.Local[j]&LocalStart | r.Local[i]&LocalEnd
				}
			}
			open = open[:0]
			r.A[i], r.B[i] = None, None
		}
		anyOpen = anyOpen || len(open) > 0
		return ctx.Err()
	})
	r.Removes = nil
	if !anyOpen { // nothing is left to show after the last removal
		for i, a := range r.A {
			if a == None {
				r.Start[i] = math.Inf(-1)
			}
		}
	}
	return absent, ties, err
}

// Distinct returns untimed records without repeats, in order.
func (r *Records) Distinct() *Records {
	set := history.Set{Keys: make([]uint64, 0, r.Len())}
	for i, a := range r.A {
		if a != None {
			set.Keys = append(set.Keys, history.Key(a, r.B[i]))
		}
	}
	set.KeepLast()
	distinct := &Records{A: make([]int32, len(set.Keys)), B: make([]int32, len(set.Keys))}
	for i, key := range set.Keys {
		distinct.A[i], distinct.B[i] = history.Split(key)
	}
	return distinct
}
