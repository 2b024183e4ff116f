package flow_test

import (
	"math"
	"testing"

	"github.com/theseus-bench/theseus/core/flow"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const nodes = 6

// randomSteps returns a graph in which every node is always present, and each step's matrix of weights.
func randomSteps(t *testing.T, kind graph.Kind, steps int, seed uint64) (*graph.Graph, []*mat.Dense) {
	random, builder := work.Rand(seed), graph.NewBuilderOf(graph.Numbered(nodes), kind)
	var matrices []*mat.Dense
	for range steps {
		var edges []graph.Edge
		weights := mat.NewDense(nodes, nodes, nil)
		for u := range nodes {
			for v := range nodes {
				// In a directed graph, no arc leaves node 0.
				if (v < u || kind == graph.Directed && u > 0 && v != u) && (v == u-1 || random.Float64() < 0.4) {
					weight := 1 + 3*random.Float64()
					edges = append(edges, graph.Edge{U: int32(u), V: int32(v), Weight: weight})
					if weights.Set(u, v, weight); kind == graph.Plain {
						weights.Set(v, u, weight)
					}
				}
			}
		}
		if err := builder.Add(edges, nil); err != nil {
			t.Fatal(err)
		}
		matrices = append(matrices, weights)
	}
	return builder.Graph(), matrices
}

// bits is the total of some rates times their entropy: the cost of a codebook that is used at those rates.
func bits(rates ...float64) float64 {
	total := floats.Sum(rates)
	if total == 0 {
		return 0
	}
	return total * stat.Entropy(floats.ScaleTo(make([]float64, len(rates)), 1/total, rates)) / math.Ln2
}

// arcsBetweenStates spells out the papers' couplings. State step*nodes+u is node u at a step.
func arcsBetweenStates(steps []*mat.Dense, o flow.Options) *mat.Dense {
	arcs := mat.NewDense(len(steps)*nodes, len(steps)*nodes, nil)
	for state := range len(steps) * nodes {
		step, u := state/nodes, state%nodes
		own, shares := steps[step].RawRowView(u), make([]float64, len(steps))
		for other := range steps {
			row := steps[other].RawRowView(u)
			if o.RelaxLimit >= 0 && max(other-step, step-other) > o.RelaxLimit {
				continue
			}
			shares[other] = floats.Sum(row)
			if o.Neighbourhood {
				both := floats.AddTo(make([]float64, nodes), own, row)
				shares[other] = (1 - (bits(both...)-bits(own...)-bits(row...))/floats.Sum(both)) * min(1, math.Ceil(floats.Dot(own, row)))
			}
		}
		for other, share := range shares {
			if !(share > 0) {
				continue
			}
			factor := o.RelaxRate / floats.Sum(shares)
			switch {
			case o.Neighbourhood && other == step:
				factor = 1
			case o.Neighbourhood:
				factor *= share * floats.Sum(own) / (1 - o.RelaxRate)
			case other == step:
				factor += (1 - o.RelaxRate) / floats.Sum(own)
			}
			for v, weight := range steps[other].RawRowView(u) {
				arcs.Set(state, other*nodes+v, factor*weight)
			}
		}
	}
	return arcs
}

// arcFlows solves for PageRank exactly, with jumps by out-weight, and returns the flow on each arc.
func arcFlows(t *testing.T, arcs *mat.Dense) *mat.Dense {
	states, _ := arcs.Dims()
	var moves, system, flows mat.Dense
	var rank mat.VecDense
	jumps := mat.NewVecDense(states, nil)
	for state := range states {
		jumps.SetVec(state, floats.Sum(arcs.RawRowView(state)))
	}
	moves.Apply(func(i, _ int, weight float64) float64 { return weight / max(jumps.AtVec(i), 1e-300) }, arcs)
	system.Apply(func(i, j int, chance float64) float64 { return float64(1-min(1, (i-j)*(i-j))) - 0.85*chance }, moves.T())
	if err := rank.SolveVec(&system, jumps); err != nil {
		t.Fatal(err)
	}
	flows.Apply(func(i, _ int, chance float64) float64 { return rank.AtVec(i) * chance }, &moves)
	return &flows
}

// mapEquation adds up the index codebook and each module's, in which a node has one word.
func mapEquation(flows *mat.Dense, modules []int32) float64 {
	const exit = nodes
	entering, words, total := make([]float64, len(modules)), make([][nodes + 1]float64, len(modules)), mat.Sum(flows)
	for i, from := range modules {
		for j, to := range modules {
			rate := flows.At(i, j) / total
			words[to][j%nodes] += rate
			if from != to {
				entering[to] += rate
				words[from][exit] += rate
			}
		}
	}
	length := bits(entering...)
	for _, book := range words {
		length += bits(book[:]...)
	}
	return length
}

func TestCodelengthEqualsTheDefinition(t *testing.T) {
	for _, test := range []struct {
		steps   int
		options flow.Options
	}{
		{1, flow.Defaults()},
		{4, flow.Defaults()},
		{4, flow.Options{RelaxRate: 0.4, RelaxLimit: -1}},
		{4, flow.Options{RelaxRate: 1, RelaxLimit: 2}},
		{3, flow.Options{RelaxRate: 0.3}},
		{4, flow.Options{RelaxRate: 0.25, RelaxLimit: 2, Neighbourhood: true}},
	} {
		for seed := range uint64(10) {
			kind := []graph.Kind{graph.Plain, graph.Directed}[seed%2]
			g, steps := randomSteps(t, kind, test.steps, seed)
			network, err := flow.Of(t.Context(), g, test.options)
			if err != nil {
				t.Fatal(err)
			}
			flows := steps[0]
			if test.steps > 1 {
				flows = arcFlows(t, arcsBetweenStates(steps, test.options))
			} else if kind == graph.Directed {
				flows = arcFlows(t, flows)
			}
			random, modules := work.Rand(seed, 1), make([]int32, test.steps*nodes)
			for state := range modules {
				modules[state] = random.Int32N(3)
			}
			if got, want := network.Codelength(modules), mapEquation(flows, modules); !(math.Abs(got-want) < 1e-9) {
				t.Errorf("%+v, %v, seed %d: got %v bits, want %v", test, kind, seed, got, want)
			}
		}
	}
}

func TestImpossibleWalksAreRefused(t *testing.T) {
	g, _ := randomSteps(t, graph.Plain, 2, 1)
	for _, o := range []flow.Options{{RelaxRate: -0.1}, {RelaxRate: 1.1}, {RelaxRate: math.NaN()}, {RelaxRate: 1, Neighbourhood: true}} {
		if _, err := flow.Of(t.Context(), g, o); err == nil {
			t.Errorf("%+v is accepted", o)
		}
	}
}
