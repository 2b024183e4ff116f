package story

import (
	"cmp"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

const (
	// paletteLabels is how many labels a node weighs besides its own, in each stretch of stretchPeriods.
	paletteLabels, stretchPeriods = 5, 100
	// impossible is the gain of a label that nobody has in a period.
	impossible = -1e9
)

// A chain is one node's choice of labels over a stretch of time, while all others keep theirs.
// Its tables are by period and place in the palette.
type chain struct {
	*ledger
	node       int32
	stretch    span
	own        int // how many places at the start of the palette hold labels that the node has
	palette    []int32
	gains      []float64
	scores     []float64
	origins    []int8    // a palette has at most a label a period, and paletteLabels more
	costs      []float64 // of one boundary, from place to place
	pinned     []bool    // by cell, if some may not change
	weights    tally
	withTiming bool
	// lonePrice is what one more lone mover adds to the prior, without the name of its group.
	lonePrice float64
}

// stretches cuts a node's life, which is not empty, into equal stretches.
func (l *ledger) stretches(node int32) []span {
	life := l.within(node, l.always())
	count := (life.length() + stretchPeriods - 1) / stretchPeriods
	stretches := make([]span, count)
	for i := range count {
		stretches[i] = span{life.from + i*life.length()/count, life.from + (i+1)*life.length()/count}
	}
	return stretches
}

func (c *chain) labelAt(t int32) int32 { return c.label[c.base[c.node]+t] }

func (c *chain) row(table []float64, t int32) []float64 {
	return table[int(t-c.stretch.from)*len(c.palette):][:len(c.palette)]
}

// load chooses the palette, and finds what each of its labels would gain in each period.
func (c *chain) load(node int32, stretch span) {
	c.node, c.stretch, c.palette = node, stretch, c.palette[:0]
	c.lonePrice = math.Log((float64(c.counts.steady) + 0.5) / (float64(c.counts.lone) + 0.5))
	c.weights.reset(len(c.groups))
	for t := stretch.from; t < stretch.to; t++ {
		if own := c.labelAt(t); !slices.Contains(c.palette, own) {
			c.palette = append(c.palette, own)
		}
	}
	for _, e := range c.ends[c.firstEnd[c.base[node]+stretch.from]:c.firstEnd[c.base[node]+stretch.to]] {
		c.weights.add(c.label[e.partner], float64(e.weight))
	}
	own := len(c.palette)
	c.own = own
	for _, label := range c.weights.keys {
		if !slices.Contains(c.palette[:own], label) {
			c.palette = append(c.palette, label)
		}
	}
	if len(c.palette) > own+paletteLabels {
		slices.SortFunc(c.palette[own:], func(a, b int32) int {
			return cmp.Or(cmp.Compare(c.weights.amount[b], c.weights.amount[a]), int(a-b))
		})
		c.palette = c.palette[:own+paletteLabels]
	}
	// Timing is costly, and can only matter to a node that changes label or whose group does.
	c.withTiming = c.ties != nil && len(c.palette) > 1 && (c.changes[node] > 0 ||
		slices.ContainsFunc(c.groups[c.palette[0]].spots, func(s spot) bool { return len(s.row.flows) > 0 && s.told.touched > 0 }))
	c.gains = kernel.Resized(c.gains, int(stretch.length())*len(c.palette))
	for _, label := range c.palette {
		c.slopesOf(label)
	}
	for t := stretch.from; t < stretch.to; t++ {
		c.weigh(t)
	}
}

func (c *chain) weigh(t int32) {
	cell, gains := c.base[c.node]+t, c.row(c.gains, t)
	clear(gains) // first the weight of the contacts with each label
	for _, e := range c.endsOf(cell) {
		if at := slices.Index(c.palette, c.label[e.partner]); at >= 0 {
			gains[at] += float64(e.weight)
		}
	}
	for at, label := range c.palette {
		g := &c.groups[label]
		if s := g.at(t); s == nil || s.size == 0 || c.pinned != nil && c.pinned[cell] && label != c.label[cell] {
			gains[at] = impossible
		} else if c.degree[cell] > 0 {
			gains[at] = c.gainOfMember(g, t, c.degree[cell], gains[at], label == c.label[cell])
		}
	}
	if c.withTiming {
		c.pulls(c.node, t, func(partner int32, gain float64) {
			if at := slices.Index(c.palette, c.label[partner]); at >= 0 {
				gains[at] += gain
			}
		})
	}
}

// loneCost is about what it adds to the prior that a node moves alone into period t.
func (c *chain) loneCost(t int32) float64 {
	return max(c.lonePrice+c.prices.naming[t], 0)
}

// passageCost is about what it adds to the prior that the node goes from one label to another on
// entering period t, given where the other nodes go.
func (c *chain) passageCost(t, from, to int32) float64 {
	s := c.groups[from].at(t - 1)
	switch {
	case s != nil && s.told.returning > 0:
		if to == c.labelOnReturn(c.node, t) {
			return 0
		}
	case s != nil && s.told.touched > 0:
		others, alike := s.row.members, s.row.members-s.row.movers()
		if from != to {
			alike = 0
			if at := slices.IndexFunc(s.row.flows, func(f flow) bool { return f.to == to }); at >= 0 {
				alike = s.row.flows[at].count
			}
		}
		if from == c.labelAt(t-1) {
			others--
			if to == c.labelAt(t) {
				alike--
			}
		}
		if alike > 0 {
			return math.Log(float64(others) / float64(alike))
		}
		return 2*math.Log(float64(others+1)) + c.prices.naming[t]
	case from == to:
		return 0
	}
	return c.loneCost(t)
}

// passageCosts returns those between all places of the palette, or nil if all its groups are quiet.
func (c *chain) passageCosts(t int32) []float64 {
	touched := func(label int32) bool {
		s := c.groups[label].at(t - 1)
		return s != nil && s.told.touched > 0
	}
	if c.boundaries[t].touched == 0 || !slices.ContainsFunc(c.palette, touched) {
		return nil
	}
	c.costs = c.costs[:0]
	for _, from := range c.palette {
		for _, to := range c.palette {
			c.costs = append(c.costs, c.passageCost(t, from, to))
		}
	}
	return c.costs
}

// entryCost is that of a label at the start of the stretch, and exitCost at its end.
func (c *chain) entryCost(label int32) float64 {
	t := c.stretch.from
	if t > c.first[c.node] {
		return c.passageCost(t, c.labelAt(t-1), label)
	}
	others := c.sizeOf(label, t)
	if label == c.labelAt(t) {
		others--
	}
	return -math.Log(float64(others) + 0.5)
}

func (c *chain) exitCost(label int32) float64 {
	if t := c.stretch.to; t <= c.last[c.node] {
		return c.passageCost(t, label, c.labelAt(t))
	}
	return 0
}

// bestPath returns the labels of the stretch that the Viterbi algorithm finds.
func (c *chain) bestPath(path []int32) []int32 {
	k := len(c.palette)
	c.scores, c.origins = kernel.Resized(c.scores, 2*k), kernel.Resized(c.origins, len(c.gains))
	scores, next := c.scores[:k], c.scores[k:]
	for at, gain := range c.row(c.gains, c.stretch.from) {
		scores[at] = gain - c.entryCost(c.palette[at])
	}
	for t := c.stretch.from + 1; t < c.stretch.to; t++ {
		origins, costs := c.origins[int(t-c.stretch.from)*k:][:k], c.passageCosts(t)
		leader := highest(scores)
		for at, gain := range c.row(c.gains, t) {
			origin, score := at, scores[at]
			if costs != nil {
				score -= costs[at*k+at]
				for from := range k {
					if scores[from]-costs[from*k+at] > score {
						origin, score = from, scores[from]-costs[from*k+at]
					}
				}
			} else if moved := scores[leader] - c.loneCost(t); moved > score {
				origin, score = leader, moved
			}
			origins[at], next[at] = int8(origin), score+gain
		}
		scores, next = next, scores
	}
	for at := range scores {
		scores[at] -= c.exitCost(c.palette[at])
	}
	path = kernel.Resized(path, int(c.stretch.length()))
	for i, at := len(path)-1, highest(scores); i >= 0; i-- {
		path[i], at = c.palette[at], int(c.origins[i*k+at])
	}
	return path
}

func highest(values []float64) (at int) {
	for i, value := range values {
		if value > values[at] {
			at = i
		}
	}
	return at
}

// beliefs writes, for each period of the stretch, the probability of the label that the node has,
// summed over all paths by a forward and a backward pass.
func (c *chain) beliefs(beliefs []float32) {
	k := len(c.palette)
	for t := c.stretch.from; t < c.stretch.to; t++ {
		gains := c.row(c.gains, t) // now likelihoods, none of which may vanish
		most := slices.Max(gains)
		for at := range gains {
			gains[at] = math.Exp(gains[at]-most) + 1e-30
		}
	}
	c.scores = kernel.Resized(c.scores, len(c.gains)+2*k)
	backward, carried := c.scores[len(c.gains):][:k], c.scores[len(c.gains)+k:]
	for t := c.stretch.from; t < c.stretch.to; t++ {
		forward := c.row(c.scores, t)
		if t > c.stretch.from {
			c.carry(t, c.row(c.scores, t-1), forward, k, 1)
		}
		for at, likelihood := range c.row(c.gains, t) {
			if t == c.stretch.from {
				forward[at] = math.Exp(-c.entryCost(c.palette[at]))
			}
			forward[at] *= likelihood
		}
	}
	for at := range backward {
		backward[at] = math.Exp(-c.exitCost(c.palette[at]))
	}
	for t := c.stretch.to - 1; t >= c.stretch.from; t-- {
		own, total := 0.0, 0.0
		for at, forward := range c.row(c.scores, t) {
			total += forward * backward[at]
			if c.palette[at] == c.labelAt(t) {
				own = forward * backward[at]
			}
			carried[at] = backward[at] * c.row(c.gains, t)[at]
		}
		beliefs[t-c.stretch.from] = float32(own / total)
		if t > c.stretch.from {
			c.carry(t, carried, backward, 1, k)
		}
	}
}

// carry takes probabilities over the boundary into period t, and normalises them. The strides say which
// way: they are those of the given and the wanted side in the table of passage costs.
func (c *chain) carry(t int32, given, wanted []float64, givenStride, wantedStride int) {
	costs, total, moving := c.passageCosts(t), 0.0, math.Exp(-c.loneCost(t))
	for _, probability := range given {
		total += probability
	}
	for at := range wanted {
		wanted[at] = moving + (1-moving)*given[at]/total
		if costs != nil {
			wanted[at] = 0
			for other, probability := range given {
				wanted[at] += probability / total * math.Exp(-costs[other*givenStride+at*wantedStride])
			}
		}
	}
}
