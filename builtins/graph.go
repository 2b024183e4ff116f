package builtins

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type graphValue struct {
	lang.Immutable
	graph *graph.Graph
	notes readingNotes

	mu     sync.Mutex
	cursor *graph.Cursor // makes g[t] in a loop cost what iteration does
}

func newGraph(g *graph.Graph) *graphValue { return &graphValue{graph: g, cursor: g.Cursor()} }

// graphResult is what a builtin returns for a library call's results.
func graphResult(g *graph.Graph, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	return newGraph(g), nil
}

// graphParam gives a *graph.Graph.
var (
	graphType  = lang.Via("a Graph", func(g *graphValue) any { return g.graph })
	graphParam = lang.Param{Name: "graph", Type: graphType, Doc: "The dynamic graph."}
)

func graphArg(c *lang.Call) *graph.Graph { return lang.Arg[*graph.Graph](c, "graph") }

const exampleGraph = "g = Graph([[(1, 2), (2, 3, 0.5)], [(1, 2), (3, 4)]])\n"

func init() {
	registry.Add(lang.Builtin{
		Name: "Graph", Source: ours, Example: exampleGraph + "print(g, g[0].edges())",
		Doc: "A sequence of snapshots, undirected and with positive weights unless asked otherwise. It offers len(g), g[t], g[a:b], iteration and ==. " +
			"A node's identity is its text; scripts see ints if every name is a plain integer.",
		Params: slices.Concat([]lang.Param{{
			Name: "steps", Type: lang.Values,
			Doc: "For each step, a Snapshot or its edges: (u, v), (u, v, weight), or (u,) for a node without edges. Repeats of a pair add up.",
		}}, kindParams),
		Run: buildGraph,
	}, lang.Builtin{
		Name: "Graph.nodes", Source: ours, Example: exampleGraph + "print(g.nodes())",
		Doc: "Returns the nodes that are present at some step.",
		Run: method(func(_ *lang.Call, g *graphValue) (starlark.Value, error) {
			return nameList(g.graph.Names(), g.graph.Nodes()), nil
		}),
	}, lang.Builtin{
		Name: "Graph.aggregate", Source: ours, Example: exampleGraph + "print(g.aggregate(2)[0].edges())",
		Doc:    "Returns the graph in which each run of steps is one step, with the weights added up.",
		Params: []lang.Param{{Name: "steps", Type: lang.IntFrom(1), Default: lang.None, Doc: "How many steps make one; all by default. The last run may be shorter."}},
		Run: method(func(c *lang.Call, g *graphValue) (starlark.Value, error) {
			size := max(g.Len(), 1)
			if c.Has("steps") {
				size = min(c.Int("steps"), size)
			}
			return graphResult(g.graph.Aggregate(c.Context(), size))
		}),
	})
}

func buildGraph(c *lang.Call) (starlark.Value, error) {
	steps := lang.Arg[[]starlark.Value](c, "steps")
	if err := work.Steps.Check(c.Context(), float64(len(steps))); err != nil {
		return nil, err
	}
	var nodes nameSet
	kind := kindArg(c)
	edges, total := make([][]graph.Edge, len(steps)), 0
	for t, step := range steps {
		if snapshot, ok := step.(*snapshotValue); ok {
			step, kind = snapshot.asEdgeList(), kind|snapshot.snapshot.Kind()
		}
		listed, err := items(step, "a list of edges")
		if total += len(listed); err == nil {
			err = work.Edges.Check(c.Context(), float64(total))
		}
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
		edges[t] = make([]graph.Edge, len(listed))
		for i, item := range listed {
			if edges[t][i], err = parseEdge(&nodes, item); err != nil {
				return nil, fmt.Errorf("step %d, edge %d: %w", t, i, err)
			}
		}
		if err := work.Progress(c.Context(), "Graph", t+1, len(steps)); err != nil {
			return nil, err
		}
	}
	if err := work.Nodes.Check(c.Context(), float64(len(nodes.texts))); err != nil {
		return nil, err
	}
	names, ids := graph.NewNames(nodes.texts)
	sources, targets := make([][]int32, len(edges)), make([][]int32, len(edges))
	for t, listed := range edges {
		for _, e := range listed {
			target := int32(noNode)
			if e.V != noNode {
				target = ids[e.V]
			}
			sources[t], targets[t] = append(sources[t], ids[e.U]), append(targets[t], target)
		}
	}
	if kind.Has(graph.TwoMode) {
		names = graph.SeparateSides(names, sources, targets)
	}
	builder := graph.NewBuilderOf(names, kind)
	for t, listed := range edges {
		var isolated []int32
		linked := listed[:0]
		for i, e := range listed {
			e.U, e.V = sources[t][i], targets[t][i]
			switch {
			case e.V == noNode:
				isolated = append(isolated, e.U)
			case e.Weight < 0 && c.Text("negative") == "drop":
				isolated = append(isolated, e.U, e.V)
			case e.Weight < 0 && !kind.Has(graph.Signed):
				return nil, fmt.Errorf(`step %d: edge %s-%s has weight %v, want a positive finite number, or negative="keep" or "drop"`,
					t, names.Name(e.U), names.Name(e.V), e.Weight)
			default:
				linked = append(linked, e)
			}
		}
		if err := builder.Add(linked, isolated); err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
	}
	return newGraph(builder.Graph()), nil
}

