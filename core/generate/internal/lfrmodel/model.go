// Package lfrmodel draws the networks of Lancichinetti and Fortunato (2009), and
// lets the dynamic benchmarks draw new edges for the same nodes.
package lfrmodel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Options mirrors lfr.Options, which documents it.
type Options struct {
	Nodes              int
	AvgDegree          float64
	MaxDegree          int
	Mu                 float64
	MinSize, MaxSize   int
	Tau1, Tau2         float64
	OverlapNodes       int
	OverlapMemberships int
	Seed               uint64
}

// Degrees are the edges that each node wants inside and outside its communities.
type Degrees struct{ Inside, Outside []int32 }

// A Network is one LFR graph. Groups[i] has the label i.
type Network struct {
	Degrees
	Groups []community.Group
	Edges  []graph.Edge
}

// A draw is kept only if its graph is this close to the degrees drawn.
const (
	maxLostShare   = 0.05 // the share of the edges that found no place
	maxMixingError = 0.02 // the difference in μ, the share of the edges that leave a community
)

// Small networks fail by chance, and are cheap to draw again. So Draw tries as many
// times as it takes to wire about stubBudget stubs, within these bounds.
const (
	stubBudget = 2e6
	minDraws   = 3
	maxDraws   = 500
)

// An unmet error is a fault of one draw, which another may not have.
type unmet struct{ error }

func unmetf(format string, args ...any) error { return unmet{fmt.Errorf(format, args...)} }

