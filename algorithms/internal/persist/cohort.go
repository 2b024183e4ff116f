package persist

import "github.com/theseus-bench/theseus/core/work"

// A cohort is two or more nodes that are present at the very same steps. A
// community made of whole cohorts costs nothing to list.

// markCohorts gives the nodes tags that add up to 0 over a cohort and, but for
// a chance of 2⁻⁶⁴, over nothing else. A node's signature stands for its steps.
func markCohorts(epochs []*epoch, signatures []uint64) {
	first, tags := make([]int32, len(signatures)), make([]uint64, len(signatures))
	firstOf := map[uint64]int32{}
	for node, signature := range signatures {
		leader, known := firstOf[signature]
		if !known {
			first[node], firstOf[signature] = int32(node), int32(node)
			continue
		}
		first[node], tags[node] = leader, work.Seed(0, uint64(node))
		tags[leader] -= tags[node]
	}
	rowOf := make([]int32, len(signatures))
	for _, e := range epochs {
		e.tag, e.cohort = make([]uint64, len(e.nodes)), make([]int32, len(e.nodes))
		shared := false
		for row, node := range e.nodes {
			rowOf[node] = int32(row)
			if e.tag[row], e.cohort[row] = tags[node], rowOf[first[node]]; tags[node] == 0 {
				e.tag[row] = work.Seed(0, uint64(node))
			}
			shared = shared || e.cohort[row] != int32(row) && e.cohort[row] != 0
		}
		if !shared {
			e.cohort = nil
		}
	}
}
