package blockmodel

import (
	"context"
	"math"

	"github.com/theseus-bench/theseus/core/community"
)

// Communities gives every present node its likeliest label, with the probability of that label.
// Without evidence of groups, all nodes are one community. Otherwise a node that
// the model knows nothing of is alone, with confidence 0.
func (m *Model) Communities(ctx context.Context) (*community.Communities, error) {
	g := m.history.Graph
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	confidence := make([][]float32, g.Len())
	reader := newLabelReader(m.solution)
	var step community.Step
	for t := range g.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step.Nodes, step.Labels = cursor.Nodes(t), step.Labels[:0]
		confidence[t] = make([]float32, len(step.Nodes))
		for i, node := range step.Nodes {
			label, probability := reader.labelAt(node, int32(t))
			step.Labels, confidence[t][i] = append(step.Labels, label), float32(min(probability, 1))
		}
		builder.Add(&step)
	}
	found, err := builder.Communities(nil)
	if err != nil {
		return nil, err
	}
	return found.FoundOn(g).WithConfidence(confidence).WithAbout(m.facts()), nil
}

// A labelReader reads the labels of a solution in order of step, and numbers
// them in the order in which they appear.
type labelReader struct {
	solution
	period   int32
	nextSlot []int32 // by node: its first slot that is not before the period
	numbers  []int32 // by label, and then by node for those alone: the number plus 1
	count    int32
}

func newLabelReader(s solution) *labelReader {
	r := &labelReader{solution: s}
	if s.labels == 0 {
		return r
	}
	r.nextSlot = append(r.nextSlot, s.net.firstSlot...)
	r.numbers = make([]int32, s.labels+s.net.nodes())
	return r
}

func (r *labelReader) labelAt(node, step int32) (number int32, probability float64) {
	if r.labels == 0 {
		return 0, 1
	}
	for r.net.periodEnd[r.period] <= step {
		r.period++
	}
	label, probability := r.likeliest(node)
	if probability == 0 {
		label = int32(r.labels) + node
	}
	if r.numbers[label] == 0 {
		r.count++
		r.numbers[label] = r.count
	}
	return r.numbers[label] - 1, probability
}

// likeliest returns a node's label in the present period. If it has no slot there,
// the label is that of its slot before or after, whichever is likelier to hold.
func (r *labelReader) likeliest(node int32) (label int32, probability float64) {
	first, end := r.net.firstSlot[node], r.net.firstSlot[node+1]
	for r.nextSlot[node] < end && r.net.period[r.nextSlot[node]] < r.period {
		r.nextSlot[node]++
	}
	next := r.nextSlot[node]
	laterLabel, later := r.carried(next, first, end)
	if next < end && r.net.period[next] == r.period {
		return laterLabel, later
	}
	earlierLabel, earlier := r.carried(next-1, first, end)
	switch {
	case earlierLabel == laterLabel:
		return laterLabel, max(earlier, later)
	case earlier >= later:
		return earlierLabel, r.outlasts(next-1, next, first, end)
	default:
		return laterLabel, r.outlasts(next, next-1, first, end)
	}
}

// carried returns a slot's label, and the chance that it is right and still holds in
// the present period. A slot outside the node's range has probability 0.
func (r *labelReader) carried(slot, first, end int32) (label int32, probability float64) {
	if slot < first || slot >= end {
		return -1, 0
	}
	m := &r.slots[slot]
	return m.label[0], float64(m.probability[0]) * max(r.keptFrom(slot), minBelief)
}

func (r *labelReader) keptFrom(slot int32) float64 {
	return expOfNegative(r.hazard * math.Abs(float64(r.net.period[slot]-r.period)))
}

// outlasts returns the probability of a slot's label in the present period, given that the
// slot on the other side has another, so that the node has drawn a new one in between.
func (r *labelReader) outlasts(slot, rival, first, end int32) float64 {
	_, probability := r.carried(slot, first, end)
	if rival < first || rival >= end {
		return probability
	}
	rivalKept := r.keptFrom(rival)
	return max(probability*(1-rivalKept)/max(1-rivalKept*r.keptFrom(slot), minBelief), probability/2)
}
