// Package paoletti applies to a weighted LFR graph the nine transformations of
// Paoletti, Gioacchini, Mellia, Vassio and Almeida (2023), section 2.2.
package paoletti

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/lfrmodel"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A Kind is a transformation.
type Kind string

// Noise leaves the communities as they are.
const (
	Expansion     Kind = "expansion"     // new nodes join by preferential attachment
	Intermittence Kind = "intermittence" // nodes leave for one step
	Switch        Kind = "switch"        // nodes leave for about Gamma steps
)

// Morphing turns the communities into others, by moving weights.
const (
	Merge Kind = "merge"
	Split Kind = "split"
	Birth Kind = "birth"
	Death Kind = "death"
)

// Disruption wears the communities away.
const (
	Mixing  Kind = "mixing"  // edges trade ends
	Removal Kind = "removal" // nodes leave for good
)

// Kinds lists the transformations.
func Kinds() []Kind {
	return []Kind{Expansion, Intermittence, Switch, Merge, Split, Birth, Death, Mixing, Removal}
}

// Options describes a benchmark. Start from Defaults.
type Options struct {
	lfr.Options // the first step, which may not overlap, and the seed
	Kind        Kind
	Steps       int
	// The transformation acts at the steps from Start to End-1. End may lie
	// beyond the last step.
	Start, End int
	Tau        float64 // the change of a weight at each step of a morphing
	// Phi is the share of the nodes, or for Mixing of the edges, that noise and
	// disruption touch at each step. Nil is 0.2 for Intermittence, 0.005 for
	// Expansion and Switch, 0.01 for Mixing, and for Removal one draw from
	// [0.005, 0.02].
	Phi   *float64
	Gamma int // a node switched off for t steps returns with probability exp(t-Gamma)
	// Communities is how many merge (in pairs), split, are born or die. 0 is half
	// as many as there are.
	Communities int
}

// Defaults returns the paper's settings, on 1,000 nodes.
func Defaults(kind Kind) Options {
	return Options{Options: lfr.Defaults(), Kind: kind, Steps: 150, Start: 25, End: 125, Tau: 0.01, Gamma: 10}
}

// Generate returns the graph and the true communities, whose first step is the
// paper's GT⁰ and whose last is GTᴺ. While a morphing is under way the nodes
// that it concerns are unknown; its events are recorded.
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	if err := o.check(ctx); err != nil {
		return nil, nil, err
	}
	first, err := lfrmodel.Draw(ctx, lfrmodel.Options(o.Options))
	if err != nil {
		return nil, nil, err
	}
	n := newNetwork(o, first)
	advance, err := n.transformation(ctx)
	if err != nil {
		return nil, nil, err
	}
	names := graph.Numbered(o.Nodes + n.newcomers)
	graphs, members := graph.NewBuilder(names), community.NewBuilder(names)
	n.begin()
	for t := range o.Steps {
		if t >= o.Start {
			advance(t)
		}
		members.Update(n.joined, n.left)
		err := cmp.Or(graphs.Update(n.changes, n.arrived, n.departed), work.Progress(ctx, "generate", t+1, o.Steps))
		if err != nil {
			return nil, nil, err
		}
		n.reset()
	}
	truth, err := members.Communities(nil)
	if err != nil {
		return nil, nil, err
	}
	return graphs.Graph(), truth.WithPlanted(n.planted), nil
}

func (o Options) check(ctx context.Context) error {
	switch {
	case !slices.Contains(Kinds(), o.Kind):
		return fmt.Errorf("kind is %q, want one of %q", o.Kind, Kinds())
	case o.Start < 1 || o.Start >= o.Steps:
		return fmt.Errorf("start is %d, want at least 1 and less than steps (%d)", o.Start, o.Steps)
	case o.End <= o.Start:
		return fmt.Errorf("end is %d, want more than start (%d)", o.End, o.Start)
	case !(o.Tau > 0 && o.Tau <= 1):
		return fmt.Errorf("tau is %v, want a number above 0 and up to 1", o.Tau)
	case o.Phi != nil && !(*o.Phi >= 0 && *o.Phi <= 1):
		return fmt.Errorf("phi is %v, want a number from 0 to 1", *o.Phi)
	case o.Phi != nil && o.Kind == Intermittence && *o.Phi > 0.5:
		return fmt.Errorf("phi is %v, want at most 0.5: the nodes that left at one step are present at the next", *o.Phi)
	case o.Gamma < 0 || o.Communities < 0:
		return fmt.Errorf("gamma is %d and communities is %d, want no negative number", o.Gamma, o.Communities)
	case o.OverlapNodes > 0 && o.OverlapMemberships > 1:
		return errors.New("these transformations are defined on partitions, so overlap_nodes must be 0")
	}
	return work.Steps.Check(ctx, float64(o.Steps))
}

// activeSteps returns the number of steps at which the transformation acts.
func (o Options) activeSteps() int { return min(o.End, o.Steps) - o.Start }

// phi returns Phi, or the transformation's standard value if Phi is nil.
func (o Options) phi(standard float64) float64 {
	if o.Phi != nil {
		return *o.Phi
	}
	return standard
}

// transformation returns the function that makes each step from Start on.
func (n *network) transformation(ctx context.Context) (func(t int), error) {
	// checkStored refuses a run that would store too many changes. At each step, a share phi
	// of the nodes or edges is touched, which makes about phi·changes changes for each edge.
	checkStored := func(phi, changes float64) error {
		return work.Edges.Check(ctx, float64(len(n.edges))*(1+float64(phi*changes*float64(n.activeSteps()))))
	}
	switch n.Kind {
	case Expansion:
		phi := n.phi(0.005)
		advance := n.expansion(phi)
		return advance, cmp.Or(work.Nodes.Check(ctx, float64(n.Nodes+n.newcomers)), checkStored(phi, 2))
	case Intermittence:
		phi := n.phi(0.2)
		return n.intermittence(phi), checkStored(phi, 4)
	case Switch:
		phi := n.phi(0.005)
		return n.switching(phi), checkStored(phi, 4)
	case Mixing:
		phi := n.phi(0.01)
		return n.mixing(phi), checkStored(phi, 2)
	case Removal:
		return n.removal(n.phi(0.005 + float64(0.015*n.random.Float64()))), nil
	default:
		return n.morphing(ctx)
	}
}
