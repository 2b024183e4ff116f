package events

import (
	"math"
	"slices"
	"sort"
)

// A headcount is the nodes at one step: all that are present, those of them that the step
// before lacked, and those of the step before that are absent now but will be back.
type headcount struct{ present, appeared, missed int32 }

// attendance tells an absence that chance explains from one that it does not. Its slices are
// sums over the steps before each index.
type attendance struct {
	sightings []float64
	recurring []float64 // of p, the chance that a node which is still there is seen again
	surprise  []float64 // of −ln(1 − p), the surprise at missing it
	sparse    bool      // nodes are missed more than a tenth of the time
}

func newAttendance(census []headcount) attendance {
	const certain = 1e-12 // the chance of a miss where there never is one
	var missed, could float64
	for _, h := range census {
		missed, could = missed+float64(h.missed), could+float64(h.missed+h.present-h.appeared)
	}
	usual := max(missed/max(could, 1), certain)
	a := attendance{[]float64{0}, []float64{0}, []float64{0}, 10*missed > could}
	for t, h := range census[:len(census)-1] {
		lacks, of := h.missed, h.missed+h.present-h.appeared
		if a.sparse {
			// Near either end nobody has time to come back, so all count whom a neighbouring step has.
			next := census[t+1]
			lacks, of = next.appeared, next.present
			if t > 0 {
				lacks, of = lacks+census[t-1].present-(h.present-h.appeared), of+census[t-1].present
			}
		}
		// A step with few nodes to go by leans on the usual chance.
		miss := (float64(lacks) + usual) / float64(of+1)
		if !a.sparse && (t == 0 || t == len(census)-2) {
			miss = usual
		}
		a.sightings = append(a.sightings, a.sightings[t]+float64(h.present))
		a.recurring = append(a.recurring, a.recurring[t]+1-miss)
		a.surprise = append(a.surprise, a.surprise[t]-math.Log(miss))
	}
	return a
}

// around returns the steps about a given one at which a node may have come or gone unseen.
func (a attendance) around(step int32, surprise float64) window {
	if !a.sparse {
		return window{step, step}
	}
	first := sort.SearchFloat64s(a.surprise, a.surprise[step]-surprise)
	last := sort.SearchFloat64s(a.surprise, a.surprise[step]+surprise) - 1
	return window{int32(first), int32(last)}
}

func (s span) sum(sums []float64) float64 { return sums[s.end] - sums[s.first] }

// absences returns the spans in which a group is unseen for longer than chance explains.
func (a attendance) absences(g *course, steps int32, needed float64) (absences []span) {
	if len(g.visits) == 0 {
		return nil
	}
	if a.sparse {
		needed *= 2 // a contact shows two members at once, so there is half as much evidence
	}
	own := 0.0
	for _, v := range g.visits {
		own += v.sightings
	}
	all := span{g.visits[0].first, g.visits[len(g.visits)-1].end}.sum(a.sightings)
	// Either its usual share of the sightings is missing, or each of its latest members is, or
	// those that are seen meanwhile are all elsewhere.
	judge := func(gap span, members int32, others float64) {
		dispersed := g.dispersed(gap) && (!a.sparse || !g.lostOnlyAPart(gap, steps))
		if dispersed || max(own/others*gap.sum(a.sightings), float64(members)*gap.sum(a.surprise)) > needed {
			absences = append(absences, gap)
		}
	}
	judge(span{0, g.visits[0].first}, g.visits[0].opening, all)
	for i, v := range g.visits {
		if i+1 == len(g.visits) {
			judge(span{v.end, steps}, v.closing, all)
		} else {
			next := g.visits[i+1]
			gap, count := span{v.end, next.first}, len(absences)
			// It is not back while its nodes are still unknown.
			if judge(gap, v.closing, all-gap.sum(a.sightings)); len(absences) > count {
				absences[count].end = max(next.first, next.labelled)
			}
		}
	}
	return absences
}

// dispersed reports whether a few of a group's members are seen in others during a span.
func (g *course) dispersed(s span) bool { return s.count(g.defections) >= few }

// lostOnlyAPart reports whether a group is seen again after a gap, but without most of those who left it
// meanwhile. Then a part has moved, and the rest may just have gone unseen.
func (g *course) lostOnlyAPart(gap span, steps int32) bool {
	return gap.end < steps && 2*span{gap.end, steps}.count(g.recruitments) < gap.count(g.defections)
}

// count returns how many of some ascending steps lie in the span.
func (s span) count(steps []int32) int {
	from, _ := slices.BinarySearch(steps, s.first)
	to, _ := slices.BinarySearch(steps, s.end)
	return to - from
}

// absencesWithin returns the absences of a group that lie wholly in a span.
func (g *course) absencesWithin(s span) []span {
	from := sort.Search(len(g.absences), func(i int) bool { return g.absences[i].first >= s.first })
	to := sort.Search(len(g.absences), func(i int) bool { return g.absences[i].end > s.end })
	return g.absences[from:max(from, to)]
}

