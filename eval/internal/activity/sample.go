package activity

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// chooseNodes sets Nodes, ascending, Total and Clustered.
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
	m.present = slices.Clone(present)
	var sample []int32
	for _, i := range Spread(len(o.Wanted), o.Rows/4) {
		if node, ok := m.Names.Find(o.Wanted[i]); ok && present[node] {
			sample, present[node] = append(sample, node), false
		}
	}
	rest := slices.DeleteFunc(m.Nodes, func(node int32) bool { return !present[node] })
	first := m.Panels[0]
	if o.Fold {
		if err := first.foldIfCrowded(ctx); err != nil {
			return err
		}
	}
	if first.Fold == nil {
		m.Nodes = append(sample, m.sample(rest, o.Rows-len(sample))...)
	} else {
		m.homes, err = first.countFold(ctx)
		if err != nil {
			return err
		}
		m.Nodes = append(sample, coreMembers(rest, m.homes, o.Rows-len(sample))...)
	}
	slices.Sort(m.Nodes)
	return ctx.Err()
}

func (m *Map) presence(ctx context.Context, o Options) ([]bool, error) {
	present, missing := make([]bool, m.Names.Len()), m.Names.Len()
	mark := func(node int32) {
		if !present[node] {
			present[node] = true
			missing--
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
			joined, _ := cursor.Changes(t)
			for _, member := range joined {
				mark(member.Node)
			}
		}
	}
	return present, nil
}

// sample returns some of the nodes. An even sample keeps the heights of the bands,
// but of very many communities it would take a node or two each and show no band
// at all. It then takes runs of nodes from the same and related communities.
func (m *Map) sample(nodes []int32, most int) (sample []int32) {
	const thinnestBand, runs = 12, 30
	first := m.Panels[0].Communities
	stages := stagesOf(first)
	families, communities := familiesOf(stages)
	m.Clustered = communities > most/thinnestBand && most >= runs
	keyed := make([][5]int32, len(nodes))
	for i, node := range nodes {
		// The order ends at random, lest the sample fall in with a period in the names.
		s, random := stages[node], int32(work.Seed(uint64(node))>>33)
		if keyed[i] = [5]int32{s[0], s[1], s[2], random, node}; m.Clustered {
			keyed[i] = [5]int32{families[s[0]], s[0], 0, random, node}
		}
	}
	slices.SortFunc(keyed, func(a, b [5]int32) int { return slices.Compare(a[:], b[:]) })
	places := Spread(len(nodes), most)
	for i, place := range places {
		if m.Clustered {
			place = i + i*runs/most*(len(nodes)-most)/(runs-1)
		}
		sample = append(sample, keyed[place][4])
	}
	return sample
}

// stagesOf returns each node's label plus 1 at the start, middle and end, or its
// next one where it has none, or 0.
func stagesOf(c *community.Communities) [][3]int32 {
	stages, cursor := make([][3]int32, c.Names().Len()), c.Cursor()
	for stage := range 3 {
		step := cursor.Step(stage * (c.Len() - 1) / 2)
		for i, node := range step.Nodes {
			for s := stage; s >= 0 && stages[node][s] == 0; s-- {
				stages[node][s] = step.Labels[i] + 1
			}
		}
	}
	return stages
}

// familiesOf counts the communities of the first stage, and returns the label under
// which most nodes of each end (Boyer and Moore's vote). Those that merge share it.
func familiesOf(stages [][3]int32) (families []int32, communities int) {
	var last int32
	for _, s := range stages {
		last = max(last, s[0])
	}
	families, lead, seen := make([]int32, last+1), make([]int32, last+1), make([]bool, last+1)
	for _, s := range stages {
		start, end := s[0], cmp.Or(s[2], s[1], s[0])
		if !seen[start] {
			seen[start] = true
			communities++
		}
		if lead[start] == 0 || families[start] == end {
			families[start], lead[start] = end, lead[start]+1
		} else {
			lead[start]--
		}
	}
	return families, communities
}
