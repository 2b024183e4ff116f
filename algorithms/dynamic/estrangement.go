package dynamic

import (
	"context"
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// The authors' settings: the range and precision of the Lagrange multiplier λ, and
// the number of Louvain runs at the first step.
const (
	maxMultiplier       = 10
	multiplierTolerance = 0.01
	firstStepRuns       = 100
)

// maxBond caps a bond, as a multiple of the step's total weight, so that sums stay
// finite when weights fall steeply. Cutting such a bond breaks every limit anyway.
const maxBond = 1e3

// Estrangement is the estrangement confinement of Kawadia and Sreenivasan (2012).
// A bond is an edge that was inside a community at the previous step and still
// exists; it weighs the geometric mean of its two weights. A partition's
// estrangement E is the weight of the bonds that it cuts, over the total weight.
// Each step maximises modularity Q subject to E ≤ delta, through the dual problem
//
//	min over λ of max over partitions of Q − λ(E − delta).
//
// The inner maximum is the best of the given number of Louvain runs, and a step
// tries at most 12 values of λ. Labels pass between mutual best matches whatever
// their similarity, so o.Threshold is not used.
func Estrangement(
	ctx context.Context, g *graph.Graph, delta float64, runs int, o Options,
) (*community.Communities, error) {
	if err := checkShare("delta", delta); err != nil {
		return nil, err
	}
	if runs < 1 {
		return nil, fmt.Errorf("runs is %d, want at least 1", runs)
	}
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	o.Threshold = 0
	c := &confinement{delta: delta, runs: runs}
	return inSequence(ctx, g, o, "estrangement", func(s *sequence) ([]int32, error) {
		c.load(s)
		return c.solve(ctx, s)
	})
}

// A confinement is the constrained problem of one step.
type confinement struct {
	delta    float64
	runs     int
	previous graph.Snapshot
	// weights and bonds are parallel to the network's Neighbors.
	weights, bonds []float64
	total          float64        // of weights, in which each edge stands twice
	lagrangian     kernel.Network // the edges weigh w + λ·bond, and the degrees are unchanged
	volumes        []float64
	// best is the best partition of the step so far.
	best         []int32
	bestQ, bestE float64
}

// load reads the step, and finds its bonds.
func (c *confinement) load(s *sequence) {
	scale := s.load()
	n, now, before := &s.network, s.cursor.Snapshot(s.t), &c.previous
	c.weights, c.total = kernel.Resized(c.weights, len(n.Neighbors)), 0
	for i := range c.weights {
		c.weights[i] = n.Weight(int32(i))
		c.total += c.weights[i]
	}
	c.bonds = kernel.Zeroed(c.bonds, len(n.Neighbors))
	for u, label := range s.start {
		if label == fresh {
			continue
		}
		row, _ := before.Position(now.Nodes[u])
		old, end := before.Offsets[row], before.Offsets[row+1]
		for i := n.Offsets[u]; i < n.Offsets[u+1]; i++ {
			v := n.Neighbors[i]
			for old < end && before.Nodes[before.Neighbors[old]] < now.Nodes[v] {
				old++
			}
			if s.start[v] == label && old < end && before.Nodes[before.Neighbors[old]] == now.Nodes[v] {
				mean := math.Sqrt(before.Weight(old)) * math.Sqrt(now.Weight(i))
				c.bonds[i] = min(mean*scale, maxBond*c.total)
			}
		}
	}
	c.previous.Set(now)
	c.lagrangian = kernel.Network{
		Offsets: n.Offsets, Neighbors: n.Neighbors, Degree: n.Degree, Penalty: n.Penalty,
		Weights: kernel.Resized(c.lagrangian.Weights, len(n.Neighbors)),
	}
	c.bestQ, c.bestE = math.Inf(-1), math.Inf(1)
}

// solve minimises the dual by bisection. The dual is convex in λ with slope
// delta − E, so the sign of that slope tells which half holds the minimum.
func (c *confinement) solve(ctx context.Context, s *sequence) ([]int32, error) {
	if c.total == 0 {
		return s.Louvain(ctx, &s.network, nil)
	}
	runs := c.runs
	if s.t == 0 {
		runs = max(runs, firstStepRuns)
	}
	estrangement, err := c.maximise(ctx, s, 0, runs)
	if err != nil || estrangement <= c.delta {
		return c.best, err
	}
	low, high := 0.0, float64(maxMultiplier)
	for high-low > multiplierTolerance {
		lambda := (low + high) / 2
		estrangement, err = c.maximise(ctx, s, lambda, runs)
		if err != nil {
			return nil, err
		}
		if estrangement > c.delta {
			low = lambda
		} else {
			high = lambda
		}
	}
	if c.bestE > c.delta {
		_, err = c.maximise(ctx, s, maxMultiplier, runs)
	}
	return c.best, err
}

// maximise runs Louvain on Q − λE, and returns the estrangement of the best run.
func (c *confinement) maximise(ctx context.Context, s *sequence, lambda float64, runs int) (float64, error) {
	c.setMultiplier(lambda)
	highest, estrangement := math.Inf(-1), 0.0
	for range runs {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		labels, err := s.Louvain(ctx, &c.lagrangian, nil)
		if err != nil {
			return 0, err
		}
		q, e := c.measure(labels)
		if q-lambda*e > highest {
			highest, estrangement = q-lambda*e, e
		}
		// The answer is the run that exceeds delta least, and then has the highest Q.
		excess, bestExcess := max(e-c.delta, 0), max(c.bestE-c.delta, 0)
		if excess < bestExcess || excess == bestExcess && q > c.bestQ {
			c.best, c.bestQ, c.bestE = append(c.best[:0], labels...), q, e
		}
	}
	return estrangement, nil
}

func (c *confinement) setMultiplier(lambda float64) {
	for i, weight := range c.weights {
		c.lagrangian.Weights[i] = weight + lambda*c.bonds[i]
	}
}

// measure returns the modularity and the estrangement of a partition.
func (c *confinement) measure(labels []int32) (q, e float64) {
	n := &c.lagrangian
	c.volumes = kernel.Zeroed(c.volumes, len(labels))
	for u, label := range labels {
		c.volumes[label] += n.Degree[u]
		// Rows ascend, so this visits each edge from its higher end only.
		for i := n.Offsets[u]; i < n.Offsets[u+1] && int(n.Neighbors[i]) < u; i++ {
			if labels[n.Neighbors[i]] == label {
				q += 2 * c.weights[i]
			} else {
				e += 2 * c.bonds[i]
			}
		}
	}
	for _, volume := range c.volumes {
		q -= n.Penalty * volume * volume
	}
	return q / c.total, e / c.total
}
