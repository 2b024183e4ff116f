package story

import (
	"cmp"
	"slices"
)

const (
	// mergePartners is how many groups each one tries to merge with.
	mergePartners = 3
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
			if spot := s.groups[key.from].at(t - 1); spot.told.touched == 0 || !s.anyAwake(nodes) {
				continue
			}
			saving := divisionPrice(len(nodes), max(int(s.sizeOf(key.from, t-1)), int(s.sizeOf(key.to, t)), len(nodes)))
			later, earlier := moveAll(nodes, key.to, key.from), moveAll(nodes, key.from, key.to)
			later.price, earlier.price = -saving-1, -saving-1
			if !s.consider(later, span{t - 1, s.endOfStay(nodes, key.to, t, 1) + 1}) {
				s.consider(earlier, span{s.endOfStay(nodes, key.from, t-1, -1), t + 1})
			}
		}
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
		if !s.anyAwake(nodes) {
			continue
		}
		scatter := s.scattering(label, nodes)
		partners, merged := s.likeliestPartners(label, volumes), false
		for _, other := range partners[:min(len(partners), mergePartners)] {
			m := moveAll(nodes, label, other)
			m.joins, m.price = true, -divisionPrice(len(nodes), len(nodes)+len(members[other]))
			merged = s.consider(m, s.groups[label].life()) || merged
		}
		if !merged && len(scatter.nodes) > 0 {
			s.consider(scatter, s.groups[label].life())
		}
	}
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
