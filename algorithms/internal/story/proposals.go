package story

import (
	"cmp"
	"slices"
)

const (
	// mergePartners is how many groups each one weighs a merge with, and mergesTried how many of those it tries.
	mergePartners, mergesTried = 8, 2
	// A group that explains this many times what scattering it would save does not try to.
	scatterMargin = 6
	// reusedStates is how many of the groupings around the largest changes are tried at all other times.
	reusedStates = 4
	// shiftReach is the periods on either side of an event in which a shift is first weighed.
	shiftReach = 3
)

// membersByLabel lists the nodes that have each label at some time.
func (s *search) membersByLabel() [][]int32 {
	members := make([][]int32, len(s.groups))
	for cell, label := range s.label {
		node := s.nodeOf[cell]
		if last := len(members[label]) - 1; last < 0 || members[label][last] != node {
			members[label] = append(members[label], node)
		}
	}
	return members
}

func (s *search) volumesByLabel() []float64 {
	volumes := make([]float64, len(s.groups))
	for cell, label := range s.label {
		volumes[label] += s.degree[cell]
	}
	return volumes
}

// likeliestPartners orders the other groups by how much s.met says that a group meets them, for their size.
func (s *search) likeliestPartners(label int32, volumes []float64) []int32 {
	partners := slices.DeleteFunc(slices.Clone(s.met.keys), func(other int32) bool { return other == label })
	affinity := func(other int32) float64 { return s.met.amount[other] * s.met.amount[other] / volumes[other] }
	slices.SortStableFunc(partners, func(a, b int32) int { return cmp.Compare(affinity(b), affinity(a)) })
	return partners
}

// shiftFlows lets the nodes that change label together do so earlier, later, or not at all.
func (s *search) shiftFlows() {
	type stream struct{ from, to int32 }
	for t := int32(1); t < s.periods(); t++ {
		if s.boundaries[t].touched == 0 {
			continue
		}
		var order []stream
		nodesOf := map[stream][]int32{}
		for _, node := range s.alive[t] {
			if cell := s.base[node] + t; t > s.first[node] && s.label[cell] != s.label[cell-1] {
				key := stream{s.label[cell-1], s.label[cell]}
				if nodesOf[key] = append(nodesOf[key], node); len(nodesOf[key]) == 2 {
					order = append(order, key)
				}
			}
		}
		for _, key := range order {
			nodes := nodesOf[key]
			if spot := s.groups[key.from].at(t - 1); spot.told.touched == 0 || !slices.ContainsFunc(nodes, func(node int32) bool { return s.changed[node] > 0 }) {
				continue
			}
			saving := divisionPrice(len(nodes), max(int(s.sizeOf(key.from, t-1)), int(s.sizeOf(key.to, t)), len(nodes)))
			later, earlier := moveAll(nodes, key.to, key.from), moveAll(nodes, key.from, key.to)
			later.price, earlier.price = -saving-1, -saving-1
			if !s.consider(later, span{t - 1, s.endOfStay(nodes, key.to, t, 1) + 1}) {
				s.consider(earlier, span{s.endOfStay(nodes, key.from, t-1, -1), t + 1})
			}
			if s.sizeOf(key.from, t) == 0 {
				s.leaveBehind(nodes, key.from, key.to, span{t, s.endOfStay(nodes, key.to, t, 1) + 1})
			}
		}
	}
}

// leaveBehind tries whether some nodes of a group that has merged stayed as they were. Once they are lost
// in the larger group, dividing that at random seldom finds them.
func (s *search) leaveBehind(merged []int32, from, to int32, stay span) {
	d, pair := &s.divider, [2]int32{to, none}
	nodes := slices.DeleteFunc(slices.Clone(s.alive[stay.from]), func(node int32) bool { return s.labelNear(node, stay.from) != to })
	if s.ties != nil {
		s.wholeLife.load(s.ledger, [2]int32{to, from}, nodes, s.always())
	}
	d.load(s.ledger, pair, nodes, stay)
	d.side = slices.Repeat([]float64{-1}, len(nodes))
	for _, node := range merged {
		if place, found := slices.BinarySearch(nodes, node); found {
			d.side[place] = 1
		}
	}
	small, _, _ := d.divide(false)
	small = slices.DeleteFunc(small, func(node int32) bool { return !slices.Contains(merged, node) })
	if len(small) >= smallestFlow && len(small) < len(merged) {
		m := moveAll(small, to, from)
		m.price = divisionPrice(len(small), len(merged))
		s.try(&m, stay)
	}
}

