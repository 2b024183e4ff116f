package dynamic

import (
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// mostLevels bounds those above the start, and those below it.
	mostLevels = 3
	// fewestToDivide is the fewest nodes among which hidden pairs could show two groups.
	fewestToDivide = 8
)

// Levels returns nested communities, the coarsest first. One of them is start, or Auto's answer if start
// is nil. A finer level is Auto's answer inside each group, where the evidence for that is strong. A
// coarser one joins whole groups, if the edges between groups give strong evidence for it. Flat data gives
// one level, as do a gradient, and signed and two-mode graphs. Of the options, only the seed is used.
func Levels(ctx context.Context, g *graph.Graph, start *community.Communities, o Options) (_ []*community.Communities, err error) {
	if start == nil {
		if start, err = Auto(ctx, g, o); err != nil {
			return nil, err
		}
	}
	levels := []*community.Communities{start}
	if g.Kind().Has(graph.Signed|graph.TwoMode) || start.Fact("shape") == shapeGradient {
		return levels, nil
	}
	if start.Len() != g.Len() {
		return nil, fmt.Errorf("the communities have %d steps, but the graph has %d", start.Len(), g.Len())
	}
	labels, err := labelsOfCopies(ctx, g, start, 0)
	if err != nil || len(labels) == 0 || slices.Max(labels) == 0 {
		return levels, err
	}
	if g.Kind().Has(graph.Directed) {
		if g, err = g.Undirected(ctx); err != nil {
			return nil, err
		}
	}
	var found [2][]*community.Communities // coarser, and finer
	err = work.Each(ctx, len(found), func(i int) (err error) {
		next := [...]func(context.Context, *graph.Graph, []int32, uint64) ([]int32, error){coarserLabels, finerLabels}[i]
		for last := labels; len(found[i]) < mostLevels; {
			if last, err = next(ctx, g, last, o.Seed); last == nil {
				return err
			}
			level, err := communitiesOfCopies(g, last)
			if err != nil {
				return err
			}
			found[i] = append(found[i], level)
		}
		return nil
	})
	slices.Reverse(found[0])
	return slices.Concat(found[0], levels, found[1]), err
}