// absentAt returns the absence of a group that holds a step.
func (g *course) absentAt(step int32) (absence span, absent bool) {
	i := sort.Search(len(g.absences), func(i int) bool { return g.absences[i].end > step })
	if i == len(g.absences) || g.absences[i].first > step {
		return span{}, false
	}
	return g.absences[i], true
}

// dateMoves turns what was seen of each node into the table's moves.
func (t *Table) dateMoves(a attendance) {
	steps := int32(len(t.steps))
	for i := range t.courses {
		t.courses[i].absences = a.absences(&t.courses[i], steps, surpriseNeeded(len(t.courses)*len(t.steps)))
	}
	needed := surpriseNeeded(len(t.trails))
	for i := range t.trails {
		n := &t.trails[i]
		if len(n.moves) == 0 {
			continue
		}
		// A node that is seen less often than others is missed with less surprise.
		pace := min(1, (float64(n.sightings)-0.5)/(span{n.first + 1, n.since}.sum(a.recurring)+0.5))
		byChance := func(gap span) bool { return pace*gap.sum(a.surprise) <= needed }
		first := len(t.moves)
		for _, m := range n.moves {
			switch {
			case m.from == None:
				m.unsure = m.step == n.moves[0].step && byChance(span{0, n.first})
				m.earliest, m.latest = a.around(m.step, needed/pace).first, m.step
				t.moves = append(t.moves, m.move)
			case m.to == None:
				m.unsure = m.step == n.since && byChance(span{m.earliest, steps})
				m.step, m.latest = m.earliest, a.around(m.earliest, needed/pace).last
				t.moves = append(t.moves, m.move)
			case pace*m.away.sum(a.surprise) <= surpriseNeeded(len(t.trails)*len(t.steps)): // of all its absences
				t.moves = t.appendNarrowed(t.moves, m.move)
			default: // it left, and came back to another group
				t.moves = append(t.moves, departure(m.node, m.from, m.away.first), arrival(m.node, m.to, m.step))
			}
		}
		t.interruptStays(t.moves[first:])
		n.moves = nil
	}
}

func arrival(node, group, step int32) move {
	return move{node: node, from: None, to: group, earliest: step, step: step, latest: step}
}

func departure(node, group, step int32) move {
	return move{node: node, from: group, to: None, earliest: step, step: step, latest: step}
}

// appendNarrowed keeps a move that was made unseen to the steps at which both groups exist. If there
// are none, and the first group is only away or has dispersed, the node is in neither meanwhile.
func (t *Table) appendNarrowed(moves []move, m move) []move {
	seen := m.step
	absence, gone := t.courses[m.from].absentAt(seen - 1)
	if gone {
		m.step = max(absence.first, m.earliest)
	}
	if before, unborn := t.courses[m.to].absentAt(m.earliest); unborn {
		m.earliest = min(before.end, seen)
	}
	if m.earliest > m.step && (int(absence.end) < len(t.steps) || t.courses[m.from].dispersed(span{m.step, m.earliest})) {
		return append(moves, departure(m.node, m.from, m.step), arrival(m.node, m.to, m.earliest))
	}
	m.step = max(m.step, m.earliest)
	m.latest = m.step
	return append(moves, m)
}

// interruptStays lets a node leave and come back whenever its whole group does.
func (t *Table) interruptStays(moves []move) {
	var open []move
	for _, m := range moves {
		for i, entry := range open {
			if entry.to != m.from {
				continue
			}
			for _, absence := range t.courses[m.from].absencesWithin(span{entry.step + 1, m.step - 1}) {
				t.moves = append(t.moves, departure(m.node, m.from, absence.first), arrival(m.node, m.from, absence.end))
			}
			open = append(open[:i], open[i+1:]...)
			break
		}
		if m.to != None {
			open = append(open, m)
		}
	}
}

// joinExoduses dates a move that was made unseen by the last step meanwhile at which a quarter of its
// group was seen to go. It reports whether there was any.
func (t *Table) joinExoduses() (redated bool) {
	exoduses := make([][]int32, len(t.courses))
	for moves := range runsOf(t.moves, func(a, b move) bool { return a.step == b.step && a.from == b.from }) {
		from, step, seen := moves[0].from, moves[0].step, int32(0)
		for _, m := range moves {
			if m.switches() && m.earliest == step {
				seen++
			}
		}
		if seen >= few && 4*seen >= t.size(from, step-1) {
			exoduses[from] = append(exoduses[from], step)
		}
	}
	for i, m := range t.moves {
		if !m.switches() {
			continue
		}
		steps := exoduses[m.from]
		if k, exact := slices.BinarySearch(steps, m.step); !exact && k > 0 && steps[k-1] >= m.earliest {
			t.moves[i].step, t.moves[i].latest, redated = steps[k-1], steps[k-1], true
		}
	}
	return redated
}
