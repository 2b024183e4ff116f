package dynamic

// This file turns the result on a region into DynaMo's communities and their labels.

import "github.com/theseus-bench/theseus/core/community"

// A regionCommunity is one community of the result on a region.
type regionCommunity struct {
	total float64
	rows  int32
	index int32 // in dynamo.communities, plus one; 0 until it has one
}

// record matches and stores the step whose region got the given labels. A community that
// is outside the region, or is collapsed and still alone, shares no node with any other
// of either step. Leaving it out of the matching therefore changes no label.
func (d *dynamo) record(labels []int32, whole bool) {
	r := &d.region
	r.results = r.results[:0]
	for row, label := range labels {
		if int(label) == len(r.results) { // labels are in order of first appearance
			r.results = append(r.results, regionCommunity{})
		}
		r.results[label].total += r.network.Degree[row]
		r.results[label].rows++
	}
	d.listAffected(labels)
	r.before.Nodes, r.before.Labels = r.before.Nodes[:0], r.before.Labels[:0]
	r.after.Nodes, r.after.Labels = r.after.Nodes[:0], r.after.Labels[:0]
	for _, node := range r.affected {
		if c := d.communityOf[node]; c != none {
			r.before.Nodes = append(r.before.Nodes, node)
			r.before.Labels = append(r.before.Labels, d.communities[c].label)
		}
		if row := r.rowOf[node]; row != none {
			r.after.Nodes = append(r.after.Nodes, node)
			r.after.Labels = append(r.after.Labels, labels[row])
		}
		r.rowOf[node] = none
	}
	persistent := d.matcher.match(&r.before, &r.after)
	if !whole {
		d.recordMoves(persistent)
	}
	d.replaceOpened(persistent)
	if whole {
		for i, label := range r.after.Labels {
			r.after.Labels[i] = persistent[label]
		}
		d.matcher.builder.Add(&r.after)
	}
}

// listAffected lists, in order, the region's nodes, the departed ones, and the members of
// the collapsed communities that have grown. It opens those, and gives their members their row.
func (d *dynamo) listAffected(labels []int32) {
	r := &d.region
	r.affected = append(append(r.affected[:0], r.nodes...), d.departed...)
	for _, index := range r.collapsed {
		c := &d.communities[index]
		if r.results[labels[c.row]].rows > 1 {
			d.open(index)
			r.affected = append(r.affected, c.members...)
			for _, node := range c.members {
				r.rowOf[node] = c.row
			}
		}
		c.row = none
	}
	if len(r.affected) > len(r.nodes) {
		r.sortNodes(r.affected)
	}
}

// recordMoves appends a step that differs from the last by the nodes whose labels changed.
func (d *dynamo) recordMoves(persistent []int32) {
	r := &d.region
	r.joined, r.left = r.joined[:0], r.left[:0]
	leave := func(node int32) {
		r.left = append(r.left, community.Membership{Node: node, Label: d.communities[d.communityOf[node]].label})
	}
	for _, node := range d.departed {
		leave(node)
	}
	for i, node := range r.after.Nodes {
		label := persistent[r.after.Labels[i]]
		if c := d.communityOf[node]; c != none {
			if d.communities[c].label == label {
				continue
			}
			leave(node)
		}
		r.joined = append(r.joined, community.Membership{Node: node, Label: label})
	}
	d.matcher.builder.Update(r.joined, r.left)
}

// maxSpareMembers is the unused room, beyond its own length, that a list of members may
// pass on. Otherwise every list could in time grow as long as the largest community.
const maxSpareMembers = 64

// replaceOpened puts the communities found on the region in the place of the open ones.
func (d *dynamo) replaceOpened(persistent []int32) {
	r := &d.region
	for _, c := range d.opened {
		members := d.communities[c].members
		if cap(members) > 2*len(members)+maxSpareMembers {
			members = nil
		}
		d.communities[c] = dynamoCommunity{members: members[:0], row: none}
	}
	d.unused, d.opened = append(d.unused, d.opened...), d.opened[:0]
	for _, node := range d.departed {
		d.communityOf[node] = none
	}
	d.present += len(d.arrived) - len(d.departed)
	for i, node := range r.after.Nodes {
		label := r.after.Labels[i]
		result := &r.results[label]
		if result.index == 0 {
			result.index = d.addCommunity(persistent[label], result.total) + 1
		}
		c := &d.communities[result.index-1]
		c.members = append(c.members, node)
		d.communityOf[node] = result.index - 1
	}
}

// addCommunity returns the index of a new community, which has no member yet.
func (d *dynamo) addCommunity(label int32, total float64) int32 {
	if len(d.unused) == 0 {
		d.unused = append(d.unused, int32(len(d.communities)))
		d.communities = append(d.communities, dynamoCommunity{row: none})
	}
	index := d.unused[len(d.unused)-1]
	d.unused = d.unused[:len(d.unused)-1]
	d.communities[index].label, d.communities[index].total = label, total
	return index
}
