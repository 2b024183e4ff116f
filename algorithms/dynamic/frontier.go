package dynamic

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/frontier"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Frontier feeds the changes of each step to a frontier.Detector, so that a step costs
// what changed in it. A node without edges is a community of its own.
//
// If start is not nil, the detector goes on from its last step, whose nodes are matched
// by name. Those communities keep their labels. New ones get whole numbers above any
// that start has used.
func Frontier(
	ctx context.Context, g *graph.Graph, start *community.Communities, o Options,
) (*community.Communities, error) {
	if err := errors.Join(o.check(), o.requirePlain(g)); err != nil {
		return nil, err
	}
	startLabels, err := lastLabels(start, g.Names())
	if err != nil {
		return nil, err
	}
	detector, err := frontier.New(frontier.Options{Resolution: o.Resolution, Seed: o.Seed, Start: startLabels})
	if err != nil {
		return nil, err
	}
	oldNames := graph.Numbered(0)
	if start != nil {
		oldNames = start.Labels()
	}
	recorder := newMoveRecorder(g.Names(), detector, startLabels, oldNames.Len())
	cursor := g.Cursor()
	for t := range g.Len() {
		if err := work.Progress(ctx, "frontier", t+1, g.Len()); err != nil {
			return nil, err
		}
		moves, err := detector.Update(ctx, cursor.Changes(t))
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
		arrived, left := cursor.NodeChanges(t)
		recorder.addStep(moves, arrived, left)
	}
	if start == nil {
		return communitiesOn(g, recorder.builder)
	}
	found, err := recorder.namedAfter(ctx, oldNames)
	if err != nil {
		return nil, err
	}
	return found.FoundOn(g), nil
}

// lastLabels returns the label that each of the named nodes has at the last step of start,
// or frontier.None. It returns nil if start is nil.
func lastLabels(start *community.Communities, names *graph.Names) ([]int32, error) {
	if start == nil {
		return nil, nil
	}
	if start.Len() == 0 {
		return nil, errors.New("start has no steps")
	}
	last := start.Step(start.Len() - 1)
	if node, found := last.Overlap(); found {
		return nil, fmt.Errorf("start has node %q in several communities, want a partition", start.Names().Name(node))
	}
	labels := slices.Repeat([]int32{frontier.None}, names.Len())
	shared := 0
	for i, node := range last.Nodes {
		if v, found := names.Find(start.Names().Name(node)); found {
			labels[v] = last.Labels[i]
			shared++
		}
	}
	if shared == 0 && len(last.Nodes) > 0 && names.Len() > 0 {
		first := start.Names().Name(last.Nodes[0])
		return nil, fmt.Errorf("the last step of start has none of the graph's nodes; its first is %q", first)
	}
	return labels, nil
}

// A moveRecorder turns a detector's moves into steps of Communities. It numbers the labels
// itself, because nodes without edges need labels too. Those of the start come first.
type moveRecorder struct {
	detector     *frontier.Detector
	builder      *community.Builder
	labels       []int32         // by node, as recorded; frontier.None if it is absent
	present      []bool          // by node
	recordedAs   map[int32]int32 // by label of the detector
	loners       map[int32]int32 // until the first step ends, the labels of nodes that start alone
	count        int32           // of labels
	joined, left []community.Membership
}

func newMoveRecorder(names *graph.Names, detector *frontier.Detector, start []int32, oldLabels int) *moveRecorder {
	r := &moveRecorder{
		detector: detector, builder: community.NewBuilder(names), count: int32(oldLabels),
		labels: slices.Repeat([]int32{frontier.None}, names.Len()), present: make([]bool, names.Len()),
		recordedAs: map[int32]int32{}, loners: map[int32]int32{},
	}
	sizes := map[int32]int{}
	for _, label := range start {
		if label != frontier.None {
			r.recordedAs[label] = label
			sizes[label]++
		}
	}
	for v, label := range start {
		if sizes[label] == 1 {
			r.loners[int32(v)] = label
		}
	}
	return r
}

func (r *moveRecorder) addStep(moves []frontier.Move, arrived, left []int32) {
	r.joined, r.left = r.joined[:0], r.left[:0]
	for _, v := range left {
		r.present[v] = false
		r.record(v, frontier.None)
	}
	for _, m := range moves {
		if r.present[m.Node] {
			r.record(m.Node, r.labelOf(m.Node))
		}
	}
	for _, v := range arrived {
		r.present[v] = true
		r.record(v, r.labelOf(v))
	}
	r.builder.Update(r.joined, r.left)
	r.loners = nil
}

// labelOf returns the label to record for a node that has just moved or arrived.
func (r *moveRecorder) labelOf(v int32) int32 {
	detected := r.detector.Label(v)
	label, found := r.recordedAs[detected]
	if detected == frontier.None {
		label, found = r.loners[v]
	}
	if found {
		return label
	}
	if detected != frontier.None {
		r.recordedAs[detected] = r.count
	}
	r.count++
	return r.count - 1
}

func (r *moveRecorder) record(v, label int32) {
	if r.labels[v] != frontier.None {
		r.left = append(r.left, community.Membership{Node: v, Label: r.labels[v]})
	}
	if label != frontier.None {
		r.joined = append(r.joined, community.Membership{Node: v, Label: label})
	}
	r.labels[v] = label
}

// namedAfter returns the recorded steps with the old labels' names, and further whole
// numbers for the new labels. A table of names has an order of its own, so the steps are
// recorded again under its numbers.
func (r *moveRecorder) namedAfter(ctx context.Context, old *graph.Names) (*community.Communities, error) {
	texts := make([]string, r.count)
	highest := big.NewInt(-1)
	for label := range int32(old.Len()) {
		texts[label] = old.Name(label)
		number, isWhole := new(big.Int).SetString(texts[label], 10)
		if isWhole && number.Cmp(highest) > 0 {
			highest = number
		}
	}
	for label := old.Len(); label < len(texts); label++ {
		texts[label] = highest.Add(highest, big.NewInt(1)).String()
	}
	names, numbers := graph.NewNames(texts)
	if old.Len() > 0 && !old.Numeric() {
		names = names.AsText()
	}
	recorded, err := r.builder.Communities(nil)
	if err != nil {
		return nil, err
	}
	renumbered := func(memberships []community.Membership) []community.Membership {
		memberships = slices.Clone(memberships)
		for i := range memberships {
			memberships[i].Label = numbers[memberships[i].Label]
		}
		return memberships
	}
	builder, cursor := community.NewBuilder(recorded.Names()), recorded.Cursor()
	for t := range recorded.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		joined, left := cursor.Changes(t)
		builder.Update(renumbered(joined), renumbered(left))
	}
	return builder.Communities(names)
}
