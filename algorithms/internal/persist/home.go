package persist

import (
	"cmp"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

// tenuresPerNode is the number of labels for which a node keeps a tenure.
const tenuresPerNode = 4

// A tenure counts the epochs in which a node has borne a label. Unlike an affinity, it never fades.
type tenure struct{ label, epochs int32 }

// A past sums up all uses of a label.
type past struct {
	epochs      int
	memberships int  // its sizes, summed over those epochs
	strayed     bool // whether it has changed most of its members at once since it was last at home
}

// A homeClaim compares a community with the whole past of a label.
type homeClaim struct {
	community, label int32
	tenure           int // summed over the community's members
}

// A history is the long memory of labels. Affinities alone let a label enter a temporary mixed group, such as a
// school's lunch, with one class and leave it with another. The history sends it back.
type history struct {
	tenures [][tenuresPerNode]tenure // by node
	pasts   []past                   // by label
	total   []int                    // by label: the tenure of the community in hand; zero between communities
}

// isHome reports whether a community of the given size is the same group as the label's members over its
// whole past. The sets compared are of (node, epoch) pairs, over the epochs that had the label.
func (h *history) isHome(c homeClaim, size int) bool {
	p := h.pasts[c.label]
	return isSameGroup(c.tenure, p.memberships, size*p.epochs)
}

// hasOutgrown reports whether a community accounts for most of the label's past, and exceeds the label's mean size.
func (h *history) hasOutgrown(c homeClaim, size int) bool {
	p := h.pasts[c.label]
	return 2*c.tenure > p.memberships && size*p.epochs > p.memberships
}

// claimsOf appends a claim for each label that members of community c have borne.
func (h *history) claimsOf(claims []homeClaim, e *epoch, c int32, rows []int32) []homeClaim {
	first := len(claims)
	for _, row := range rows {
		for _, t := range h.tenures[e.nodes[row]] {
			if t.epochs == 0 {
				continue
			}
			if h.total[t.label] == 0 {
				claims = append(claims, homeClaim{community: c, label: t.label})
			}
			h.total[t.label] += int(t.epochs)
		}
	}
	for i := first; i < len(claims); i++ {
		label := claims[i].label
		claims[i].tenure = h.total[label]
		h.total[label] = 0
	}
	return claims
}

// sendHome revises the labels that an epoch's communities have won by affinity. A community takes back a label
// whose home it is, if its members have borne that label for longer than the one they won. A community that loses
// its label is left with none. steady says which communities are much like their label's last members.
func (h *history) sendHome(e *epoch, members *kernel.Members, steady []bool) {
	var claims []homeClaim
	var returns []homeClaim        // the claims of communities to take back a label
	holder := map[int32]int32{}    // by label: the community that has it
	keeps := make([]bool, e.count) // by community: whether no other can take its label
	for c, won := range e.label {
		rows := members.Of(c)
		claims = h.claimsOf(claims[:0], e, int32(c), rows)
		held := homeClaim{} // the claim to the label that it won
		for _, claim := range claims {
			if claim.label == won {
				held = claim
			}
		}
		hasGrown := false
		if won != absent {
			p := &h.pasts[won]
			p.strayed = (p.strayed || !steady[c]) && !h.isHome(held, len(rows))
			hasGrown = !p.strayed && h.hasOutgrown(held, len(rows))
		}
		isLongest, hasOtherHome := true, false
		for _, claim := range claims {
			if claim.tenure <= held.tenure {
				continue
			}
			isLongest = false
			// In a merge neither label has left its members, so the larger side keeps its label.
			isMerge := hasGrown && h.hasOutgrown(claim, len(rows))
			if !isMerge && h.isHome(claim, len(rows)) {
				returns = append(returns, claim)
				hasOtherHome = true
			}
		}
		if won == absent {
			continue
		}
		holder[won] = int32(c)
		// A community whose members were replaced, like the planks of the Ship of Theseus, keeps its label even if
		// the old members reunite. That holds if the new members have borne no label for longer, or if they came
		// a few at a time and have no label to go back to together.
		keeps[c] = isLongest || !h.pasts[won].strayed && !hasOtherHome
	}
	h.grantReturns(e, returns, holder, keeps)
}

// grantReturns hands labels back, longest tenure first. A community takes back at most one, and then keeps it.
func (h *history) grantReturns(e *epoch, returns []homeClaim, holder map[int32]int32, keeps []bool) {
	slices.SortStableFunc(returns, func(a, b homeClaim) int { return cmp.Compare(b.tenure, a.tenure) })
	returned := make([]bool, e.count)
	for _, claim := range returns {
		rival, isHeld := holder[claim.label]
		if returned[claim.community] || isHeld && (keeps[rival] || returned[rival]) {
			continue
		}
		if isHeld {
			e.label[rival] = absent
		}
		delete(holder, e.label[claim.community])
		e.label[claim.community] = claim.label
		holder[claim.label] = claim.community
		returned[claim.community] = true
		h.pasts[claim.label].strayed = false
	}
}

// record adds an epoch's final labels, of which there are now count in all.
func (h *history) record(e *epoch, count int) {
	for len(h.pasts) < count {
		h.pasts = append(h.pasts, past{})
		h.total = append(h.total, 0)
	}
	for _, label := range e.label {
		h.pasts[label].epochs++
	}
	for row, c := range e.community {
		label := e.label[c]
		h.pasts[label].memberships++
		lengthen(&h.tenures[e.nodes[row]], label)
	}
}

// lengthen adds an epoch to a node's tenure of a label, which may replace its shortest.
func lengthen(tenures *[tenuresPerNode]tenure, label int32) {
	shortest := &tenures[0]
	for i := range tenures {
		t := &tenures[i]
		if t.label == label {
			t.epochs++
			return
		}
		if t.epochs < shortest.epochs {
			shortest = t
		}
	}
	*shortest = tenure{label, 1}
}
