package story

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/algorithms/internal/verdict"
)

const (
	// Steps are pooled into a period until it has an edge for every nodesPerEdge nodes that have a label
	// then. That keeps the cells, and so time and memory, linear in the edges.
	nodesPerEdge = 4
	// minPeriodEdges keeps the sizes of the groups in a period from being mostly noise.
	minPeriodEdges = 10
	// Where edges last, steps are pooled into about lastingPeriods, but never across a step whose new
	// edges exceed the usual number by jumpErrors standard errors.
	lastingPeriods, jumpErrors = 64, 5
	// weightBits is the precision to which weights are rounded, so that adding and removing them is exact.
	weightBits = 10
	// awayChance is the chance of an absence below which a node counts as away, and not just quiet.
	awayChance = 0.01
)

// Contacts are the weighted edges that a story has to explain. They are immutable.
type Contacts struct {
	record    *record.Record
	weights   verdict.Weights
	periodEnd []int32 // by period: the step after its last

	// Node i has the cell base[i]+t in each period t from first[i] to last[i].
	first, last, base []int32
	nodeOf            []int32   // by cell
	degree            []float64 // by cell
	away              []bool    // by cell
	firstEnd          []int32   // cell c has ends[firstEnd[c]:firstEnd[c+1]]
	ends              []end
	quantum           float64 // all weights are multiples of it

	alive   [][]int32 // by period: the nodes that have a cell
	volume  []float64 // by period: the sum of the degrees
	inverse []float64 // by period: one over the volume that a node can meet, which leaves out its own
	ties    *ties     // nil if the timing of repeated contacts adds nothing
}

// An end is a contact as one of its cells sees it.
type end struct {
	partner int32 // a cell
	weight  float32
}

// New lays out a record's edges with their weights.
func New(r *record.Record, w verdict.Weights) *Contacts {
	c := &Contacts{record: r, weights: w}
	c.poolSteps()
	c.layOutCells()
	c.linkCells(w.OfEdges)
	c.markAbsences()
	c.ties = newTies(c, w)
	return c
}

func (c *Contacts) nodes() int { return len(c.first) }

func (c *Contacts) periods() int32 { return int32(len(c.periodEnd)) }

// PoolsSteps reports whether some period has several steps.
func (c *Contacts) PoolsSteps() bool { return int(c.periods()) < c.record.Steps() }

func (c *Contacts) periodOf(step int32) int32 {
	period, _ := slices.BinarySearch(c.periodEnd, step+1)
	return int32(period)
}

func (c *Contacts) endsOf(cell int32) []end { return c.ends[c.firstEnd[cell]:c.firstEnd[cell+1]] }

func (c *Contacts) isAlive(node, period int32) bool {
	return c.first[node] <= period && period <= c.last[node]
}

// within returns the part of a span in which a node has cells.
func (c *Contacts) within(node int32, s span) span {
	return span{max(s.from, c.first[node]), min(s.to, c.last[node]+1)}
}

// A span is the periods from from to to-1.
type span struct{ from, to int32 }

func (s span) length() int32 { return max(s.to-s.from, 0) }

func (c *Contacts) always() span { return span{0, c.periods()} }

// poolSteps cuts time into periods, and finds the first and last period of each node.
func (c *Contacts) poolSteps() {
	r := c.record
	c.first, c.last = make([]int32, r.Nodes()), slices.Repeat([]int32{-1}, r.Nodes())
	for t := range int32(r.Steps()) {
		for _, e := range r.Edges[r.StepStart[t]:r.StepStart[t+1]] {
			for _, node := range [...]int32{e.U, e.V} {
				if c.last[node] < 0 {
					c.first[node] = t
				}
				c.last[node] = t
			}
		}
	}
	arrivals := make([]int32, r.Steps()+1) // less departures
	for node, last := range c.last {
		if last >= 0 {
			arrivals[c.first[node]]++
			arrivals[last+1]--
		}
	}
	shortest, jumps := c.slowChange()
	alive, start := int32(0), int32(0)
	for t := range int32(r.Steps()) {
		alive += arrivals[t]
		enough := func(from int32) bool {
			return r.StepStart[t+1]-r.StepStart[from] >= max(alive/nodesPerEdge, minPeriodEdges)
		}
		// Quiet steps before a busy one join the period before, so that a change is dated when it shows.
		if start < t && start > 0 && shortest == 1 && enough(t) {
			c.periodEnd[len(c.periodEnd)-1], start = t, t
		}
		left := r.StepStart[r.Steps()] - r.StepStart[t+1]
		if int(t+1) == r.Steps() || enough(start) && left >= minPeriodEdges && (t+1-start >= shortest || jumps[t+1]) {
			c.periodEnd, start = append(c.periodEnd, t+1), t+1
		}
	}
	for node, last := range c.last {
		if last >= 0 {
			c.first[node], c.last[node] = c.periodOf(c.first[node]), c.periodOf(last)
		}
	}
}

