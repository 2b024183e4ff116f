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

// eachColumn visits the steps that the panel shows.
func (p *Panel) eachColumn(ctx context.Context, visit func(column int, step *community.Step)) error {
	cursor := p.Communities.Cursor()
	for column, t := range p.Steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		visit(column, cursor.Step(t))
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
	area, lastSeen, crowded := make([]int, labels), make([]int, labels), false
	err := p.eachColumn(ctx, func(column int, step *community.Step) {
		alive := 0
		for _, label := range step.Labels {
			area[label]++
			if lastSeen[label] != column+1 {
				lastSeen[label] = column + 1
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

// countFold fills the Fold's counts, and returns the home of every node.
func (p *Panel) countFold(ctx context.Context) ([]home, error) {
	kept := make([]bool, p.Communities.Labels().Len())
	for label := range p.Fold.kept {
		kept[label] = true
	}
	homes := make([]home, p.Communities.Names().Len())
	err := p.eachColumn(ctx, func(_ int, step *community.Step) {
		folded := 0
		for i, label := range step.Labels {
			if !kept[label] {
				folded++
				continue
			}
			h := &homes[step.Nodes[i]]
			if h.lead == 0 || h.label == label {
				*h = home{label, h.lead + 1, true}
			} else {
				h.lead--
			}
		}
		p.Fold.Members = append(p.Fold.Members, folded)
		p.Fold.All = append(p.Fold.All, len(step.Labels))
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
