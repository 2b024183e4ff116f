package story

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

// A move gives some nodes other labels, in periods that are still to be chosen.
type move struct {
	nodes, to []int32 // parallel
	from      int32   // only cells with this label move, unless it is none
	// joins leaves out the periods in which nobody has the new label.
	joins bool
	// price is about what it costs to say which nodes move. It is negative if the move, made
	// throughout, saves saying that.
	price float64
	// timed is whether its gain is weighed with the timing of each tie, and not just scaled up for that.
	timed bool
}

func moveAll(nodes []int32, from, to int32) move {
	return move{nodes: nodes, from: from, to: slices.Repeat([]int32{to}, len(nodes))}
}

// divisionPrice is the length of saying which k of n nodes form a part.
func divisionPrice(k, n int) float64 {
	return logFactorial(int32(n)) - logFactorial(int32(k)) - logFactorial(int32(n-k))
}

// A prospect is about what a move would gain in each period of a span, and how many cells it would move.
type prospect struct {
	span
	gains []float64
	moved []int
}

// labelAfter returns the label of a cell in period t under the move that is being weighed.
func (s *search) labelAfter(m *move, cell, t int32) int32 {
	label, to := s.label[cell], s.target[s.nodeOf[cell]]
	if to == none || m.from != none && label != m.from || m.joins && s.sizeOf(to, t) == 0 {
		return label
	}
	return to
}

// weigh finds a move's gain in one period.
func (s *search) weigh(m *move, t int32) (gain float64, moved int) {
	s.touched.reset(len(s.groups))
	s.after = kernel.Resized(s.after, len(s.groups))
	shift := func(label int32, degree, inside, sign float64) {
		if !s.touched.seen[label] {
			s.touched.add(label, 0)
			s.after[label] = s.volumesOf(label, t)
		}
		s.after[label] = s.after[label].with(degree, inside, sign)
	}
	for _, node := range m.nodes {
		if !s.isAlive(node, t) {
			continue
		}
		cell := s.base[node] + t
		from, to := s.label[cell], s.labelAfter(m, cell, t)
		if from == to {
			continue
		}
		moved++
		lostInAll, wonInAll := 0.0, 0.0
		for _, e := range s.endsOf(cell) {
			lost, won := s.changeOf(m, t, from, to, e.partner)
			lostInAll, wonInAll = lostInAll+lost*float64(e.weight), wonInAll+won*float64(e.weight)
		}
		shift(from, s.degree[cell], lostInAll, -1)
		shift(to, s.degree[cell], wonInAll, 1)
	}
	// Both sides take the common share: a group's own was fitted to the members that it has now.
	for _, label := range s.touched.keys {
		a := s.prices.share
		gain += s.after[label].fit(a, s.inverse[t]) - s.volumesOf(label, t).fit(a, s.inverse[t])
	}
	if s.ties == nil || moved == 0 {
		return gain, moved
	}
	if !m.timed {
		return gain * s.worthInTime(), moved
	}
	for _, node := range m.nodes {
		if cell := s.base[node] + t; s.isAlive(node, t) && s.labelAfter(m, cell, t) != s.label[cell] {
			from, to := s.label[cell], s.labelAfter(m, cell, t)
			s.pulls(node, t, func(partner int32, pull float64) {
				lost, won := s.changeOf(m, t, from, to, partner)
				gain += (won - lost) * pull
			})
		}
	}
	return gain, moved
}

// changeOf tells whether a contact of a moving cell is inside before the move, and after. If its partner
// moves too, each end counts half.
func (s *search) changeOf(m *move, t, from, to, partner int32) (lost, won float64) {
	before, after, part := s.label[partner], s.labelAfter(m, partner, t), 1.0
	if before != after {
		part = 0.5
	}
	if before == from {
		lost = part
	}
	if after == to {
		won = part
	}
	return lost, won
}

func (s *search) volumesOf(label, t int32) volumes {
	if spot := s.groups[label].at(t); spot != nil {
		return spot.volumes
	}
	return volumes{}
}

