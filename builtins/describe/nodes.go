package describe

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Describe("describe", "Tables that say what is in data and in the communities found there. "+
		"They need no ground truth. docs/describe.md explains each column.")
	params := []lang.Param{
		{Name: "found", Type: bind.CommunitiesType, Doc: "The communities to describe."},
		{Name: "graph", Type: bind.GraphType, Default: starlark.None, Doc: "The graph on which they were found, for the measures that need edges."},
	}
	bind.Registry.Add(lang.Builtin{
		Name:   "describe.nodes",
		Source: "Bassett et al. (2011); Papadopoulos et al. (2016); Telesford et al. (2017); Guimerà and Amaral (2005); Mattar et al. (2015)",
		Doc: "Returns a Table with a row for each node that ever has a community: node, community (its main one), steps, communities, " +
			"transitions, changes, flexibility, promiscuity, cohesion, disjointedness and cohesion_strength. " +
			"A graph adds degree, participation, z, bridging and outside_edges; a method that gives confidence adds its mean. " +
			"Only the steps at which a node has a community count, and a measure with nothing to average is None. " +
			"Rank movers by changes and bridges by bridging, which a node that is seldom seen cannot lead.",
		Example: bind.ExampleDetection + `print(describe.nodes(found, graph).sort("changes", reverse=True)[:3])`,
		Params: slices.Concat(params, bind.KeywordOnly(
			lang.Param{Name: "system", Type: lang.Text, Doc: "An attribute that groups the nodes. It adds recruitment and integration."},
			lang.Param{
				Name: "across_gaps", Type: lang.Bool, Default: false,
				Doc: "Also counts a change of community between two appearances of a node that are not successive steps.",
			},
		)),
		Run: describeNodes,
	}, lang.Builtin{
		Name: "describe.communities", Source: "Palla et al. (2007) for stationarity; the rest is ours",
		Doc: "Returns a Table with a row for each community, largest first: community, name, short_name, size (the mean), members (a count), " +
			"start, end (exclusive), start_time and end_time (the labels of its first and last steps), steps, stationarity and core. " +
			"A graph adds inside, the share of its members' edges that stay in it; a method that gives confidence adds its mean. " +
			`The name, such as "92% class 2B", comes from the nodes' attributes, and is None unless they mark the community out beyond chance.`,
		Example: bind.ExampleDetection + `print(describe.communities(found, graph).select("community", "size", "steps", "inside")[:3])`,
		Params:  params, Run: describeCommunities,
	})
}

// A measureColumn is a column of a table that has a row for each T.
type measureColumn[T any] struct {
	name  string
	shown bool
	cell  func(T) any
}

// measureTable leaves out the columns that are not shown, and turns NaN into None.
func measureTable[T any](items []T, columns []measureColumn[T]) (starlark.Value, error) {
	columns = slices.DeleteFunc(columns, func(column measureColumn[T]) bool { return !column.shown })
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.name
	}
	cells := make([]any, len(columns))
	return bind.TableByColumns(names, items, func(item T) []any {
		for i, column := range columns {
			cells[i] = column.cell(item)
			if number, isFloat := cells[i].(float64); isFloat && math.IsNaN(number) {
				cells[i] = nil
			}
		}
		return cells
	})
}

func singleNameCell(names *graph.Names, id int32) any {
	cell, _ := bind.CellOf(bind.NameValue(names, id), 0) // an int or a string
	return cell
}

func describeNodes(c *lang.Call) (starlark.Value, error) {
	found, g := bind.CommunitiesArg(c, "found"), bind.GraphArg(c)
	options := describe.NodesOptions{System: c.Text("system"), AcrossGaps: c.Bool("across_gaps")}
	nodes, err := describe.Nodes(c.Context(), found, g, options)
	if err != nil {
		return nil, err
	}
	return NodesTable(nodes, found, g, options)
}

// NodesTable is the result of describe.nodes.
func NodesTable(nodes []describe.Node, found *community.Communities, g *graph.Graph, options describe.NodesOptions) (starlark.Value, error) {
	type row = describe.Node
	return measureTable(nodes, []measureColumn[row]{
		{"node", true, func(n row) any { return singleNameCell(found.Names(), n.Node) }},
		{"community", true, func(n row) any { return singleNameCell(found.Labels(), n.Community) }},
		{"steps", true, func(n row) any { return n.Steps }},
		{"communities", true, func(n row) any { return n.Communities }},
		{"transitions", true, func(n row) any { return n.Transitions }},
		{"changes", true, func(n row) any { return n.Changes }},
		{"flexibility", true, func(n row) any { return n.Flexibility }},
		{"promiscuity", true, func(n row) any { return n.Promiscuity }},
		{"cohesion", true, func(n row) any { return n.Cohesion }},
		{"disjointedness", true, func(n row) any { return n.Disjointedness }},
		{"cohesion_strength", true, func(n row) any { return n.CohesionStrength }},
		{"degree", g != nil, func(n row) any { return n.Degree }},
		{"participation", g != nil, func(n row) any { return n.Participation }},
		{"z", g != nil, func(n row) any { return n.Z }},
		{"bridging", g != nil, func(n row) any { return n.Bridging }},
		{"outside_edges", g != nil, func(n row) any { return n.OutsideEdges }},
		{"confidence", found.Confidence(0) != nil, func(n row) any { return n.Confidence }},
		{"recruitment", options.System != "", func(n row) any { return n.Recruitment }},
		{"integration", options.System != "", func(n row) any { return n.Integration }},
	})
}

func describeCommunities(c *lang.Call) (starlark.Value, error) {
	found, g := bind.CommunitiesArg(c, "found"), bind.GraphArg(c)
	communities, err := describe.Communities(c.Context(), found, g)
	if err != nil {
		return nil, err
	}
	return CommunitiesTable(communities, found, g)
}

// CommunitiesTable is the result of describe.communities.
func CommunitiesTable(communities []describe.Community, found *community.Communities, g *graph.Graph) (starlark.Value, error) {
	times, nodeCells := found.Times(), bind.NameCells(found.Names())
	if g != nil && !g.Times().Numbered() {
		times = g.Times()
	}
	type row = describe.Community
	nameOrNone := func(r row) any {
		if r.Name == "" {
			return nil
		}
		return r.Name
	}
	return measureTable(communities, []measureColumn[row]{
		{"community", true, func(r row) any { return singleNameCell(found.Labels(), r.Label) }},
		{"name", true, nameOrNone},
		{"short_name", true, func(r row) any { return r.ShortName }},
		{"size", true, func(r row) any { return r.Size }},
		{"members", true, func(r row) any { return r.Members }},
		{"start", true, func(r row) any { return r.Start }},
		{"end", true, func(r row) any { return r.End }},
		{"start_time", true, func(r row) any { return times.Label(r.Start) }},
		{"end_time", true, func(r row) any { return times.Label(r.End - 1) }},
		{"steps", true, func(r row) any { return r.Steps }},
		{"stationarity", true, func(r row) any { return r.Stationarity }},
		{"inside", g != nil, func(r row) any { return r.Inside }},
		{"confidence", found.Confidence(0) != nil, func(r row) any { return r.Confidence }},
		{"core", true, func(r row) any { return nodeCells(r.Core) }},
	})
}
