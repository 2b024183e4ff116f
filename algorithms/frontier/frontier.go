// Package frontier keeps the communities of a changing graph up to date, at a cost that
// follows the changes and not the size of the graph. It maximises modularity.
//
// As in Dynamic Frontier Louvain (Sahu 2024, arXiv:2404.19634), only the nodes near a change
// may move. Moves of single nodes cannot split or merge communities, so each community
// also counts the weight that has changed in and around it, and is examined as a whole
// when that reaches a share of its volume. The changes thus pay for the examination,
// however large the community is. A bounded search from each deleted edge finds the parts
// that were cut off. A large batch is instead followed by one iteration of Leiden on the
// whole graph, starting from the present communities.
package frontier

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/internal/live"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// None is the label of a node that has no edge.
const None int32 = -1

const (
	// largeBatch is the share of the total weight above which a batch would have most
	// communities examined, so that one run on the whole graph is cheaper.
	largeBatch = 0.2
	// maxGrowth is the factor by which the total weight may grow or shrink between runs on
	// the whole graph. The null model depends on it, even where no edge has changed.
	maxGrowth = 1.25
	// maxWeight keeps sums of weights, after scaling, far from overflow.
	maxWeight = 1e280
)

// Options tunes a Detector. The zero value is the usual method.
type Options struct {
	// Resolution is γ in modularity; 0 means 1. Higher values give smaller communities.
	Resolution float64
	Seed       uint64
	// Start gives nodes 0, 1, … the labels to go on from, or None. The first batch must
	// then hold the whole graph. New labels are above all of these.
	Start []int32
}

// A Move is a node's change of label. From is None for a node that got its first edge,
// and To is None for one that lost its last.
type Move struct{ Node, From, To int32 }

// A Detector holds an undirected graph and its communities. A label names one community
// for as long as that lasts, and is never used again. In a split or a merge, the largest
// part keeps its label. A Detector is not safe for concurrent use.
type Detector struct {
	resolution  float64
	partition   live.Partition
	nodes       []nodeState
	communities []communityState // numbered as in partition, which reuses numbers
	nextLabel   int64
	scale       float64 // of the weights, chosen when the graph gets its first edges
	// weightAtLastRun is the total weight at the last run on the whole graph.
	weightAtLastRun float64
	err             error // what interrupted an update

	present []int32 // every node with an edge, and some that have lost theirs
	queue   []int32 // nodes to visit
	changed []int32 // communities that may be due for examination
	moved   []int32 // nodes that have moved in this update
	moves   []Move
	deleted [][2]int32 // the ends of the edges that this batch deleted inside communities

	tally    tally
	searches [2]search
	solver   kernel.Solver
	subgraph subgraph
	members  []int32
	parts    kernel.Members
}

type nodeState struct {
	// slack is the weight that may still change at the node before it is visited again.
	slack                  float64
	label                  int32 // as last reported
	queued, moved, present bool  // whether it is in the list of that name
	foundBy                uint8 // which of the two searches has reached it, from 1; otherwise 0
}

type communityState struct {
	// These are the volumes that have changed, inside the community and on its border,
	// since it was last examined for a split and for a merge.
	innerChange, outerChange float64
	label                    int32 // None until the end of the update in which it is born
	changed                  bool  // whether it is in the list of that name
}

// New returns a detector whose graph is empty.
func New(o Options) (*Detector, error) {
	if !(o.Resolution >= 0 && o.Resolution <= math.MaxFloat64) {
		return nil, fmt.Errorf("resolution is %v, want a positive number", o.Resolution)
	}
	d := &Detector{resolution: o.Resolution}
	if o.Resolution == 0 {
		d.resolution = 1
	}
	d.solver.Seed(o.Seed)
	d.partition.Grow(len(o.Start))
	d.addNodes()
	communityOf := map[int32]int32{}
	for v, label := range o.Start {
		if label < None {
			return nil, fmt.Errorf("node %d starts with label %d, want None or a label from 0", v, label)
		}
		if label == None {
			continue
		}
		c, found := communityOf[label]
		if !found {
			c = d.newCommunity()
			communityOf[label], d.communities[c].label = c, label
		}
		d.place(int32(v), c)
		d.nodes[v].label = label
		d.nextLabel = max(d.nextLabel, int64(label)+1)
	}
	return d, nil
}

// Label returns the label of a node, or None.
func (d *Detector) Label(node int32) int32 {
	if node < 0 || int(node) >= len(d.nodes) {
		return None
	}
	return d.nodes[node].label
}

// Update gives each changed edge its weight After, in order; 0 deletes it. Before may be
// left out. Nodes are numbered from 0, and a change may name new ones. Update returns the
// nodes whose label has changed, ascending, in a slice that the next call reuses.
//
// A batch with an invalid change is refused whole. If the context ends during an update,
// the detector cannot be used further.
func (d *Detector) Update(ctx context.Context, changes []graph.Change) ([]Move, error) {
	if d.err != nil {
		return nil, d.err
	}
	if err := d.check(ctx, changes); err != nil {
		return nil, err
	}
	d.err = d.update(ctx, changes)
	if d.err != nil {
		return nil, d.err
	}
	return d.moves, nil
}

