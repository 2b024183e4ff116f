package story

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
)

// windows returns a span, and then overlapping parts of it that are ever half as long, down to those
// that hold about the given share of it. Whenever an event happens, one of them lies mostly after it.
func windows(whole span, leastShare float64) []span {
	all := []span{whole}
	for parts := int32(2); float64(parts)*leastShare <= 1 && parts < 2*whole.length(); parts *= 2 {
		parts = min(parts, whole.length())
		for i := int32(0); i < 2*parts-1; i++ {
			at := func(half int32) int32 { return whole.from + int32(int64(half)*int64(whole.length())/int64(2*parts)) }
			if w := (span{at(i), at(i + 2)}); w != all[len(all)-1] {
				all = append(all, w)
			}
		}
		if parts == whole.length() {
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
		if len(nodes) < 2*smallestFlow-2 || !s.anyAwake(nodes) {
			continue
		}
		inside, size := 0.0, int32(0)
		for _, spot := range s.groups[label].spots {
			inside, size = inside+spot.inside, max(size, spot.size)
		}
		if s.ties != nil {
			s.wholeLife.load(s.ledger, int32(label), nodes, s.always())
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
	d.load(s.ledger, label, nodes, window)
	d.shuffle(s.random)
	small, large, evidence := d.divide()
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
		d.load(s.ledger, label, nodes, spans...)
		small, _, _ = d.divide()
		m = moveAll(small, label, fresh)
		m.price = price
		return s.consider(m, window)
	})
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

// A divider holds the contacts inside one group, pooled over some periods. Its tables are by
// place in the list of the group's nodes.
type divider struct {
	nodes      []int32
	placeOf    []int32 // by node
	offsets    []int32
	links      []end // whose partners are places
	degree     []float64
	side       []float64 // from -1 to 1
	cut, total float64   // the weight between the parts, and in all
	merged     tally     // of one node's links
}

func (d *divider) load(l *ledger, label int32, nodes []int32, spans ...span) {
	d.nodes, d.placeOf = nodes, kernel.Resized(d.placeOf, l.nodes())
	for place, node := range nodes {
		d.placeOf[node] = int32(place)
	}
	d.offsets, d.links, d.degree = append(d.offsets[:0], 0), d.links[:0], kernel.Zeroed(d.degree, len(nodes))
	for place, node := range nodes {
		d.merged.reset(len(nodes))
		for _, one := range spans {
			one = l.within(node, one)
			for cell := l.base[node] + one.from; cell < l.base[node]+one.to; cell++ {
				if l.label[cell] != label {
					continue
				}
				for _, e := range l.endsOf(cell) {
					if l.label[e.partner] != label {
						continue
					}
					// A node that has joined since the list was made is left out.
					partner := l.nodeOf[e.partner]
					if at := d.placeOf[partner]; int(at) < len(nodes) && nodes[at] == partner {
						d.merged.add(at, float64(e.weight))
					}
				}
			}
		}
		for _, partner := range d.merged.keys {
			d.links = append(d.links, end{partner, float32(d.merged.amount[partner])})
			d.degree[place] += d.merged.amount[partner]
		}
		d.offsets = append(d.offsets, int32(len(d.links)))
	}
}

func (d *divider) shuffle(random interface{ Float64() float64 }) {
	d.side = kernel.Resized(d.side, len(d.nodes))
	for place := range d.side {
		d.side[place] = 2*random.Float64() - 1
	}
}

// divide improves the sides by mean-field annealing on modularity: each node leans towards its
// partners, at first gently and in the end wholly. It returns the two parts, and the log-likelihood
// ratio of the weight between them over what degrees predict.
func (d *divider) divide() (small, large []int32, evidence float64) {
	const softSweeps, hardSweeps, meanLean = 8, 2, 0.7
	volume, balance, strength := 0.0, 0.0, 0.0
	for place, degree := range d.degree {
		volume, balance = volume+degree, balance+degree*d.side[place]
	}
	if volume == 0 {
		return nil, nil, 0
	}
	// The first sweep only measures how strong the pulls are.
	for sweep := range 1 + softSweeps + hardSweeps {
		squares, active := 0.0, 0.0
		for place, degree := range d.degree {
			if degree == 0 {
				continue
			}
			pull := -degree * (balance - degree*d.side[place]) / volume
			for _, e := range d.links[d.offsets[place]:d.offsets[place+1]] {
				pull += float64(e.weight) * d.side[e.partner]
			}
			squares, active = squares+pull*pull, active+1
			side := d.side[place]
			if sweep > softSweeps {
				side = math.Copysign(1, pull)
			} else if strength > 0 {
				side = min(max(meanLean*pull/strength, -1), 1)
			}
			balance, d.side[place] = balance+degree*(side-d.side[place]), side
		}
		strength = math.Sqrt(squares / active)
	}
	return d.parts(volume, balance)
}

func (d *divider) parts(volume, balance float64) (small, large []int32, evidence float64) {
	squares := 0.0
	for place, degree := range d.degree {
		squares += degree * degree
		if degree > 0 && d.side[place] > 0 {
			small = append(small, d.nodes[place])
		} else if degree > 0 {
			large = append(large, d.nodes[place])
		}
	}
	if len(small) > len(large) {
		small, large = large, small
	}
	d.cut, d.total = d.cutBy(d.side, d.degree)
	return small, large, fewerThan(d.cut, (volume+balance)*(volume-balance)/4/(volume-squares/volume), d.total)
}

// cutBy returns the weight between two sides, and in all, among the nodes to which degree gives any.
func (d *divider) cutBy(side, degree []float64) (cut, total float64) {
	for place := range d.nodes {
		for _, e := range d.links[d.offsets[place]:d.offsets[place+1]] {
			if degree[place] > 0 && degree[e.partner] > 0 {
				total += float64(e.weight) / 2
				if side[place] > 0 && side[e.partner] < 0 {
					cut += float64(e.weight)
				}
			}
		}
	}
	return cut, total
}

// fewerThan is the log-likelihood ratio of seeing less than was expected out of a total, and 0 if it is not less.
func fewerThan(seen, expected, total float64) float64 {
	if !(seen < expected && expected < total) {
		return 0
	}
	ratio := (total - seen) * math.Log((total-seen)/(total-expected))
	if seen > 0 {
		ratio += seen * math.Log(seen/expected)
	}
	return ratio
}

// regroup finds groups afresh, by Louvain, in all periods together and in the windows that the story explains badly.
func (s *search) regroup() {
	// A window needs this mean degree. It is explained badly below this share of the mean fit.
	const leastDegree, badly = 3, 0.75
	fits, volumes := make([]float64, s.periods()+1), make([]float64, s.periods()+1)
	for label := range s.groups {
		g := &s.groups[label]
		for i := range g.spots {
			fits[int(g.first)+i+1] += g.spots[i].fit(g.share, s.inverse[int(g.first)+i])
		}
	}
	for t, volume := range s.volume {
		fits[t+1], volumes[t+1] = fits[t+1]+fits[t], volumes[t]+volume
	}
	all := s.periods()
	meanAlive := float64(len(s.label)) / float64(all)
	done := make([]bool, all) // the periods whose groups this has replaced
	for _, w := range windows(s.always(), leastDegree*meanAlive/(volumes[all]*s.worthInTime())) {
		fit := (fits[w.to] - fits[w.from]) / (volumes[w.to] - volumes[w.from])
		explained := w != s.always() && fit > max(badly*fits[all]/volumes[all], 0)
		if explained || !slices.Contains(done[w.from:w.to], false) || s.ctx.Err() != nil {
			continue
		}
		mark := len(s.journal)
		if s.regroupIn(w, w) && w != s.always() {
			for _, c := range s.journal[mark:] {
				done[c.period] = true
			}
		}
	}
}

// regroupIn tries all of Louvain's groups together, and then each alone.
// It pools the given spans, and weighs the moves in the window.
func (s *search) regroupIn(window span, spans ...span) bool {
	parts := s.louvainIn(spans)
	return s.withNewLabels(len(parts), func(fresh int32) bool {
		middle := (spans[0].from + spans[0].to - 1) / 2
		whole, alive := move{from: none}, len(s.alive[middle])
		var novel []move
		for i, part := range parts {
			s.met.reset(len(s.groups))
			for _, node := range part {
				s.met.add(s.label[s.base[node]+min(max(middle, s.first[node]), s.last[node])], 1)
			}
			label := s.met.highest(none)
			if shared := s.met.amount[label]; 2*shared <= float64(len(part))+float64(s.sizeOf(label, middle))-shared {
				label = fresh + int32(i)
				m := moveAll(part, none, label)
				m.price = float64(len(part)) * math.Log(max(float64(alive)/float64(len(part)), 1))
				novel, whole.price = append(novel, m), whole.price+m.price
			}
			whole.nodes, whole.to = append(whole.nodes, part...), append(whole.to, slices.Repeat([]int32{label}, len(part))...)
		}
		if len(novel) == 0 {
			return false
		}
		if s.consider(whole, window) {
			return true
		}
		used := false
		for _, m := range novel {
			used = len(m.nodes) >= smallestFlow && s.consider(m, window) || used
		}
		return used
	})
}

// louvainIn returns the groups of the contacts of some spans. The resolution is the one at which
// modularity is the likelihood, if the groups are as many and as sharp as the story's (Newman 2016).
func (s *search) louvainIn(spans []span) [][]int32 {
	var edges []graph.Edge
	s.met.reset(s.nodes()) // a node's place among those that have contacts, plus one
	place := func(node int32) int32 {
		if !s.met.seen[node] {
			s.met.add(node, float64(len(s.met.keys)+1))
		}
		return int32(s.met.amount[node]) - 1
	}
	for _, one := range spans {
		for t := one.from; t < one.to; t++ {
			for _, node := range s.alive[t] {
				for _, e := range s.endsOf(s.base[node] + t) {
					if partner := s.nodeOf[e.partner]; partner > node {
						edges = append(edges, graph.Edge{U: place(node), V: place(partner), Weight: float64(e.weight)})
					}
				}
			}
		}
	}
	a, groups := s.prices.share.aimed, float64(s.boundaries[spans[0].from].groups)
	resolution := 1.0
	if a > 0 {
		resolution = max(a*groups/math.Log1p(a*groups/(1-a)), 1)
	}
	s.network.Link(len(s.met.keys), edges, resolution)
	s.solver.Seed(s.random.Uint64())
	labels, err := s.solver.Louvain(s.ctx, &s.network, nil)
	if err != nil || len(labels) == 0 {
		return nil
	}
	parts := make([][]int32, slices.Max(labels)+1)
	for at, label := range labels {
		parts[label] = append(parts[label], s.met.keys[at])
	}
	return parts
}
