package graph

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/history"
)

// A Builder makes a Graph one step at a time, either from whole steps (Add) or
// from changes (Update), but not from both.
type Builder struct {
	names        *Names
	edges, nodes history.Writer
	set, present history.Set
	holds        []int32 // per node: its edges, plus one while it is kept present
	byChanges    bool    // the steps so far came from Update
	kind         Kind
	sides        []side // by node, for a two-mode graph
	negative     bool   // some edge so far has a negative weight
}

var errMixed = errors.New("a builder takes whole steps (Add) or changes (Update), not both")

// NewBuilder returns a builder of a plain graph over the given nodes.
func NewBuilder(names *Names) *Builder { return NewBuilderOf(names, Plain) }

// NewBuilderOf returns a builder of a graph of the given kind. Signed allows negative
// weights, and the graph is signed only if it has one. TwoMode overrides Directed.
func NewBuilderOf(names *Names, kind Kind) *Builder {
	b := &Builder{names: names, holds: make([]int32, names.Len()), kind: kind}
	if kind.Has(TwoMode) {
		b.kind, b.sides = kind&^Directed, make([]side, names.Len())
	}
	return b
}

// MarkTargets puts nodes on the target side of a two-mode graph. Only nodes that
// never have an edge need it; without it they count as sources.
func (b *Builder) MarkTargets(nodes ...int32) error {
	if err := b.checkNodes(nodes...); err != nil || b.sides == nil {
		return err
	}
	for _, node := range nodes {
		if err := b.putOnSide(node, targetSide); err != nil {
			return err
		}
	}
	return nil
}

// keepSides starts from the sides of a graph over the same names.
func (b *Builder) keepSides(g *Graph) { copy(b.sides, g.sides) }

func (b *Builder) putOnSide(node int32, s side) error {
	if b.sides[node] != unseen && b.sides[node] != s {
		return fmt.Errorf("node %s is both a source and a target, but a two-mode graph has each node on one side", b.names.Name(node))
	}
	b.sides[node] = s
	return nil
}

func (b *Builder) noteSigns(weights []float64) {
	if b.kind.Has(Signed) && !b.negative {
		b.negative = slices.ContainsFunc(weights, func(w float64) bool { return w < 0 })
	}
}

// Add appends a step with the given edges, in any order; the weights of a
// repeated pair add up. The nodes present are the ends of the edges and those
// listed.
func (b *Builder) Add(edges []Edge, nodes []int32) error {
	if b.byChanges {
		return errMixed
	}
	if err := cmp.Or(b.sortEdges(edges), b.checkNodes(nodes...)); err != nil {
		return err
	}
	present := history.Set{Keys: b.present.Keys[:0]}
	mark := func(node int32) {
		if b.holds[node] == 0 {
			b.holds[node] = 1
			present.Keys = append(present.Keys, uint64(node))
		}
	}
	for _, key := range b.set.Keys {
		u, v := history.Split(key)
		mark(u)
		mark(v)
	}
	for _, node := range nodes {
		mark(node)
	}
	if b.kind.Has(Signed) { // the ends of edges that cancel out are present too
		for _, e := range edges {
			mark(e.U)
			mark(e.V)
		}
	}
	for _, node := range present.Keys {
		b.holds[node] = 0
	}
	present.Sort()
	b.noteSigns(b.set.Weights)
	b.edges.Put(b.set)
	b.nodes.Put(present)
	b.present = present
	return nil
}

// sortEdges puts the edges in set, without weights if all are 1: that halves the sort.
func (b *Builder) sortEdges(edges []Edge) error {
	b.set.Keys = resized(b.set.Keys, len(edges))
	weighted := false
	for i, e := range edges {
		if err := b.checkEdge(e.U, e.V, e.Weight); err != nil {
			return err
		}
		b.set.Keys[i], weighted = b.kind.key(e.U, e.V), weighted || e.Weight != 1
	}
	if !weighted {
		b.set.Weights = nil
		if b.set.Sort(); !hasRepeat(b.set.Keys) {
			return nil
		}
	}
	b.set.Weights = resized(b.set.Weights, len(edges))
	for i, e := range edges {
		b.set.Weights[i] = e.Weight
	}
	return sumRepeats(&b.set, b.names)
}

func hasRepeat(sorted []uint64) bool {
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return true
		}
	}
	return false
}