const noNode = -1

func parseEdge(nodes *nameSet, item starlark.Value) (graph.Edge, error) {
	const want = "(u, v) or (u, v, weight); Graph takes one list of edges per step"
	parts, err := items(item, want)
	if err != nil {
		return graph.Edge{}, err
	}
	if len(parts) < 1 || len(parts) > 3 {
		return graph.Edge{}, fmt.Errorf("got %s, want %s", count(len(parts), "value"), want)
	}
	edge := graph.Edge{V: noNode, Weight: 1}
	if edge.U, err = nodes.add(parts[0]); err == nil && len(parts) > 1 {
		edge.V, err = nodes.add(parts[1])
	}
	if len(parts) == 3 {
		var isNumber bool
		if edge.Weight, isNumber = starlark.AsFloat(parts[2]); !isNumber {
			err = fmt.Errorf("got %s for a weight, want a positive number", lang.Brief(parts[2]))
		}
	}
	return edge, err
}

func (g *graphValue) Type() string                             { return "Graph" }
func (g *graphValue) Truth() starlark.Bool                     { return g.Len() > 0 }
func (g *graphValue) Len() int                                 { return g.graph.Len() }
func (g *graphValue) Iterate() starlark.Iterator               { return &indexIterator{items: g} }
func (g *graphValue) Attr(name string) (starlark.Value, error) { return registry.Attr(g, name) }
func (g *graphValue) AttrNames() []string                      { return registry.AttrNames(g) }

func (g *graphValue) String() string {
	if g.Len() == 0 {
		return "<Graph: 0 steps>"
	}
	_, edges := g.graph.Cursor().Size(0)
	kind := ""
	if g.graph.Kind() != graph.Plain {
		kind = g.graph.Kind().String() + ", "
	}
	return fmt.Sprintf("<Graph: %s%s, %s, %s at step 0>", kind, count(g.Len(), "step"), count(len(g.graph.Nodes()), "node"), count(edges, "edge"))
}

func (g *graphValue) Index(t int) starlark.Value {
	g.mu.Lock()
	defer g.mu.Unlock()
	return &snapshotValue{snapshot: g.cursor.Snapshot(t).Clone()}
}

func (g *graphValue) Slice(start, end, stride int) starlark.Value {
	if stride == 1 {
		return newGraph(g.graph.Slice(start, end))
	}
	return newGraph(g.graph.Pick(sliceIndices(start, end, stride)))
}

func (g *graphValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compareEquality(op, other, func(h *graphValue) bool { return g.graph.Equal(h.graph) })
}

// compareEquality is CompareSameType for values that have no order.
func compareEquality[T starlark.Value](op syntax.Token, other starlark.Value, equal func(T) bool) (bool, error) {
	if op != syntax.EQL && op != syntax.NEQ {
		return false, fmt.Errorf("%s %s %s not implemented", other.Type(), op, other.Type())
	}
	typed, ok := other.(T)
	return (ok && equal(typed)) == (op == syntax.EQL), nil
}

func (g *graphValue) Fingerprint(w io.Writer) {
	fingerprintNames(w, g.graph.Names())
	cursor := g.graph.Cursor()
	for t := range g.Len() {
		_, _ = fmt.Fprintln(w, g.graph.Span(t).Start, g.graph.Span(t).End)
		fingerprintNumbers(w, cursor.Nodes(t))
		fingerprintEdges(w, cursor.Edges(t))
	}
}

func fingerprintNames(w io.Writer, names *graph.Names) {
	for id := range int32(names.Len()) {
		_, _ = fmt.Fprintf(w, "%q", names.Name(id))
	}
}

func fingerprintNumbers(w io.Writer, numbers []int32) {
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
