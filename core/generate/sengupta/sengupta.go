// Package sengupta draws the benchmark of Sengupta, Hamann and Wagner (2017), "Benchmark generator for dynamic
// overlapping communities in networks". Each community is a random graph, and the graph is their union with a
// sparse background. A step takes time in proportion to its memberships and edges, and one sort of the edges.
package sengupta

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
	MaxMemberships     int     // a node wants from 1 to this many communities
	MembershipExponent float64 // of the power law of that number
	MinSize, MaxSize   int     // the range of the sizes drawn for communities
	SizeExponent       float64 // of their power law
	Alpha, Gamma       float64 // a community of s nodes has the density min(1, α/s^γ)
	BackgroundDegree   float64 // ε·Nodes, where ε is the density of the background
	EventRate          float64 // community events that start at a step, for each community
	Duration           int     // the steps that an event takes
	NodeRate           float64 // arrivals and departures at a step, for each node
	Redraw             float64 // the share of a community's edges that are drawn afresh at a step
	Sharpness          float64 // below 1, a node's edges come before it joins and linger after it leaves
	Seed               uint64
}

// Defaults returns settings of our own choice: the paper's could not be confirmed.
func Defaults() Options {
	return Options{
		Nodes: 500, Steps: 100, MaxMemberships: 4, MembershipExponent: 2.5, MinSize: 10, MaxSize: 50, SizeExponent: 2.5,
		Alpha: 2, Gamma: 0.5, BackgroundDegree: 2, EventRate: 0.01, Duration: 10, NodeRate: 0.001, Redraw: 0.02,
		Sharpness: 1,
	}
}

// Generate returns the graph and the planted communities, with the events that have ended by the last step.
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	if err := o.check(ctx); err != nil {
		return nil, nil, err
	}
	m := newModel(o)
	for t := range o.Steps {
		m.now = t
		if t > 0 {
			m.startEvents()
			m.turnOver()
			m.advanceEvents()
		}
		err := cmp.Or(m.fillVacancies(ctx), m.rewireAll(ctx), work.Progress(ctx, "generate", t+1, 2*o.Steps))
		if err != nil {
			return nil, nil, err
		}
	}
	names := graph.Numbered(len(m.nodes))
	g, err := m.buildGraph(ctx, names)
	if err != nil {
		return nil, nil, err
	}
	members := community.NewBuilder(names)
	for _, change := range m.changes {
		members.Update(change.joined, change.left)
	}
	truth, err := members.Communities(nil)
	if err != nil {
		return nil, nil, err
	}
	return g, truth.WithPlanted(m.planted), nil
}

func (o Options) check(ctx context.Context) error {
	within := func(x, low, high float64) bool { return x >= low && x <= high }
	switch {
	case o.Steps < 1 || o.Duration < 1:
		return fmt.Errorf("steps is %d and duration is %d, want at least 1 of each", o.Steps, o.Duration)
	case o.MinSize < 3 || o.MinSize > o.MaxSize || o.MaxSize > o.Nodes:
		return fmt.Errorf("min_size is %d, max_size is %d and n is %d, want 3 ≤ min_size ≤ max_size ≤ n",
			o.MinSize, o.MaxSize, o.Nodes)
	case o.MaxMemberships < 1 || o.MaxMemberships > o.Nodes:
		return fmt.Errorf("max_memberships is %d, want a number from 1 to n, which is %d", o.MaxMemberships, o.Nodes)
	case !within(o.MembershipExponent, 0, 10) || !within(o.SizeExponent, 0, 10):
		return fmt.Errorf("membership_exponent is %v and size_exponent is %v, want numbers from 0 to 10",
			o.MembershipExponent, o.SizeExponent)
	case !(o.Alpha > 0) || !within(o.Gamma, 0, 1):
		return fmt.Errorf("alpha is %v and gamma is %v, want alpha above 0 and gamma from 0 to 1", o.Alpha, o.Gamma)
	case !within(o.BackgroundDegree, 0, float64(o.Nodes)):
		return fmt.Errorf("background_degree is %v, want a number from 0 to n, which is %d", o.BackgroundDegree, o.Nodes)
	case !within(o.EventRate, 0, 1) || !within(o.NodeRate, 0, 1) || !within(o.Redraw, 0, 1):
		return fmt.Errorf("event_rate is %v, node_rate is %v and redraw is %v, want numbers from 0 to 1",
			o.EventRate, o.NodeRate, o.Redraw)
	case !(o.Sharpness > 0 && o.Sharpness <= 1):
		return fmt.Errorf("sharpness is %v, want a number above 0 and up to 1", o.Sharpness)
	}
	nodes, steps := float64(o.Nodes), float64(o.Steps)
	everPresent := nodes * (1 + float64(o.NodeRate*steps/2)) // half of the turnover is arrivals
	if err := cmp.Or(work.Steps.Check(ctx, steps), work.Nodes.Check(ctx, everPresent)); err != nil {
		return err
	}
	return work.Edges.Check(ctx, o.expectedRecords())
}

// expectedRecords estimates the edges and memberships that are made over all steps.
func (o Options) expectedRecords() float64 {
	memberships := powerLawMean(1, o.MaxMemberships, o.MembershipExponent, func(k int) float64 { return float64(k) })
	// A membership is in a community in proportion to its size, which lowers the exponent by one.
	degreeIn := func(size int) float64 { return float64(size-1) * o.density(size) }
	degree := powerLawMean(o.MinSize, o.MaxSize, o.SizeExponent-1, degreeIn)
	inCommunities := float64(memberships * (1 + float64(degree/2)))
	turnover := o.Redraw + o.NodeRate + min(o.EventRate, 1/float64(o.Duration))
	perNode := float64(inCommunities*(1+float64(turnover*float64(o.Steps)))) + float64(o.BackgroundDegree/2)
	return perNode * float64(o.Nodes)
}
