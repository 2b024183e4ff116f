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
	// A change enters the table twice: in the later step of one pair, and the earlier of the next.
	if 2*found.Turnover() < mostTurnover {
		return compareSuccessiveByChanges(ctx, found, m)
	}
	return compareSuccessiveWholeSteps(ctx, found, m)
}

func compareSuccessiveWholeSteps(ctx context.Context, found *community.Communities, m measure) (Series, error) {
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
type stay struct{ label, steps, earlier int32 }

// stays chains each node's stays, in blocks: a jumpy result has one for every node
// and step, too many to copy as they grow.
type stays struct {
	blocks [][]stay
	latest []int32 // by node, or none
}

const staysPerBlock = 1 << 10

func (s *stays) add(node, label, steps int32) {
	last := len(s.blocks) - 1
	if last < 0 || len(s.blocks[last]) == staysPerBlock {
		s.blocks, last = append(s.blocks, make([]stay, 0, staysPerBlock)), last+1
	}
	s.blocks[last] = append(s.blocks[last], stay{label, steps, s.latest[node]})
	s.latest[node] = int32(last*staysPerBlock + len(s.blocks[last]) - 1)
}

func (s *stays) at(i int32) *stay { return &s.blocks[i/staysPerBlock][i%staysPerBlock] }

func followNodes(ctx context.Context, found *community.Communities) (nodeHistories, error) {
	var result nodeHistories
	f := newFollower(found)
	last, since := slices.Clone(f.label), make([]int32, len(f.label))
	history := stays{latest: slices.Clone(f.label)}
	var t int32
	changing := func(node, to int32) {
		if from := f.label[node]; from != none {
			history.add(node, from, t-since[node])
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
	result.entropy = history.meanEntropy(found.Labels().Len())
	return result, nil
}

func (s *stays) meanEntropy(labels int) float64 {
	stepsUnder := make([]int, labels)
	var sum, labelled float64
	for _, first := range s.latest {
		total, weighted := 0, 0.0
		for i := first; i != none; i = s.at(i).earlier {
			stepsUnder[s.at(i).label] += int(s.at(i).steps)
			total += int(s.at(i).steps)
		}
		for i := first; i != none; i = s.at(i).earlier {
			if steps := &stepsUnder[s.at(i).label]; *steps > 0 {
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
