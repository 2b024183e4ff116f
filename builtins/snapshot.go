package builtins

import (
	"fmt"
	"io"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type snapshotValue struct {
	lang.Immutable
	snapshot *graph.Snapshot
}

// snapshotParam gives a *graph.Snapshot.
var snapshotParam = lang.Param{Name: "snapshot", Doc: "One step of a graph.", Type: lang.Via("a Snapshot, such as graph[0]", func(s *snapshotValue) any { return s.snapshot })}

func init() {
	registry.Describe("Snapshot", "The graph at one step: g[t]. node in g[t] says whether a node is present.")
	declare := func(name, doc, example string, run func(*lang.Call, *snapshotValue) (starlark.Value, error), params ...lang.Param) {
		registry.Add(lang.Builtin{
			Name: "Snapshot." + name, Doc: doc, Source: ours, Example: exampleGraph + "print(g[0]." + name + example + ")",
			Params: params, Property: example == "", Run: method(run),
		})
	}
	node := lang.Param{Name: "node", Aliases: []string{"u"}, Type: nameType, Doc: "A node that is present."}
	declare("num_nodes", "The number of nodes present.", "", func(_ *lang.Call, s *snapshotValue) (starlark.Value, error) {
		return starlark.MakeInt(s.snapshot.NumNodes()), nil
	})
	declare("num_edges", "The number of edges.", "", func(_ *lang.Call, s *snapshotValue) (starlark.Value, error) {
		return starlark.MakeInt(s.snapshot.NumEdges()), nil
	})
	declare("nodes", "Returns the nodes present, in order.", "()", func(_ *lang.Call, s *snapshotValue) (starlark.Value, error) {
		return nameList(s.snapshot.Names, s.snapshot.Nodes), nil
	})
	declare("edges", "Returns each edge once, as (u, v, weight).", "()", func(_ *lang.Call, s *snapshotValue) (starlark.Value, error) {
		return starlark.NewList(s.edges()), nil
	})
	declare("neighbors", "Returns the neighbours of a node, in order.", "(2)", func(c *lang.Call, s *snapshotValue) (starlark.Value, error) {
		rows, err := s.neighborRows(c.Text("node"))
		return listOf(rows, func(row int32) starlark.Value { return nameValue(s.snapshot.Names, s.snapshot.Nodes[row]) }), err
	}, node)
	declare("degree", "Returns the number of a node's edges.", "(2)", func(c *lang.Call, s *snapshotValue) (starlark.Value, error) {
		rows, err := s.neighborRows(c.Text("node"))
		return starlark.MakeInt(len(rows)), err
	}, node)
}

func rowOf(s *graph.Snapshot, name string) (int32, error) {
	node, known := s.Names.Find(name)
	if row, present := s.Position(node); known && present {
		return row, nil
	}
	return 0, fmt.Errorf("node %s is not in this snapshot", name)
}

func (s *snapshotValue) neighborRows(name string) ([]int32, error) {
	row, err := rowOf(s.snapshot, name)
	if err != nil {
		return nil, err
	}
	return s.snapshot.Neighbors[s.snapshot.Offsets[row]:s.snapshot.Offsets[row+1]], nil
}

func (s *snapshotValue) edges() []starlark.Value {
	names, edges := s.snapshot.Names, make([]starlark.Value, 0, s.snapshot.NumEdges())
	for e := range s.snapshot.Edges() {
		edges = append(edges, starlark.Tuple{nameValue(names, e.U), nameValue(names, e.V), starlark.Float(e.Weight)})
	}
	return edges
}

// asEdgeList is the snapshot as an argument of Graph.
func (s *snapshotValue) asEdgeList() starlark.Tuple {
	list := s.edges()
	for row, node := range s.snapshot.Nodes {
		if s.snapshot.Offsets[row] == s.snapshot.Offsets[row+1] {
			list = append(list, starlark.Tuple{nameValue(s.snapshot.Names, node)})
		}
	}
	return list
}

// Has answers "node in snapshot".
func (s *snapshotValue) Has(node starlark.Value) (bool, error) {
	name, err := nameType.Check(nil, node)
	if err != nil {
		return false, fmt.Errorf("node: %w", err)
	}
	_, absent := rowOf(s.snapshot, fmt.Sprint(name))
	return absent == nil, nil
}

func (s *snapshotValue) Type() string                             { return "Snapshot" }
func (s *snapshotValue) Attr(name string) (starlark.Value, error) { return registry.Attr(s, name) }
func (s *snapshotValue) AttrNames() []string                      { return registry.AttrNames(s) }

func (s *snapshotValue) String() string {
	return fmt.Sprintf("<Snapshot: %s, %s>", count(s.snapshot.NumNodes(), "node"), count(s.snapshot.NumEdges(), "edge"))
}

func (s *snapshotValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compareEquality(op, other, func(o *snapshotValue) bool { return s.snapshot.Equal(o.snapshot) })
}

func (s *snapshotValue) Fingerprint(w io.Writer) {
	fingerprintNames(w, s.snapshot.Names)
	fingerprintNumbers(w, s.snapshot.Nodes)
	fingerprintEdges(w, slices.Collect(s.snapshot.Edges()))
}
