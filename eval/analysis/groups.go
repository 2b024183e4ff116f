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
	mostChanges = 12
	mostMoments = 5
	// mostKinds is the most values of an attribute that is compared with the groups.
	mostKinds = 50
	// mainShare is the share of all presence that the main groups hold.
	mainShare = 0.8
	// sure is the confidence from which a node's group counts as sure.
	sure = 0.9
)

func (a *Analysis) describeGroups(ctx context.Context) (err error) {
	if a.Groups, err = describe.Communities(ctx, a.Found, a.Graph); err != nil || len(a.Groups) == 0 {
		return err
	}
	// By presence, so that a crowd which gathers once does not come before a group that lasts.
	a.Groups = ranked(a.Groups, presence)
	if a.Changes, err = describe.Changes(ctx, a.Found, a.Graph); err != nil {
		return err
	}
	a.Changes = first(a.Changes, mostChanges)
	if a.Nodes, err = describe.Nodes(ctx, a.Found, a.Graph, describe.NodesOptions{AcrossGaps: true}); err != nil {
		return err
	}
	a.agreements, err = a.compareAttributes(ctx)
	return err
}

func presence(group describe.Community) float64 {
	return math.RoundToEven(group.Size * float64(group.Steps))
}

// mainGroups returns how many of the first groups it takes to hold mainShare of all presence.
func (a *Analysis) mainGroups() int {
	total := 0.0
	for _, group := range a.Groups {
		total += presence(group)
	}
	missing := mainShare * total
	for rank, group := range a.Groups {
		if missing -= presence(group); missing <= 0 {
			return rank + 1
		}
	}
	return len(a.Groups)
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

// A moment is the changes of one step, strongest first.
type moment []describe.Change

// moments returns the strongest moments. The first silence stands for all, or nights would
// crowd out the rest; the steps of the others are returned apart.
func (a *Analysis) moments() (moments []moment, laterSilences []int) {
	silent := false
	for _, change := range a.Changes {
		if change.Kind == "silence" && silent {
			laterSilences = append(laterSilences, change.Step)
			continue
		}
		silent = silent || change.Kind == "silence"
		if at := slices.IndexFunc(moments, func(m moment) bool { return m[0].Step == change.Step }); at >= 0 {
			moments[at] = append(moments[at], change)
		} else {
			moments = append(moments, moment{change})
		}
	}
	return first(moments, mostMoments), laterSilences
}

func (a *Analysis) movers() []describe.Node {
	return a.leadingNodes(func(n describe.Node) float64 { return float64(n.Changes) })
}

func (a *Analysis) bridges() []describe.Node {
	return a.leadingNodes(func(n describe.Node) float64 { return n.Bridging })
}

// doubtful returns the nodes whose group is not sure, least sure first.
func (a *Analysis) doubtful() []describe.Node {
	return a.leadingNodes(func(n describe.Node) float64 { return sure - n.Confidence })
}

// leadingNodes returns the nodes whose measure is above 0, highest first.
func (a *Analysis) leadingNodes(measure func(describe.Node) float64) []describe.Node {
	var nodes []describe.Node
	for _, node := range a.Nodes {
		if measure(node) > 0 {
			nodes = append(nodes, node)
		}
	}
	return ranked(nodes, measure)
}

// ranked sorts the items in place, by falling measure. Equals keep their order.
func ranked[T any](items []T, measure func(T) float64) []T {
	slices.SortStableFunc(items, func(x, y T) int { return cmp.Compare(measure(y), measure(x)) })
	return items
}

func first[T any](items []T, most int) []T { return items[:min(len(items), most)] }
