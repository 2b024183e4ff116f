package greene

import (
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// smallest is the size below which no event takes a community.
const smallest = 3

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
func pick(groups []*group, count, size int, purpose string) (picked, rest []*group, err error) {
	for _, g := range groups {
		if len(picked) < count && len(g.nodes) >= size {
			picked = append(picked, g)
		} else {
			rest = append(rest, g)
		}
	}
	if len(picked) < count {
		err = fmt.Errorf("%d communities are to %s, but only %d can; lower events or raise n", count, purpose, len(picked))
	}
	return picked, rest, err
}

func (p *population) hide(count int) {
	for i, g := range p.groups {
		if hidden := i < count; hidden && g.hiddenSince == 0 {
			g.hiddenSince = p.step
		} else if !hidden && g.hiddenSince > 0 {
			p.record(community.Resurgence, labelsOf(g), labelsOf(g))
			p.planted[len(p.planted)-1].Start, g.hiddenSince = g.hiddenSince, 0
		}
	}
}

func (p *population) expandAndContract(events int, rate float64) error {
	// An odd event goes each way in turn.
	contractions := (events + 1 - p.step%2) / 2
	contracting, rest, err := pick(p.groups, contractions, smallest+1, "contract")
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
		if err := others.takeIn(g, min(max(1, share(rate, len(g.nodes))), len(g.nodes)-smallest)); err != nil {
			return err
		}
	}
	for _, g := range expanding {
		p.record(community.Expansion, labelsOf(g), labelsOf(g))
		if err := others.give(g, max(1, share(rate, len(g.nodes)))); err != nil {
			return err
		}
	}
	return nil
}

// replace dissolves some communities and founds as many, of the median size.
func (p *population) replace(events int) error {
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
		if err := others.give(g, max(smallest, sizes[(len(sizes)-1)/2])); err != nil {
			return err
		}
	}
	return nil
}

func (p *population) splitAndMerge(events int) error {
	splitting, rest, err := pick(p.groups, events, 2*smallest, "split")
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
			if node := p.leave(smaller, 0); !p.has(larger, node) {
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
	bySeat []*group
}

var errNoBystander = errors.New("too few communities are left outside the events to give and take their nodes; lower events or raise n")

func (p *population) bystanders(groups []*group) bystanders {
	b := bystanders{population: p}
	for _, g := range groups {
		for range g.nodes {
			b.bySeat = append(b.bySeat, g)
		}
	}
	return b
}

// find draws bystanders until one is accepted.
func (b bystanders) find(accept func(*group) bool) *group {
	for try := 0; try < tries && len(b.bySeat) > 0; try++ {
		if g := b.bySeat[b.random.IntN(len(b.bySeat))]; accept(g) {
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
		if to := b.find(func(g *group) bool { return !b.has(g, node) }); to != nil {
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
		var i int
		from := b.find(func(g *group) bool {
			i = b.random.IntN(len(g.nodes))
			return len(g.nodes) > smallest && !b.has(to, g.nodes[i])
		})
		if from == nil {
			return errNoBystander
		}
		b.join(to, b.leave(from, i))
	}
	return nil
}