// Draw returns a network, or the reason why the options cannot be met. It uses
// the random streams (o.Seed, 0, …).
func Draw(ctx context.Context, o Options) (*Network, error) {
	if err := o.check(ctx); err != nil {
		return nil, err
	}
	degrees, err := degreeLaw(o.AvgDegree, o.MaxDegree, o.Tau1)
	if err != nil {
		return nil, err
	}
	sizes := newPowerLaw(o.MinSize, o.largest(), o.Tau2, 1)
	stubsPerDraw := float64(o.memberships()) * o.AvgDegree
	draws := int(min(max(stubBudget/stubsPerDraw, minDraws), maxDraws))
	for draw := range draws {
		var network *Network
		network, err = o.draw(ctx, work.Rand(o.Seed, 0, uint64(draw)), degrees, sizes)
		if !errors.As(err, new(unmet)) {
			return network, err
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return nil, fmt.Errorf("none of %d draws met these parameters; in the last, %w", draws, err)
}

// largest is the size of the largest community that may be drawn.
func (o Options) largest() int { return min(o.MaxSize, o.Nodes) }

// memberships is the sum of the communities' sizes.
func (o Options) memberships() int { return o.Nodes + o.OverlapNodes*(o.OverlapMemberships-1) }

func (o Options) check(ctx context.Context) error {
	switch {
	case o.Nodes < 2:
		return fmt.Errorf("n is %d, want at least 2 nodes", o.Nodes)
	case o.MaxDegree < 1 || o.MaxDegree >= o.Nodes:
		return fmt.Errorf("max_degree is %d, want at least 1 and less than n (%d)", o.MaxDegree, o.Nodes)
	case !(o.AvgDegree >= 1 && o.AvgDegree <= float64(o.MaxDegree)):
		return fmt.Errorf("avg_degree is %v, want a number from 1 to max_degree (%d)", o.AvgDegree, o.MaxDegree)
	case !(o.Mu >= 0 && o.Mu <= 1):
		return fmt.Errorf("mu is %v, want a number from 0 to 1", o.Mu)
	case o.MinSize < 1 || o.MinSize > o.Nodes:
		return fmt.Errorf("min_size is %d, want a number from 1 to n (%d)", o.MinSize, o.Nodes)
	case o.MaxSize < o.MinSize:
		return fmt.Errorf("max_size is %d, want at least min_size (%d)", o.MaxSize, o.MinSize)
	case !(o.Tau1 >= 0 && o.Tau1 <= 10 && o.Tau2 >= 0 && o.Tau2 <= 10):
		return fmt.Errorf("tau1 is %v and tau2 is %v, want numbers from 0 to 10: an exponent of -2 is given as 2",
			o.Tau1, o.Tau2)
	case o.OverlapNodes < 0 || o.OverlapNodes > o.Nodes:
		return fmt.Errorf("overlap_nodes is %d, want a number from 0 to n (%d)", o.OverlapNodes, o.Nodes)
	case o.OverlapNodes > 0 && (o.OverlapMemberships < 1 || o.OverlapMemberships > o.MaxDegree):
		return fmt.Errorf("overlap_memberships is %d, want a number from 1 to max_degree (%d)",
			o.OverlapMemberships, o.MaxDegree)
	}
	if err := work.Nodes.Check(ctx, float64(o.Nodes)); err != nil {
		return err
	}
	if err := work.Edges.Check(ctx, max(float64(o.Nodes)*o.AvgDegree/2, float64(o.memberships()))); err != nil {
		return err
	}
	return o.checkFeasible()
}

// checkFeasible refuses what no draw of the communities can give.
func (o Options) checkFeasible() error {
	total := o.memberships()
	perNode := 1 // the most communities that one node is in
	if o.OverlapNodes > 0 {
		perNode = o.OverlapMemberships
	}
	const slack = 1e-9 // so that rounding errors refuse nothing
	// These are the fewest edges of each kind that a node of the highest degree can have.
	inside := math.Floor(float64((1-o.Mu)*float64(o.MaxDegree)) + slack)
	outside := math.Floor(float64(o.Mu*float64(o.MaxDegree)) + slack)
	maxCommunities := total / o.MinSize
	switch {
	case maxCommunities*o.largest() < total:
		return fmt.Errorf("no communities of %d to %d nodes add up to %d members; widen min_size and max_size",
			o.MinSize, o.largest(), total)
	case maxCommunities < perNode:
		return fmt.Errorf("overlap_memberships is %d, but there are at most %d communities of min_size (%d)",
			perNode, maxCommunities, o.MinSize)
	case int(inside) > perNode*(o.largest()-1):
		return fmt.Errorf("a node of max_degree (%d) has %v edges inside its communities, which have at most %d nodes; "+
			"raise max_size or mu, or lower max_degree",
			o.MaxDegree, inside, o.largest())
	case int(outside) > o.Nodes-o.MinSize:
		return fmt.Errorf("a node of max_degree (%d) has %v edges outside its community, "+
			"but at most %d nodes are outside; "+
			"raise n, or lower mu, max_degree or min_size",
			o.MaxDegree, outside, o.Nodes-o.MinSize)
	}
	return nil
}

// draw makes one attempt: it draws degrees and community sizes, assigns the nodes, and wires them.
func (o Options) draw(ctx context.Context, random *rand.Rand, degrees, sizes powerLaw) (*Network, error) {
	network := &Network{Degrees: Degrees{make([]int32, o.Nodes), make([]int32, o.Nodes)}}
	var inside, outside float64 // the stubs, or ends of edges, that are wanted
	for node := range o.Nodes {
		degree := int32(degrees.draw(random))
		// Adding a uniform number before truncating rounds (1-μ)·degree up or down without bias.
		// The float64 conversions forbid a fused multiply-add, which rounds differently on some machines.
		in := min(int32(float64((1-o.Mu)*float64(degree))+float64(random.Float64())), degree)
		network.Inside[node], network.Outside[node] = in, degree-in
		inside += float64(in)
		outside += float64(degree - in)
	}
	var err error
	network.Groups, err = o.assign(ctx, random, network.Degrees, o.drawSizes(random, sizes))
	if err != nil {
		return nil, err
	}
	wirer := NewWirer(network.Degrees)
	network.Edges, err = wirer.Wire(ctx, random, network.Groups)
	if err != nil {
		return nil, err
	}
	placed, placedInside := 2*float64(len(network.Edges)), 2*float64(wirer.insideEdges)
	wanted := inside + outside
	mixingError := math.Abs(placedInside/placed - inside/wanted)
	// One edge, which is two stubs, may be lost to parity alone.
	const parityStubs = 2
	if wanted-placed <= float64(maxLostShare*wanted)+parityStubs && mixingError <= maxMixingError+parityStubs/wanted {
		return network, nil
	}
	lostInside := inside - placedInside
	lostOutside := outside - (placed - placedInside)
	if lostInside < lostOutside {
		return nil, unmetf("%.0f%% of the edges between communities had no place; raise n, or lower mu or max_size",
			100*lostOutside/outside)
	}
	return nil, unmetf("%.0f%% of the edges inside communities had no place; raise min_size or mu, or lower max_degree",
		100*(1-placedInside/inside))
}
