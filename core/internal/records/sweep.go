package records

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/internal/large"
)

// buckets are items ordered by step.
type buckets[T any] struct {
	items []T
	ends  []int
}

// bucket orders items by step. Those at step number steps, one past the last, are in no bucket.
func bucket[T any](steps int, stepOf []int32, item func(i int) T) buckets[T] {
	b := buckets[T]{ends: make([]int, steps+2)}
	for _, step := range stepOf {
		b.ends[step+1]++
	}
	for t := range steps + 1 {
		b.ends[t+1] += b.ends[t]
	}
	b.items = large.Make[T](len(stepOf), len(stepOf))
	for i, step := range stepOf {
		b.items[b.ends[step]] = item(i)
		b.ends[step]++
	}
	return b
}

func (b buckets[T]) at(t int) []T {
	if t == 0 {
		return b.items[:b.ends[0]]
	}
	return b.items[b.ends[t-1]:b.ends[t]]
}

// A sweep finds the steps at which the total weight of each pair changes.
type sweep struct {
	changes []graph.Change
	steps   []int32
	events  []event
	total   total
}

type event struct {
	step   int32
	ends   bool // the record ends here, and its weight is taken away
	weight float64
}

// add sweeps the records that key accepts. Unweighted pairs are only present or not.
func (s *sweep) add(ctx context.Context, p *Placement, weighted bool, key func(i int) (uint64, bool)) error {
	return eachKey(sortedBy(p.Len(), key), func(key uint64, rows []int) error {
		s.events = s.events[:0]
		for _, i := range rows {
			if p.From[i] >= p.To[i] {
				continue
			}
			weight := 1.0
			if weighted {
				weight = p.WeightOf(i)
			}
			s.events = append(s.events, event{p.From[i], false, weight}, event{p.To[i], true, -weight})
		}
		// Ends come first, so that a weight that replaces another is never summed with it.
		slices.SortFunc(s.events, func(a, b event) int {
			return cmp.Or(cmp.Compare(a.step, b.step), bit(b.ends)-bit(a.ends))
		})
		u, v := history.Split(key)
		before := 0.0
		for k, e := range s.events {
			s.total.add(e)
			if k+1 < len(s.events) && s.events[k+1].step == e.step {
				continue
			}
			after := s.total.value()
			if !weighted {
				after = min(after, 1)
			}
			if after != before && int(e.step) < p.Steps {
				s.changes = append(s.changes, graph.Change{U: u, V: v, Before: before, After: after})
				s.steps = append(s.steps, e.step)
			}
			before = after
		}
		return ctx.Err()
	})
}

func (s *sweep) byStep(steps int) buckets[graph.Change] {
	return bucket(steps, s.steps, func(i int) graph.Change { return s.changes[i] })
}

// A total adds and takes away weights without rounding, so that what remains
// does not depend on what has passed through.
type total struct {
	terms       int
	plain       float64
	wide        bool // plain would have been rounded, and exact holds the total
	exact, term big.Float
}

// exactBits holds any sum of float64s: their bits span 2,098 binary places, and the rest is for carries.
const exactBits = 2200

func (t *total) add(e event) {
	weight := e.weight
	t.terms += 1 - 2*bit(e.ends) // one more for a start, one fewer for an end
	if t.terms == 0 {
		t.plain, t.wide = 0, false
		return
	}
	if !t.wide {
		sum := t.plain + weight
		unrounded := sum-t.plain == weight && sum-weight == t.plain
		if unrounded {
			t.plain = sum
			return
		}
		t.wide = true
		t.exact.SetPrec(exactBits).SetFloat64(t.plain)
	}
	t.exact.Add(&t.exact, t.term.SetFloat64(min(max(weight, -math.MaxFloat64), math.MaxFloat64)))
}

func (t *total) value() float64 {
	if !t.wide {
		return t.plain
	}
	value, _ := t.exact.Float64()
	return value
}