// check refuses an invalid batch, and chooses the scale of the weights of a first one.
func (d *Detector) check(ctx context.Context, changes []graph.Change) error {
	lastNode, heaviest := int32(0), 0.0
	for i, c := range changes {
		if c.U < 0 || c.V < 0 || c.U == c.V {
			return fmt.Errorf("change %d joins nodes %d and %d, want two different numbers from 0", i, c.U, c.V)
		}
		if !(c.After >= 0 && c.After <= math.MaxFloat64) {
			return fmt.Errorf("change %d gives the weight %v, want a positive number or 0", i, c.After)
		}
		lastNode, heaviest = max(lastNode, c.U, c.V), max(heaviest, c.After)
	}
	if d.partition.NumEdges() == 0 {
		d.scale = kernel.SafeScale([]float64{heaviest})
	}
	if heaviest*d.scale > maxWeight {
		return fmt.Errorf("the weight %v is too large to be summed with the earlier ones", heaviest)
	}
	if err := work.Nodes.Check(ctx, float64(lastNode)+1); err != nil {
		return err
	}
	return ctx.Err()
}

func (d *Detector) update(ctx context.Context, changes []graph.Change) error {
	changedWeight, err := d.apply(ctx, changes)
	if err != nil {
		return err
	}
	total := d.partition.TotalWeight()
	hasDrifted := total > maxGrowth*d.weightAtLastRun || d.weightAtLastRun > maxGrowth*total
	if hasDrifted || changedWeight > largeBatch*total || d.weightAtLastRun == 0 {
		err = d.optimiseAll(ctx)
	} else {
		err = d.optimiseLocally(ctx)
	}
	if err != nil {
		return err
	}
	return d.report()
}

// changesAtOnce is the number of changes whose memory is fetched together.
const changesAtOnce = 64

// apply changes the graph, notes whom that concerns, and returns the weight that changed.
func (d *Detector) apply(ctx context.Context, changes []graph.Change) (changedWeight float64, err error) {
	p := &d.partition
	p.Reserve(changes)
	d.addNodes()
	d.deleted = d.deleted[:0]
	for batch := range slices.Chunk(changes, changesAtOnce) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		p.Prefetch(batch)
		for _, c := range batch {
			c.Before = p.Weight(c.U, c.V)
			if c.After > 0 {
				c.After = max(c.After*d.scale, kernel.SmallestWeight)
			}
			if c.After != c.Before {
				d.applyChange(c)
				changedWeight += math.Abs(c.After - c.Before)
			}
		}
	}
	return changedWeight, nil
}

func (d *Detector) applyChange(c graph.Change) {
	p := &d.partition
	ends := [2]int32{c.U, c.V}
	for _, v := range ends {
		if p.Label(v) == live.None {
			d.place(v, d.newCommunity())
			d.wake(v)
		}
	}
	p.Change(c)
	size := math.Abs(c.After - c.Before)
	isInside := p.Label(c.U) == p.Label(c.V)
	if isInside && c.After == 0 {
		d.deleted = append(d.deleted, ends)
	}
	for _, v := range ends {
		if isInside {
			d.noteChange(p.Label(v), size, 0)
		} else {
			d.noteChange(p.Label(v), 0, size)
		}
		// More weight inside a community, or less between two, only holds a node in place.
		holdsInPlace := isInside == (c.After > c.Before)
		if !holdsInPlace {
			d.disturb(v, size)
		}
		if p.NumNeighbors(v) == 0 {
			d.wake(v)
		}
	}
}

// addNodes gives a state to the nodes that the partition has gained.
func (d *Detector) addNodes() {
	d.nodes = slices.Grow(d.nodes, d.partition.Len()-len(d.nodes))
	for len(d.nodes) < d.partition.Len() {
		d.nodes = append(d.nodes, nodeState{label: None})
	}
}

// newCommunity returns an empty community without a label.
func (d *Detector) newCommunity() int32 {
	c := d.partition.Unused()
	if int(c) == len(d.communities) {
		d.communities = append(d.communities, communityState{})
	}
	d.communities[c] = communityState{label: None, changed: d.communities[c].changed}
	return c
}

// place puts a node in a community, or in none, and remembers to report it.
func (d *Detector) place(v, c int32) {
	d.partition.Move(v, c)
	node := &d.nodes[v]
	if !node.moved {
		node.moved = true
		d.moved = append(d.moved, v)
	}
	if !node.present {
		node.present = true
		d.present = append(d.present, v)
	}
}

// report labels the new communities, and lists the nodes whose label has changed.
func (d *Detector) report() error {
	slices.Sort(d.moved)
	d.moves = d.moves[:0]
	for _, v := range d.moved {
		label := None
		if c := d.partition.Label(v); c != live.None {
			state := &d.communities[c]
			if state.label == None {
				if d.nextLabel > math.MaxInt32 {
					return fmt.Errorf("a new community needs a label above %d", math.MaxInt32)
				}
				state.label = int32(d.nextLabel)
				d.nextLabel++
			}
			label = state.label
		}
		node := &d.nodes[v]
		if label != node.label {
			d.moves = append(d.moves, Move{Node: v, From: node.label, To: label})
		}
		node.label, node.moved = label, false
	}
	d.moved = d.moved[:0]
	return nil
}
