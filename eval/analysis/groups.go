package analysis

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/score"
)

const (
	// mostKinds is the most values of an attribute that is compared with the groups.
	mostKinds = 50
	// mainShare is the share of all presence that the main groups hold.
	mainShare = 0.8
)

func (a *Analysis) describeGroups(ctx context.Context, refits []*community.Communities) error {
	a.Found = a.Found.On(a.Graph.Names())
	a.tally(refits)
	var episodes []describe.Episode
	// The slowest come first, so that the others fill the cores beside them.
	err := together(ctx, func() error { return a.seekLevels(ctx) }, func() (err error) {
		if a.activity.edges <= mostEdgesRefitted {
			a.Scenario, err = describe.Scenario(ctx, a.Found, a.Graph, describe.ScenarioOptions{})
		}
		return err
	}, func() (err error) {
		a.found, err = a.partitionOf(ctx, a.Found)
		return err
	}, func() (err error) {
		a.Nodes, err = describe.Nodes(ctx, a.Found, a.Graph, describe.NodesOptions{AcrossGaps: true})
		return err
	}, func() (err error) {
		episodes, err = describe.Episodes(ctx, a.Found, a.Graph)
		return err
	}, func() (err error) {
		a.agreements, err = a.compareAttributes(ctx)
		return err
	}, func() error { return a.findMovers(ctx) }, func() error { return a.findStirs(ctx, refits) })
	if a.Groups = a.found.groups; err == nil {
		a.history = a.sortChanges(episodes)
	}
	return err
}

// seekLevels keeps the levels that differ clearly from the last one kept, going outwards from Found.
func (a *Analysis) seekLevels(ctx context.Context) error {
	const clearRatio = 1.25 // of two numbers of groups
	if a.options.Levels == nil || a.options.Method != nil || a.activity.edges > mostEdgesRefitted {
		return nil
	}
	levels, err := a.options.Levels(ctx, a.Graph, a.Found, firstDraw(a.options.Seed))
	if err != nil {
		return err
	}
	size := func(level *community.Communities) float64 { return float64(level.Labels().Len()) }
	kept := []*community.Communities{a.Found}
	for _, level := range slices.Backward(levels) {
		if clearRatio*size(level) <= size(kept[0]) {
			kept = slices.Insert(kept, 0, level)
		}
	}
	for _, level := range levels {
		if size(level) >= clearRatio*size(kept[len(kept)-1]) {
			kept = append(kept, level)
		}
	}
	for _, level := range slices.DeleteFunc(kept, func(level *community.Communities) bool { return level == a.Found }) {
		described, err := a.partitionOf(ctx, level)
		if err != nil {
			return err
		}
		a.otherLevels = append(a.otherLevels, described)
	}
	return nil
}

// firmGroups returns the groups that recur in the refits. A node that stays alone is no group.
func (a *Analysis) firmGroups() []describe.Community {
	return slices.DeleteFunc(slices.Clone(a.Groups), func(g describe.Community) bool {
		return g.Members < 2 || !a.recurs(g.Confidence)
	})
}

func presence(group describe.Community) float64 {
	return math.RoundToEven(group.Size * float64(group.Steps))
}

// presenceOf is the presence of some groups together.
func presenceOf(groups []describe.Community) (total float64) {
	for _, group := range groups {
		total += presence(group)
	}
	return total
}

// mainGroups returns how many of the first groups it takes to hold mainShare of their presence.
func mainGroups(groups []describe.Community) int {
	missing := mainShare * presenceOf(groups)
	for rank, group := range groups {
		if missing -= presence(group); missing <= 0 {
			return rank + 1
		}
	}
	return len(groups)
}

// An agreement is the adjusted mutual information of an attribute with the groups.
type agreement struct {
	attribute string
	ami       float64
}

// compareAttributes scores each attribute that sorts the nodes into a few kinds, best first.
// The score is for nodes that are in one group at a time, so groups that overlap get none.
func (a *Analysis) compareAttributes(ctx context.Context) ([]agreement, error) {
	var agreements []agreement
	for _, attribute := range a.Graph.Attributes().Columns() {
		if kinds := a.kindsOf(attribute); kinds < 2 || kinds > min(mostKinds, len(a.Graph.Nodes())/2) {
			continue
		}
		known, err := community.ByAttribute(ctx, a.Graph, attribute)
		if err != nil {
			return nil, err
		}
		ami, err := score.AMI(ctx, known, a.Found)
		if errors.Is(err, score.ErrOverlap) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		agreements = append(agreements, agreement{attribute, ami.Mean()})
	}
	slices.SortFunc(agreements, func(x, y agreement) int {
		return cmp.Or(cmp.Compare(y.ami, x.ami), cmp.Compare(y.attribute, x.attribute))
	})
	return agreements, nil
}

func (a *Analysis) kindsOf(attribute string) int {
	values := map[string]bool{}
	for _, node := range a.Graph.Nodes() {
		values[a.Graph.Attributes().Value(attribute, a.Graph.Names().Name(node))] = true
	}
	delete(values, "")
	return len(values)
}

// leading returns the nodes whose measure is above 0, highest first.
func leading(nodes []describe.Node, measure func(describe.Node) float64) []describe.Node {
	return ranked(slices.DeleteFunc(slices.Clone(nodes), func(n describe.Node) bool { return !(measure(n) > 0) }), measure)
}

// ranked sorts the items in place, by falling measure. Equals keep their order.
func ranked[T any](items []T, measure func(T) float64) []T {
	slices.SortStableFunc(items, func(x, y T) int { return cmp.Compare(measure(y), measure(x)) })
	return items
}

func first[T any](items []T, most int) []T { return items[:min(len(items), most)] }
