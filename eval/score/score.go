// Package score judges dynamic communities: against the graph, against a truth,
// and for their smoothness.
//
// Truth and found communities are matched by node name, and must have as many
// steps and a node in common. Only nodes with a true label at a step are scored,
// and one that found lacks counts as alone. Identical partitions score 1, whatever
// their shape. A score with nothing to average is NaN. Scores for partitions refuse
// overlap.
package score

import (
	"context"
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// mostTurnover is the share of change a step up to which scores are updated from the
// changes. Beyond it, reading each step whole is quicker, because that reads memory in order.
const mostTurnover = 1.0 / 12

// A Series is a score at each step, with the weight of each in the mean. A step
// that cannot be scored has the value NaN and weight 0.
type Series struct{ Values, Weights []float64 }

func (s *Series) add(value, weight float64) {
	if weight == 0 {
		value = math.NaN()
	}
	s.Values, s.Weights = append(s.Values, value), append(s.Weights, weight)
}

func (s *Series) repeat() {
	last := len(s.Values) - 1
	s.add(s.Values[last], s.Weights[last])
}

// Mean returns the weighted mean.
func (s Series) Mean() float64 {
	var sum, total float64
	for i, weight := range s.Weights {
		if weight > 0 {
			sum += weight * s.Values[i]
			total += weight
		}
	}
	return sum / total
}

// Scores are the eight of Cazabet et al. (2020), section 4.3.1. Higher is better.
type Scores struct {
	Q, AMI, ARI   float64 // means over steps
	SMP, SMN, SML float64 // smoothness of partitions, nodes and labels
	LAMI, LARI    float64 // over all (node, step) pairs
}

// Evaluate returns all eight scores. If truth is nil, the four that need it are NaN.
// If either side overlaps, the error wraps ErrOverlap, and EvaluateOverlap applies.
func Evaluate(ctx context.Context, g *graph.Graph, truth, found *community.Communities) (Scores, error) {
	nan := math.NaN()
	scores := Scores{AMI: nan, ARI: nan, LAMI: nan, LARI: nan}
	parts := []func() error{
		func() error {
			q, err := Modularity(ctx, g, found, 1)
			scores.Q = q.Mean()
			return err
		},
		func() error {
			partitions, err := PartitionSmoothness(ctx, found)
			scores.SMP = partitions.Mean()
			return err
		},
		func() error {
			nodes, err := followNodes(ctx, found)
			scores.SMN, scores.SML = 1/float64(nodes.changes), 1/nodes.entropy
			return err
		},
	}
	if truth != nil {
		parts = append(parts, func() error {
			perStep, err := compareSteps(ctx, truth, found, (*contingency).ami, (*contingency).ari)
			if err == nil {
				scores.AMI, scores.ARI = perStep[0].Mean(), perStep[1].Mean()
			}
			return err
		}, func() error {
			whole, err := longitudinal(ctx, truth, found)
			if err == nil {
				scores.LAMI, scores.LARI = whole.ami(), whole.ari()
			}
			return err
		})
	}
	report := ctx
	ctx = work.WithProgress(ctx, nil) // the parts run at once, and would take turns on one bar
	newWorker := func() func(int) (int, error) { return func(i int) (int, error) { return i, parts[i]() } }
	err := work.Ordered(ctx, len(parts), newWorker, func(i, _ int) error { return work.Progress(report, "evaluate", i+1, len(parts)) })
	return scores, err
}

// aligned returns found with its nodes numbered as in names, having checked that
// it fits what it is compared with.
func aligned(found *community.Communities, names *graph.Names, steps int, other string) (*community.Communities, error) {
	if found.Len() != steps {
		return nil, fmt.Errorf("%s has %d steps but the communities have %d", other, steps, found.Len())
	}
	if err := checkSharedNode(found, names, other); err != nil {
		return nil, err
	}
	return found.On(names), nil
}

// partition returns step t, or an error if its communities overlap.
func partition(cursor *community.Cursor, of *community.Communities, t int) (*community.Step, error) {
	step := cursor.Step(t)
	if node, found := step.Overlap(); found {
		return nil, overlapError(of, node, t)
	}
	return step, nil
}

func overlapError(of *community.Communities, node int32, t int) error {
	return fmt.Errorf("node %s is in several communities at step %d, and %w", of.Names().Name(node), t, ErrOverlap)
}
