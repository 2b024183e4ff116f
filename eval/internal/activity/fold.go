package activity

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

const (
	// crowdedStep is the number of communities at one step beyond which an even sample
	// of the nodes leaves each too thin a band to see.
	crowdedStep = 100
	// keptCommunities is about as many bands as have room for their names.
	keptCommunities = 30
)

// FoldedColour stands for every community that is folded.
var FoldedColour = RGB(0xe3dccb)

// A Fold sums up the communities of a panel that are too small to get a band each.
type Fold struct {
	Communities int   // how many are folded
	Members     []int // by column, the memberships in folded communities
	All         []int // by column, the memberships in any community

	kept map[int32]bool
}

// Name is the label of the band.
func (f *Fold) Name() string { return fmt.Sprintf("%d smaller communities", f.Communities) }

// Share returns the part of a column's memberships that is folded.
func (f *Fold) Share(column int) float64 {
	return float64(f.Members[column]) / float64(max(f.All[column], 1))
}

// Folds reports whether a label is drawn as one of the folded communities.
func (p *Panel) Folds(label int32) bool { return p.Fold != nil && !p.Fold.kept[label] }

// eachColumn visits the steps that the panel shows, with the memberships of known
// communities that differ from the column before. A last visit, one column past the
// end, takes away those that remain.
func (p *Panel) eachColumn(ctx context.Context, visit func(column int, joined, left []community.Membership)) error {
	cursor := p.Communities.Cursor()
	unknown := func(m community.Membership) bool { return m.Label == community.Unknown }
	for column, t := range append(slices.Clone(p.Steps), p.Communities.Len()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		joined, left := cursor.Changes(t)
		visit(column, slices.DeleteFunc(joined, unknown), slices.DeleteFunc(left, unknown))
	}
	return nil
}

// foldIfCrowded sets Fold if some step has too many communities. It keeps those with the
// most memberships over all steps, which favours the large and the lasting alike.
func (p *Panel) foldIfCrowded(ctx context.Context) error {
	labels := p.Communities.Labels().Len()
	if labels <= crowdedStep {
		return nil
	}
	area, size := make([]int, labels), make([]int, labels)
	alive, crowded := 0, false
	err := p.eachColumn(ctx, func(column int, joined, left []community.Membership) {
		// A membership covers the columns from its joining to its leaving.
		for _, m := range left {
			area[m.Label] += column
			size[m.Label]--
			if size[m.Label] == 0 {
				alive--
			}
		}
		for _, m := range joined {
			area[m.Label] -= column
			size[m.Label]++
			if size[m.Label] == 1 {
				alive++
			}
		}
		crowded = crowded || alive > crowdedStep
	})
	if err != nil || !crowded {
		return err
	}
	var ranked []int32
	for label, memberships := range area {
		if memberships > 0 {
			ranked = append(ranked, int32(label))
		}
	}
	slices.SortFunc(ranked, func(a, b int32) int { return cmp.Or(area[b]-area[a], int(a-b)) })
	fold := &Fold{Communities: len(ranked) - keptCommunities, kept: map[int32]bool{}}
	for _, label := range ranked[:keptCommunities] {
		fold.kept[label] = true
	}
	p.Fold = fold
	return nil
}

// A home is the kept community in which a node spends most of its time, by Boyer and
// Moore's vote. The lead is the number of steps by which it wins.
type home struct {
	label, lead int32
	found       bool
}

// vote counts some steps that the node spends under one label.
func (h *home) vote(label, steps int32) {
	switch {
	case h.lead == 0 || h.label == label:
		*h = home{label, h.lead + steps, true}
	case steps <= h.lead:
		h.lead -= steps
	default:
		*h = home{label, steps - h.lead, true}
	}
}

// countFold fills the Fold's counts, and returns the home of every node.
func (p *Panel) countFold(ctx context.Context) ([]home, error) {
	kept := make([]bool, p.Communities.Labels().Len())
	for label := range p.Fold.kept {
		kept[label] = true
	}
	homes := make([]home, p.Communities.Names().Len())
	since := map[community.Membership]int{} // the column in which a kept membership began
	all := 0
	err := p.eachColumn(ctx, func(column int, joined, left []community.Membership) {
		for _, m := range left {
			if kept[m.Label] {
				homes[m.Node].vote(m.Label, int32(column-since[m]))
				delete(since, m)
			}
		}
		for _, m := range joined {
			if kept[m.Label] {
				since[m] = column
			}
		}
		all += len(joined) - len(left)
		if column < len(p.Steps) {
			p.Fold.Members = append(p.Fold.Members, all-len(since))
			p.Fold.All = append(p.Fold.All, all)
		}
	})
	return homes, err
}

// coreMembers returns up to most of the nodes that have a home. Every community gets a
// few rows, and the other rows in proportion to its size. They go to its steadiest members.
func coreMembers(nodes []int32, homes []home, most int) []int32 {
	members, total := map[int32][]int32{}, 0
	for _, node := range nodes {
		if h := homes[node]; h.found {
			members[h.label] = append(members[h.label], node)
			total++
		}
	}
	// A third of the rows is shared equally, so that one giant does not hide the rest.
	fewest := most / (3 * keptCommunities)
	var chosen []int32
	for _, list := range members {
		if total > most {
			slices.SortFunc(list, func(a, b int32) int { return int(cmp.Or(homes[b].lead-homes[a].lead, a-b)) })
			quota := fewest + len(list)*(most-fewest*len(members))/total
			list = list[:min(quota, len(list))]
		}
		chosen = append(chosen, list...)
	}
	return chosen
}

// Undrawn returns a map of up to most of the nodes that m has no row for, in the order of
// their names. The members of the communities that m keeps are taken first.
func (m *Map) Undrawn(ctx context.Context, most int) (*Map, error) {
	rest, drawn := &Map{Names: m.Names, Total: m.Total}, m.Rows()
	var others []int32
	for node, present := range m.present {
		_, hasRow := drawn[int32(node)]
		switch {
		case !present || hasRow:
		case m.homes != nil && m.homes[node].found:
			rest.Nodes = append(rest.Nodes, int32(node))
		default:
			others = append(others, int32(node))
		}
	}
	rest.Nodes = append(rest.Nodes, others...)
	rest.Nodes = rest.Nodes[:min(most, len(rest.Nodes))]
	slices.Sort(rest.Nodes)
	for _, p := range m.Panels {
		panel := &Panel{Communities: p.Communities, Steps: p.Steps, Fold: p.Fold, hue: p.hue}
		if err := panel.fill(ctx, rest.Nodes); err != nil {
			return nil, err
		}
		panel.rankLabels()
		rest.Panels = append(rest.Panels, panel)
	}
	return rest, nil
}
