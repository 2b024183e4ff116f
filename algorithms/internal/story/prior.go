package story

import (
	"math"
	"slices"
)

// At each boundary between periods, each group of n nodes is told in the cheapest of three ways.
// With P groups after the boundary:
//
//   - Quiet: each node stays or moves alone, and a lone mover pays ln(P−1) for its new group.
//   - Table: the group goes to q other groups, in p parts of sizes k. That costs
//     (q+1) ln 2 + q ln P − ln q! + ln C(n−1, p−1) + ln(n!/Πk!), which for a merge is about ln P.
//   - Return: its nodes take the labels that they had in one earlier period, which costs ln t for the
//     whole boundary. The exceptions move alone.
//
// Four choices are priced by their Beta(½, ½) marginals, so that their rates are learnt: whether a
// boundary is eventful, whether a group is touched there, whether a touched group returns, and whether
// a node moves alone. b new groups cost b ln 2 − ln b!. Newcomers are Dirichlet-multinomial, with a weight
// for each group of one more than its other members.

// A row is what becomes of a spot's nodes in the next period.
type row struct {
	members int32  // those that have a next cell
	flows   []flow // of those that change label
	strays  int32  // those that a return would not account for
}

type flow struct{ to, count int32 }

func (r *row) addFlow(to, count int32) {
	at := slices.IndexFunc(r.flows, func(f flow) bool { return f.to == to })
	if at < 0 {
		r.flows = append(r.flows, flow{to, count})
	} else if r.flows[at].count += count; r.flows[at].count == 0 {
		r.flows = slices.Delete(r.flows, at, at+1)
	}
}

func (r *row) movers() (count int32) {
	for _, f := range r.flows {
		count += f.count
	}
	return count
}

// tableLength leaves out the ln P of each destination.
func (r *row) tableLength() float64 {
	stayers, destinations := r.members-r.movers(), int32(len(r.flows))
	parts := destinations + min(stayers, 1)
	length := float64(destinations+1)*math.Ln2 - logFactorial(destinations) +
		logFactorial(r.members-1) - logFactorial(parts-1) - logFactorial(r.members-parts) +
		logFactorial(r.members) - logFactorial(stayers)
	for _, f := range r.flows {
		length -= logFactorial(f.count)
	}
	return length
}

// A passage sums up how groups are told at a boundary.
type passage struct {
	rows, touched, returning int32
	lone, steady             int32 // the nodes that move alone, and those that could have
	destinations             int32
	tables                   float64
}

func (p *passage) add(q passage, sign int32) {
	p.rows, p.touched, p.returning = p.rows+sign*q.rows, p.touched+sign*q.touched, p.returning+sign*q.returning
	p.lone, p.steady = p.lone+sign*q.lone, p.steady+sign*q.steady
	p.destinations, p.tables = p.destinations+sign*q.destinations, p.tables+float64(sign)*q.tables
}

// An arrival sums up the groups of the period after a boundary.
type arrival struct {
	groups, born int32
	joining      float64 // the numerator of the newcomers' marginal
}

func (a *arrival) add(b arrival, sign int32) {
	a.groups, a.born, a.joining = a.groups+sign*b.groups, a.born+sign*b.born, a.joining+float64(sign)*b.joining
}

// A telling is what one spot adds to the boundary before it, and to the one after.
type telling struct {
	arrival
	passage
}

// A boundary leads into the period with its number.
type boundary struct {
	arrival
	passage
	newcomers int32
	returnsTo int32 // a period, or none
	counted   counts
	stale     bool
}

// counts is the prior of some boundaries.
type counts struct {
	eventful, exposed, touched, returning int32 // exposed are the rows of the eventful boundaries
	lone, steady                          int32
	rest                                  float64 // all that no marginal prices
}

func (c *counts) add(d counts, sign int32) {
	c.eventful, c.exposed, c.touched = c.eventful+sign*d.eventful, c.exposed+sign*d.exposed, c.touched+sign*d.touched
	c.returning, c.lone, c.steady = c.returning+sign*d.returning, c.lone+sign*d.lone, c.steady+sign*d.steady
	c.rest += float64(sign) * d.rest
}

