package activity

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/work"
)

// chooseNodes sets Nodes, ascending, and Total.
func (m *Map) chooseNodes(ctx context.Context, o Options) error {
	present, err := m.presence(ctx, o)
	if err != nil {
		return err
	}
	for node, ok := range present {
		if ok {
			m.Nodes = append(m.Nodes, int32(node))
		}
	}
	if m.Total = len(m.Nodes); m.Total <= o.Rows {
		return nil
	}
	var sample []int32
	for _, i := range Spread(len(o.Wanted), o.Rows/4) {
		if node, ok := m.Names.Find(o.Wanted[i]); ok && present[node] {
			sample, present[node] = append(sample, node), false
		}
	}
	rest := slices.DeleteFunc(m.Nodes, func(node int32) bool { return !present[node] })
	m.sortByStratum(rest)
	for _, i := range Spread(len(rest), o.Rows-len(sample)) {
		sample = append(sample, rest[i])
	}
	slices.Sort(sample)
	m.Nodes = sample
	return ctx.Err()
}

func (m *Map) presence(ctx context.Context, o Options) ([]bool, error) {
	present, missing := make([]bool, m.Names.Len()), m.Names.Len()
	mark := func(nodes ...int32) {
		for _, node := range nodes {
			if !present[node] {
				present[node] = true
				missing--
			}
		}
	}
	if o.Graph != nil {
		for _, node := range o.Graph.Nodes() {
			id, _ := m.Names.Find(o.Graph.Names().Name(node))
			mark(id)
		}
	}
	for _, p := range m.Panels {
		cursor := p.Communities.Cursor()
		for _, t := range p.Steps {
			if err := ctx.Err(); err != nil || missing == 0 {
				return present, err
			}
			if !cursor.Same(t) {
				mark(cursor.Step(t).Nodes...)
				mark(cursor.Step(t).Unknown...)
			}
		}
	}
	return present, nil
}

// sortByStratum groups nodes by their labels at the start, middle and end of the
// first panel, so that an even sample keeps the heights of the bands. Within a
// group the order is random, lest the sample fall in with a period in the names.
func (m *Map) sortByStratum(nodes []int32) {
	first := m.Panels[0].Communities
	keys := make([]uint64, m.Names.Len())
	for _, t := range Spread(first.Len(), 3) {
		step := first.Step(t)
		for node := range keys {
			keys[node] <<= 16
		}
		for i, node := range step.Nodes {
			keys[node] |= uint64(uint16(step.Labels[i] + 1))
		}
	}
	for node := range keys {
		keys[node] = keys[node]<<16 | work.Seed(uint64(node))>>48
	}
	slices.SortFunc(nodes, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
}
