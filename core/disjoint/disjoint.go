// Package disjoint keeps sets of numbers that can be united: a union-find forest.
package disjoint

import "slices"

// Sets divides the numbers from 0 into sets. It is not safe for concurrent use.
type Sets struct {
	parent []int32 // for a root, the negated size of its set
}

// New returns n sets of one number each.
func New(n int) Sets { return Sets{slices.Repeat([]int32{-1}, n)} }

// Find returns the member that stands for the set of x, until the next Unite.
func (s Sets) Find(x int32) int32 {
	for s.parent[x] >= 0 {
		x = s.parent[x]
	}
	return x
}

// Size returns the size of the set of x.
func (s Sets) Size(x int32) int { return int(-s.parent[s.Find(x)]) }

// Unite joins the sets of a and b, and reports whether they were apart. The smaller goes
// under the larger, which keeps Find logarithmic.
func (s Sets) Unite(a, b int32) bool {
	larger, smaller := s.Find(a), s.Find(b)
	if larger == smaller {
		return false
	}
	if s.parent[larger] > s.parent[smaller] {
		larger, smaller = smaller, larger
	}
	s.parent[larger] += s.parent[smaller]
	s.parent[smaller] = larger
	return true
}
