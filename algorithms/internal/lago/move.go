package lago

import "math"

// A partition puts each atom in a community. The time between two successive atoms of a
// node belongs to their community if they share one. Gains are changes of m·Q, where
//
//	m·Q = weight inside communities − price·Σ_c E_c − tieWeight·switches
//	E_c = (Σ_u k_u·√|T_uc|)²
//
// Here m is the weight of all links, D the duration, k_u the degree of node u, and |T_uc| the
// time that u spends in community c. A switch is two successive atoms of a node that are apart.
type partition struct {
	*Stream
	label       []int32 // by atom
	communities []community
	unused      []int32          // communities without atoms
	time        map[uint64]int64 // |T_uc|, by membership

	price     float64 // of a unit of E_c: γ/(4·m·D)
	tieWeight float64 // the cost of one switch
	leastGain float64 // what rounding errors cannot reach

	// The rest describes the group of atoms whose move is being weighed.
	inGroup    []bool // by atom
	members    []member
	memberOf   []int32 // by node: its index in members, if it is there
	candidates []candidate
}

type community struct {
	mass      float64 // Σ k_u·√|T_uc|, whose square is E_c
	atoms     int32
	candidate int32 // its index in candidates, or none
}

// A member is a node that has atoms in the group.
type member struct {
	node    int32
	time    int64 // the instants that its atoms cover by themselves
	borders []border
}

// A border is a pause between an atom of the group and one of another community's, or
// of the rest of its own. The pause counts if the group is in that community.
type border struct {
	community int32
	idle      int64
}

// A candidate is a community that the group touches, and by what weight of links and how many ties.
type candidate struct {
	community, ties int32
	weight          float64
}

func membership(c, node int32) uint64 { return uint64(c)<<32 | uint64(node) }

// singletons returns the partition in which every atom is alone.
func singletons(s *Stream, omega, resolution float64) *partition {
	atoms, links := len(s.Atoms), float64(len(s.partners)/2)
	p := &partition{
		Stream: s, label: make([]int32, atoms), inGroup: make([]bool, atoms), memberOf: make([]int32, len(s.degree)),
		// One spare community ensures that an empty one is always on offer.
		communities: make([]community, atoms+1), unused: []int32{int32(atoms)},
		time:      make(map[uint64]int64, atoms),
		price:     resolution / (4 * s.weight * s.duration),
		tieWeight: omega / 2 * (s.weight / links),
		leastGain: 1e-12 * s.weight * (1 + resolution),
	}
	p.communities[atoms].candidate = none
	for a, atom := range s.Atoms {
		p.label[a] = int32(a)
		p.communities[a] = community{mass: s.degree[atom.Node], atoms: 1, candidate: none}
		p.time[membership(int32(a), atom.Node)] = 1
	}
	return p
}

// move takes a group of atoms, which share a community, to the community that gains most.
// That may be an empty one. The gain is 0 if the group stays.
// No move of it could gain more than the ceiling, which may be negative.
func (p *partition) move(group []int32) (gain, ceiling float64) {
	from := p.label[group[0]]
	p.survey(group)
	home, relief := p.candidates[0], -p.expectationChange(from, -1)
	best, bestGain := from, p.leastGain
	ceiling = math.Inf(-1)
	for _, c := range p.candidates[1:] {
		// Joining never lowers the expectation, so most candidates fail before it is computed.
		bound := c.weight - home.weight + p.tieWeight*float64(c.ties-home.ties) + relief
		if bound <= bestGain {
			ceiling = max(ceiling, bound)
			continue
		}
		gain := bound - p.expectationChange(c.community, +1)
		ceiling = max(ceiling, gain)
		if gain > bestGain {
			best, bestGain = c.community, gain
		}
	}
	if best == from {
		return 0, ceiling
	}
	if p.communities[best].atoms == 0 {
		p.unused = p.unused[:len(p.unused)-1]
	}
	p.transfer(from, -1, len(group))
	p.transfer(best, +1, len(group))
	for _, a := range group {
		p.label[a] = best
	}
	return bestGain, math.Inf(1)
}