// eachLabelledStep visits each step with the labels of its copies, and with those labels by node.
func eachLabelledStep(
	ctx context.Context, g *graph.Graph, labels []int32, visit func(s *graph.Snapshot, labels, labelOf []int32) error,
) error {
	cursor, labelOf := g.Cursor(), make([]int32, g.Names().Len())
	for t := range g.Len() {
		s := cursor.Snapshot(t)
		for i, node := range s.Nodes {
			labelOf[node] = labels[i]
		}
		if err := visit(s, labels[:len(s.Nodes)], labelOf); err != nil {
			return err
		}
		if labels = labels[len(s.Nodes):]; ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// coarserLabels tests the edges between groups alone. If those have groups of their own, each of the given
// groups joins the one that holds most of its ends. It returns nil if there is no coarser level.
func coarserLabels(ctx context.Context, g *graph.Graph, labels []int32, _ uint64) ([]int32, error) {
	builder := graph.NewBuilder(g.Names())
	var between []graph.Edge
	err := eachLabelledStep(ctx, g, labels, func(s *graph.Snapshot, _, labelOf []int32) error {
		between = between[:0]
		for e := range s.Edges() {
			if labelOf[e.U] != labelOf[e.V] {
				between = append(between, e)
			}
		}
		return builder.Add(between, nil)
	})
	if err != nil {
		return nil, err
	}
	v, err := judge(ctx, builder.Graph())
	// The edges between groups are not whole gatherings, so only hidden times keep those from passing for groups.
	if err != nil || !v.Strong() || g.HasGatherings() && !v.HidesTime {
		return nil, err
	}
	above, err := v.CoarseGroups(ctx)
	if err != nil {
		return nil, err
	}
	votes, joins := map[[2]int32]int{}, make([]int32, slices.Max(labels)+1)
	for label := range joins {
		joins[label] = labelAlone(int32(label))
	}
	vote := func(label, coarse int32) {
		if votes[[2]int32{label, coarse}]++; votes[[2]int32{label, coarse}] > votes[[2]int32{label, joins[label]}] {
			joins[label] = coarse
		}
	}
	err = eachLabelledStep(ctx, g, labels, func(s *graph.Snapshot, _, labelOf []int32) error {
		for e := range s.Edges() {
			if labelOf[e.U] != labelOf[e.V] {
				vote(labelOf[e.U], above[e.U])
				vote(labelOf[e.V], above[e.V])
			}
		}
		return nil
	})
	coarser, numbers := make([]int32, len(labels)), labelNumbers{}
	for i, label := range labels {
		coarser[i] = numbers.of(joins[label])
	}
	if err != nil || len(numbers) == 1 || len(numbers) == len(joins) {
		return nil, err
	}
	return coarser, nil
}

// A part is the graph inside one group, on nodes that are numbered anew.
type part struct {
	numbers  labelNumbers
	edges    [][]graph.Edge // by step at which the group exists
	nodes    [][]int32
	lastStep int
	labels   []int32 // of its copies, in order; nil if it has no groups
	// gatherings are those of its first step, without the members of other groups.
	gatherings []graph.Gathering
}

// finerLabels divides each group that has groups inside it. It returns nil if none has.
func finerLabels(ctx context.Context, g *graph.Graph, labels []int32, seed uint64) ([]int32, error) {
	parts, err := partsOf(ctx, g, labels)
	if err != nil {
		return nil, err
	}
	quiet := work.WithProgress(ctx, nil)
	err = work.Each(ctx, len(parts), func(label int) error {
		if err := parts[label].divide(quiet, seed); err != nil {
			return err
		}
		return work.Progress(ctx, "levels", label+1, len(parts))
	})
	if err != nil || !slices.ContainsFunc(parts, func(p part) bool { return p.labels != nil }) {
		return nil, err
	}
	finer, numbers := make([]int32, len(labels)), map[[2]int32]int32{}
	for i, label := range labels {
		key := [2]int32{label}
		if p := &parts[label]; p.labels != nil {
			key[1], p.labels = p.labels[0], p.labels[1:]
		}
		if _, seen := numbers[key]; !seen {
			numbers[key] = int32(len(numbers))
		}
		finer[i] = numbers[key]
	}
	return finer, nil
}

func partsOf(ctx context.Context, g *graph.Graph, labels []int32) ([]part, error) {
	parts, step := make([]part, slices.Max(labels)+1), 0
	return parts, eachLabelledStep(ctx, g, labels, func(s *graph.Snapshot, labels, labelOf []int32) error {
		step++
		for i, node := range s.Nodes {
			p := &parts[labels[i]]
			if p.numbers == nil {
				p.numbers = labelNumbers{}
			}
			if p.lastStep != step {
				p.edges, p.nodes, p.lastStep = append(p.edges, nil), append(p.nodes, nil), step
			}
			p.nodes[len(p.nodes)-1] = append(p.nodes[len(p.nodes)-1], p.numbers.of(node))
		}
		for e := range s.Edges() {
			if p := &parts[labelOf[e.U]]; labelOf[e.U] == labelOf[e.V] {
				last := &p.edges[len(p.edges)-1]
				*last = append(*last, graph.Edge{U: p.numbers[e.U], V: p.numbers[e.V], Weight: e.Weight})
			}
		}
		if g.HasGatherings() {
			for _, gathering := range g.Gatherings(step - 1) {
				shareOut(gathering, labelOf, parts)
			}
		}
		return nil
	})
}

// shareOut gives each part that is at its first step its own members of a gathering.
func shareOut(gathering graph.Gathering, labelOf []int32, parts []part) {
	membersOf := map[*part][]int32{}
	for _, node := range gathering.Members {
		if p := &parts[labelOf[node]]; len(p.edges) == 1 {
			membersOf[p] = append(membersOf[p], p.numbers[node])
		}
	}
	for p, members := range membersOf {
		if len(members) > 1 {
			p.gatherings = append(p.gatherings, graph.Gathering{Members: members, Weight: gathering.Weight})
		}
	}
}

// graph remembers the gatherings of a part that has one step, since its test has no times to hide.
func (p *part) graph() (*graph.Graph, error) {
	names := graph.Numbered(len(p.numbers))
	if len(p.edges) == 1 && p.gatherings != nil {
		return graph.FromGatherings(names, [][]graph.Gathering{p.gatherings}, p.nodes)
	}
	builder := graph.NewBuilder(names)
	for t, edges := range p.edges {
		if err := builder.Add(edges, p.nodes[t]); err != nil {
			return nil, err
		}
	}
	return builder.Graph(), nil
}

func (p *part) divide(ctx context.Context, seed uint64) error {
	if len(p.numbers) < fewestToDivide {
		return nil
	}
	g, err := p.graph()
	if err != nil {
		return err
	}
	v, err := judge(ctx, g)
	if err != nil || !v.Strong() {
		return err
	}
	q := &inquiry{verdict: v, seed: seed}
	found, err := q.conclude(ctx)
	if err != nil || q.shape == shapeGradient {
		return err
	}
	cursor := found.Cursor()
	for t, nodes := range p.nodes {
		step := cursor.Step(t)
		for _, node := range nodes {
			at, _ := slices.BinarySearch(step.Nodes, node)
			p.labels = append(p.labels, step.Labels[at])
		}
	}
	return nil
}
