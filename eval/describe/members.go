package describe

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A runningMean is a sum with the number, or the weight, of its terms.
type runningMean struct{ sum, weight float64 }

func (m *runningMean) add(x float64) { m.sum, m.weight = m.sum+x, m.weight+1 }

func (m runningMean) value() float64 {
	if m.weight == 0 {
		return math.NaN()
	}
	return m.sum / m.weight
}

// A memberRun is where one node's memberships lie in the lists of a step.
type memberRun struct{ from, to int32 }

// memberRuns yields each node that has a community at the step.
func memberRuns(step *community.Step) iter.Seq2[int32, memberRun] {
	return func(yield func(int32, memberRun) bool) {
		from := 0
		for i, node := range step.Nodes {
			if i+1 < len(step.Nodes) && step.Nodes[i+1] == node {
				continue
			}
			if !yield(node, memberRun{int32(from), int32(i + 1)}) {
				return
			}
			from = i + 1
		}
	}
}

// A tenure is the number of steps that a node spends in a community.
type tenure struct{ label, steps int32 }

// tenuresByNode returns each node's communities, in the order in which it first joined
// them. It reads only the changes between steps.
func tenuresByNode(ctx context.Context, found *community.Communities) ([][]tenure, error) {
	// Joining at t is noted as -t and leaving as +t, so a label's notes add up to the
	// steps spent in it. Everyone leaves at the empty step after the last.
	tenures, cursor := make([][]tenure, found.Names().Len()), found.Cursor()
	note := func(memberships []community.Membership, steps int) {
		for _, m := range memberships {
			if m.Label != community.Unknown {
				tenures[m.Node] = append(tenures[m.Node], tenure{m.Label, int32(steps)})
			}
		}
	}
	for t := range found.Len() + 1 {
		if err := work.Progress(ctx, "counting members", t, found.Len()); err != nil {
			return nil, err
		}
		joined, left := cursor.Changes(t)
		note(joined, -t)
		note(left, t)
	}
	place := make([]int, found.Labels().Len()) // counts from 1 in the node's merged list
	for node, notes := range tenures {
		merged := notes[:0]
		for _, noted := range notes {
			if place[noted.label] == 0 {
				merged = append(merged, tenure{label: noted.label})
				place[noted.label] = len(merged)
			}
			merged[place[noted.label]-1].steps += noted.steps
		}
		for _, held := range merged {
			place[held.label] = 0
		}
		tenures[node] = merged
	}
	return tenures, nil
}

// nodeAttributes returns the attributes that the communities carry, and those of the graph if there is one.
func nodeAttributes(found *community.Communities, g *graph.Graph) *graph.Attributes {
	if g == nil {
		return found.Attributes()
	}
	return found.Attributes().Join(g.Attributes())
}

// memberLinks are the edges of one node at one step.
type memberLinks struct {
	degree        int
	outside       int // edges to nodes that have communities, none of them shared
	strength      float64
	participation float64
}

// A linkReader sets the edges of each step against its communities. Nodes go by their
// numbers in the communities, which need not be those of the graph.
type linkReader struct {
	links  []memberLinks // by node; valid for the members of the step last read
	inside []float64     // for each membership of that step, the node's weight into the community

	cursor   *graph.Cursor
	nodeOf   []int32     // by node of the graph; -1 if the communities lack it
	runs     []memberRun // by node; empty for a node without a community
	weightTo []float64   // by label, for the node at hand
	reached  []int32     // the labels that have weight in weightTo
	shared   []int32
}

// newLinkReader returns nil if there is no graph.
func newLinkReader(found *community.Communities, g *graph.Graph) (*linkReader, error) {
	if g == nil {
		return nil, nil
	}
	if g.Len() != found.Len() {
		return nil, fmt.Errorf("the graph has %d steps but the communities have %d", g.Len(), found.Len())
	}
	nodes := found.Names().Len()
	r := &linkReader{
		cursor: g.Cursor(), nodeOf: make([]int32, g.Names().Len()), weightTo: make([]float64, found.Labels().Len()),
		links: make([]memberLinks, nodes), runs: make([]memberRun, nodes),
	}
	sameNames := g.Names().Equal(found.Names())
	for id := range int32(len(r.nodeOf)) {
		node, known := id, true
		if !sameNames {
			node, known = found.Names().Find(g.Names().Name(id))
		}
		if !known {
			node = -1
		}
		r.nodeOf[id] = node
	}
	if nodes > 0 && len(r.nodeOf) > 0 && slices.Max(r.nodeOf) < 0 {
		return nil, errors.New("the graph and the communities have no node in common")
	}
	return r, nil
}

// read fills links and inside for step t, whose memberships are given.
func (r *linkReader) read(t int, step *community.Step) {
	r.inside = slices.Grow(r.inside[:0], len(step.Nodes))[:len(step.Nodes)]
	clear(r.inside)
	for node, run := range memberRuns(step) {
		r.runs[node], r.links[node] = run, memberLinks{}
	}
	snapshot := r.cursor.Snapshot(t)
	for row, id := range snapshot.Nodes {
		if own := r.runOf(id); own.from < own.to {
			r.links[r.nodeOf[id]] = r.readRow(snapshot, row, own, step.Labels)
		}
	}
	for _, node := range step.Nodes {
		r.runs[node] = memberRun{}
	}
}

func (r *linkReader) runOf(graphNode int32) memberRun {
	if r.nodeOf[graphNode] < 0 {
		return memberRun{}
	}
	return r.runs[r.nodeOf[graphNode]]
}

func (r *linkReader) readRow(snapshot *graph.Snapshot, row int, own memberRun, labels []int32) memberLinks {
	var links memberLinks
	labelledWeight := 0.0
	for edge := snapshot.Offsets[row]; edge < snapshot.Offsets[row+1]; edge++ {
		weight, other := snapshot.Weight(edge), r.runOf(snapshot.Nodes[snapshot.Neighbors[edge]])
		links.degree++
		links.strength += weight
		if other.from == other.to {
			continue
		}
		labelledWeight += weight

		// An edge is divided among the communities that its ends share or, if they
		// share none, among those of the neighbour.
		theirs := labels[other.from:other.to]
		r.shared = r.shared[:0]
		for i := own.from; i < own.to; i++ {
			if _, isShared := slices.BinarySearch(theirs, labels[i]); isShared {
				r.inside[i] += weight
				r.shared = append(r.shared, labels[i])
			}
		}
		targets := r.shared
		if len(targets) == 0 {
			targets = theirs
			links.outside++
		}
		for _, label := range targets {
			if r.weightTo[label] == 0 {
				r.reached = append(r.reached, label)
			}
			r.weightTo[label] += weight / float64(len(targets))
		}
	}
	concentration := 0.0
	for _, label := range r.reached {
		share := r.weightTo[label] / labelledWeight
		concentration += share * share
		r.weightTo[label] = 0
	}
	r.reached = r.reached[:0]
	if labelledWeight > 0 {
		links.participation = max(1-concentration, 0)
	}
	return links
}