// widen extends a prospect to a span that holds its own.
func (s *search) widen(m *move, p prospect, to span) prospect {
	wide := prospect{to, make([]float64, to.length()), make([]int, to.length())}
	for t := to.from; t < to.to; t++ {
		if p.from <= t && t < p.to {
			wide.gains[t-to.from], wide.moved[t-to.from] = p.gains[t-p.from], p.moved[t-p.from]
		} else {
			wide.gains[t-to.from], wide.moved[t-to.from] = s.weigh(m, t)
		}
	}
	return wide
}

// eventPrice is about what it costs to tell of one event, without saying who takes part.
func (s *search) eventPrice() float64 {
	return math.Log(float64(s.periods())) + math.Log(float64(len(s.groups)+1))
}

// bestSpans chooses the periods in which to make a move, by the Viterbi algorithm over two states. To
// start or stop costs an event. Where the number of cells that would move jumps, the story has an
// event already, which starting or stopping there would take away.
func (p prospect) bestSpans(eventPrice float64) (spans []span, gain float64) {
	started := make([]bool, len(p.gains)) // whether the best way to be moving in a period starts there
	stopped := make([]bool, len(p.gains))
	idle, moving := 0.0, 0.0
	for i, gain := range p.gains {
		if i > 0 {
			price := eventPrice
			if fewer, more := min(p.moved[i-1], p.moved[i]), max(p.moved[i-1], p.moved[i]); 2*fewer < more {
				price = -eventPrice
			}
			started[i], stopped[i] = idle-price > moving, moving-price > idle
			idle, moving = max(idle, moving-price), max(moving, idle-price)
		}
		if moving += gain; p.moved[i] == 0 {
			moving = impossible
		}
	}
	isMoving, end := moving > idle, p.to
	for i := len(p.gains) - 1; i >= 0; i-- {
		switch t := p.from + int32(i); {
		case isMoving && (started[i] || i == 0):
			spans, isMoving = append(spans, span{t, end}), false
		case !isMoving && stopped[i]:
			isMoving, end = true, t
		}
	}
	slices.Reverse(spans)
	return spans, max(idle, moving)
}

// choose weighs a move in a window, and widens that for as long as the best periods reach its edge.
// It gives up at once if the window holds under a third of the move's price.
func (s *search) choose(m *move, window span) (p prospect, spans []span, gain float64) {
	for i, node := range m.nodes {
		s.target[node] = m.to[i]
	}
	for p = s.widen(m, prospect{}, window); ; {
		spans, gain = p.bestSpans(s.eventPrice())
		if len(spans) == 0 || gain < m.price/3 {
			break
		}
		wider := p.span
		if spans[0].from == p.from {
			wider.from = max(p.from-p.length(), 0)
		}
		if spans[len(spans)-1].to == p.to {
			wider.to = min(p.to+p.length(), s.periods())
		}
		if wider == p.span {
			break
		}
		p = s.widen(m, p, wider)
	}
	for _, node := range m.nodes {
		s.target[node] = none
	}
	return p, spans, gain
}

// consider tries a move in the periods that suit it best, together or else one span at a time.
// A move that saves its price is also tried throughout. It reports whether it shortened the story.
func (s *search) consider(m move, window span) bool {
	// The estimate leaves out what the nodes gain by settling, and by the groups' own shares.
	const hopeful = 0.6
	if s.ctx.Err() != nil {
		return false
	}
	p, spans, gain := s.choose(&m, window)
	if m.price < 0 {
		throughout := 0.0
		for _, gain := range p.gains {
			throughout += gain / s.worthInTime()
		}
		if throughout > m.price-2*s.eventPrice() && s.try(&m, p.span) {
			return true
		}
	}
	promising := func() bool { return len(spans) > 0 && gain > max(hopeful*m.price, 0) }
	if s.ties != nil && promising() {
		m.timed = true
		p, spans, gain = s.choose(&m, span{max(spans[0].from-1, 0), min(spans[len(spans)-1].to+1, s.periods())})
	}
	if !promising() {
		return false
	}
	if s.try(&m, spans...) {
		return true
	}
	shortened := false
	for _, one := range spans {
		gain := 0.0
		for _, g := range p.gains[one.from-p.from : one.to-p.from] {
			gain += g
		}
		shortened = len(spans) > 1 && gain > hopeful*m.price && s.try(&m, one) || shortened
	}
	return shortened
}

