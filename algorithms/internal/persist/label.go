package persist

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

const (
	// affinitiesPerNode is the number of labels for which a node keeps an affinity.
	affinitiesPerNode = 3
	// affinityDecay is the share of an affinity that is left after an epoch.
	affinityDecay = 0.7
	// minDecay keeps an old affinity above 0, so that a label can return after any time.
	minDecay = 1e-30
	// A label of the epoch before can pass to a community if they have in common at least one in
	// continuationOneIn of the nodes of the smaller.
	continuationOneIn = 3
	// sameGroupJaccard is the Jaccard similarity above which two sets of nodes are the same group.
	sameGroupJaccard = 0.5
)

// isSameGroup reports whether two sets of sizes a and b have enough members in common to be one group.
func isSameGroup(common, a, b int) bool {
	return float64(common) > sameGroupJaccard*float64(a+b-common)
}

// An affinity is a node's fading memory of a label. Each epoch under the label adds 1 to it.
type affinity struct {
	label    int32
	epoch    int32   // the last in which the node bore the label
	strength float64 // as of that epoch; 0 marks an unused entry
}

// A claim is a community's bid for a label.
type claim struct {
	community, label int32
	strength         float64 // the sum of its members' affinities
	common           int     // its members that bore the label when it was last used
}

// A lastUse is the latest epoch that had a label, and the size of its community there.
type lastUse struct {
	epoch int32
	size  int
}

// A labeller names the communities of one epoch after another.
type labeller struct {
	affinities [][affinitiesPerNode]affinity // by node
	decay      []float64                     // by age in epochs: the share of an affinity that is left
	lastUses   []lastUse                     // by label

	members     kernel.Members // of the epoch in hand
	claims      []claim
	latestClaim []int32 // by label: its latest index in claims, plus one; all zero between epochs
}

// assignLabels gives each community the label that its members remember best, strongest
// claim first. So the larger side of a merge or split keeps its label, however
// gradual the change, and a community that returns gets its label back. Labels that
// have strayed to other nodes are then sent home.
func assignLabels(ctx context.Context, epochs []*epoch, nodes int) error {
	l := labeller{affinities: make([][affinitiesPerNode]affinity, nodes), decay: make([]float64, len(epochs))}
	for age := range l.decay {
		l.decay[age] = max(math.Pow(affinityDecay, float64(age)), minDecay)
	}
	homes := history{tenures: make([][tenuresPerNode]tenure, nodes)}
	for k, e := range epochs {
		now := int32(k)
		l.members.List(e.community, e.count)
		l.gatherClaims(e, now)
		steady := l.grantClaims(e, now)
		homes.sendHome(e, &l.members, steady)
		l.record(e, now)
		homes.record(e, len(l.lastUses))
		if err := progress(ctx, "label", k+1, len(epochs)); err != nil {
			return err
		}
	}
	return nil
}

// gatherClaims lists a claim for each community and each label that its members remember.
func (l *labeller) gatherClaims(e *epoch, now int32) {
	l.claims = l.claims[:0]
	for c := range e.count {
		first := int32(len(l.claims))
		for _, row := range l.members.Of(c) {
			for _, a := range l.affinities[e.nodes[row]] {
				if a.strength == 0 {
					continue
				}
				if l.latestClaim[a.label] <= first { // This community has not claimed the label yet.
					l.claims = append(l.claims, claim{community: int32(c), label: a.label})
					l.latestClaim[a.label] = int32(len(l.claims))
				}
				bid := &l.claims[l.latestClaim[a.label]-1]
				bid.strength += l.strengthAt(a, now)
				if a.epoch == l.lastUses[a.label].epoch {
					bid.common++
				}
			}
		}
	}
	for _, bid := range l.claims {
		l.latestClaim[bid.label] = 0
	}
}

func (l *labeller) strengthAt(a affinity, now int32) float64 {
	return a.strength * l.decay[now-a.epoch]
}

// grantClaims gives each community at most one label, and each label to at most one community.
// It returns, by community, whether it is steady: the same group as its label's last members.
func (l *labeller) grantClaims(e *epoch, now int32) (steady []bool) {
	l.claims = slices.DeleteFunc(l.claims, func(bid claim) bool { return !l.isEligible(bid, now) })
	slices.SortStableFunc(l.claims, func(a, b claim) int { return cmp.Compare(b.strength, a.strength) })
	e.label = slices.Repeat([]int32{absent}, e.count)
	steady = make([]bool, e.count)
	taken := map[int32]bool{} // by label
	for _, bid := range l.claims {
		if e.label[bid.community] != absent || taken[bid.label] {
			continue
		}
		e.label[bid.community] = bid.label
		taken[bid.label] = true
		size := len(l.members.Of(int(bid.community)))
		steady[bid.community] = isSameGroup(bid.common, size, l.lastUses[bid.label].size)
	}
	return steady
}

// isEligible reports whether a community has enough of a label's last members to take it.
// To revive a label that has vanished takes more than to continue one.
func (l *labeller) isEligible(bid claim, now int32) bool {
	use, size := l.lastUses[bid.label], len(l.members.Of(int(bid.community)))
	if use.epoch == now-1 {
		return continuationOneIn*bid.common >= min(size, use.size)
	}
	return isSameGroup(bid.common, size, use.size)
}

// record gives a new label to each community that has none, and remembers the epoch's labels.
func (l *labeller) record(e *epoch, now int32) {
	for c := range e.label {
		if e.label[c] == absent {
			e.label[c] = int32(len(l.lastUses))
			l.lastUses = append(l.lastUses, lastUse{})
			l.latestClaim = append(l.latestClaim, 0)
		}
		l.lastUses[e.label[c]] = lastUse{epoch: now, size: len(l.members.Of(c))}
	}
	for row, c := range e.community {
		l.strengthen(e.nodes[row], e.label[c], now)
	}
}

// strengthen adds 1 to a node's affinity for a label. A new affinity replaces the weakest.
func (l *labeller) strengthen(node, label, now int32) {
	affinities := &l.affinities[node]
	weakest := &affinities[0]
	for i := range affinities {
		a := &affinities[i]
		if a.label == label {
			*a = affinity{label, now, l.strengthAt(*a, now) + 1}
			return
		}
		if l.strengthAt(*a, now) < l.strengthAt(*weakest, now) {
			weakest = a
		}
	}
	*weakest = affinity{label, now, 1}
}
