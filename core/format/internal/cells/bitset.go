package cells

import "math/bits"

// A bitset ranks numbers in a table small enough to stay in the cache.
type bitset []uint64

// add puts in the codes that are not negative.
func (s bitset) add(codes []int32) {
	for _, code := range codes {
		if code >= 0 {
			s[code>>6] |= 1 << (code & 63)
		}
	}
}

// members returns the members in order, and how many come before each word.
func (s bitset) members() (values, before []int32) {
	before = make([]int32, len(s))
	for i, word := range s {
		before[i] = int32(len(values))
		for ; word != 0; word &= word - 1 {
			values = append(values, int32(i<<6+bits.TrailingZeros64(word)))
		}
	}
	return values, before
}

// rank replaces the codes that are not negative by their rank.
func (s bitset) rank(codes, before []int32) {
	for i, code := range codes {
		if code >= 0 {
			codes[i] = before[code>>6] + int32(bits.OnesCount64(s[code>>6]&(1<<(code&63)-1)))
		}
	}
}
