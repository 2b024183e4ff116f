package kernel

import (
	"math"
	"slices"
)

// A tally sums the weight from a node to each community around it.
type tally struct {
	weight  []float64 // by community; all zero between uses
	touched []int32
	outside []int32 // indices of edges
}

func (t *tally) reserve(communities int) {
	if len(t.weight) < communities {
		t.weight, t.touched = make([]float64, communities), make([]int32, communities+2)
	}
}

// add counts the edges of v, given that touched already lists count
// communities, and returns the new count. The loops have no branch to
// mispredict: a community is always written, and kept only if it is new.
func (t *tally) add(n *Network, community []int32, v int32, count int) int {
	weight, touched := t.weight, t.touched
	from, to := n.Offsets[v], n.Offsets[v+1]
	neighbors := n.Neighbors[from:to]
	if n.Weights == nil {
		for _, u := range neighbors {
			c := community[u]
			sum := weight[c]
			touched[count] = c
			count += isZero(sum)
			weight[c] = sum + 1
		}
		return count
	}
	if n.Signed {
		for i := from; i < to; i++ {
			count = t.addSigned(community[n.Neighbors[i]], n.Weights[i], count)
		}
		return count
	}
	weights := n.Weights[from:to]
	for i, u := range neighbors {
		c := community[u]
		sum := weight[c]
		touched[count] = c
		count += isZero(sum)
		weight[c] = sum + weights[i]
	}
	return count
}

// addSigned counts one edge of either sign. A sum of zero marks a community that is
// not yet listed, so weights that cancel leave SmallestWeight instead.
func (t *tally) addSigned(c int32, weight float64, count int) int {
	t.touched[count] = c
	count += isZero(t.weight[c])
	t.weight[c] += weight
	if t.weight[c] == 0 {
		t.weight[c] = SmallestWeight
	}
	return count
}

// addOutside is add for the nodes of one community, without their edges to each
// other. Those are most edges, and summing them would chain each to the last.
func (t *tally) addOutside(n *Network, community, members []int32) (count int) {
	own, outside := community[members[0]], t.outside
	for _, v := range members {
		from, to := n.Offsets[v], n.Offsets[v+1]
		found := len(outside)
		outside = slices.Grow(outside, int(to-from))[:found+int(to-from)]
		for i, u := range n.Neighbors[from:to] {
			outside[found] = from + int32(i)
			found += differ(community[u], own)
		}
		outside = outside[:found]
		if found >= outsideBatch {
			count, outside = t.addEdges(n, community, outside, count), outside[:0]
		}
	}
	t.outside = outside[:0]
	return t.addEdges(n, community, outside, count)
}

// outsideBatch is the number of edges that addOutside sums at once, while they are still in cache.
const outsideBatch = 512

// addEdges is add for the edges at the given indices.
func (t *tally) addEdges(n *Network, community, edges []int32, count int) int {
	if n.Signed {
		for _, i := range edges {
			count = t.addSigned(community[n.Neighbors[i]], n.Weights[i], count)
		}
		return count
	}
	for _, i := range edges {
		c := community[n.Neighbors[i]]
		sum := t.weight[c]
		t.touched[count] = c
		count += isZero(sum)
		t.weight[c] = sum + n.Weight(i)
	}
	return count
}

// differ and isZero return a truth as 1 or 0, for loops that count without a branch.
func differ(a, b int32) int {
	if a != b {
		return 1
	}
	return 0
}

func isZero(x float64) int {
	if math.Float64bits(x) == 0 {
		return 1
	}
	return 0
}

// best returns the community of highest weight − cost·total among the first
// count touched, or fallback if none beats the given score. It also returns
// the weight to that community, and clears the tally.
func (t *tally) best(count int, total []float64, cost float64, fallback int32, score float64) (best int32, link float64) {
	// Floats that are not negative order like their bits, which compare without a
	// branch; a negative one has a negative pattern and loses.
	best, top, weight := fallback, int64(math.Float64bits(score)), t.weight
	for _, c := range t.touched[:count] {
		bits := int64(math.Float64bits(weight[c] - cost*total[c]))
		if bits > top {
			best = c
		}
		top = max(top, bits)
	}
	link = weight[max(best, 0)]
	for _, c := range t.touched[:count] {
		weight[c] = 0
	}
	return best, link
}
