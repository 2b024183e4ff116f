package persist

import "github.com/theseus-bench/theseus/core/work"

// markCohorts sets the cohort and cohortTag of each epoch. A cohort is two or more nodes that are
// present at the very same steps, so that their signatures, which hash those steps, are equal.
//
// A community made of whole cohorts costs nothing to list. To tell that in constant time, each node
// gets a random tag, except that the first of a cohort gets minus the sum of the others. Tags then
// add up to 0 over whole cohorts and, but for a chance of 2⁻⁶⁴, over nothing else.
func markCohorts(epochs []*epoch, signatures []uint64) {
	leaderOf := make([]int32, len(signatures)) // by node: the first node with its signature
	tags := make([]uint64, len(signatures))
	leaders := map[uint64]int32{} // by signature
	for node, signature := range signatures {
		leader, known := leaders[signature]
		if !known {
			leaderOf[node], leaders[signature] = int32(node), int32(node)
			continue
		}
		leaderOf[node] = leader
		tags[node] = work.Seed(0, uint64(node))
		tags[leader] -= tags[node]
	}
	rowOf := make([]int32, len(signatures))
	for _, e := range epochs {
		e.cohortTag = make([]uint64, len(e.nodes))
		e.cohort = make([]int32, len(e.nodes))
		informative := false
		for row, node := range e.nodes {
			rowOf[node] = int32(row)
			e.cohort[row] = rowOf[leaderOf[node]] // Nodes ascend, so the leader has its row already.
			e.cohortTag[row] = tags[node]
			if tags[node] == 0 { // The node is in no cohort, and must not pass for a whole one.
				e.cohortTag[row] = work.Seed(0, uint64(node))
			}
			// The cohort of row 0 does not count: in most graphs it is simply all the nodes.
			if e.cohort[row] != int32(row) && e.cohort[row] != 0 {
				informative = true
			}
		}
		if !informative {
			e.cohort = nil
		}
	}
}
