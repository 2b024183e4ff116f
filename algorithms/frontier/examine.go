package frontier

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

const (
	// A community is examined for a split when splitShare of its volume has changed inside
	// it, and for a merge, which costs far less, when mergeShare has changed anywhere.
	splitShare = 0.2
	mergeShare = 0.1
	// freeNodes is the number of nodes in each update whose communities are examined after
	// any change at all. At a constant cost, it lets a small graph react at once.
	freeNodes = 64
)

// noteChange records that weight has changed inside a community and on its border, and
// lists the community as one that may be due for examination.
func (d *Detector) noteChange(c int32, inner, outer float64) {
	state := &d.communities[c]
	state.innerChange += inner
	state.outerChange += inner + outer
	if !state.changed {
		state.changed = true
		d.changed = append(d.changed, c)
	}
}

// optimiseLocally moves the disturbed nodes and examines the communities that are due, until
// neither is left. It ends because only a gain in modularity brings more of either.
func (d *Detector) optimiseLocally(ctx context.Context) error {
	p := &d.partition
	if err := d.moveNodes(ctx); err != nil {
		return err
	}
	d.separateCutParts()
	free := freeNodes
	for i := 0; i < len(d.changed); i++ { //nolint:intrange // The list grows during the loop.
		c := d.changed[i]
		state := &d.communities[c]
		state.changed = false
		if p.Size(c) == 0 {
			continue
		}
		maySplit := state.innerChange >= splitShare*p.Volume(c)
		mayMerge := state.outerChange >= mergeShare*p.Volume(c)
		if !maySplit && p.Size(c) <= free {
			free -= p.Size(c)
			maySplit, mayMerge = state.innerChange > 0, true
		}
		if !maySplit && !mayMerge {
			continue
		}
		if err := d.examine(ctx, c, maySplit); err != nil {
			return err
		}
	}
	d.changed = d.changed[:0]
	return nil
}

// examine splits a community or merges it with a neighbour, if that raises modularity, and
// visits its members, since slack does not follow changes in the communities' volumes.
func (d *Detector) examine(ctx context.Context, c int32, maySplit bool) error {
	d.members = d.partition.AppendMembers(d.members[:0], c)
	for _, v := range d.members {
		d.wake(v)
	}
	d.communities[c].outerChange = 0
	hasSplit := false
	if maySplit {
		d.communities[c].innerChange = 0
		parts, count, err := d.bestSplit(ctx, c)
		if err != nil {
			return err
		}
		hasSplit = count > 1
		if hasSplit {
			d.split(c, parts, count)
		}
	}
	if !hasSplit {
		d.merge(c)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return d.moveNodes(ctx)
}

// bestSplit partitions the members of a community under the null model of the whole graph.
// The parts are connected, and no worse than the whole.
func (d *Detector) bestSplit(ctx context.Context, c int32) (parts []int32, count int, err error) {
	network := d.subgraph.induce(&d.partition, d.members, c, d.penalty())
	// A start from single nodes is not drawn to the present community, but may end below it.
	parts, err = d.solver.Leiden(ctx, network, nil)
	if err != nil {
		return nil, 0, err
	}
	count = countParts(parts)
	if count == 1 || splitGain(network, parts, count) > 0 {
		return parts, count, nil
	}
	clear(parts)
	parts, err = d.solver.Leiden(ctx, network, parts)
	return parts, countParts(parts), err
}

// splitGain returns the weight that a partition gains over one community, less a tolerance.
func splitGain(n *kernel.Network, parts []int32, count int) float64 {
	volumes := make([]float64, count)
	var volume, cut float64
	for v, part := range parts {
		volumes[part] += n.Degree[v]
		volume += n.Degree[v]
		for i := n.Offsets[v]; i < n.Offsets[v+1]; i++ {
			if parts[n.Neighbors[i]] != part {
				cut += n.Weight(i) / 2
			}
		}
	}
	expectedCut := 0.0
	for _, partVolume := range volumes {
		expectedCut += n.Penalty * partVolume * (volume - partVolume) / 2
	}
	return expectedCut*(1-tolerance) - cut
}

func countParts(parts []int32) int {
	last := int32(-1)
	for _, part := range parts {
		last = max(last, part)
	}
	return int(last) + 1
}

// split leaves the largest part in c, and makes each other part a new community. All of
// them are then due to be examined for a merge.
func (d *Detector) split(c int32, parts []int32, count int) {
	d.parts.List(parts, count)
	largest := 0
	for part := range count {
		if len(d.parts.Of(part)) > len(d.parts.Of(largest)) {
			largest = part
		}
	}
	for part := range count {
		target := c
		if part != largest {
			target = d.newCommunity()
			for _, i := range d.parts.Of(part) {
				d.place(d.members[i], target)
			}
		}
		d.noteChange(target, 0, d.partition.Volume(target))
	}
}

// merge joins c, whose nodes are in d.members, with the neighbour that gains most, if any does.
func (d *Detector) merge(c int32) {
	p := &d.partition
	for _, v := range d.members {
		d.tally.add(p, v)
	}
	d.tally.weight[c] = 0 // the edges inside c stay inside, wherever it goes
	target, _ := d.tally.choose(p, c, p.Volume(c), d.penalty())
	if target == c {
		return
	}
	if p.Size(c) > p.Size(target) {
		c, target = target, c
		d.members = p.AppendMembers(d.members[:0], c)
	}
	d.noteChange(target, d.communities[c].innerChange, p.Volume(c))
	for _, v := range d.members {
		d.place(v, target)
	}
	for _, v := range d.members {
		d.disturbNeighbors(v)
	}
}
