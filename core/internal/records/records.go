// Package records turns what any reader found, timed pairs of names, into steps
// and then into a graph or communities, in time and memory that follow the rows.
package records

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/internal/large"
)

// None stands, among the numbers of names, for a blank cell.
const None int32 = -1

// Records are pairs of names, by column: edges, or nodes and their labels. A
// record whose B is None is a lone node; one whose A is None too only marks
// a time.
type Records struct {
	A, B    []int32
	Start   []float64 // nil if there are no times; -Inf is "from the first"
	End     []float64 // exclusive; +Inf is "to the last"; nil, or equal to Start, for instants
	Weight  []float64 // nil if all are 1
	Removes []bool    // for a stream of additions and removals
	// Undirected marks the edges that a file declares to have no direction. It may end early.
	Undirected []bool
	// Local marks, with LocalStart and LocalEnd, the dates that have no zone yet; nil if none.
	Local  []uint8
	Others Others

	emptied int // edges whose negative weight has been set to 0
}

// Len returns the number of records.
func (r *Records) Len() int { return len(r.A) }

// WeightOf returns the weight of record i.
func (r *Records) WeightOf(i int) float64 {
	if r.Weight == nil {
		return 1
	}
	return r.Weight[i]
}

func (r *Records) end(i int) float64 {
	if r.End == nil {
		return r.Start[i]
	}
	return r.End[i]
}

// Add appends a record to records that have all columns but Removes.
func (r *Records) Add(a, b int32, start, end, weight float64) {
	r.A, r.B, r.Weight = append(r.A, a), append(r.B, b), append(r.Weight, weight)
	r.Start, r.End = append(r.Start, start), append(r.End, end)
}

// Join returns the records of several timed parts as one list.
func Join(parts []*Records) *Records {
	if len(parts) == 1 {
		return parts[0]
	}
	var all Records
	has := func(column func(*Records) bool) bool { return slices.ContainsFunc(parts, column) }
	ends := has(func(r *Records) bool { return r.End != nil })
	weights := has(func(r *Records) bool { return r.Weight != nil })
	local := has(func(r *Records) bool { return r.Local != nil })
	for _, r := range parts {
		if local {
			all.Local = append(all.Local, r.Local...)
			all.Local = append(all.Local, make([]uint8, r.Len()-len(r.Local))...)
		}
		all.A, all.B, all.Start = append(all.A, r.A...), append(all.B, r.B...), append(all.Start, r.Start...)
		all.Removes = append(all.Removes, r.Removes...)
		for i := range r.A {
			if ends {
				all.End = append(all.End, r.end(i))
			}
			if weights {
				all.Weight = append(all.Weight, r.WeightOf(i))
			}
		}
	}
	return &all
}

// At gives all records one time, and marks that time even if there are none.
func (r *Records) At(time float64) {
	r.A, r.B = append(r.A, None), append(r.B, None)
	if r.Weight != nil {
		r.Weight = append(r.Weight, 1)
	}
	r.Start, r.End = slices.Repeat([]float64{time}, r.Len()), nil
}

// An Extent sums up the finite times of records.
type Extent struct {
	First, Last float64 // First > Last if there are none
	Whole       bool    // all are whole numbers
	Lasting     bool    // some record is an interval
}

// Extent returns the extent of timed records.
func (r *Records) Extent() Extent {
	e := Extent{First: math.Inf(1), Last: math.Inf(-1), Whole: true}
	for _, column := range [][]float64{r.Start, r.End} {
		previous := math.NaN()
		for _, t := range column {
			if t != previous && finite(t) {
				e.First = min(e.First, t)
				e.Last = max(e.Last, t)
				e.Whole = e.Whole && t == math.Trunc(t)
				previous = t
			}
		}
	}
	for i, end := range r.End {
		e.Lasting = e.Lasting || end > r.Start[i] && (finite(end) || finite(r.Start[i]))
	}
	return e
}

// StepLike reports whether the times are whole numbers too small to be Unix times.
func (e Extent) StepLike() bool { return e.Whole && e.First > -StepLimit && e.Last < StepLimit }

// StepLimit bounds the numbers that may count steps. Larger ones are taken for time stamps.
const StepLimit = 1e8

func inStepRange(t float64) bool { return math.Abs(t) < StepLimit }

func finite(t float64) bool { return math.Abs(t) <= math.MaxFloat64 }

// sortedBy returns the indices of records in order of a key, as the Weights of a
// set. Records with equal keys keep their order.
func sortedBy(n int, key func(i int) (uint64, bool)) history.Set {
	set := history.Set{Keys: make([]uint64, 0, n), Weights: make([]float64, 0, n)}
	for i := range n {
		if k, ok := key(i); ok {
			set.Append(k, float64(i))
		}
	}
	set.Sort()
	return set
}

// eachKey calls visit with the indices of each key of a set from sortedBy.
func eachKey(set history.Set, visit func(key uint64, indices []int) error) error {
	var indices []int
	for i, key := range set.Keys {
		indices = append(indices, int(set.Weights[i]))
		if i+1 == len(set.Keys) || set.Keys[i+1] != key {
			if err := visit(key, indices); err != nil {
				return err
			}
			indices = indices[:0]
		}
	}
	return nil
}

// pairKey returns a number for an edge, which is the same for (u, v) and (v, u) unless ordered.
func pairKey(u, v int32, ordered bool) uint64 {
	if ordered {
		return history.Key(u, v)
	}
	return graph.PairKey(u, v)
}

// rank returns the distinct values in order, and the index of each value among them.
func rank(values []float64) (distinct []float64, index []int32) {
	index = large.Make[int32](len(values), len(values))
	if slices.IsSorted(values) {
		for i, v := range values {
			if i == 0 || v != values[i-1] {
				distinct = append(distinct, v)
			}
			index[i] = int32(len(distinct) - 1)
		}
		return distinct, index
	}
	e := (&Records{Start: values}).Extent()
	infinite := func(v float64) bool { return !finite(v) }
	if e.Whole && e.Last-e.First < float64(len(values)) && !slices.ContainsFunc(values, infinite) {
		return rankDense(values, e.First, make([]int32, int(e.Last-e.First)+1), index), index
	}
	order := sortedBy(len(values), func(i int) (uint64, bool) {
		// Flipping the sign bit, and all bits of a negative number, gives integers in the order
		// of the floats. Adding 0 turns -0 into 0.
		bits := math.Float64bits(values[i] + 0)
		return bits ^ (uint64(int64(bits)>>63) | 1<<63), true
	})
	for _, at := range order.Weights {
		if v := values[int(at)]; len(distinct) == 0 || v != distinct[len(distinct)-1] {
			distinct = append(distinct, v)
		}
		index[int(at)] = int32(len(distinct) - 1)
	}
	return distinct, index
}

// rankDense is rank without sorting, for whole numbers in a narrow range. The table has a zero
// for each number of that range, from least on.
func rankDense(values []float64, least float64, table, index []int32) (distinct []float64) {
	for _, v := range values {
		table[int(v-least)] = 1
	}
	for i, seen := range table {
		table[i] = int32(len(distinct))
		if seen != 0 {
			distinct = append(distinct, least+float64(i))
		}
	}
	for i, v := range values {
		index[i] = table[int(v-least)]
	}
	return distinct
}
