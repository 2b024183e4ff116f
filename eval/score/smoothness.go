package score

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// PartitionSmoothness is SM-P: the NMI of each step and the next on their common
// nodes, weighted by the mean of their node counts.
func PartitionSmoothness(ctx context.Context, found *community.Communities) (Series, error) {
	return compareSuccessive(ctx, found, (*contingency).nmi)
}

func compareSuccessive(ctx context.Context, found *community.Communities, m measure) (Series, error) {
	var series Series
	var previous community.Step
	var crosstab community.Crosstab
	var table contingency
	cursor := found.Cursor()
	for t := range found.Len() {
		if cursor.Same(t) && t > 0 {
			series.add(1, float64(len(previous.Nodes)))
			continue
		}
		step, err := partition(cursor, found, t)
		if err != nil {
			return Series{}, err
		}
		if t > 0 {
			crosstab.Count(&previous, step)
			table.fill(&crosstab, false)
			series.add(m(&table), float64(min(table.total, 1)*(len(previous.Nodes)+len(step.Nodes)))/2)
		}
		previous.Set(step)
		if err := work.Progress(ctx, "smoothness", t+1, found.Len()); err != nil {
			return Series{}, err
		}
	}
	return series, nil
}

// NodeChanges counts the times that a node's label differs from the last one it
// had. SM-N is its inverse.
func NodeChanges(ctx context.Context, found *community.Communities) (int, error) {
	nodes, err := followNodes(ctx, found)
	return nodes.changes, err
}

// LabelEntropy is the mean over nodes of the entropy, in nats, of a node's labels
// over the steps where it has one. SM-L is its inverse.
func LabelEntropy(ctx context.Context, found *community.Communities) (float64, error) {
	nodes, err := followNodes(ctx, found)
	return nodes.entropy, err
}

type nodeHistories struct {
	changes int
	entropy float64
}

// A stay is a number of steps that a node spent under one label.
type stay struct{ node, label, steps int32 }

func followNodes(ctx context.Context, found *community.Communities) (nodeHistories, error) {
	var result nodeHistories
	f := newFollower(found)
	last, since := slices.Clone(f.label), make([]int32, len(f.label))
	var stays []stay
	var t int32
	changing := func(node, to int32) {
		if from := f.label[node]; from != none {
			stays = append(stays, stay{node, from, t - since[node]})
		}
		if since[node] = t; to != none {
			if last[node] != none && last[node] != to {
				result.changes++
			}
			last[node] = to
		}
	}
	for ; int(t) < found.Len(); t++ {
		if err := cmp.Or(f.advance(int(t), changing), work.Progress(ctx, "follow nodes", int(t)+1, found.Len())); err != nil {
			return result, err
		}
	}
	for node := range f.label {
		changing(int32(node), none)
	}
	result.entropy = meanEntropy(stays, len(f.label), found.Labels().Len())
	return result, nil
}

func meanEntropy(stays []stay, nodes, labels int) float64 {
	latest, earlier := slices.Repeat([]int32{-1}, nodes), make([]int32, len(stays))
	for i, s := range stays {
		earlier[i], latest[s.node] = latest[s.node], int32(i)
	}
	stepsUnder := make([]int, labels)
	var sum, labelled float64
	for _, first := range latest {
		total, weighted := 0, 0.0
		for i := first; i >= 0; i = earlier[i] {
			stepsUnder[stays[i].label] += int(stays[i].steps)
			total += int(stays[i].steps)
		}
		for i := first; i >= 0; i = earlier[i] {
			if steps := &stepsUnder[stays[i].label]; *steps > 0 {
				weighted += float64(*steps) * (logInt(total) - logInt(*steps))
				*steps = 0
			}
		}
		if total > 0 {
			sum += weighted / float64(total)
			labelled++
		}
	}
	return sum / labelled
}