func (c *counts) length(periods int32) float64 {
	return c.rest + choices(c.eventful, max(periods-1, 0)) + choices(c.touched, c.exposed) +
		choices(c.returning, c.touched) + choices(c.lone, c.lone+c.steady)
}

// choices is the length of k yeses in n answers whose rate has a Beta(½, ½) prior.
func choices(k, n int32) float64 {
	return logFactorial(n) + math.Log(math.Pi) - logGamma(float64(k)+0.5) - logGamma(float64(n-k)+0.5)
}

// surprise is −ln of the chance of one more yes.
func surprise(k, n int32) float64 { return math.Log((float64(n) + 1) / (float64(k) + 0.5)) }

func logGamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return y
}

var smallLogFactorials = func() (table [256]float64) {
	for n := range table {
		table[n] = logGamma(float64(n + 1))
	}
	return table
}()

func logFactorial(n int32) float64 {
	if int(n) < len(smallLogFactorials) {
		return smallLogFactorials[n]
	}
	return logGamma(float64(n + 1))
}

// prices choose how each group is told. They are held while labels move, so that a move changes
// only what it touches. Any choice is a valid code, and the marginals then give its true length.
type prices struct {
	share        share // the common one
	lone, steady float64
	// By boundary: what it costs to name a group, to touch one, and to let one return besides.
	naming, touching, returning []float64
}

// cheapestTelling prices a row at the boundary that leads into period t.
func (l *ledger) cheapestTelling(r *row, t int32) passage {
	if r.members == 0 {
		return passage{}
	}
	movers := r.movers()
	best := passage{rows: 1, lone: movers, steady: r.members - movers}
	if movers == 0 {
		return best
	}
	for _, other := range [...]passage{
		{rows: 1, touched: 1, destinations: int32(len(r.flows)), tables: r.tableLength()},
		{rows: 1, touched: 1, returning: 1, lone: r.strays, steady: r.members - r.strays},
	} {
		if l.prices.of(other, t) < l.prices.of(best, t) {
			best = other
		}
	}
	return best
}

// of prices one row's telling at the boundary that leads into period t.
func (p *prices) of(told passage, t int32) float64 {
	return float64(told.lone)*p.lone + float64(told.steady)*p.steady + float64(told.lone+told.destinations)*p.naming[t] +
		told.tables + float64(told.touched)*p.touching[t] + float64(told.returning)*p.returning[t]
}

// retell replaces what a spot adds to its two boundaries.
func (l *ledger) retell(p place) {
	s, t := l.groups[p.label].at(p.period), p.period
	var told telling
	if s.size > 0 {
		told.groups, told.joining = 1, logFactorial(s.size)-logFactorial(s.size-s.newcomers)
		if l.sizeOf(p.label, t-1) == 0 {
			told.born = 1
		}
		told.passage = l.cheapestTelling(&s.row, t+1)
	}
	if told.arrival != s.told.arrival {
		b := l.openBoundary(t)
		b.arrival.add(s.told.arrival, -1)
		b.arrival.add(told.arrival, 1)
	}
	if told.passage != s.told.passage {
		b := l.openBoundary(t + 1)
		b.passage.add(s.told.passage, -1)
		b.passage.add(told.passage, 1)
	}
	s.told, s.stale = told, false
}

func (l *ledger) openBoundary(t int32) *boundary {
	b := &l.boundaries[t]
	if !b.stale {
		b.stale, l.staleBoundaries = true, append(l.staleBoundaries, t)
	}
	return b
}

