package frontier

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/live"
)

// optimiseAll runs Leiden on the whole graph, starting from the present communities.
func (d *Detector) optimiseAll(ctx context.Context) error {
	p := &d.partition
	d.forgetChanges()
	d.weightAtLastRun = p.TotalWeight()
	if len(d.present) == 0 {
		return nil
	}
	network := d.subgraph.induce(p, d.present, live.None, d.penalty())
	// The solver wants communities numbered below the number of nodes, so each goes by
	// the position of one member.
	start := make([]int32, len(d.present))
	for i, v := range d.present {
		start[i] = d.subgraph.position[p.First(p.Label(v))]
	}
	parts, err := d.solver.Leiden(ctx, network, start)
	if err != nil {
		return err
	}
	heirs := d.inherit(parts)
	for i, v := range d.present {
		if heirs[parts[i]] == live.None {
			heirs[parts[i]] = d.newCommunity()
		}
		if c := heirs[parts[i]]; c != p.Label(v) {
			d.place(v, c)
		}
	}
	return nil
}

// forgetChanges clears all that asks for local work, and leaves in d.present only the
// nodes with edges, ascending.
func (d *Detector) forgetChanges() {
	p := &d.partition
	for _, c := range d.changed {
		d.communities[c].changed = false
	}
	d.queue, d.changed = d.queue[:0], d.changed[:0]
	kept := d.present[:0]
	for _, v := range d.present {
		node := &d.nodes[v]
		node.queued, node.slack = false, minSlack*p.Degree(v)
		if p.NumNeighbors(v) == 0 {
			d.place(v, live.None)
			node.present = false
			continue
		}
		state := &d.communities[p.Label(v)]
		state.innerChange, state.outerChange = 0, 0
		kept = append(kept, v)
	}
	slices.Sort(kept)
	d.present = kept
}

// inherit returns, for each part of a new partition of d.present, the labelled community
// that it continues, or live.None. The pairs that share most nodes are matched first.
func (d *Detector) inherit(parts []int32) []int32 {
	type overlap struct{ part, community, nodes int32 }
	var overlaps []overlap
	count := countParts(parts)
	d.parts.List(parts, count)
	d.tally.reserve(&d.partition)
	for part := range count {
		for _, i := range d.parts.Of(part) {
			if c := d.partition.Label(d.present[i]); d.communities[c].label != None {
				d.tally.count(c, 1)
			}
		}
		for _, c := range d.tally.touched {
			overlaps = append(overlaps, overlap{int32(part), c, int32(d.tally.weight[c])})
			d.tally.weight[c] = 0
		}
		d.tally.touched = d.tally.touched[:0]
	}
	slices.SortStableFunc(overlaps, func(a, b overlap) int { return cmp.Compare(b.nodes, a.nodes) })
	heirs := slices.Repeat([]int32{live.None}, count)
	taken := map[int32]bool{}
	for _, o := range overlaps {
		if heirs[o.part] == live.None && !taken[o.community] {
			heirs[o.part], taken[o.community] = o.community, true
		}
	}
	return heirs
}
