package compare

import (
	"context"
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/eval/table"
)

// scoresOf returns the scores that apply to a run. The benchmark alone decides
// which of them is the main one, since different measures cannot be ranked together.
func scoresOf(ctx context.Context, r run, g *graph.Graph, truth, found *community.Communities) (table.Row, error) {
	b := r.benchmark
	var row table.Row
	add := func(name string, value float64) {
		if !math.IsNaN(value) {
			row = append(row, table.Field{Name: name, Value: value})
		}
	}
	if !r.tuning { // tuning reads only the main score
		f1, err := eventF1(ctx, truth, found)
		if err != nil {
			return nil, err
		}
		add("event_f1", f1)
	}
	perStep, foundOverlaps := surveyCommunities(found)
	add("communities", perStep)
	partition := found
	if foundOverlaps {
		var err error
		partition, err = labelSetPartition(ctx, found)
		if err != nil {
			return nil, err
		}
	}
	changes, err := score.NodeChanges(ctx, partition)
	if err != nil {
		return nil, err
	}
	row = append(row, table.Field{Name: "node_changes", Value: int64(changes)})
	if b.Null || truth.Labels().Len() == 1 {
		add("score", nullScore(g, found))
		return row, nil
	}

	_, truthOverlaps := surveyCommunities(truth)
	if b.Overlap || truthOverlaps || foundOverlaps {
		overlap, err := score.EvaluateOverlap(ctx, g, truth, found)
		if err != nil {
			return nil, err
		}
		add("lonmi", overlap.LONMI)
		add("onmi", overlap.ONMI)
		if b.Overlap || truthOverlaps {
			add("score", overlap.LONMI)
			return row, nil
		}
	}
	lami, err := score.LAMI(ctx, truth, partition)
	if err != nil {
		return nil, err
	}
	ami, err := score.AMI(ctx, truth, partition)
	if err != nil {
		return nil, err
	}
	add("score", lami)
	add("lami", lami)
	add("ami", ami.Mean())
	return row, nil
}

// The defaults of the builtin score.events.
const (
	eventTolerance = 2
	eventOverlap   = 0.5
)

// eventF1 is 2·matched / (planted + found) over the events of all kinds together. It is 1
// if nothing happened and nothing was found.
func eventF1(ctx context.Context, truth, found *community.Communities) (float64, error) {
	var logs []score.EventLog
	for _, c := range []*community.Communities{truth, found} {
		list, recorded := c.Planted()
		if !recorded {
			var err error
			if list, err = events.Infer(ctx, c); err != nil {
				return 0, err
			}
		}
		logs = append(logs, score.EventLog{Communities: c, Events: list})
	}
	kinds, err := score.Events(ctx, logs[0], logs[1], eventTolerance, eventOverlap)
	if len(kinds) == 0 {
		return 1, err
	}
	matched, all := 0, 0
	for _, kind := range kinds {
		matched, all = matched+kind.Matched, all+kind.Planted+kind.Found
	}
	return 2 * float64(matched) / float64(all), nil
}

// surveyCommunities returns the mean number of communities a step, and whether any overlap.
func surveyCommunities(c *community.Communities) (perStep float64, overlaps bool) {
	total, cursor := 0, c.Cursor()
	for t := range c.Len() {
		step := cursor.Step(t)
		total += len(step.Groups())
		_, here := step.Overlap()
		overlaps = overlaps || here
	}
	return float64(total) / float64(c.Len()), overlaps
}

// labelSetPartition makes each set of labels that a node holds a community of its own.
// That leaves a partition as it is, and does not choose among a node's communities.
func labelSetPartition(ctx context.Context, c *community.Communities) (*community.Communities, error) {
	steps, cursor := make([]community.Step, c.Len()), c.Cursor()
	var sets []string
	numberOf := map[string]int32{}
	for t := range steps {
		step := cursor.Step(t)
		for start, end := 0, 0; start < len(step.Nodes); start = end {
			for end < len(step.Nodes) && step.Nodes[end] == step.Nodes[start] {
				end++
			}
			set := fmt.Sprint(step.Labels[start:end])
			if _, known := numberOf[set]; !known {
				numberOf[set], sets = int32(len(sets)), append(sets, set)
			}
			steps[t].Nodes, steps[t].Labels = append(steps[t].Nodes, step.Nodes[start]), append(steps[t].Labels, numberOf[set])
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	labels, labelOf := graph.NewNames(sets)
	builder := community.NewBuilder(c.Names())
	for _, step := range steps {
		for i, set := range step.Labels {
			step.Labels[i] = labelOf[set]
		}
		builder.Add(&step)
	}
	return builder.Communities(labels)
}

// nullScore judges an answer on a graph without communities, where two answers are right:
// all nodes together, and no nodes together. It is the share of (node, step) pairs that
// agree with the nearer of the two at each step, so k equal communities score 1/k.
func nullScore(g *graph.Graph, found *community.Communities) float64 {
	found = found.On(g.Names())
	agreeing, total := 0, 0
	snapshots, steps := g.Cursor(), found.Cursor()
	for t := range g.Len() {
		present := len(snapshots.Nodes(t))
		largest, grouped := 0, map[int32]bool{}
		for _, group := range steps.Step(t).Groups() {
			if len(group.Nodes) < 2 {
				continue
			}
			largest = max(largest, len(group.Nodes))
			for _, node := range group.Nodes {
				grouped[node] = true
			}
		}
		// A result may label absent nodes, which must not lift its score.
		present = max(present, len(grouped))
		agreeing += max(largest, present-len(grouped))
		total += present
	}
	return float64(agreeing) / float64(total)
}