// slowChange returns the least steps in a period, which is more than one where edges last through many
// steps that hardly differ. It also marks the steps at which so much changes that a period must start.
func (c *Contacts) slowChange() (shortest int32, jumps []bool) {
	r := c.record
	shortest, jumps = 1, make([]bool, r.Steps())
	if !r.Lasting() || r.Steps() <= lastingPeriods {
		return shortest, jumps
	}
	fresh, lastSeen := make([]float64, r.Steps()), make([]int32, r.Pairs())
	for t := range int32(r.Steps()) {
		for _, e := range r.Edges[r.StepStart[t]:r.StepStart[t+1]] {
			if lastSeen[e.Pair] != t {
				fresh[t]++
			}
			lastSeen[e.Pair] = t + 1
		}
	}
	usual := slices.Sorted(slices.Values(fresh))[len(fresh)/2]
	for t, count := range fresh {
		jumps[t] = count > usual+jumpErrors*math.Sqrt(usual+1)
	}
	return int32((r.Steps() + lastingPeriods - 1) / lastingPeriods), jumps
}

func (c *Contacts) layOutCells() {
	c.base, c.alive = make([]int32, c.nodes()), make([][]int32, c.periods())
	for node := range int32(c.nodes()) {
		c.base[node] = int32(len(c.nodeOf)) - c.first[node]
		for t := c.first[node]; t <= c.last[node]; t++ {
			c.nodeOf, c.alive[t] = append(c.nodeOf, node), append(c.alive[t], node)
		}
	}
}

// eachEdge visits the record's edges with their periods.
func (c *Contacts) eachEdge(visit func(i, period int32, e record.Edge)) {
	i := int32(0)
	for period, end := range c.periodEnd {
		for ; i < c.record.StepStart[end]; i++ {
			visit(i, int32(period), c.record.Edges[i])
		}
	}
}

func (c *Contacts) rounded(weight float32) float64 {
	return max(math.Round(float64(weight)/c.quantum), 1) * c.quantum
}

// links returns the contacts in order of period. The edges of one pair in one period are one contact.
func (c *Contacts) links(weights []float32) []link {
	total := 0.0
	for _, weight := range weights {
		total += float64(weight)
	}
	c.quantum = math.Ldexp(1, math.Ilogb(total/float64(len(weights)))-weightBits)
	var links []link
	latest := make([]int32, c.record.Pairs()) // by pair: its last link, counting from 1
	c.eachEdge(func(i, t int32, e record.Edge) {
		a, b := c.base[e.U]+t, c.base[e.V]+t
		if at := latest[e.Pair]; at == 0 || links[at-1].a != a {
			links = append(links, link{a: a, b: b})
			latest[e.Pair] = int32(len(links))
		}
		links[latest[e.Pair]-1].weight += float32(c.rounded(weights[i]))
	})
	return links
}

type link struct {
	a, b   int32 // cells
	weight float32
}

func (c *Contacts) linkCells(weights []float32) {
	c.firstEnd, c.degree = make([]int32, len(c.nodeOf)+1), make([]float64, len(c.nodeOf))
	links := c.links(weights)
	for _, l := range links {
		c.firstEnd[l.a+1]++
		c.firstEnd[l.b+1]++
	}
	record.Accumulate(c.firstEnd)
	c.ends = make([]end, 2*len(links))
	next := slices.Clone(c.firstEnd)
	for _, l := range links {
		c.ends[next[l.a]], c.ends[next[l.b]] = end{l.b, l.weight}, end{l.a, l.weight}
		next[l.a], next[l.b] = next[l.a]+1, next[l.b]+1
		c.degree[l.a], c.degree[l.b] = c.degree[l.a]+float64(l.weight), c.degree[l.b]+float64(l.weight)
	}
	c.volume, c.inverse = make([]float64, c.periods()), make([]float64, c.periods())
	for t, nodes := range c.alive {
		squares := 0.0
		for _, node := range nodes {
			degree := c.degree[c.base[node]+int32(t)]
			c.volume[t], squares = c.volume[t]+degree, squares+degree*degree
		}
		if c.volume[t] > 0 {
			c.inverse[t] = 1 / (c.volume[t] - squares/c.volume[t])
		}
	}
}

// markAbsences finds the gaps between a node's contacts that are too long for chance.
func (c *Contacts) markAbsences() {
	c.away = make([]bool, len(c.nodeOf))
	for node := range c.nodes() {
		from, to := c.base[node]+c.first[node], c.base[node]+c.last[node]+1
		active := 0.0
		for _, degree := range c.degree[from:to] {
			if degree > 0 {
				active++
			}
		}
		for start, cell := from, from; cell < to; cell++ {
			if c.degree[cell] == 0 {
				continue
			}
			gap := float64(cell - start)
			if gap > 0 && math.Pow(1-active/(float64(to-from)-gap+1), gap) < awayChance {
				for ; start < cell; start++ {
					c.away[start] = true
				}
			}
			start = cell + 1
		}
	}
}

// A tally adds up amounts by small numbers, and is cleared in time proportional to those that it has seen.
type tally struct {
	amount []float64
	seen   []bool
	keys   []int32
}

func (t *tally) reset(bound int) {
	for _, key := range t.keys {
		t.amount[key], t.seen[key] = 0, false
	}
	t.keys = t.keys[:0]
	if bound > len(t.amount) {
		t.amount, t.seen = kernel.Zeroed(t.amount, 2*bound), kernel.Zeroed(t.seen, 2*bound)
	}
}

func (t *tally) add(key int32, amount float64) {
	if !t.seen[key] {
		t.seen[key], t.keys = true, append(t.keys, key)
	}
	t.amount[key] += amount
}

// highest returns the first key with the highest amount, other than one to skip, or none.
func (t *tally) highest(skip int32) int32 {
	best := int32(none)
	for _, key := range t.keys {
		if key != skip && (best == none || t.amount[key] > t.amount[best]) {
			best = key
		}
	}
	return best
}
