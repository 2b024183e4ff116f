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
	if a.refits = make([][]events.Event, len(refits)); len(refits) == 0 {
		return
	}
	tally := refit.NewTally(a.Found)
	for _, other := range refits {
		tally.Add(other)
	}
	a.Found = tally.Shares()
}

func (a *Analysis) findEventsOf(ctx context.Context, refits []*community.Communities) error {
	return work.Each(ctx, len(refits), func(i int) error {
		table, err := events.NewTable(ctx, refits[i].On(a.Found.Names()))
		if err == nil {
			a.refits[i] = table.Events()
		}
		return err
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

// shows reports whether most of the nodes take part in some event between two steps. Its kind
// does not matter, since one refit's merge is another's large move.
func shows(refit []events.Event, nodes []int32, first, last int) bool {
	shared := map[int32]bool{}
	for _, e := range refit {
		if e.Start > last || e.Step < first {
			continue
		}
		for _, flow := range e.Flows {
			for _, node := range flow.Nodes {
				if _, takesPart := slices.BinarySearch(nodes, node); takesPart {
					shared[node] = true
				}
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
