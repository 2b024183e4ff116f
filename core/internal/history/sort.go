package history

import (
	"math/bits"
	"slices"
	"sync"
)

// Sort orders the set by key. Equal keys keep their order.
func (s *Set) Sort() {
	switch {
	case slices.IsSorted(s.Keys):
	case len(s.Keys) <= 48:
		s.insertionSort()
	default:
		s.radixSort()
	}
}

// KeepLast sorts the set and keeps, of equal keys, the one that came last.
func (s *Set) KeepLast() {
	s.Sort()
	n := 0
	for i, key := range s.Keys {
		if i+1 < len(s.Keys) && s.Keys[i+1] == key {
			continue
		}
		s.Keys[n] = key
		if s.Weights != nil {
			s.Weights[n] = s.Weights[i]
		}
		n++
	}
	if s.Keys = s.Keys[:n]; s.Weights != nil {
		s.Weights = s.Weights[:n]
	}
}

func (s *Set) insertionSort() {
	keys, weights := s.Keys, s.Weights
	for i := 1; i < len(keys); i++ {
		for j := i; j > 0 && keys[j] < keys[j-1]; j-- {
			keys[j], keys[j-1] = keys[j-1], keys[j]
			if weights != nil {
				weights[j], weights[j-1] = weights[j-1], weights[j]
			}
		}
	}
}

var scratches = sync.Pool{New: func() any { return new(Set) }}

// radixSort skips the bits on which all keys agree: most of them, since each
// half of a key is a dense index.
func (s *Set) radixSort() {
	var varying uint64
	for _, key := range s.Keys {
		varying |= key ^ s.Keys[0]
	}
	width := 8
	if len(s.Keys) > 1<<12 {
		width = 11
	}
	mask := uint64(1)<<width - 1
	scratch, n := scratches.Get().(*Set), len(s.Keys)
	defer scratches.Put(scratch)
	scratch.Keys = slices.Grow(scratch.Keys[:0], n)[:n]
	from, to := *s, Set{Keys: scratch.Keys}
	if s.Weights != nil {
		scratch.Weights = slices.Grow(scratch.Weights[:0], n)[:n]
		to.Weights = scratch.Weights
	}
	starts := make([]int, mask+1)
	for varying != 0 {
		shift := bits.TrailingZeros64(varying) & 63
		varying &^= mask << shift
		clear(starts)
		for _, key := range from.Keys {
			starts[key>>shift&mask]++
		}
		sum := 0
		for digit, count := range starts {
			starts[digit], sum = sum, sum+count
		}
		for i, key := range from.Keys {
			at := &starts[key>>shift&mask]
			to.Keys[*at] = key
			if to.Weights != nil {
				to.Weights[*at] = from.Weights[i]
			}
			*at++
		}
		from, to = to, from
	}
	copy(s.Keys, from.Keys)
	copy(s.Weights, from.Weights)
}
