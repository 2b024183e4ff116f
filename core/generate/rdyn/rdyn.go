// Package rdyn draws an RDyn-like benchmark, after Rossetti (2017), "RDyn: graph benchmark handling community dynamics".
// Its graphs differ from those of the author's program; docs/benchmarks.md says how.
// Edges expire and are replaced one at a time, and communities merge or split whenever the last change has settled.
// A step takes time in proportion to its nodes and edges.
package rdyn

import (
	"cmp"
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Options describes a benchmark. Start from Defaults.
type Options struct {
	Nodes, Steps       int
	AvgDegree          float64 // sets the target degrees, and the mean size of a community at the start
	Sigma              float64 // σ, the probability that a new edge is tried inside the community
	Decay              float64 // λ: an edge is reviewed after 1 + ⌊Exp(λ)⌋ steps
	Exponent           float64 // α, of the power laws of degrees and sizes
	Action             float64 // the probability that a node below its target degree tries to add an edge
	Renewal            float64 // the probability that an internal edge is renewed, and an external one is not
	Quality            float64 // the highest 2·cut / (internal edges + 4·cut) of a settled community
	Arrival, Departure float64 // the probabilities that a step adds a node, and removes one
	MaxEvents          int     // the most merges and splits that start together
	Simplified         bool    // only the communities of the last events renew and add edges
	Seed               uint64
}

// Defaults returns the author's settings, except that all communities are active.
func Defaults() Options {
	return Options{
		Nodes: 300, Steps: 100, AvgDegree: 15, Sigma: 0.6, Decay: 1, Exponent: 2.5,
		Action: 1, Renewal: 0.8, Quality: 0.2, MaxEvents: 1,
	}
}

// maxSettlingIterations is how long communities may stay unsettled before the options count as impossible.
// With the defaults they seldom need more than a few tens.
const maxSettlingIterations = 200

// Generate returns the graph and the planted communities, with their events.
//
// Step 0 is the first stable iteration. The nodes of a merge or split are unknown until it has settled.
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	if err := o.check(ctx); err != nil {
		return nil, nil, err
	}
	arrives, nodes := o.drawArrivals()
	m := newModel(o)
	for stable := false; !stable; {
		var err error
		stable, err = m.iterate(ctx)
		if err != nil {
			return nil, nil, err
		}
	}
	names := graph.Numbered(nodes)
	graphs, members := graph.NewBuilder(names), community.NewBuilder(names)
	var planted, pending []community.Event
	var edges []graph.Edge
	stable := true
	for t := range o.Steps {
		if t > 0 {
			if stable {
				pending = m.plantEvents(t)
			}
			m.turnOver(arrives[t])
			var err error
			stable, err = m.iterate(ctx)
			if err != nil {
				return nil, nil, err
			}
		}
		if stable {
			for _, event := range pending {
				event.Step = t
				planted = append(planted, event)
			}
		}
		step, present := m.truth(stable)
		members.Add(step)
		edges = m.appendEdges(edges[:0])
		if err := cmp.Or(graphs.Add(edges, present), work.Progress(ctx, "generate", t+1, o.Steps)); err != nil {
			return nil, nil, err
		}
	}
	truth, err := members.Communities(nil)
	if err != nil {
		return nil, nil, err
	}
	return graphs.Graph(), truth.WithPlanted(planted), nil
}

// drawArrivals returns the steps at which a node arrives, and how many nodes there are in all.
func (o Options) drawArrivals() (arrives []bool, nodes int) {
	random := work.Rand(o.Seed, arrivalStream)
	arrives, nodes = make([]bool, o.Steps), o.Nodes
	for t := 1; t < o.Steps; t++ {
		if random.Float64() < o.Arrival {
			arrives[t] = true
			nodes++
		}
	}
	return arrives, nodes
}

func (o Options) check(ctx context.Context) error {
	isShare := func(x float64) bool { return x >= 0 && x <= 1 }
	switch {
	case o.Steps < 1:
		return fmt.Errorf("steps is %d, want at least 1", o.Steps)
	case !(o.AvgDegree >= minSize && 2*o.AvgDegree <= float64(o.Nodes)):
		return fmt.Errorf("avg_degree is %v and n is %d, want %d ≤ avg_degree ≤ n/2, which makes two communities or more",
			o.AvgDegree, o.Nodes, minSize)
	case !(o.Sigma > 0 && o.Sigma <= 1):
		return fmt.Errorf("sigma is %v, want a number above 0 and up to 1", o.Sigma)
	case !(o.Decay > 0):
		return fmt.Errorf("decay is %v, want a number above 0", o.Decay)
	case !(o.Exponent >= 2 && o.Exponent <= 10):
		return fmt.Errorf("exponent is %v, want a number from 2 to 10", o.Exponent)
	case !(o.Action > 0 && o.Action <= 1):
		return fmt.Errorf("action is %v, want a number above 0 and up to 1", o.Action)
	case !isShare(o.Renewal) || !isShare(o.Quality):
		return fmt.Errorf("renewal is %v and quality is %v, want numbers from 0 to 1", o.Renewal, o.Quality)
	case !isShare(o.Arrival) || !isShare(o.Departure):
		return fmt.Errorf("arrival is %v and departure is %v, want numbers from 0 to 1", o.Arrival, o.Departure)
	case o.MaxEvents < 0:
		return fmt.Errorf("max_events is %d, want at least 0", o.MaxEvents)
	}
	steps := float64(o.Steps)
	nodes := float64(o.Nodes) + float64(o.Arrival*steps)
	// Changes are stored, and a node adds at most one edge a step.
	return cmp.Or(work.Nodes.Check(ctx, nodes), work.Steps.Check(ctx, steps),
		work.Edges.Check(ctx, nodes*(o.AvgDegree+float64(o.Action*steps))))
}