// reprice replaces what a boundary adds to the prior.
func (l *ledger) reprice(t int32) {
	b := &l.boundaries[t]
	c := counts{touched: b.touched, returning: b.returning, lone: b.lone, steady: b.steady}
	if b.touched > 0 {
		c.eventful, c.exposed = 1, b.rows
	}
	if b.groups > 0 {
		weights := int32(len(l.alive[t])) + b.groups
		c.rest = b.tables + float64(b.destinations)*math.Log(float64(b.groups)) +
			float64(b.lone)*math.Log(float64(max(b.groups-1, 1))) +
			float64(b.born)*math.Ln2 - logFactorial(b.born) +
			logFactorial(weights-1) - logFactorial(weights-b.newcomers-1) - b.joining
	}
	if b.returning > 0 {
		c.rest += math.Log(float64(t))
	}
	l.counts.add(b.counted, -1)
	l.counts.add(c, 1)
	b.counted, b.stale = c, false
}

// learnPrices makes the prices a function of the labels alone. It starts as if each node that leaves
// the largest part of its group moved alone, and then lets tellings and prices follow each other.
func (l *ledger) learnPrices() {
	l.prices.share = l.commonShare()
	var first counts
	for label := range l.groups {
		g := &l.groups[label]
		for i := range g.spots {
			r, b := &g.spots[i].row, &l.boundaries[int(g.first)+i]
			largest := r.members - r.movers()
			for _, f := range r.flows {
				largest = max(largest, f.count)
			}
			first.lone, first.steady = first.lone+r.members-largest, first.steady+largest
			b.newcomers += g.spots[i].newcomers
		}
	}
	l.baseline = math.Ln2*float64(min(len(l.label), 1)) +
		choices(0, max(l.periods()-1, 0)) + choices(0, first.lone+first.steady)
	// The tellings need prices, and the first prices need to know how many groups there are.
	l.setPrices(first)
	l.length()
	l.retellMovers(first)
	for t := int32(2); t < l.periods(); t++ {
		if b := l.boundaries[t]; b.touched > 0 || endsEra(float64(b.lone), float64(b.lone+b.steady)) {
			l.seekReturn(t, l.alive[t])
		}
	}
	l.length()
	l.retellMovers(l.counts)
	l.journal = l.journal[:0]
}

// retellMovers sets the prices that some counts imply, and tells anew each group that any node leaves.
func (l *ledger) retellMovers(c counts) {
	l.setPrices(c)
	for label := range l.groups {
		for g, t := &l.groups[label], l.groups[label].first; t < g.life().to; t++ {
			if len(g.at(t).row.flows) > 0 {
				l.open(int32(label), t)
			}
		}
	}
	l.length()
}

func (l *ledger) setPrices(c counts) {
	p := &l.prices
	p.lone, p.steady = surprise(c.lone, c.lone+c.steady), surprise(c.steady, c.lone+c.steady)
	p.naming, p.touching, p.returning = p.naming[:0], p.touching[:0], p.returning[:0]
	for t, b := range l.boundaries {
		touching, returning := surprise(c.touched, c.exposed), 0.0
		if b.touched == 0 {
			touching += surprise(c.eventful, l.periods())
		}
		if b.returning == 0 {
			returning = math.Log(float64(max(t, 1)))
		}
		p.naming = append(p.naming, math.Log(float64(max(b.groups, 2))))
		p.touching, p.returning = append(p.touching, touching), append(p.returning, returning)
	}
}

// seekReturn asks some of the nodes that change label on entering period t when they last had the new
// one, and lets the boundary return to the period that most name. It reports whether that is a change.
func (l *ledger) seekReturn(t int32, nodes []int32) bool {
	const mostVoters = 32
	votes, voters := map[int32]int{}, 0
	best := int32(none)
	for _, node := range nodes {
		cell := l.base[node] + t
		if t <= l.first[node] || t > l.last[node] || l.label[cell] == l.label[cell-1] {
			continue
		}
		earlier := t - 2
		for earlier >= l.first[node] && l.label[l.base[node]+earlier] != l.label[cell] {
			earlier--
		}
		if earlier >= l.first[node] {
			if votes[earlier]++; votes[earlier] > votes[best] {
				best = earlier
			}
		}
		if voters++; voters == mostVoters {
			break
		}
	}
	if votes[best] < max(smallestFlow, voters/4) || best == l.boundaries[t].returnsTo {
		return false
	}
	l.setReturn(t, best)
	return true
}
