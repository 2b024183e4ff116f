// Package lfr draws the static benchmark of Lancichinetti and Fortunato (2009):
// a simple graph whose degrees and community sizes follow power laws, and whose
// communities may overlap.
package lfr

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/lfrmodel"
	"github.com/theseus-bench/theseus/core/graph"
)

// Options describes an LFR graph. Start from Defaults.
type Options struct {
	Nodes              int
	AvgDegree          float64
	MaxDegree          int
	Mu                 float64 // the share of a node's edges that leave its communities
	MinSize, MaxSize   int     // of a community
	Tau1, Tau2         float64 // degrees fall as k^-Tau1 and sizes as s^-Tau2
	OverlapNodes       int     // how many nodes are in several communities
	OverlapMemberships int     // in how many each of them is
	Seed               uint64
}

// Defaults returns set 1 of Greene, Doyle and Cunningham (2010), at 1,000 nodes.
func Defaults() Options {
	return Options{
		Nodes: 1000, AvgDegree: 20, MaxDegree: 40, Mu: 0.2,
		MinSize: 20, MaxSize: 60, Tau1: 2, Tau2: 1, OverlapMemberships: 2,
	}
}

// Generate returns a graph of one step and its planted communities, in time
// linear in the edges. A draw that cannot place 95% of its edges, or misses its
// mixing by more than 0.02, is drawn again a bounded number of times; then the
// error gives the reason.
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	network, err := lfrmodel.Draw(ctx, lfrmodel.Options(o))
	if err != nil {
		return nil, nil, err
	}
	names, step := graph.Numbered(o.Nodes), community.StepOf(network.Groups)
	edges, members := graph.NewBuilder(names), community.NewBuilder(names)
	if err := edges.Add(network.Edges, step.Nodes); err != nil {
		return nil, nil, err
	}
	members.Add(step)
	truth, err := members.Communities(nil)
	return edges.Graph(), truth, err
}
