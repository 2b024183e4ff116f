package bazzi

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/internal/portable"
)

// A pair is two nodes, the lower first, packed into one number.
type pair = uint64

func pairOf(u, v int32) pair { return history.Key(min(u, v), max(u, v)) }

func edgeOf(p pair) graph.Edge {
	u, v := history.Split(p)
	return graph.Edge{U: u, V: v, Weight: 1}
}

func distinct(pairs []pair) []pair {
	set := history.Set{Keys: pairs}
	set.KeepLast()
	return set.Keys
}

// maxRedraws bounds the rounds in which loops and repeats are drawn again.
const maxRedraws = 100

// place links some nodes with the given share of their expected degrees. The ends of
// each edge are drawn in proportion to degree.
func place(random *rand.Rand, nodes []int32, degrees []float64, share float64) []pair {
	if len(nodes) < 2 {
		return nil
	}
	weights := make([]float64, len(nodes))
	for i, node := range nodes {
		weights[i] = degrees[node]
	}
	ends := newWeightedSampler(weights)
	// The number of ends is Poisson, and an edge takes two.
	wanted := (poissonDraw(random, share*ends.total()) + 1) / 2
	var pairs []pair
	if wanted > len(nodes)*(len(nodes)-1)/2 { // too dense to draw: decide on each pair
		for i, u := range nodes {
			for _, v := range nodes[i+1:] {
				if random.Float64() < share*degrees[u]*degrees[v]/ends.total() {
					pairs = append(pairs, pairOf(u, v))
				}
			}
		}
		return pairs
	}
	for round := 0; round < maxRedraws && len(pairs) < wanted; round++ {
		for range wanted - len(pairs) {
			u, v := nodes[ends.draw(random)], nodes[ends.draw(random)]
			if u != v {
				pairs = append(pairs, pairOf(u, v))
			}
		}
		pairs = distinct(pairs)
	}
	return pairs
}

// A weightedSampler draws indices in proportion to their weights, which it holds as running sums.
type weightedSampler []float64

// newWeightedSampler overwrites the weights with their running sums.
func newWeightedSampler(weights []float64) weightedSampler {
	for i := 1; i < len(weights); i++ {
		weights[i] += weights[i-1]
	}
	return weights
}

func (l weightedSampler) total() float64 { return l[len(l)-1] }

func (l weightedSampler) draw(random *rand.Rand) int {
	i, _ := slices.BinarySearch(l[:len(l)-1], random.Float64()*l.total())
	return i
}

// The draws below are written out because gonum's depend on the processor, and a seed
// must give the same graph everywhere.

// poissonDraw counts the arrivals of a process of rate 1 up to the time mean.
func poissonDraw(random *rand.Rand, mean float64) int {
	count := 0
	for time := portable.Exponential(random); time < mean; time += portable.Exponential(random) {
		count++
	}
	return count
}

// logGammaDraw returns the logarithm of a draw from the gamma distribution. A whole
// shape would be a sum of exponential draws; any other needs rejection, here by
// Cheng's method (1977) for shape+1, scaled back by a uniform draw to the power 1/shape.
func logGammaDraw(random *rand.Rand, shape float64) float64 {
	raised := shape + 1
	spread := 1 / math.Sqrt(raised+raised-1)
	for {
		// The proposal is log-logistic: raised·e^v.
		u := float64(random.Float64())
		if u == 0 {
			continue
		}
		v := float64(spread * portable.Log(u/(1-u)))
		// Cheng's test is a − ln 4 + (a + 1/spread)·v − a·e^v ≥ ln(u²·u'), for the shape a.
		// The logarithm of the second uniform draw u' is minus an exponential draw.
		logAccept := raised - math.Ln2 - math.Ln2 + float64((raised+1/spread)*v) - float64(raised*portable.Exp(v))
		if logAccept >= portable.Log(u*u)-portable.Exponential(random) {
			return portable.Log(raised) + v - portable.Exponential(random)/shape
		}
	}
}
