package analysis

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/eval/describe"
)

// mostEdgesRefitted is the size above which Auto runs only once. Edges are summed over the steps.
const mostEdgesRefitted = 2_000_000

// recurs reports whether a share of the refits is enough for a finding to be told.
// Without refits everything is told.
func (a *Analysis) recurs(share float64) bool { return len(a.refits) == 0 || share > 0.5 }

// refitCount keeps the refits of a large graph from taking much longer than those of a small one.
func (a *Analysis) refitCount() (count int) {
	switch edges := a.activity.edges; {
	case edges <= 10_000:
		count = 20
	case edges <= 50_000:
		count = 10
	case edges <= mostEdgesRefitted:
		count = 3
	}
	if a.options.Method != nil {
		return min(count, folds)
	}
	return count
}

// refit makes the confidence of Found the share of the refits that agree, and keeps their events.
func (a *Analysis) refit(ctx context.Context) (err error) {
	if a.refits = make([][]events.Event, a.refitCount()); len(a.refits) == 0 {
		return nil
	}
	keepEvents := func(i int, refit *community.Communities) error {
		table, err := events.NewTable(ctx, refit.On(a.Found.Names()))
		if err == nil {
			a.refits[i] = table.Events()
		}
		return err
	}
	ctx, method := a.method(ctx)
	options := describe.StabilityOptions{Refits: len(a.refits), Seed: a.options.Seed, Refitted: keepEvents}
	a.Found, err = describe.Stability(ctx, a.Found, a.Graph, method, options)
	return err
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
