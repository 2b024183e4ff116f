package story

import (
	"math"
	"slices"
)

// windows returns a span, and then ever shorter parts of it, down to those that hold about the given share
// of it. Whenever an event happens, one of them lies mostly after it. The halves and quarters overlap,
// for the faint events that only long windows can show.
func windows(whole span, leastShare float64) []span {
	all := []span{whole}
	for parts := int64(2); float64(parts)*leastShare <= 1 && all[len(all)-1].length() > 1; {
		parts = min(parts, int64(whole.length()))
		at := func(half int64) int32 { return whole.from + int32(half*int64(whole.length())/(2*parts)) }
		stride, shrink := int64(1), int64(2)
		if parts > 4 {
			stride, shrink = 2, 3
		}
		for i := int64(0); i < 2*parts-1; i += stride {
			if w := (span{at(i), at(i + 2)}); w != all[len(all)-1] {
				all = append(all, w)
			}
		}
		// The last level is not skipped for falling between two.
		if finest := int64(min(1/leastShare, float64(whole.length()))); 3*parts <= 2*finest {
			parts = min(parts*shrink, finest)
		} else {
			break
		}
	}
	return all
}

// splitGroups divides each group in two in each window of its life. A part may become a new group,
// or join the one that it meets most.
func (s *search) splitGroups() {
	// A window needs this much weight inside for each node, to pay for saying which part it is in.
	const insidePerNode = 1.5
	for label, nodes := range s.membersByLabel() {
		if len(nodes) < 2*smallestFlow-2 || !s.stirred(nodes) {
			continue
		}
		inside, size := 0.0, int32(0)
		for _, spot := range s.groups[label].spots {
			inside, size = inside+spot.inside, max(size, spot.size)
		}
		if s.ties != nil {
			s.wholeLife.load(s.ledger, [2]int32{int32(label), none}, nodes, s.always())
		}
		for _, window := range windows(s.groups[label].life(), insidePerNode*float64(size)/(inside*s.worthInTime())) {
			if s.ctx.Err() != nil {
				return
			}
			s.split(int32(label), nodes, window)
		}
	}
}

// worthInTime is how many times its weight a contact can tell of a change.
func (s *search) worthInTime() float64 {
	if s.ties == nil {
		return 1
	}
	return 1 + s.ties.strength
}

func (s *search) split(label int32, nodes []int32, window span) {
	d := &s.divider
	d.load(s.ledger, [2]int32{label, none}, nodes, window)
	d.shuffle(s.random)
	small, large, evidence := d.divide(true)
	price := divisionPrice(len(small), len(small)+len(large))
	if len(small) < 2 || evidence*s.worthInTime() < price {
		return
	}
	if s.ties != nil {
		// Timing speaks for a division only as far as it is sharper in the window than at other times.
		usual, total := s.wholeLife.cutBy(d.side, d.degree)
		if evidence+s.ties.strength*fewerThan(d.cut, d.total*usual/total, d.total) < price {
			return
		}
	}
	for _, part := range [...][]int32{small, large} {
		s.met.reset(len(s.groups))
		for _, node := range part {
			s.tallyMeetings(&s.met, node, label, window)
		}
		if other := s.met.highest(label); other != none && s.met.amount[other] > d.cut {
			m := moveAll(part, label, other)
			m.joins, m.price = true, price
			if s.consider(m, window) {
				return
			}
		}
	}
	s.withNewLabels(1, func(fresh int32) bool {
		m := moveAll(small, label, fresh)
		m.price = price
		_, spans, gain := s.choose(&m, window)
		if len(spans) == 0 || gain < price/3 {
			return false
		}
		// The periods that suit this division may show a better one.
		window = span{spans[0].from, spans[len(spans)-1].to}
		d.load(s.ledger, [2]int32{label, none}, nodes, spans...)
		small, _, _ = d.divide(false)
		m = moveAll(small, label, fresh)
		m.price = price
		return s.consider(m, window)
	})
}

// tradeNodes divides each group and the one that it meets most anew, in long windows. That finds a part
// that moves from one to the other, which is hard to see from inside either.
func (s *search) tradeNodes() {
	const shortestWindow = 0.25
	members, volumes, partnerOf := s.membersByLabel(), s.volumesByLabel(), map[int32]int32{}
	for label := range int32(len(members)) {
		if !s.stirred(members[label]) || s.ctx.Err() != nil {
			continue
		}
		s.met.reset(len(s.groups))
		for _, node := range members[label] {
			s.tallyMeetings(&s.met, node, label, s.always())
		}
		partners := s.likeliestPartners(label, volumes)
		// If the likeliest partner has had its turn with this group, the next one has it.
		at := slices.IndexFunc(partners, func(other int32) bool { back, done := partnerOf[other]; return !done || back != label })
		if at < 0 || !s.meetsUnduly(label, partners[at], volumes) {
			continue
		}
		other := partners[at]
		partnerOf[label] = other
		pair, nodes := [2]int32{label, other}, slices.Concat(members[label], members[other])
		slices.Sort(nodes)
		if nodes = slices.Compact(nodes); s.ties != nil {
			s.wholeLife.load(s.ledger, pair, nodes, s.always())
		}
		a, b := s.groups[label].life(), s.groups[other].life()
		if both := (span{max(a.from, b.from), min(a.to, b.to)}); both.length() > 0 {
			for _, window := range windows(both, shortestWindow) {
				s.trade(pair, nodes, window)
			}
		}
	}
}

// meetsUnduly reports whether s.met gives a group more of the contacts that leave another than its volume
// does, by two standard errors. With one other group there is nothing to compare.
func (s *search) meetsUnduly(label, other int32, volumes []float64) bool {
	leaving, rest := -s.met.amount[label], -volumes[label]
	for _, key := range s.met.keys {
		leaving += s.met.amount[key]
	}
	for _, volume := range volumes {
		rest += volume
	}
	share := volumes[other] / rest
	return s.met.amount[other] >= leaving*share+2*math.Sqrt(leaving*share)*(1-share) || share > 0.99
}

func (s *search) trade(pair [2]int32, nodes []int32, window span) {
	d, middle := &s.divider, (window.from+window.to-1)/2
	d.load(s.ledger, pair, nodes, window)
	d.side = d.side[:0]
	for _, node := range nodes {
		d.side = append(d.side, 1)
		if s.labelNear(node, middle) == pair[0] {
			d.side[len(d.side)-1] = -1
		}
	}
	d.divide(false)
	for from, side := range [...]float64{1, -1} {
		var movers []int32
		for place, node := range nodes {
			if d.side[place] == side && d.degree[place] > 0 && s.labelNear(node, middle) == pair[from] {
				movers = append(movers, node)
			}
		}
		if size := int(s.sizeOf(pair[from], middle)); len(movers) >= smallestFlow {
			m := moveAll(movers, pair[from], pair[1-from])
			m.joins, m.price = true, divisionPrice(len(movers), max(size, len(movers)))
			s.consider(m, window)
		}
	}
}

// withNewLabels adds labels from first on, and takes them away again unless they are used.
func (s *search) withNewLabels(count int, use func(first int32) (used bool)) bool {
	first := len(s.groups)
	s.groups = append(s.groups, make([]group, count)...)
	used := use(int32(first))
	if !used {
		s.groups = s.groups[:first]
	}
	return used
}
