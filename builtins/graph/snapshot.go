package graph

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Describe("Snapshot", "The graph at one step: g[t]. node in g[t] says whether a node is present.")
	declare := func(name, doc, example string, run func(*lang.Call, *bind.SnapshotValue) (starlark.Value, error), params ...lang.Param) {
		bind.Registry.Add(lang.Builtin{
			Name: "Snapshot." + name, Doc: doc, Source: bind.Ours, Example: bind.ExampleGraph + "print(g[0]." + name + example + ")",
			Params: params, Property: example == "", Run: bind.Method(run),
		})
	}
	node := lang.Param{Name: "node", Aliases: []string{"u"}, Type: bind.NameType, Doc: "A node that is present."}
	declare("num_nodes", "The number of nodes present.", "", func(_ *lang.Call, s *bind.SnapshotValue) (starlark.Value, error) {
		return starlark.MakeInt(s.Snapshot.NumNodes()), nil
	})
	declare("num_edges", "The number of edges.", "", func(_ *lang.Call, s *bind.SnapshotValue) (starlark.Value, error) {
		return starlark.MakeInt(s.Snapshot.NumEdges()), nil
	})
	declare("nodes", "Returns the nodes present, in order.", "()", func(_ *lang.Call, s *bind.SnapshotValue) (starlark.Value, error) {
		return bind.NameList(s.Snapshot.Names, s.Snapshot.Nodes), nil
	})
	declare("edges", "Returns each edge once, as (u, v, weight).", "()", func(_ *lang.Call, s *bind.SnapshotValue) (starlark.Value, error) {
		return starlark.NewList(s.Edges()), nil
	})
	declare("neighbors", "Returns the neighbours of a node, in order.", "(2)", func(c *lang.Call, s *bind.SnapshotValue) (starlark.Value, error) {
		rows, err := s.NeighborRows(c.Text("node"))
		return bind.ListOf(rows, func(row int32) starlark.Value { return bind.NameValue(s.Snapshot.Names, s.Snapshot.Nodes[row]) }), err
	}, node)
	declare("degree", "Returns the number of a node's edges.", "(2)", func(c *lang.Call, s *bind.SnapshotValue) (starlark.Value, error) {
		rows, err := s.NeighborRows(c.Text("node"))
		return starlark.MakeInt(len(rows)), err
	}, node)
}
