package moses

import (
	"math"
	"sort"
)

// odds holds p_in and p_out, as the logarithms of their complements.
type odds struct {
	missIn, missOut float64   // log (1 − p_in) and log (1 − p_out)
	rewards         []float64 // by s: the values of reward computed so far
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
// once its pair has been charged missIn like any other: log p(s+1) − log p(s) − missIn.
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
		o.rewards = append(o.rewards, next-last-o.missIn)
		last = next
	}
}

// likelihood is the log-likelihood of the graph, from the counts alone. An edge adds log p(s).
// A pair with no edge adds missOut, and missIn for each community that covers it.
func (m *model) likelihood(o odds) float64 {
	sum := 0.0
	missed := m.pairs // less the edges below: the pairs with no edge, once for each community that covers them
	for s, edges := range m.edgesSharing {
		if edges > 0 {
			sum += float64(edges) * o.link(s)
			missed -= s * edges
		}
	}
	unlinked := pairsOf(int32(len(m.communitiesOf))) - m.NumEdges()
	return sum + float64(unlinked)*o.missOut + float64(missed)*o.missIn
}

// The values of p_in and p_out that an estimate chooses from, as in odds. Those of p_in
// are evenly spaced. p_out is tiny in a large graph, so each of its values is 10% above the last.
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
		missIn := peak(gridIn, func(missIn float64) float64 {
			return m.likelihood(odds{missIn: missIn, missOut: missOut})
		})
		return odds{missIn: missIn, missOut: missOut}
	}
	missOut := peak(gridOut, func(missOut float64) float64 { return m.likelihood(bestFor(missOut)) })
	best := bestFor(missOut)
	m.odds.set(best.missIn, best.missOut)
}

// peak returns the point of a grid at which a concave function is highest.
func peak(grid []float64, f func(float64) float64) float64 {
	return grid[sort.Search(len(grid)-1, func(i int) bool { return f(grid[i]) >= f(grid[i+1]) })]
}
