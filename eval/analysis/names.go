package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/describe"
)

// A partition is some communities of the graph, described and named.
type partition struct {
	*community.Communities
	// groups come by falling presence, so that a crowd which gathers once does not come before a group that lasts.
	groups  []describe.Community
	central [][]int32 // by label: its members, by falling weight of their links inside it
}

// partitionOf calls a group that no attribute marks out after its two most central members.
func (a *Analysis) partitionOf(ctx context.Context, found *community.Communities) (p partition, err error) {
	p.Communities = found
	if p.groups, err = describe.Communities(ctx, found, a.Graph); err != nil {
		return p, err
	}
	if p.central, err = centralMembers(ctx, found.On(a.Graph.Names()), a.Graph); err != nil {
		return p, err
	}
	taken := map[string]bool{}
	for i, group := range ranked(p.groups, presence) {
		if members := p.central[group.Label]; group.Name == "" && len(members) > 0 {
			p.groups[i].ShortName = a.nameAfter(members, taken)
		}
		taken[p.groups[i].ShortName] = true
	}
	return p, nil
}

// nameAfter passes on to the next member if a larger group has the first two.
func (a *Analysis) nameAfter(members []int32, taken map[string]bool) string {
	names := each(first(members, told+1), func(node int32) string {
		if name := a.title(node); !allDigits(name) {
			return name
		}
		return "#" + a.title(node)
	})
	for _, second := range names[1:] {
		if name := names[0] + "/" + second; !taken[name] && !taken[second+"/"+names[0]] {
			return name
		}
	}
	stem := strings.Join(first(names, 2), "/")
	name := stem
	for n := 2; taken[name]; n++ {
		name = fmt.Sprintf("%s (%d)", stem, n)
	}
	return name
}

// centralMembers needs the nodes of found to be numbered as those of the graph.
func centralMembers(ctx context.Context, found *community.Communities, g *graph.Graph) ([][]int32, error) {
	inside := map[community.Membership]float64{}
	labelsOf, weightOf := make([][]int32, g.Names().Len()), make([]float64, g.Names().Len())
	steps, edges := found.Cursor(), g.Cursor()
	for t := range g.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step := steps.Step(t)
		for i, node := range step.Nodes {
			labelsOf[node] = append(labelsOf[node], step.Labels[i])
		}
		for _, e := range edges.Edges(t) {
			if slices.ContainsFunc(labelsOf[e.U], func(label int32) bool { return slices.Contains(labelsOf[e.V], label) }) {
				weightOf[e.U] += e.Weight
				weightOf[e.V] += e.Weight
			}
		}
		for i, node := range step.Nodes {
			inside[community.Membership{Node: node, Label: step.Labels[i]}] += weightOf[node]
		}
		for _, node := range step.Nodes {
			labelsOf[node], weightOf[node] = labelsOf[node][:0], 0
		}
	}
	type member struct {
		node   int32
		weight float64
	}
	members := make([][]member, found.Labels().Len())
	for m, weight := range inside {
		members[m.Label] = append(members[m.Label], member{m.Node, weight})
	}
	return each(members, func(list []member) []int32 {
		slices.SortFunc(list, func(x, y member) int { return cmp.Or(cmp.Compare(y.weight, x.weight), int(x.node-y.node)) })
		return each(list, func(m member) int32 { return m.node })
	}), nil
}

// names returns the short names of some groups, by the text of their labels.
func (p partition) names(groups []describe.Community) map[string]string {
	names := map[string]string{}
	for _, group := range groups {
		names[p.Labels().Name(group.Label)] = group.ShortName
	}
	return names
}
