package score

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// A WindowMeasure compares two partitions, as in Granell et al. (2015).
type WindowMeasure string

// The measures of equations 6 to 8.
const (
	WindowNVI     WindowMeasure = "nvi"     // variation of information over log N; 0 is best
	WindowNMI     WindowMeasure = "nmi"     // 1 is best
	WindowJaccard WindowMeasure = "jaccard" // on pairs of nodes; 1 is best
)

// resolve returns the measure and its value for identical partitions.
func (w WindowMeasure) resolve() (m measure, best float64, err error) {
	switch w {
	case WindowNVI:
		return (*contingency).nvi, 0, nil
	case WindowNMI:
		return (*contingency).nmi, 1, nil
	case WindowJaccard:
		return (*contingency).jaccard, 1, nil
	}
	return nil, 0, fmt.Errorf("measure is %q, want %q, %q or %q", w, WindowNVI, WindowNMI, WindowJaccard)
}

func (c *contingency) nvi() float64 {
	if c.identical() {
		return 0
	}
	rows, cols, mutual := c.entropies()
	return (rows + cols - 2*mutual) / logInt(c.total)
}

func (c *contingency) jaccard() float64 {
	if c.identical() {
		return 1
	}
	rows, cols, both := c.pairs()
	return both / (rows + cols - both)
}

// Windowed compares, for each run of window steps (the paper's σ+1), the
// partitions in which two nodes are together if they are so throughout the run
// (equations 9 to 12). It scores the nodes that have a true label throughout.
// All windows weigh the same, and their length does not affect the time taken.
func Windowed(ctx context.Context, truth, found *community.Communities, by WindowMeasure, window int) (Series, error) {
	m, _, err := by.resolve()
	if err != nil {
		return Series{}, err
	}
	if found, err = aligned(found, truth.Names(), truth.Len(), "the truth"); err != nil {
		return Series{}, err
	}
	if window < 1 || window > max(truth.Len(), 1) {
		return Series{}, fmt.Errorf("window is %d, want a number from 1 to the number of steps (%d)", window, truth.Len())
	}
	a, b := newTrails(truth, window), newTrails(found, window)
	var series Series
	var crosstab community.Crosstab
	var table contingency
	for t := range truth.Len() {
		if err := cmp.Or(a.advance(t), b.advance(t), work.Progress(ctx, "compare windows", t+1, truth.Len())); err != nil {
			return Series{}, err
		}
		if t+1 >= window {
			crosstab.Count(a.classes(), b.classes())
			table.fill(&crosstab, true)
			series.add(m(&table), float64(min(table.total, 1)))
		}
	}
	return series, nil
}

// SquaredError is the mean over windows of the squared distance of Windowed from
// its best value (equations 13 to 15).
func SquaredError(ctx context.Context, truth, found *community.Communities, by WindowMeasure, window int) (float64, error) {
	_, best, _ := by.resolve()
	series, err := Windowed(ctx, truth, found, by, window)
	if err != nil {
		return math.NaN(), err
	}
	for i, value := range series.Values {
		series.Values[i] = (value - best) * (value - best)
	}
	return series.Mean(), nil
}

// trails identify each node's labels in a sliding window by a 64-bit sum of
// hashes of (step, label), to which a step adds as it enters and leaves.
type trails struct {
	of         *community.Communities
	window     int
	head, tail *community.Cursor
	hash       []uint64 // by node
	labelled   []int    // by node: steps of the window at which it has a label
	latest     *community.Step
	classOf    map[uint64]int32
	step       community.Step
}

func newTrails(of *community.Communities, window int) *trails {
	nodes := of.Names().Len()
	return &trails{
		of: of, window: window, head: of.Cursor(), tail: of.Cursor(),
		hash: make([]uint64, nodes), labelled: make([]int, nodes), classOf: map[uint64]int32{},
	}
}

// advance moves the end of the window to step t.
func (w *trails) advance(t int) (err error) {
	if w.latest, err = partition(w.head, w.of, t); err != nil {
		return err
	}
	w.count(w.latest, t, 1)
	w.count(w.tail.Step(t-w.window), t-w.window, -1)
	return nil
}

func (w *trails) count(step *community.Step, t, sign int) {
	for i, node := range step.Nodes {
		w.hash[node] += uint64(sign) * work.Seed(uint64(t)<<32|uint64(step.Labels[i]))
		w.labelled[node] += sign
	}
}

// classes groups the nodes that have a label throughout by their trails.
func (w *trails) classes() *community.Step {
	clear(w.classOf)
	w.step.Nodes, w.step.Labels = w.step.Nodes[:0], w.step.Labels[:0]
	for _, node := range w.latest.Nodes {
		if w.labelled[node] < w.window {
			continue
		}
		class, known := w.classOf[w.hash[node]]
		if !known {
			class = int32(len(w.classOf))
			w.classOf[w.hash[node]] = class
		}
		w.step.Nodes, w.step.Labels = append(w.step.Nodes, node), append(w.step.Labels, class)
	}
	return &w.step
}
