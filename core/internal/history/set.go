// Package history stores a sorted set of weighted keys that changes over
// steps, in memory proportional to the changes. Edges, present nodes and
// community memberships are all such sets.
package history

import "slices"

// A Set is a list of ascending keys with weights. Nil weights are all 1. In a
// set of changes, weight 0 removes the key.
type Set struct {
	Keys    []uint64
	Weights []float64
}

// Key packs two numbers so that keys sort by the first, then by the second.
func Key(high, low int32) uint64 { return uint64(uint32(high))<<32 | uint64(uint32(low)) }

// Split undoes Key.
func Split(key uint64) (high, low int32) { return int32(key >> 32), int32(uint32(key)) }

// Weight returns the weight of the i-th key.
func (s *Set) Weight(i int) float64 {
	if s.Weights == nil {
		return 1
	}
	return s.Weights[i]
}

// Append adds a key to a set that keeps explicit weights.
func (s *Set) Append(key uint64, weight float64) {
	s.Keys = append(s.Keys, key)
	s.Weights = append(s.Weights, weight)
}

// Grow makes room for n more calls of Append, which spares a large set many copies.
func (s *Set) Grow(n int) { s.Keys, s.Weights = slices.Grow(s.Keys, n), slices.Grow(s.Weights, n) }

// Reset empties the set and keeps its memory.
func (s *Set) Reset() { s.Keys, s.Weights = s.Keys[:0], s.Weights[:0] }

func (s *Set) weighted() bool {
	return slices.ContainsFunc(s.Weights, func(w float64) bool { return w != 1 })
}

func (s *Set) compactCopy() Set {
	if s.weighted() {
		return Set{slices.Clone(s.Keys), slices.Clone(s.Weights)}
	}
	return Set{Keys: slices.Clone(s.Keys)}
}

// Diff calls visit, in key order, for each key whose weight differs between two
// sets. An absent key has weight 0.
func Diff(from, to Set, visit func(key uint64, before, after float64)) {
	a, b := from.Keys, to.Keys
	plain := from.Weights == nil && to.Weights == nil
	for i, j := 0, 0; i < len(a) || j < len(b); {
		for i < len(a) && j < len(b) && a[i] == b[j] {
			if !plain && from.Weight(i) != to.Weight(j) {
				visit(a[i], from.Weight(i), to.Weight(j))
			}
			i++
			j++
		}
		if i < len(a) && (j == len(b) || a[i] < b[j]) {
			visit(a[i], from.Weight(i), 0)
			i++
		} else if j < len(b) {
			visit(b[j], 0, to.Weight(j))
			j++
		}
	}
}

// Apply overwrites s with base after the changes, reusing the memory of s.
func (s *Set) Apply(base, changes Set) {
	weighted := base.Weights != nil ||
		slices.ContainsFunc(changes.Weights, func(w float64) bool { return w != 0 && w != 1 })
	s.Keys = slices.Grow(s.Keys[:0], len(base.Keys)+len(changes.Keys))
	if weighted {
		s.Weights = slices.Grow(s.Weights[:0], len(base.Keys)+len(changes.Keys))
	} else {
		s.Weights = nil
	}
	from := 0
	for c, key := range changes.Keys {
		to := gallop(base.Keys, from, key)
		s.appendRange(base, from, to, weighted)
		if from = to; from < len(base.Keys) && base.Keys[from] == key {
			from++
		}
		if w := changes.Weight(c); w != 0 {
			s.Keys = append(s.Keys, key)
			if weighted {
				s.Weights = append(s.Weights, w)
			}
		}
	}
	s.appendRange(base, from, len(base.Keys), weighted)
}

func (s *Set) appendRange(base Set, from, to int, weighted bool) {
	s.Keys = append(s.Keys, base.Keys[from:to]...)
	if base.Weights != nil {
		s.Weights = append(s.Weights, base.Weights[from:to]...)
	} else if weighted {
		for range to - from {
			s.Weights = append(s.Weights, 1)
		}
	}
}

// gallop returns the first index at or after from whose key is at least key.
func gallop(keys []uint64, from int, key uint64) int {
	for _, stride := range [...]int{256, 16, 1} {
		for from+stride <= len(keys) && keys[from+stride-1] < key {
			from += stride
		}
	}
	return from
}
