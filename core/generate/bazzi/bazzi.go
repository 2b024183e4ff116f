// Package bazzi draws the temporal benchmark of Bazzi, Jeub, Arenas, Howison and Porter
// (2020): labels are copied from step to step, and each step is a degree-corrected
// block model with fresh degrees.
package bazzi

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/draw"
	"github.com/theseus-bench/theseus/core/generate/internal/markov"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/portable"
)

// Options describes the benchmark. Start from Defaults.
type Options struct {
	Nodes, Steps, Groups int
	// Keep is the probability p that a node keeps its label: one value, or one for each
	// step after the first. A low one among them plants a change point.
	Keep []float64
	// Mu is the share of the edges that are placed without regard to the groups.
	Mu float64
	// Theta is the concentration of the Dirichlet law of each step's label probabilities.
	// Lower values give groups of more unequal size.
	Theta float64
	// Expected degrees have a density that falls as the power -Exponent between these bounds.
	MinDegree, MaxDegree, Exponent float64
	Seed                           uint64
}

// Defaults returns the setting of the paper's temporal experiments.
func Defaults() Options {
	return Options{
		Nodes: 150, Steps: 100, Groups: 5, Keep: []float64{0.95}, Mu: 0.4, Theta: 1,
		MinDegree: 3, MaxDegree: 30, Exponent: 2,
	}
}

func (o Options) check() error {
	notShare := func(x float64) bool { return !(x >= 0 && x <= 1) }
	switch {
	case len(o.Keep) != 1 && len(o.Keep) != o.Steps-1:
		return fmt.Errorf("p has %d values, want one, or one for each of the %d steps after the first",
			len(o.Keep), o.Steps-1)
	case slices.ContainsFunc(o.Keep, notShare) || notShare(o.Mu):
		return fmt.Errorf("p is %v and mu %v, want numbers from 0 to 1", o.Keep, o.Mu)
	case !(o.Theta >= 1e-3 && o.Theta <= 1e6):
		return fmt.Errorf("theta is %v, want a number from 0.001 to a million", o.Theta)
	case !(o.Exponent >= 0 && o.Exponent <= 10):
		return fmt.Errorf("exponent is %v, want a number from 0 to 10", o.Exponent)
	case !(o.MinDegree >= 1e-3 && o.MinDegree <= o.MaxDegree && o.MaxDegree < float64(o.Nodes)):
		return fmt.Errorf("degrees run from %v to %v, want 0.001 ≤ min_degree ≤ max_degree < n, which is %d",
			o.MinDegree, o.MaxDegree, o.Nodes)
	}
	return nil
}

// Generate returns the graph and its planted labels, in time near-linear in the edges.
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	if err := o.check(); err != nil {
		return nil, nil, err
	}
	return markov.Model{
		Name: "bazzi", Nodes: o.Nodes, Steps: o.Steps, Groups: o.Groups, MeanDegree: o.meanDegree(), Seed: o.Seed,
		Keep:      func(t int) float64 { return o.Keep[min(t, len(o.Keep))-1] },
		NewLabels: o.newLabels,
		Edges:     o.edges,
	}.Generate(ctx)
}

// newLabels draws one step's label probabilities, and returns a sampler of them.
func (o Options) newLabels(random *rand.Rand) func() int32 {
	// Gamma draws of a small shape underflow, so they are scaled as logarithms.
	weights := make([]float64, o.Groups)
	for label := range weights {
		weights[label] = draw.LogGamma(random, o.Theta)
	}
	largest := slices.Max(weights)
	for label, logWeight := range weights {
		weights[label] = portable.Exp(logWeight - largest)
	}
	law := draw.NewWeighted(weights)
	return func() int32 { return int32(law.Index(random)) }
}

// degreeAt returns the quantile of the power law of degrees at a share from 0 to 1.
func (o Options) degreeAt(share float64) float64 {
	power, ratio := 1-o.Exponent, o.MaxDegree/o.MinDegree
	// The general formula divides by power. Near 0 its limit is used: the density 1/x makes the logarithm uniform.
	const nearZero = 1e-6
	if math.Abs(power) < nearZero {
		return o.MinDegree * portable.Pow(ratio, share)
	}
	return o.MinDegree * portable.Pow(1+float64(share*(portable.Pow(ratio, power)-1)), 1/power)
}

// meanDegree estimates the mean of that law, for the check of the size.
func (o Options) meanDegree() float64 {
	const points = 1000
	sum := 0.0
	for i := range points {
		sum += float64(o.degreeAt((float64(i) + 0.5) / points))
	}
	return sum / points
}

// edges draws one step. An edge that is drawn both in its group and over the whole step counts once.
func (o Options) edges(edges []graph.Edge, random *rand.Rand, labels []int32, members [][]int32) []graph.Edge {
	degrees, everyone := make([]float64, len(labels)), make([]int32, len(labels))
	for node := range degrees {
		degrees[node] = o.degreeAt(random.Float64())
		everyone[node] = int32(node)
	}
	var pairs []pair
	for _, group := range members {
		pairs = append(pairs, place(random, group, degrees, 1-o.Mu)...)
	}
	pairs = distinct(append(pairs, place(random, everyone, degrees, o.Mu)...))
	for _, p := range pairs {
		edges = append(edges, edgeOf(p))
	}
	return edges
}
