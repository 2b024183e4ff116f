package greene

import (
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// minSize is the size below which no event shrinks a surviving community.
const minSize = 3

// record plants an event at this step, between the communities with these labels.
func (p *population) record(kind community.EventKind, before, after []int32) {
	p.planted = append(p.planted, community.Event{Start: p.step, Step: p.step, Kind: kind, Before: before, After: after})
}

func labelsOf(groups ...*group) []int32 {
	labels := make([]int32, len(groups))
	for i, g := range groups {
		labels[i] = g.label
	}
	return labels
}

// pick splits groups into the first count that have at least size nodes, and the rest.
// The purpose is a verb for the error, should there be too few.
func pick(groups []*group, count, size int, purpose string) (picked, rest []*group, err error) {
	for _, g := range groups {
		if len(picked) < count && len(g.nodes) >= size {
			picked = append(picked, g)
		} else {
			rest = append(rest, g)
		}
	}
	if len(picked) < count {
		err = fmt.Errorf("%d communities are to %s, but only %d can; lower events or raise n",
			count, purpose, len(picked))
	}
	return picked, rest, err
}

// hide makes the first count groups hidden and all others visible. A group that returns
// has a resurgence, which starts at the step where it was hidden.
func (p *population) hide(count int) {
	for i, g := range p.groups {
		hidden, wasHidden := i < count, g.hiddenSince > 0
		switch {
		case hidden && !wasHidden:
			g.hiddenSince = p.step
		case !hidden && wasHidden:
			p.record(community.Resurgence, labelsOf(g), labelsOf(g))
			p.planted[len(p.planted)-1].Start = g.hiddenSince
			g.hiddenSince = 0
		}
	}
}

// expandAndContract changes the size of events communities by the share rate, half of them each way.
func (p *population) expandAndContract(events int, rate float64) error {
	// If events is odd, the extra one is a contraction at even steps and an expansion at odd steps.
	contractions := (events + 1 - p.step%2) / 2
	contracting, rest, err := pick(p.groups, contractions, minSize+1, "contract")
	if err != nil {
		return err
	}
	expanding, rest, err := pick(rest, events-contractions, 1, "expand")
	if err != nil {
		return err
	}
	others := p.bystanders(rest)
	for _, g := range contracting {
		p.record(community.Contraction, labelsOf(g), labelsOf(g))
		leaving := min(max(1, share(rate, len(g.nodes))), len(g.nodes)-minSize)
		if err := others.takeIn(g, leaving); err != nil {
			return err
		}
	}
	for _, g := range expanding {
		p.record(community.Expansion, labelsOf(g), labelsOf(g))
		joining := max(1, share(rate, len(g.nodes)))
		if err := others.give(g, joining); err != nil {
			return err
		}
	}
	return nil
}

// birthAndDeath dissolves some communities and founds as many, of the median size.
func (p *population) birthAndDeath(events int) error {
	sizes := make([]int, len(p.groups))
	for i, g := range p.groups {
		sizes[i] = len(g.nodes)
	}
	slices.Sort(sizes)
	dying, rest, err := pick(p.groups, events, 1, "die")
	if err != nil {
		return err
	}
	others := p.bystanders(rest)
	for _, g := range dying {
		p.record(community.Death, labelsOf(g), nil)
		if err := others.takeIn(g, len(g.nodes)); err != nil {
			return err
		}
	}
	for range events {
		g := p.newGroup()
		p.record(community.Birth, nil, labelsOf(g))
		medianSize := sizes[(len(sizes)-1)/2]
		if err := others.give(g, max(minSize, medianSize)); err != nil {
			return err
		}
	}
	return nil
}

// splitAndMerge halves events communities, and merges as many pairs of others.
func (p *population) splitAndMerge(events int) error {
	splitting, rest, err := pick(p.groups, events, 2*minSize, "split")
	if err != nil {
		return err
	}
	merging, _, err := pick(rest, 2*events, 1, "merge")
	if err != nil {
		return err
	}
	for _, g := range splitting {
		half := p.newGroup()
		p.record(community.Split, labelsOf(g), labelsOf(g, half))
		for range len(g.nodes) / 2 {
			p.join(half, p.leaveAtRandom(g))
		}
	}
	for pair := range slices.Chunk(merging, 2) {
		larger, smaller := pair[0], pair[1]
		if len(smaller.nodes) > len(larger.nodes) {
			larger, smaller = smaller, larger
		}
		p.record(community.Merge, labelsOf(larger, smaller), labelsOf(larger))
		for len(smaller.nodes) > 0 {
			node := p.leave(smaller, 0)
			if !p.has(larger, node) {
				p.join(larger, node)
			}
		}
	}
	return nil
}

// bystanders are the communities with no event at this step. They give and take
// in the nodes that events move, in proportion to their sizes.
type bystanders struct {
	*population
	// byMembership lists each group once for each of its members, so that a uniform
	// draw from it picks a group in proportion to its size.
	byMembership []*group
}

var errNoBystander = errors.New(
	"too few communities are left outside the events to give and take their nodes; lower events or raise n")

func (p *population) bystanders(groups []*group) bystanders {
	b := bystanders{population: p}
	for _, g := range groups {
		for range g.nodes {
			b.byMembership = append(b.byMembership, g)
		}
	}
	return b
}

// find draws bystanders until one is accepted. It returns nil if none is in maxTries draws.
func (b bystanders) find(accept func(*group) bool) *group {
	for try := 0; try < maxTries && len(b.byMembership) > 0; try++ {
		g := b.byMembership[b.random.IntN(len(b.byMembership))]
		if accept(g) {
			return g
		}
	}
	return nil
}

// takeIn moves count random members of a group to bystanders. A node that is in
// all of them already just has one community fewer.
func (b bystanders) takeIn(from *group, count int) error {
	for range count {
		node := b.leaveAtRandom(from)
		to := b.find(func(g *group) bool { return !b.has(g, node) })
		if to != nil {
			b.join(to, node)
		} else if len(b.labels[node]) == 0 {
			return errNoBystander
		}
	}
	return nil
}

// give moves count random members of bystanders to a group.
func (b bystanders) give(to *group, count int) error {
	for range count {
		var i int // the index, in the accepted group, of the member that moves
		from := b.find(func(g *group) bool {
			i = b.random.IntN(len(g.nodes))
			return len(g.nodes) > minSize && !b.has(to, g.nodes[i])
		})
		if from == nil {
			return errNoBystander
		}
		b.join(to, b.leave(from, i))
	}
	return nil
}