// try makes a move, and keeps it only if the story is then shorter. After a near miss the nodes
// settle first, since a few that are on the wrong side can hide a true event.
func (s *search) try(m *move, spans ...span) bool {
	if s.ctx.Err() != nil {
		return false
	}
	before, mark := s.length(), len(s.journal)
	for i, node := range m.nodes {
		s.target[node] = m.to[i]
		for _, one := range spans {
			for one = s.within(node, one); one.from < one.to; one.from++ {
				s.set(node, one.from, s.labelAfter(m, s.base[node]+one.from, one.from))
			}
		}
		s.target[node] = none
	}
	// Naming a period to return to takes time for every node, and can save no more than the movers' labels cost.
	const mostPerMover = 200
	mayReturn := s.length()-before < float64(len(spans)*len(m.nodes))*math.Log(float64(len(s.groups)))
	for _, one := range spans {
		for _, t := range [...]int32{one.from, one.to} {
			length, mark := s.length(), len(s.journal)
			if mayReturn && t < s.periods() && len(s.alive[t]) <= mostPerMover*len(m.nodes) && s.seekReturn(t, m.nodes) && s.length() >= length {
				s.undo(mark)
			}
		}
	}
	if miss := s.length() - before; miss >= 0 && miss < m.price/2 {
		for _, node := range m.nodes {
			s.settle(node)
		}
	}
	return s.keepIfShorter(before, mark)
}

// keepIfShorter is the one rule of the search.
func (s *search) keepIfShorter(before float64, mark int) bool {
	const rounding = 1e-6
	shorter := s.length() < before-rounding
	if !shorter {
		s.undo(mark)
		s.length()
	}
	if s.afterMove != nil {
		s.afterMove(shorter)
	}
	return shorter
}

// settle gives a node its best path, and then replaces one of its labels wherever it has it. Only the
// second can move it in all the periods that are tied together by returns.
func (s *search) settle(node int32) {
	s.takeBestPath(node)
	for _, w := range s.swaps {
		if w.gain <= 0 {
			continue
		}
		before, mark := s.length(), len(s.journal)
		for t := s.first[node]; t <= s.last[node]; t++ {
			if s.label[s.base[node]+t] == w.from && s.sizeOf(w.to, t) > 0 {
				s.set(node, t, w.to)
			}
		}
		s.keepIfShorter(before, mark)
	}
}

// A swap is what a node would gain by one label in place of another.
type swap struct {
	from, to int32
	gain     float64
}

// takeBestPath also lists the swaps that a path cannot make.
func (s *search) takeBestPath(node int32) {
	stretches, c := s.stretches(node), &s.chain
	s.swaps = s.swaps[:0]
	for _, stretch := range stretches {
		if c.load(node, stretch); len(c.palette) == 1 {
			continue
		}
		if len(stretches) > 1 || s.counts.returning > 0 {
			s.listSwaps()
		}
		s.path = c.bestPath(s.path)
		if !slices.Equal(s.path, s.label[s.base[node]+stretch.from:][:len(s.path)]) {
			before, mark := s.length(), len(s.journal)
			for i, label := range s.path {
				s.set(node, stretch.from+int32(i), label)
			}
			s.keepIfShorter(before, mark)
		}
	}
}

func (s *search) listSwaps() {
	c := &s.chain
	for own, from := range c.palette[:c.own] {
		for at, to := range c.palette {
			gain := 0.0
			for t := c.stretch.from; t < c.stretch.to; t++ {
				if gains := c.row(c.gains, t); c.labelAt(t) == from {
					gain += gains[at] - gains[own]
				}
			}
			if i := slices.IndexFunc(s.swaps, func(w swap) bool { return w.from == from && w.to == to }); i >= 0 {
				s.swaps[i].gain += gain
			} else {
				s.swaps = append(s.swaps, swap{from, to, gain})
			}
		}
	}
}
