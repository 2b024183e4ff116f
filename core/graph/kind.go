package graph

import (
	"fmt"
	"strings"

	"github.com/theseus-bench/theseus/core/internal/history"
)

// A Kind says how a graph differs from a plain one, whose edges are undirected,
// have positive weights and may join any two nodes. Kinds combine with |.
type Kind uint8

// The kinds of graph.
const (
	Plain Kind = 0
	// Directed edges run from U to V.
	Directed Kind = 1 << (iota - 1)
	// Signed graphs have edges of negative weight.
	Signed
	// TwoMode graphs have two sides, such as authors and papers. Each edge has its U
	// on the source side and its V on the target side. They are never Directed.
	TwoMode
)

// kinds names each kind, and the calls of a script that make a graph plain again.
var kinds = []struct {
	kind             Kind
	name, conversion string
}{
	{Signed, "signed", "positive()"},
	{Directed, "directed", "undirected()"},
	{TwoMode, "two-mode", `project("source")`},
}

// Has reports whether k includes any of the other kinds.
func (k Kind) Has(other Kind) bool { return k&other != 0 }

func (k Kind) String() string {
	var names []string
	for _, known := range kinds {
		if k.Has(known.kind) {
			names = append(names, known.name)
		}
	}
	if names == nil {
		return "plain"
	}
	return strings.Join(names, ", ")
}

// Within returns nil if k has no kind beyond those accepted. Otherwise its error
// names the conversion that gives a graph which is accepted.
func (k Kind) Within(accepted Kind) error {
	refused := k &^ accepted
	if refused == Plain {
		return nil
	}
	conversion := "graph"
	for _, known := range kinds {
		if refused.Has(known.kind) {
			conversion += "." + known.conversion
		}
	}
	return fmt.Errorf("a %s graph cannot be taken here; convert it first, with %s", refused, conversion)
}

// ordered reports whether (u, v) and (v, u) are different edges.
func (k Kind) ordered() bool { return k.Has(Directed | TwoMode) }

// key returns the number under which an edge is stored.
func (k Kind) key(u, v int32) uint64 {
	if k.ordered() {
		return history.Key(u, v)
	}
	return PairKey(u, v)
}

// A side is the half of a two-mode graph to which a node belongs.
type side uint8

const (
	unseen side = iota
	sourceSide
	targetSide
)

// Kind returns the kind of the graph.
func (g *Graph) Kind() Kind { return g.kind }

// IsTarget reports whether a node is on the target side of a two-mode graph.
func (g *Graph) IsTarget(node int32) bool { return g.sides != nil && g.sides[node] == targetSide }

// Kind returns the kind of the graph that the snapshot is a step of.
func (s *Snapshot) Kind() Kind { return s.kind }

// TargetPrefix starts the name of every target of a two-mode graph in which a source
// and a target would otherwise share a name, as author 1 and paper 1 do.
const TargetPrefix = "target:"

// SeparateSides returns a table of names in which no node is both one of the sources
// and one of the targets, and renumbers the two lists for it. If some node is both,
// every target gets TargetPrefix. Negative numbers in the lists are left alone.
func SeparateSides(names *Names, sources, targets [][]int32) *Names {
	isSource, isTarget := listed(names, sources), listed(names, targets)
	shared := false
	for node := range isSource {
		shared = shared || isSource[node] && isTarget[node]
	}
	if !shared {
		return names
	}
	var texts []string
	sourceText, targetText := make([]int32, names.Len()), make([]int32, names.Len())
	for node := range int32(names.Len()) {
		if isSource[node] {
			sourceText[node], texts = int32(len(texts)), append(texts, names.Name(node))
		}
		if isTarget[node] {
			targetText[node], texts = int32(len(texts)), append(texts, TargetPrefix+names.Name(node))
		}
	}
	separate, ids := NewNames(texts)
	renumber := func(lists [][]int32, text []int32) {
		for _, list := range lists {
			for i, node := range list {
				if node >= 0 {
					list[i] = ids[text[node]]
				}
			}
		}
	}
	renumber(sources, sourceText)
	renumber(targets, targetText)
	return separate
}

func listed(names *Names, lists [][]int32) []bool {
	found := make([]bool, names.Len())
	for _, list := range lists {
		for _, node := range list {
			if node >= 0 {
				found[node] = true
			}
		}
	}
	return found
}
