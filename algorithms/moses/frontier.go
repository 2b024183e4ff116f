package moses

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A frontier holds the outside neighbours of a growing set, with the reward for
// their edges into it. Rewards rise far more often than the best is asked for, so
// in place of a heap it keeps a shortlist: all the nodes at or above a cutoff.
type frontier struct {
	rewards   []float64 // by node: 0 if not reached, −∞ if inside the set
	reached   []int32   // the first count are the nodes inside or reached
	count     int
	shortlist []int32
	cutoff    float64
}

const (
	// shortlistShare is the cutoff as a share of the best reward.
	shortlistShare = 0.75
	// smallFrontier is the number of nodes up to which searching them all costs less than refilling the shortlist.
	smallFrontier = 1024
)

func newFrontier(nodes int) frontier {
	return frontier{rewards: make([]float64, nodes), reached: make([]int32, nodes+1)}
}

// start begins a new set. The cutoff, above 0, affects only speed.
func (f *frontier) start(members []int32, cutoff float64) {
	for _, v := range f.reached[:f.count] {
		f.rewards[v] = 0
	}
	f.count = copy(f.reached, members)
	f.shortlist, f.cutoff = f.shortlist[:0], cutoff
	for _, v := range members {
		f.rewards[v] = math.Inf(-1)
	}
}

// raise adds rewardOf[shared[k]], which is above 0, to the reward of each nodes[k].
func (f *frontier) raise(nodes, shared []int32, rewardOf []float64) {
	rewards, reached, count, cutoff := f.rewards, f.reached, f.count, f.cutoff
	for k, v := range nodes {
		before := rewards[v]
		after := before + rewardOf[shared[k]]
		rewards[v], reached[count] = after, v
		// Written so that it compiles without a branch, which would be unpredictable.
		fresh := 0
		if math.Float64bits(before) == 0 {
			fresh = 1
		}
		count += fresh
		if after >= cutoff && before < cutoff {
			f.shortlist = append(f.shortlist, v)
		}
	}
	f.count = count
}

// pop moves the best node inside, breaking ties at random. There must be one.
func (f *frontier) pop(random *rand.Rand) (node int32, reward float64) {
	candidates := f.shortlist
	if len(candidates) == 0 {
		candidates = f.reached[:f.count]
	}
	from := random.IntN(len(candidates))
	for _, part := range [2][]int32{candidates[from:], candidates[:from]} {
		for _, v := range part {
			if f.rewards[v] > reward {
				node, reward = v, f.rewards[v]
			}
		}
	}
	f.rewards[node] = math.Inf(-1)
	cutoff := shortlistShare * reward
	if len(f.shortlist) > 0 {
		f.cutoff = max(f.cutoff, cutoff)
	} else if f.count > smallFrontier {
		f.cutoff = cutoff
		f.shortlist = append(f.shortlist, candidates...)
	}
	f.shortlist = slices.DeleteFunc(f.shortlist, func(v int32) bool { return f.rewards[v] < f.cutoff })
	return node, reward
}
