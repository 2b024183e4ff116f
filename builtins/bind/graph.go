package bind

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"sync"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type GraphValue struct {
	lang.Immutable
	Graph *graph.Graph
	Notes ReadingNotes

	mu     sync.Mutex
	cursor *graph.Cursor // makes g[t] in a loop cost what iteration does
}

func NewGraph(g *graph.Graph) *GraphValue { return &GraphValue{Graph: g, cursor: g.Cursor()} }

// GraphResult is what a builtin returns for a library call's results.
func GraphResult(g *graph.Graph, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	return NewGraph(g), nil
}

// GraphParam gives a *graph.Graph.
var (
	GraphType  = lang.Via("a Graph", func(g *GraphValue) any { return g.Graph })
	GraphParam = lang.Param{Name: "graph", Type: GraphType, Doc: "The dynamic graph."}
)

func GraphArg(c *lang.Call) *graph.Graph { return lang.Arg[*graph.Graph](c, "graph") }

func (g *GraphValue) Type() string                             { return "Graph" }
func (g *GraphValue) Truth() starlark.Bool                     { return g.Len() > 0 }
func (g *GraphValue) Len() int                                 { return g.Graph.Len() }
func (g *GraphValue) Iterate() starlark.Iterator               { return &indexIterator{items: g} }
func (g *GraphValue) Attr(name string) (starlark.Value, error) { return Registry.Attr(g, name) }
func (g *GraphValue) AttrNames() []string                      { return Registry.AttrNames(g) }

func (g *GraphValue) String() string {
	if g.Len() == 0 {
		return "<Graph: 0 steps>"
	}
	_, edges := g.Graph.Cursor().Size(0)
	kind := ""
	if g.Graph.Kind() != graph.Plain {
		kind = g.Graph.Kind().String() + ", "
	}
	return fmt.Sprintf("<Graph: %s%s, %s, %s at step 0>", kind, Count(g.Len(), "step"), Count(len(g.Graph.Nodes()), "node"), Count(edges, "edge"))
}

func (g *GraphValue) Index(t int) starlark.Value {
	g.mu.Lock()
	defer g.mu.Unlock()
	return &SnapshotValue{Snapshot: g.cursor.Snapshot(t).Clone()}
}

func (g *GraphValue) Slice(start, end, stride int) starlark.Value {
	if stride == 1 {
		return NewGraph(g.Graph.Slice(start, end))
	}
	return NewGraph(g.Graph.Pick(SliceIndices(start, end, stride)))
}

func (g *GraphValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compareEquality(op, other, func(h *GraphValue) bool { return g.Graph.Equal(h.Graph) })
}

// compareEquality is CompareSameType for values that have no order.
func compareEquality[T starlark.Value](op syntax.Token, other starlark.Value, equal func(T) bool) (bool, error) {
	if op != syntax.EQL && op != syntax.NEQ {
		return false, fmt.Errorf("%s %s %s not implemented", other.Type(), op, other.Type())
	}
	typed, ok := other.(T)
	return (ok && equal(typed)) == (op == syntax.EQL), nil
}

func (g *GraphValue) Fingerprint(w io.Writer) {
	fingerprintNames(w, g.Graph.Names())
	cursor := g.Graph.Cursor()
	for t := range g.Len() {
		_, _ = fmt.Fprintln(w, g.Graph.Span(t).Start, g.Graph.Span(t).End)
		FingerprintNumbers(w, cursor.Nodes(t))
		fingerprintEdges(w, cursor.Edges(t))
		for _, met := range g.Graph.Gatherings(t) {
			FingerprintNumbers(w, met.Members)
			_, _ = fmt.Fprintln(w, met.Weight)
		}
	}
}

func fingerprintNames(w io.Writer, names *graph.Names) {
	for id := range int32(names.Len()) {
		_, _ = fmt.Fprintf(w, "%q", names.Name(id))
	}
}

func FingerprintNumbers(w io.Writer, numbers []int32) {
	_, _ = fmt.Fprintln(w, len(numbers))
	_ = binary.Write(w, binary.LittleEndian, numbers) // a hash never fails
}

func fingerprintEdges(w io.Writer, edges []graph.Edge) {
	data := binary.LittleEndian.AppendUint64(nil, uint64(len(edges)))
	for _, e := range edges {
		data = binary.LittleEndian.AppendUint64(data, uint64(e.U)<<32|uint64(e.V))
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(e.Weight))
	}
	_, _ = w.Write(data)
}

// ReadingNotes keeps a reader's accounts, so that a script can put them in a report.
type ReadingNotes []reading.Account

// Keep is the Account of a reader's options.
func (n *ReadingNotes) Keep(account reading.Account) { *n = append(*n, account) }

// Value returns the lines that the reader said on standard error.
func (n ReadingNotes) Value() starlark.Value {
	return ListOf(n, func(account reading.Account) starlark.Value { return starlark.String(account.Line) })
}

// GraphResult is what a builtin returns for a reader's results: the graph, with the lines kept.
func (n *ReadingNotes) GraphResult(g *graph.Graph, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	value := NewGraph(g)
	value.Notes = *n
	return value, nil
}
