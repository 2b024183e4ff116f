package moses

import (
	"math"
	"sort"
)

// odds holds p_in and p_out, as the logarithms of their complements.
type odds struct {
	missIn, missOut float64
	rewards         []float64
}

func logComplement(p float64) float64 { return math.Log1p(-p) / math.Ln2 }

func (o *odds) set(missIn, missOut float64) {
	o.missIn, o.missOut, o.rewards = missIn, missOut, o.rewards[:0]
}

// link is log p(s).
func (o *odds) link(s int) float64 {
	return math.Log(-math.Expm1((o.missOut+float64(s)*o.missIn)*math.Ln2)) / math.Ln2
}

// reward is the gain from covering once more an edge that is covered s times,
// once its pair has been charged missIn like any other.
func (o *odds) reward(s int32) float64 {
	if int(s) >= len(o.rewards) {
		o.extend(int(s))
	}
	return o.rewards[s]
}

func (o *odds) extend(to int) {
	last := o.link(len(o.rewards))
	for s := len(o.rewards); s <= to; s++ {
		next := o.link(s + 1)
		o.rewards, last = append(o.rewards, next-last-o.missIn), next
	}
}

// likelihood is the log-likelihood of the graph, from the counts alone.
func (m *model) likelihood(o odds) float64 {
	sum, missed := 0.0, m.pairs
	for s, edges := range m.edgesSharing {
		if edges > 0 {
			sum += float64(edges) * o.link(s)
			missed -= s * edges
		}
	}
	return sum + float64(pairsOf(int32(len(m.of)))-m.NumEdges())*o.missOut + float64(missed)*o.missIn
}

// The values of p_in and p_out that an estimate chooses from, as in odds.
var gridIn, gridOut = func() (in, out []float64) {
	for i := 1; i < 1000; i++ {
		in = append(in, logComplement(float64(i)/1000))
	}
	for p := 1.1e-11; p < 1; p *= 1.1 {
		out = append(out, logComplement(p))
	}
	return in, out
}()

// estimate sets the most likely odds on the grid. The likelihood is concave in
// missIn and missOut together, so bisection replaces an exhaustive search.
func (m *model) estimate() {
	bestFor := func(missOut float64) odds {
		return odds{missOut: missOut, missIn: peak(gridIn, func(missIn float64) float64 {
			return m.likelihood(odds{missIn: missIn, missOut: missOut})
		})}
	}
	best := bestFor(peak(gridOut, func(missOut float64) float64 { return m.likelihood(bestFor(missOut)) }))
	m.odds.set(best.missIn, best.missOut)
}

// peak returns the point of a grid at which a concave function is highest.
func peak(grid []float64, f func(float64) float64) float64 {
	return grid[sort.Search(len(grid)-1, func(i int) bool { return f(grid[i]) >= f(grid[i+1]) })]
}