// endOfStay returns the last period, going one way from t, in which most of the nodes have a label.
// It adds one more if there is one, so that the event that ends the stay is seen.
func (s *search) endOfStay(nodes []int32, label, t, direction int32) int32 {
	for ; t+direction >= 0 && t+direction < s.periods(); t += direction {
		staying := 0
		for _, node := range nodes {
			if s.isAlive(node, t) && s.label[s.base[node]+t] == label {
				staying++
			} else if s.isAlive(node, t) {
				staying--
			}
		}
		if staying <= 0 {
			break
		}
	}
	return t
}

// reuseStates tries the whole groupings on either side of a large change at other times: near it, which
// shifts the change, and for the largest changes at all times, which finds a state that recurs.
func (s *search) reuseStates() {
	var large []int32
	for t, b := range s.boundaries {
		if b.touched >= smallestFlow {
			large = append(large, int32(t))
		}
	}
	slices.SortStableFunc(large, func(a, b int32) int { return cmp.Compare(s.boundaries[b].tables, s.boundaries[a].tables) })
	for rank, t := range large {
		window := span{max(t-shiftReach, 0), min(t+shiftReach, s.periods())}
		if 2*rank < reusedStates {
			window = s.always()
		}
		for _, state := range [...]int32{t, t - 1} {
			m := move{nodes: s.alive[state], from: none}
			for _, node := range m.nodes {
				m.to = append(m.to, s.label[s.base[node]+state])
			}
			s.consider(m, window)
			// All the times of a state together may show groups that one time does not.
			if window == s.always() {
				if times := s.timesOf(state); len(times) > 1 {
					s.regroupIn(window, times...)
				}
			}
		}
	}
}

// timesOf returns the spans in which few nodes have another label than in the given period.
func (s *search) timesOf(state int32) (times []span) {
	for t := range s.periods() {
		known, others := 0.0, 0.0
		for _, node := range s.alive[state] {
			if s.isAlive(node, t) {
				if known++; s.label[s.base[node]+t] != s.label[s.base[node]+state] {
					others++
				}
			}
		}
		if last := len(times) - 1; known == 0 || endsEra(others, known) {
			continue
		} else if last >= 0 && times[last].to == t {
			times[last].to++
		} else {
			times = append(times, span{t, t + 1})
		}
	}
	return times
}

// mergeGroups lets each group join those that it meets most, or scatter among all.
func (s *search) mergeGroups() {
	members, volumes := s.membersByLabel(), s.volumesByLabel()
	for label := int32(len(members)) - 1; label >= 0; label-- {
		nodes := members[label]
		if !s.stirred(nodes) || s.ctx.Err() != nil {
			continue
		}
		scatter := s.scattering(label, nodes)
		partners, merged := s.likeliestPartners(label, volumes), false
		partners = partners[:min(len(partners), mergePartners)]
		var hopes []mergeHope
		for i, between := range s.weightsBetween(label, nodes, partners) {
			m := moveAll(nodes, label, partners[i])
			m.joins, m.price = true, -divisionPrice(len(nodes), len(nodes)+len(members[partners[i]]))
			if hope := s.hopeOfMerge(m, between); hope.gain > 0 {
				hopes = append(hopes, hope)
			}
		}
		slices.SortStableFunc(hopes, func(a, b mergeHope) int { return cmp.Compare(b.gain, a.gain) })
		for _, hope := range hopes[:min(len(hopes), mergesTried)] {
			merged = s.consider(hope.move, hope.window) || merged
		}
		if !merged && len(scatter.nodes) > 0 && s.groups[label].fit < -scatterMargin*scatter.price {
			s.consider(scatter, s.groups[label].life())
		}
	}
}

