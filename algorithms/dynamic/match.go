package dynamic

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Match gives persistent labels to step communities, as in Cazabet et al. (2020),
// section 4.1.1. A community inherits the label of one at the previous step if
// each is the other's most similar and their Jaccard similarity exceeds the
// threshold; any other gets a new label. Time is linear in the memberships.
func Match(ctx context.Context, steps *community.Communities, threshold float64) (*community.Communities, error) {
	if err := checkShare("threshold", threshold); err != nil {
		return nil, err
	}
	m, cursor := newMatcher(steps.Names(), threshold), steps.Cursor()
	for t := range steps.Len() {
		if err := work.Progress(ctx, "match", t+1, steps.Len()); err != nil {
			return nil, err
		}
		m.add(cursor.Step(t))
	}
	matched, err := m.communities()
	if err != nil {
		return nil, err
	}
	return matched.Like(steps), nil
}

// A matcher labels steps as they come.
type matcher struct {
	threshold float64
	builder   *community.Builder
	input     community.Step // the last step as it came
	labelled  community.Step // and with its persistent labels
	labels    int32
	table     community.Crosstab
	rowBest   []bestMatch
	colBest   []bestMatch
	rename    []int32
}

type bestMatch struct {
	index      int32
	similarity float64
}

func newMatcher(names *graph.Names, threshold float64) *matcher {
	return &matcher{threshold: threshold, builder: community.NewBuilder(names)}
}

func (m *matcher) communities() (*community.Communities, error) { return m.builder.Communities(nil) }

func (m *matcher) add(step *community.Step) {
	if m.threshold < 1 && slices.Equal(step.Labels, m.input.Labels) && slices.Equal(step.Nodes, m.input.Nodes) &&
		slices.Equal(step.Unknown, m.input.Unknown) {
		m.builder.Update(nil, nil)
		return
	}
	m.input.Set(step)
	persistent := m.match(&m.labelled, step)
	m.labelled.Set(step)
	for i, label := range step.Labels {
		m.labelled.Labels[i] = persistent[label]
	}
	m.builder.Add(&m.labelled)
}

// match returns the persistent label for each label of step, given the step before it with
// its persistent labels. The result is valid until the next call.
func (m *matcher) match(before, step *community.Step) []int32 {
	m.findBest(before, step)
	for col, margin := range m.table.Cols {
		label := m.labels
		if best := m.colBest[col]; best.similarity > m.threshold && m.rowBest[best.index].index == int32(col) {
			label = m.table.Rows[best.index].Label
		} else {
			m.labels++
		}
		if int(margin.Label) >= len(m.rename) {
			m.rename = append(m.rename, make([]int32, margin.Label+1)...)
		}
		m.rename[margin.Label] = label
	}
	return m.rename
}

// findBest breaks ties by the lowest shared node, the order of the cells.
func (m *matcher) findBest(before, step *community.Step) {
	x := &m.table
	x.Count(before, step)
	m.rowBest = append(m.rowBest[:0], make([]bestMatch, len(x.Rows))...)
	m.colBest = append(m.colBest[:0], make([]bestMatch, len(x.Cols))...)
	for _, cell := range x.Cells {
		similarity := x.Jaccard(cell)
		if similarity > m.rowBest[cell.Row].similarity {
			m.rowBest[cell.Row] = bestMatch{cell.Col, similarity}
		}
		if similarity > m.colBest[cell.Col].similarity {
			m.colBest[cell.Col] = bestMatch{cell.Row, similarity}
		}
	}
}
