// Package greene draws the dynamic benchmarks of Greene, Doyle and Cunningham
// (2010), section 4.1: LFR communities that trade members and undergo events,
// with all edges drawn afresh at each step.
package greene

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/lfrmodel"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A Kind is what happens at each step, beside switching.
type Kind string

// The kinds of benchmark.
const (
	Switch         Kind = "switch"          // nothing else
	Intermittent   Kind = "intermittent"    // some communities are hidden
	ExpandContract Kind = "expand_contract" // Events communities change size, half of them each way
	BirthDeath     Kind = "birth_death"     // Events communities die and as many are born
	MergeSplit     Kind = "merge_split"     // Events communities split and as many pairs merge
)

// The random streams of a seed. Stream 0 is lfrmodel.Draw's, for the first step.
const (
	eventStream = 1
	edgeStream  = 2
)

// defaultEventsPerNode scales the paper's 40 events a step on 15,000 nodes to any size.
const defaultEventsPerNode = 40.0 / 15000

// Kinds lists the kinds of benchmark.
func Kinds() []Kind { return []Kind{Switch, Intermittent, ExpandContract, BirthDeath, MergeSplit} }

// Options describes a benchmark. Start from Defaults.
type Options struct {
	lfr.Options // the first step, and the seed
	Kind        Kind
	Steps       int
	Switch      float64 // the share of memberships permuted at each step
	Hide        float64 // the share of communities hidden at each step
	Rate        float64 // the share of its size by which a community expands or contracts
	Events      *int    // at each step; nil is 40 for every 15,000 nodes, and at least 1
}

// Defaults returns the paper's settings, with its set 1.
func Defaults(kind Kind) Options {
	o := Options{Options: lfr.Defaults(), Kind: kind, Steps: 10, Switch: 0.2, Hide: 0.1, Rate: 0.25}
	o.Nodes = 15000
	return o
}

// Generate returns the graph and the planted communities, with their events.
//
// A label is a community's identity for life. In a split the larger half keeps
// it, and in a merge the larger community. A hidden community does not die: its
// return is a resurgence, which starts at the step where it was hidden.
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	if err := o.check(ctx); err != nil {
		return nil, nil, err
	}
	first, err := lfrmodel.Draw(ctx, lfrmodel.Options(o.Options))
	if err != nil {
		return nil, nil, err
	}
	truth, err := plant(ctx, o, first.Groups)
	if err != nil {
		return nil, nil, err
	}
	g, err := wire(ctx, o, first, truth)
	return g, truth, err
}

func (o Options) check(ctx context.Context) error {
	switch {
	case !slices.Contains(Kinds(), o.Kind):
		return fmt.Errorf("kind is %q, want one of %q", o.Kind, Kinds())
	case o.Steps < 1:
		return fmt.Errorf("steps is %d, want at least 1", o.Steps)
	case !(o.Switch >= 0 && o.Switch <= 1):
		return fmt.Errorf("switch is %v, want a number from 0 to 1", o.Switch)
	case !(o.Hide >= 0 && o.Hide <= 1):
		return fmt.Errorf("hide is %v, want a number from 0 to 1", o.Hide)
	case !(o.Rate > 0 && o.Rate < 1):
		return fmt.Errorf("rate is %v, want a number above 0 and below 1", o.Rate)
	case o.events() < 0 || o.Events != nil && *o.Events > max(o.Nodes, 0):
		return fmt.Errorf("events is %d, want a number from 0 to n (%d)", o.events(), o.Nodes)
	}
	if err := work.Steps.Check(ctx, float64(o.Steps)); err != nil {
		return err
	}
	if err := work.Nodes.Check(ctx, float64(o.Nodes)); err != nil {
		return err
	}
	if math.IsNaN(o.AvgDegree) {
		return nil // lfrmodel.Draw refuses it with a better message than the limit on edges would give
	}
	return work.Edges.Check(ctx, float64(o.Steps)*float64(o.Nodes)*o.AvgDegree/2)
}

func (o Options) events() int {
	if o.Events != nil {
		return *o.Events
	}
	return max(1, share(defaultEventsPerNode, o.Nodes))
}

// share returns a fraction of a count, rounded to the nearest whole number.
func share(fraction float64, of int) int { return int(math.Round(fraction * float64(of))) }

// plant evolves the first step's communities through all steps. It needs no edges.
func plant(ctx context.Context, o Options, first []community.Group) (*community.Communities, error) {
	builder := community.NewBuilder(graph.Numbered(o.Nodes))
	p := newPopulation(o.Nodes, first)
	for t := range o.Steps {
		if t > 0 {
			if err := p.advance(o, t); err != nil {
				return nil, fmt.Errorf("step %d: %w", t, err)
			}
		}
		builder.Add(p.visibleStep())
		if err := work.Progress(ctx, "plant events", t+1, o.Steps); err != nil {
			return nil, err
		}
	}
	truth, err := builder.Communities(nil)
	if err != nil {
		return nil, err
	}
	return truth.WithPlanted(p.planted), nil
}

// wire draws each later step's edges around the planted communities, with the first step's
// degrees. Each step has a random stream of its own, so steps are drawn in parallel.
func wire(
	ctx context.Context, o Options, first *lfrmodel.Network, truth *community.Communities,
) (*graph.Graph, error) {
	builder := graph.NewBuilder(truth.Names())
	members := truth.Cursor()
	quiet := work.WithProgress(ctx, nil) // progress is reported by step, below
	newWorker := func() func(int) ([]graph.Edge, error) {
		wirer, cursor := lfrmodel.NewWirer(first.Degrees), truth.Cursor()
		return func(t int) ([]graph.Edge, error) {
			if t == 0 {
				return first.Edges, nil
			}
			return wirer.Wire(quiet, work.Rand(o.Seed, edgeStream, uint64(t)), cursor.Step(t).Groups())
		}
	}
	err := work.Ordered(ctx, o.Steps, newWorker, func(t int, edges []graph.Edge) error {
		if err := builder.Add(edges, members.Step(t).Nodes); err != nil {
			return err
		}
		return work.Progress(ctx, "draw edges", t+1, o.Steps)
	})
	if err != nil {
		return nil, err
	}
	return builder.Graph(), nil
}