// survey lists the group's members and candidates: its own community first, an empty one last.
func (p *partition) survey(group []int32) {
	p.members, p.candidates = p.members[:0], p.candidates[:0]
	p.touch(p.label[group[0]])
	for _, a := range group {
		p.inGroup[a] = true
	}
	home, label, inGroup := p.label[group[0]], p.label, p.inGroup
	homeWeight := 0.0 // Most links stay at home, and need no search for their candidate.
	for _, a := range group {
		weights := p.weights[p.offsets[a]:p.offsets[a+1]]
		for i, b := range p.partners[p.offsets[a]:p.offsets[a+1]] {
			if label[b] != home {
				p.touch(label[b]).weight += weights[i]
			} else if !inGroup[b] {
				homeWeight += weights[i]
			}
		}
		atom := &p.Atoms[a]
		m := p.memberFor(atom.Node)
		m.time++
		for side, b := range atom.ties {
			switch {
			case b == none:
			case !p.inGroup[b]:
				p.touch(p.label[b]).ties++
				if atom.idle[side] > 0 {
					m.borders = append(m.borders, border{p.label[b], atom.idle[side]})
				}
			case side == 0: // A pause inside the group counts once, at its end.
				m.time += atom.idle[side]
			}
		}
	}
	p.candidates[0].weight = homeWeight
	p.touch(p.unused[len(p.unused)-1])
	for _, a := range group {
		p.inGroup[a] = false
	}
	for _, c := range p.candidates {
		p.communities[c.community].candidate = none
	}
}

// touch returns the candidate for a community, which it adds if need be.
func (p *partition) touch(c int32) *candidate {
	index := &p.communities[c].candidate
	if *index == none {
		*index = int32(len(p.candidates))
		p.candidates = append(p.candidates, candidate{community: c})
	}
	return &p.candidates[*index]
}

// memberFor returns the member for a node, which it adds in reused memory if need be.
func (p *partition) memberFor(node int32) *member {
	count, index := len(p.members), int(p.memberOf[node])
	if index < count && p.members[index].node == node {
		return &p.members[index]
	}
	p.memberOf[node] = int32(count)
	if count == cap(p.members) {
		p.members = append(p.members, member{})
	}
	p.members = p.members[:count+1]
	m := &p.members[count]
	m.node, m.time, m.borders = node, 0, m.borders[:0]
	return m
}

// timeIn returns the instants that a member's atoms bring to a community.
func (m *member) timeIn(c int32) int64 {
	time := m.time
	for _, b := range m.borders {
		if b.community == c {
			time += b.idle
		}
	}
	return time
}

// massChange returns how a community's mass changes if the group joins (+1) or leaves (-1).
func (p *partition) massChange(c int32, sign int64) (change float64) {
	for i := range p.members {
		m := &p.members[i]
		before := p.time[membership(c, m.node)]
		after := before + sign*m.timeIn(c)
		change += p.degree[m.node] * (math.Sqrt(float64(after)) - math.Sqrt(float64(before)))
	}
	return change
}

// expectationChange is like massChange for the community's expected weight of links.
func (p *partition) expectationChange(c int32, sign int64) float64 {
	change := p.massChange(c, sign)
	return p.price * change * (2*p.communities[c].mass + change)
}

// transfer adds the group to a community (+1) or takes it out (-1).
func (p *partition) transfer(c int32, sign int64, atoms int) {
	state := &p.communities[c]
	state.mass += p.massChange(c, sign)
	state.atoms += int32(sign) * int32(atoms)
	for i := range p.members {
		key := membership(c, p.members[i].node)
		time := p.time[key] + sign*p.members[i].timeIn(c)
		if time == 0 {
			delete(p.time, key)
		} else {
			p.time[key] = time
		}
	}
	if state.atoms == 0 {
		state.mass = 0
		p.unused = append(p.unused, c)
	}
}