// weightsBetween returns the weight between a group and each of some others, in each period of its life.
func (s *search) weightsBetween(label int32, nodes, others []int32) [][]float64 {
	life, between := s.groups[label].life(), make([][]float64, len(others))
	s.touched.reset(len(s.groups)) // a group's place among the others, plus one
	for i, other := range others {
		between[i] = make([]float64, life.length())
		s.touched.add(other, float64(i+1))
	}
	for _, node := range nodes {
		for w := s.within(node, life); w.from < w.to; w.from++ {
			if cell := s.base[node] + w.from; s.label[cell] == label {
				for _, e := range s.endsOf(cell) {
					if place := int(s.touched.amount[s.label[e.partner]]); place > 0 {
						between[place-1][w.from-life.from] += float64(e.weight)
					}
				}
			}
		}
	}
	return between
}

// A mergeHope is a merge, with the periods in which it might pay and about the most that it could gain.
type mergeHope struct {
	move
	window span
	gain   float64
}

// hopeOfMerge weighs a merge from the groups' volumes alone, which is quick.
func (s *search) hopeOfMerge(m move, between []float64) mergeHope {
	label, other := m.from, m.to[0]
	life, a := s.groups[label].life(), s.prices.share
	p, throughout := prospect{life, make([]float64, life.length()), make([]int, life.length())}, 0.0
	for i, weight := range between {
		t := life.from + int32(i)
		if x, y := s.volumesOf(label, t), s.volumesOf(other, t); s.sizeOf(label, t) > 0 && s.sizeOf(other, t) > 0 {
			both := volumes{x.degrees + y.degrees, x.squares + y.squares, x.inside + y.inside + weight}
			gain := both.fit(a, s.inverse[t]) - x.fit(a, s.inverse[t]) - y.fit(a, s.inverse[t])
			p.gains[i], p.moved[i], throughout = gain*s.worthInTime(), int(s.sizeOf(label, t)), throughout+gain
		}
	}
	spans, gain := p.bestSpans(s.eventPrice())
	if throughout += 2*s.eventPrice() - m.price; throughout > 0 && slices.Max(p.moved) > 0 {
		return mergeHope{m, life, max(throughout, gain)}
	}
	if len(spans) == 0 {
		return mergeHope{}
	}
	return mergeHope{m, span{max(spans[0].from-1, 0), min(spans[len(spans)-1].to+1, s.periods())}, gain}
}

// scattering returns the move that sends each node of a group to the other group that it meets most.
// It leaves in s.met how much the whole group meets each.
func (s *search) scattering(label int32, nodes []int32) move {
	s.met.reset(len(s.groups))
	m := move{from: label, joins: true}
	for _, node := range nodes {
		s.touched.reset(len(s.groups))
		s.tallyMeetings(&s.touched, node, label, s.always())
		for _, other := range s.touched.keys {
			if other != label {
				s.met.add(other, s.touched.amount[other])
			}
		}
		m.nodes, m.to = append(m.nodes, node), append(m.to, s.touched.highest(label))
	}
	fallback := s.met.highest(label)
	if fallback == none {
		return move{}
	}
	for i := range m.to {
		if m.to[i] == none {
			m.to[i] = fallback
		}
	}
	m.price = -divisionPrice(len(nodes), s.nodes()) / 2
	return m
}

// tallyMeetings adds how much a node meets each group, in the periods of a window in which it has a label.
func (s *search) tallyMeetings(met *tally, node, label int32, window span) {
	window = s.within(node, window)
	for cell := s.base[node] + window.from; cell < s.base[node]+window.to; cell++ {
		if s.label[cell] == label {
			for _, e := range s.endsOf(cell) {
				met.add(s.label[e.partner], float64(e.weight))
			}
		}
	}
}
