package score

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// A FailureKind is one of the failures that Cazabet et al. (2020) name in section
// 4.2. At a step, the home of a true community is the found label that holds more
// than half of its nodes, if one does.
type FailureKind string

const (
	// Glitch is a node that is at home, then away for a few steps, then at home
	// again, while it keeps one true community and that community has a home.
	Glitch FailureKind = "glitch"
	// IdentityLoss is a true community whose home, shared with no other, differs
	// from the last such home it had, although its nodes then and now have a
	// Jaccard similarity above one half.
	IdentityLoss FailureKind = "identity_loss"
	// Oversimplification is a run of steps in which the same true communities, two
	// or more, share a home.
	Oversimplification FailureKind = "oversimplification"
)

// A Failure is a place where found communities go wrong.
type Failure struct {
	Kind       FailureKind
	Start, End int     // End is exclusive
	Nodes      []int32 // at Start, ascending and numbered as in the truth
	// Labels are, for a glitch, the found label that the node left and the first
	// that it took, if any; for an identity loss, the old and the new found label;
	// for an oversimplification, the true labels, in order of their lowest node.
	Labels []int32
}

// Diagnose lists the failures of found, by start, kind and first node. A glitch
// lasts at most longest steps. The time is linear in the memberships of the steps
// at which either side changes.
func Diagnose(ctx context.Context, truth, found *community.Communities, longest int) ([]Failure, error) {
	if longest < 1 {
		return nil, fmt.Errorf("longest is %d, want 1 or more", longest)
	}
	found, err := aligned(found, truth.Names(), truth.Len(), "the truth")
	if err != nil {
		return nil, err
	}
	d := diagnosis{
		longest: longest, steps: truth.Len(),
		nodes:   make([]nodeRecord, truth.Names().Len()),
		planted: slices.Repeat([]plantedRecord{{own: noLabel}}, truth.Labels().Len()),
		guests:  make([][]int32, found.Labels().Len()),
	}
	truthCursor, foundCursor := truth.Cursor(), found.Cursor()
	for t := range truth.Len() {
		if err := work.Progress(ctx, "diagnose", t+1, truth.Len()); err != nil {
			return nil, err
		}
		if truthCursor.Same(t) && foundCursor.Same(t) {
			continue
		}
		planted, errTruth := partition(truthCursor, truth, t)
		detected, errFound := partition(foundCursor, found, t)
		if err := cmp.Or(errTruth, errFound); err != nil {
			return nil, err
		}
		d.round++
		d.findHomes(planted, detected)
		d.followNodes(t, planted, detected)
		d.followCommunities(t)
	}
	slices.SortFunc(d.failures, func(a, b Failure) int {
		if a.Start != b.Start {
			return a.Start - b.Start
		}
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Nodes[0], b.Nodes[0]))
	})
	return d.failures, nil
}

const noLabel int32 = -1

// A diagnosis works in rounds, one for each step at which something changes.
type diagnosis struct {
	longest, steps int
	round          int32
	crosstab       community.Crosstab
	nodes          []nodeRecord
	planted        []plantedRecord // by true label
	guests         [][]int32       // by found label, the true labels at home in it
	merged         map[string]int  // the failures of the last round, by their true labels
	failures       []Failure
}

// A nodeRecord follows a node from when it was last at home.
type nodeRecord struct {
	round       int32 // the last in which it was followed; 0 for never
	label, home int32
	since, took int32 // the step at which it went away, or 0, and its label there
}

type plantedRecord struct {
	home, own       int32 // own is the last home that it had to itself
	nodes, ownNodes []int32
}

func (d *diagnosis) findHomes(planted, detected *community.Step) {
	x := &d.crosstab
	x.Count(planted, detected)
	for _, row := range x.Rows {
		p := &d.planted[row.Label]
		p.home, p.nodes = noLabel, slices.Grow(p.nodes[:0], int(row.Size))
	}
	for _, col := range x.Cols {
		d.guests[col.Label] = d.guests[col.Label][:0]
	}
	for _, cell := range x.Cells {
		if row, home := x.Rows[cell.Row], x.Cols[cell.Col].Label; 2*cell.Count > row.Size {
			d.planted[row.Label].home, d.guests[home] = home, append(d.guests[home], row.Label)
		}
	}
}

// followNodes finds glitches, and lists the nodes of each true community.
func (d *diagnosis) followNodes(t int, planted, detected *community.Step) {
	j := 0
	for i, node := range planted.Nodes {
		for j < len(detected.Nodes) && detected.Nodes[j] < node {
			j++
		}
		label, has := planted.Labels[i], noLabel
		if j < len(detected.Nodes) && detected.Nodes[j] == node {
			has = detected.Labels[j]
		}
		p, r := &d.planted[label], &d.nodes[node]
		p.nodes = append(p.nodes, node)
		followed := r.round > 0 && r.round == d.round-1 && r.label == label
		switch {
		case p.home == noLabel:
		case has == p.home:
			if since := int(r.since); followed && since > 0 && t-since <= d.longest {
				labels := []int32{r.home, r.took}
				if r.took == noLabel {
					labels = labels[:1]
				}
				d.failures = append(d.failures, Failure{Glitch, since, t, []int32{node}, labels})
			}
			*r = nodeRecord{round: d.round, label: label, home: has}
		case followed:
			if r.round = d.round; r.since == 0 {
				r.since, r.took = int32(t), has
			}
		}
	}
}

// followCommunities finds identity losses and oversimplifications.
func (d *diagnosis) followCommunities(t int) {
	merged := map[string]int{}
	for _, col := range d.crosstab.Cols {
		guests := d.guests[col.Label]
		if len(guests) == 1 {
			d.checkIdentity(t, &d.planted[guests[0]])
		} else if len(guests) > 1 {
			key := labelSetKey(guests)
			at, goesOn := d.merged[key]
			if !goesOn {
				at, d.failures = len(d.failures), append(d.failures, Failure{Oversimplification, t, d.steps, d.nodesOf(guests), slices.Clone(guests)})
			}
			merged[key] = at
			delete(d.merged, key)
		}
	}
	for _, ended := range d.merged {
		d.failures[ended].End = t
	}
	d.merged = merged
}

func (d *diagnosis) checkIdentity(t int, p *plantedRecord) {
	if p.own != noLabel && p.own != p.home {
		shared := 0
		for _, node := range p.nodes {
			if _, had := slices.BinarySearch(p.ownNodes, node); had {
				shared++
			}
		}
		if 2*shared > len(p.nodes)+len(p.ownNodes)-shared {
			d.failures = append(d.failures, Failure{IdentityLoss, t, t + 1, slices.Clone(p.nodes), []int32{p.own, p.home}})
		}
	}
	p.own, p.ownNodes, p.nodes = p.home, p.nodes, p.ownNodes
}

func (d *diagnosis) nodesOf(labels []int32) (nodes []int32) {
	for _, label := range labels {
		nodes = append(nodes, d.planted[label].nodes...)
	}
	slices.Sort(nodes)
	return nodes
}

func labelSetKey(labels []int32) string {
	key := make([]byte, 0, 4*len(labels))
	for _, label := range slices.Sorted(slices.Values(labels)) {
		key = binary.LittleEndian.AppendUint32(key, uint32(label))
	}
	return string(key)
}
