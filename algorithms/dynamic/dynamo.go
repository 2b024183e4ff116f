package dynamic

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/internal/live"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// DynaMo is the incremental method of Zhuang, Chang and Li (2021). The step's edge
// changes decide which previous communities to dissolve and which nodes to pair;
// Louvain then runs from that start until it changes nothing.
//
// A new edge between two communities dissolves them if uniting them would now
// raise modularity. With authorsRule it does so more readily, as in the authors'
// program, which counts the weight already between them twice.
//
// A step takes time in proportion to the edges of the communities that its changes
// touch. The others stay collapsed: they can gain nodes and merge, but lose none. The
// authors' program visits every node at every step; this does so when much is touched,
// or has been since the last such visit.
func DynaMo(ctx context.Context, g *graph.Graph, authorsRule bool, o Options) (*community.Communities, error) {
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	if err := o.check(); err != nil {
		return nil, err
	}
	d := newDynamo(g, authorsRule, o)
	for t := range g.Len() {
		if err := d.step(ctx, t); err != nil {
			return nil, err
		}
		if err := work.Progress(ctx, "dynamo", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	return communitiesOn(g, d.matcher.builder)
}

// A dynamo is what DynaMo carries from step to step.
type dynamo struct {
	options     Options
	crossFactor float64 // how many times the weight between two communities counts
	cursor      *graph.Cursor
	graph       live.Graph
	matcher     *matcher
	solver      kernel.Solver

	communities []dynamoCommunity
	unused      []int32 // the indices of communities that have no member
	communityOf []int32 // by node: an index of communities, or none if the node is absent
	present     int     // the number of nodes that have a community
	// weight is the graph's total weight. Like all totals, it is multiplied by scale.
	weight, scale float64

	// These have added up since the last step that visited the whole graph.
	changedWeight float64
	openedNodes   int

	// The rest describes the present step.
	arrived, departed []int32 // ascending
	opened            []int32 // the communities that are not collapsed
	seeds             seedGroups
	crossings         []crossing
	unites            []bool    // by change
	between           []float64 // by community
	region            region
}

type dynamoCommunity struct {
	members []int32
	total   float64 // the sum of the members' degrees
	label   int32   // the persistent one
	// The nodes of an open community move one by one in this step. If it is also
	// dissolved, they start apart.
	open, dissolved bool
	// row is none between steps. In a step it is the row of the region that stands for
	// a collapsed community, or the first row that starts in an open one.
	row int32
}

// none stands for no community, row or node.
const none = -1

func newDynamo(g *graph.Graph, authorsRule bool, o Options) *dynamo {
	nodes := g.Names().Len()
	d := &dynamo{options: o, crossFactor: 1, cursor: g.Cursor(), matcher: newMatcher(g.Names(), o.Threshold)}
	if authorsRule {
		d.crossFactor = 2
	}
	d.graph.Grow(nodes)
	d.communityOf = slices.Repeat([]int32{none}, nodes)
	d.region.rowOf = slices.Repeat([]int32{none}, nodes)
	d.region.marks = make([]uint64, nodes/64+1)
	d.seeds.groupOf = make([]int32, nodes)
	return d
}

func (d *dynamo) step(ctx context.Context, t int) error {
	d.readStep(t)
	// No similarity exceeds a threshold of 1, so there even an untouched community
	// needs a new label.
	keepsLabels := d.options.Threshold < 1
	if keepsLabels && len(d.opened) == 0 && len(d.arrived) == 0 {
		d.matcher.builder.Update(nil, nil)
		return nil
	}
	whole := !keepsLabels || d.needsWholeGraph() || !d.loadOpened()
	if whole {
		d.loadWhole(t)
	}
	d.solver.Seed(d.options.seedOf(t))
	labels, err := d.solve(ctx)
	if err != nil {
		return err
	}
	d.record(labels, whole)
	return nil
}

// readStep is phase 1: it brings the graph to step t, and marks what the changes touch.
func (d *dynamo) readStep(t int) {
	changes := d.cursor.Changes(t)
	d.arrived, d.departed = d.cursor.NodeChanges(t)
	d.seeds.reset()
	d.readChanges(changes)
	d.graph.Apply(changes)
	d.readNewNodes()
	for _, node := range d.departed {
		d.open(d.communityOf[node])
	}
	for _, change := range changes {
		delta := (change.After - change.Before) * d.scale
		d.weight += delta
		d.changedWeight += math.Abs(delta)
	}
}

// Changes elsewhere can make a collapsed community want to lose a node, or to merge with
// another collapsed one. These two bounds say how long that may go unnoticed.
const (
	// maxChangedShare is the share of the total weight that may change between visits
	// to the whole graph. The total sets the size of community that modularity prefers.
	maxChangedShare = 0.1
	// maxOpenedPerNode is how often the average node may be opened between such visits,
	// which are thus a small part of the work.
	maxOpenedPerNode = 4
)

// needsWholeGraph counts the nodes that the step has opened, and reports whether to open all.
func (d *dynamo) needsWholeGraph() bool {
	opened := len(d.arrived)
	for _, c := range d.opened {
		opened += len(d.communities[c].members)
	}
	d.openedNodes += opened
	savesLittle := 2*opened > d.present
	overdue := d.openedNodes > maxOpenedPerNode*d.present || d.changedWeight >= maxChangedShare*d.weight
	// Weights that need scaling are too extreme for running sums.
	return savesLittle || overdue || d.scale != 1 || math.IsInf(d.weight, 0)
}

// solve is phase 2. It returns a label for each row of the region.
func (d *dynamo) solve(ctx context.Context) ([]int32, error) {
	network := &d.region.network
	labels, err := d.solver.Louvain(ctx, network, d.startingPartition())
	// If no single node moves, neither would a whole run change anything.
	for moved := d.solver.Changed(); moved && err == nil; {
		labels, moved, err = d.solver.Move(ctx, network, labels)
		if moved && err == nil {
			labels, err = d.solver.Louvain(ctx, network, labels)
		}
	}
	return labels, err
}
