package analysis

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/internal/refit"
)

// mostEdgesRefitted is the size above which Auto runs only once, and no scenario is fitted. Edges are summed over the steps.
const mostEdgesRefitted = 2_000_000

// recurs reports whether a share of the refits is enough for a finding to be told.
// Without refits everything is told.
func (a *Analysis) recurs(share float64) bool { return len(a.refits) == 0 || share > 0.5 }

// refitCount keeps a large graph from taking much longer than one fit does on two cores.
func (a *Analysis) refitCount() (count int) {
	edges := a.activity.edges
	if a.Graph.Kind().Has(graph.Signed|graph.TwoMode) && a.options.Method == nil {
		edges = min(8*edges, max(edges, mostEdgesRefitted)) // Auto is that much slower on these
	}
	switch {
	case a.options.Refits > 0:
		return a.options.Refits
	case edges <= 10_000:
		count = 20
	case edges <= 50_000:
		count = 5
	case edges <= 100_000:
		count = 3
	case edges <= mostEdgesRefitted:
		count = 1
	}
	if a.options.Method != nil {
		return min(count, folds)
	}
	return count
}

// planRefits returns the places of the refits, and the function that fills one of them.
func (a *Analysis) planRefits(ctx context.Context, method Detector) ([]*community.Communities, func(i int) error) {
	plan := refit.Plan{Graph: a.Graph, Method: method, Parts: refit.UsualParts, Seed: a.options.Seed}
	refits := make([]*community.Communities, a.refitCount())
	return refits, func(i int) (err error) {
		if err = work.Progress(ctx, "refitting", i, len(refits)); err == nil {
			refits[i], err = plan.Run(ctx, i)
		}
		return err
	}
}

// tally makes the confidence of Found the share of the refits that agree.
func (a *Analysis) tally(refits []*community.Communities) {
	if a.refits = make([][]stir, len(refits)); len(refits) == 0 {
		return
	}
	tally := refit.NewTally(a.Found)
	for _, other := range refits {
		tally.Add(other)
	}
	a.Found = tally.Shares()
}

// A stir is an event of a refit, of whatever kind: one refit's merge is another's large move.
type stir struct {
	start, step int
	nodes       []int32
}

// findStirs counts both sides of a merge or a split, since refits differ on which of them moves.
func (a *Analysis) findStirs(ctx context.Context, refits []*community.Communities) error {
	return work.Each(ctx, len(refits), func(i int) error {
		table, err := events.NewTable(ctx, refits[i].On(a.Found.Names()))
		if err != nil {
			return err
		}
		whole := func(e events.Event) (step int, labels []int32) {
			if e.Kind == community.Split {
				return e.Start - 1, e.Before
			}
			return e.Step, e.After
		}
		var steps []int
		for _, e := range table.Events() {
			if step, _ := whole(e); e.Kind == community.Merge || e.Kind == community.Split {
				steps = append(steps, step)
			}
		}
		steps = slices.Compact(slices.Sorted(slices.Values(steps)))
		members := table.Steps(steps)
		for _, e := range table.Events() {
			s := stir{e.Start, e.Step, e.Nodes()}
			if step, labels := whole(e); e.Kind == community.Merge || e.Kind == community.Split {
				at := members[slices.Index(steps, step)]
				for k, node := range at.Nodes {
					if slices.Contains(labels, at.Labels[k]) {
						s.nodes = append(s.nodes, node)
					}
				}
			}
			a.refits[i] = append(a.refits[i], s)
		}
		return nil
	})
}

// recurrence returns the share of the refits that show the events of an episode.
func (a *Analysis) recurrence(e describe.Episode) float64 {
	const stepsPerSlip = 25
	agreeing := 0
	for _, event := range e.Events {
		nodes := event.Nodes()
		slip := 1 + a.Graph.Len()/stepsPerSlip
		if e.Kind == "recurring" { // or any of its moments would stand in for the others
			slip = 0
		}
		for _, refit := range a.refits {
			if shows(refit, nodes, event.Start-slip, event.Step+slip) {
				agreeing++
			}
		}
	}
	return float64(agreeing) / float64(max(len(a.refits)*len(e.Events), 1))
}

// shows reports whether most of the nodes stir between two steps.
func shows(refit []stir, nodes []int32, first, last int) bool {
	shared := map[int32]bool{}
	for _, s := range refit {
		if s.start > last || s.step < first {
			continue
		}
		for _, node := range s.nodes {
			if _, takesPart := slices.BinarySearch(nodes, node); takesPart {
				shared[node] = true
			}
		}
	}
	return 2*len(shared) > len(nodes)
}

// findMovers counts the changes of group between the memberships that recur.
func (a *Analysis) findMovers(ctx context.Context) error {
	builder, cursor := community.NewBuilder(a.Found.Names()), a.Found.Cursor()
	var firm community.Step
	for t := range a.Found.Len() {
		step, confidence := cursor.Step(t), a.Found.Confidence(t)
		firm.Nodes, firm.Labels = firm.Nodes[:0], firm.Labels[:0]
		for i, node := range step.Nodes {
			if confidence == nil || a.recurs(float64(confidence[i])) {
				firm.Nodes, firm.Labels = append(firm.Nodes, node), append(firm.Labels, step.Labels[i])
			}
		}
		builder.Add(&firm)
	}
	recurring, err := builder.Communities(a.Found.Labels())
	if err != nil {
		return err
	}
	nodes, err := describe.Nodes(ctx, recurring, nil, describe.NodesOptions{AcrossGaps: true})
	a.movers = leading(nodes, func(n describe.Node) float64 { return float64(n.Changes) })
	return err
}

// stability is the share of the refits that agree, as a mean over all memberships.
func (a *Analysis) stability() float64 {
	agreeing := 0.0
	for _, group := range a.Groups {
		agreeing += group.Confidence * presence(group)
	}
	return agreeing / presenceOf(a.Groups)
}
