// Package dsbm draws the dynamic stochastic block model of Ghasemian, Zhang, Clauset,
// Moore and Peel (2016), whose limit of detectability is known.
//
// With λ = (1 − ε)/(1 + (k − 1)ε) and mean degree c, one step alone shows its groups
// if cλ² > 1, and the whole sequence does if cλ² > (1 − η²)/(1 + η²).
package dsbm

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/markov"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/portable"
)

// Options describes the model. Start from Defaults.
type Options struct {
	Nodes, Steps, Groups int
	// Degree is the mean degree at a step, c.
	Degree float64
	// Eta is the probability that a node keeps its label; otherwise it draws one afresh.
	Eta float64
	// Epsilon is the probability of an edge between groups over that of one inside.
	Epsilon float64
	Seed    uint64
}

// Defaults returns the size of the paper's experiments.
func Defaults() Options {
	return Options{Nodes: 512, Steps: 40, Groups: 2, Degree: 16, Eta: 0.9, Epsilon: 0.5}
}

// Generate returns the graph and its planted labels, in time linear in the edges.
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	k := float64(o.Groups)
	// The two probabilities of an edge solve c = n·(inside + (k − 1)·between)/k, with between = ε·inside.
	inside := k * o.Degree / (1 + float64((k-1)*o.Epsilon)) / float64(o.Nodes)
	between := inside * o.Epsilon
	switch {
	case !(o.Eta >= 0 && o.Eta <= 1):
		return nil, nil, fmt.Errorf("eta is %v, want a number from 0 to 1", o.Eta)
	case !(o.Degree >= 0 && o.Epsilon >= 0 && o.Epsilon <= math.MaxFloat64):
		return nil, nil, fmt.Errorf("degree is %v and epsilon %v, want finite numbers, 0 or more", o.Degree, o.Epsilon)
	case o.Groups == 1:
		between = 0
	}
	densest := max(inside, between)
	// A number of groups that is out of range gets its own error from markov.
	if densest > 1 && o.Groups >= 1 && o.Groups <= o.Nodes {
		return nil, nil, fmt.Errorf("degree %v needs some pairs to be linked with probability %.3g; "+
			"with these n, k and epsilon it can be at most %.4g",
			o.Degree, densest, o.Degree/densest)
	}
	return markov.Model{
		Name: "dsbm", Nodes: o.Nodes, Steps: o.Steps, Groups: o.Groups, MeanDegree: o.Degree, Seed: o.Seed,
		Keep: func(int) float64 { return o.Eta },
		NewLabels: func(random *rand.Rand) func() int32 {
			return func() int32 { return int32(random.IntN(o.Groups)) }
		},
		Edges: func(edges []graph.Edge, random *rand.Rand, labels []int32, members [][]int32) []graph.Edge {
			for _, group := range members {
				eachRandomPair(random, len(group), inside, func(i, j int) {
					edges = append(edges, graph.Edge{U: group[i], V: group[j], Weight: 1})
				})
			}
			eachRandomPair(random, len(labels), between, func(u, v int) {
				if labels[u] != labels[v] {
					edges = append(edges, graph.Edge{U: int32(u), V: int32(v), Weight: 1})
				}
			})
			return edges
		},
	}.Generate(ctx)
}

// eachRandomPair visits each pair i < j below n with probability p. It jumps over the
// pairs that are not drawn, whose number is geometric (Batagelj and Brandes 2005).
// It multiplies where draw.Geometric divides, so that would round otherwise and could change a seed's graph.
func eachRandomPair(random *rand.Rand, n int, p float64, visit func(i, j int)) {
	if p == 0 {
		return
	}
	meanJump := 0.0
	if p < 1 {
		meanJump = -1 / portable.Log1p(-p)
	}
	maxJump := float64(n) * float64(n) // beyond the last pair, and so a safe cap before converting to int
	for i, j := 0, 0; ; {
		j += 1 + int(min(portable.Exponential(random)*meanJump, maxJump))
		// What runs past the end of row i goes on in the next, which starts at column i+2.
		for j >= n && i < n-1 {
			i++
			j += i + 1 - n
		}
		if j >= n {
			return
		}
		visit(i, j)
	}
}