// Update appends a step that differs from the last by the given changes, in
// time proportional to them. Changes of one pair apply in order, and Before
// must be the pair's true weight. A node is present while it has an edge or has
// been listed in keep more often than in release. Neither Before nor the count of
// releases is checked: if one is wrong, reading the graph may panic. Add checks all.
func (b *Builder) Update(changes []Change, keep, release []int32) error {
	if !b.byChanges && b.edges.Steps() > 0 {
		return errMixed
	}
	for _, c := range changes {
		weight := c.After
		if weight == 0 {
			weight = c.Before
		}
		if err := b.checkEdge(c.U, c.V, weight); err != nil {
			return err
		}
	}
	if err := b.checkNodes(slices.Concat(keep, release)...); err != nil {
		return err
	}
	b.byChanges = true
	b.set.Reset()
	b.set.Grow(len(changes))
	b.present.Reset()
	for _, node := range keep {
		b.hold(node, 1)
	}
	for _, c := range changes {
		b.set.Append(b.kind.key(c.U, c.V), c.After)
		if c.Before == 0 {
			b.hold(c.U, 1)
			b.hold(c.V, 1)
		} else if c.After == 0 {
			b.hold(c.U, -1)
			b.hold(c.V, -1)
		}
	}
	for _, node := range release {
		b.hold(node, -1)
	}
	b.set.KeepLast()
	b.present.KeepLast()
	b.noteSigns(b.set.Weights)
	b.edges.Change(b.set)
	b.nodes.Change(b.present)
	return nil
}

func (b *Builder) hold(node, by int32) {
	was := b.holds[node] > 0
	b.holds[node] += by
	if is := b.holds[node] > 0; is && !was {
		b.present.Append(uint64(node), 1)
	} else if was && !is {
		b.present.Append(uint64(node), 0)
	}
}

// Graph returns the graph of the steps appended so far.
func (b *Builder) Graph() *Graph {
	g := &Graph{
		names: b.names, edges: b.edges.Log(), nodes: b.nodes.Log(), steps: b.edges.Steps(),
		kind: b.kind, sides: slices.Clone(b.sides), times: NumberedTimes(b.edges.Steps()),
	}
	if !b.negative {
		g.kind &^= Signed
	}
	return g
}

func (b *Builder) checkNodes(nodes ...int32) error {
	for _, node := range nodes {
		if node < 0 || int(node) >= b.names.Len() {
			return fmt.Errorf("node number %d is not among the %d names", node, b.names.Len())
		}
	}
	return nil
}

func (b *Builder) checkEdge(u, v int32, weight float64) error {
	if n := uint32(b.names.Len()); uint32(u) >= n || uint32(v) >= n {
		return b.checkNodes(u, v)
	}
	if u == v {
		return fmt.Errorf("node %s is linked to itself; graphs have no self-loops", b.names.Name(u))
	}
	if !(weight > 0 && weight <= math.MaxFloat64) {
		if err := b.checkNegative(u, v, weight); err != nil {
			return err
		}
	}
	if b.sides != nil {
		return cmp.Or(b.putOnSide(u, sourceSide), b.putOnSide(v, targetSide))
	}
	return nil
}

// checkNegative judges a weight that is not positive and finite.
func (b *Builder) checkNegative(u, v int32, weight float64) error {
	want := "a positive finite number"
	if b.kind.Has(Signed) {
		if weight < 0 && weight >= -math.MaxFloat64 {
			return nil
		}
		want = "a finite number other than 0"
	}
	return fmt.Errorf("edge %s-%s has weight %v, want %s", b.names.Name(u), b.names.Name(v), weight, want)
}

// sumRepeats sorts the edges and adds up the weights of each pair, smallest
// first, so that rounding does not depend on their order. A pair whose weights
// cancel out is dropped.
func sumRepeats(edges *history.Set, names *Names) error {
	edges.Sort()
	keys, weights := edges.Keys, edges.Weights
	edges.Reset()
	for from, to := 0, 0; from < len(keys); from = to {
		for to = from + 1; to < len(keys) && keys[to] == keys[from]; {
			to++
		}
		if to-from > 2 {
			slices.Sort(weights[from:to])
		}
		sum := 0.0
		for _, w := range weights[from:to] {
			sum += w
		}
		if math.Abs(sum) > math.MaxFloat64 {
			u, v := history.Split(keys[from])
			return fmt.Errorf("the weights of edge %s-%s add up to infinity", names.Name(u), names.Name(v))
		}
		if sum != 0 {
			edges.Append(keys[from], sum)
		}
	}
	return nil
}
