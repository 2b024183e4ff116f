package bind

import (
	"fmt"
	"io"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type SnapshotValue struct {
	lang.Immutable
	Snapshot *graph.Snapshot
}

// SnapshotParam gives a *graph.Snapshot.
var SnapshotParam = lang.Param{Name: "snapshot", Doc: "One step of a graph.", Type: lang.Via("a Snapshot, such as graph[0]", func(s *SnapshotValue) any { return s.Snapshot })}

func RowOf(s *graph.Snapshot, name string) (int32, error) {
	node, known := s.Names.Find(name)
	if row, present := s.Position(node); known && present {
		return row, nil
	}
	return 0, fmt.Errorf("node %s is not in this snapshot", name)
}

func (s *SnapshotValue) NeighborRows(name string) ([]int32, error) {
	row, err := RowOf(s.Snapshot, name)
	if err != nil {
		return nil, err
	}
	return s.Snapshot.Neighbors[s.Snapshot.Offsets[row]:s.Snapshot.Offsets[row+1]], nil
}

func (s *SnapshotValue) Edges() []starlark.Value {
	names, edges := s.Snapshot.Names, make([]starlark.Value, 0, s.Snapshot.NumEdges())
	for e := range s.Snapshot.Edges() {
		edges = append(edges, starlark.Tuple{NameValue(names, e.U), NameValue(names, e.V), starlark.Float(e.Weight)})
	}
	return edges
}

// AsEdgeList is the snapshot as an argument of Graph.
func (s *SnapshotValue) AsEdgeList() starlark.Tuple {
	list := s.Edges()
	for row, node := range s.Snapshot.Nodes {
		if s.Snapshot.Offsets[row] == s.Snapshot.Offsets[row+1] {
			list = append(list, starlark.Tuple{NameValue(s.Snapshot.Names, node)})
		}
	}
	return list
}

// Has answers "node in snapshot".
func (s *SnapshotValue) Has(node starlark.Value) (bool, error) {
	name, err := NameType.Check(nil, node)
	if err != nil {
		return false, fmt.Errorf("node: %w", err)
	}
	_, absent := RowOf(s.Snapshot, fmt.Sprint(name))
	return absent == nil, nil
}

func (s *SnapshotValue) Type() string                             { return "Snapshot" }
func (s *SnapshotValue) Attr(name string) (starlark.Value, error) { return Registry.Attr(s, name) }
func (s *SnapshotValue) AttrNames() []string                      { return Registry.AttrNames(s) }

func (s *SnapshotValue) String() string {
	return fmt.Sprintf("<Snapshot: %s, %s>", Count(s.Snapshot.NumNodes(), "node"), Count(s.Snapshot.NumEdges(), "edge"))
}

func (s *SnapshotValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compareEquality(op, other, func(o *SnapshotValue) bool { return s.Snapshot.Equal(o.Snapshot) })
}

func (s *SnapshotValue) Fingerprint(w io.Writer) {
	fingerprintNames(w, s.Snapshot.Names)
	FingerprintNumbers(w, s.Snapshot.Nodes)
	fingerprintEdges(w, slices.Collect(s.Snapshot.Edges()))
}
