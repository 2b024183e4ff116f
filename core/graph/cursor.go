package graph

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/history"
)

// A Cursor visits the steps of a graph, in any order but most cheaply forward,
// reusing its memory: what it returns is valid until it moves to another step.
// Each goroutine needs its own. A step outside the graph is empty.
//
// Moving forward through a graph without noise, Size, Changes and NodeChanges take
// time in proportion to what changes. The other methods read the whole step.
type Cursor struct {
	graph         *Graph
	edges, nodes  history.Cursor
	rewirer       rewirer
	step          int
	noisy         history.Set // the edges after noise, if the graph has any
	noisyBefore   history.Set // the same, for the step visited before
	built         bool        // snapshot shows edges and nodes
	snapshot      Snapshot
	position      []int32
	weights       []float64
	changes       []Change
	arrived, left []int32
	list          []Edge
	pairs         history.Set // the linked pairs of a graph that is not plain
}

// Cursor returns a new cursor on the graph.
func (g *Graph) Cursor() *Cursor {
	return &Cursor{graph: g, edges: g.edges.Cursor(), nodes: g.nodes.Cursor(), step: -1}
}

func (c *Cursor) seek(t int) {
	if t == c.step {
		return
	}
	g := c.graph
	c.step = t
	logStep := g.first + t
	if t < 0 || t >= g.steps {
		logStep = -1
	}
	c.edges.Move(logStep)
	c.nodes.Move(logStep)
	if g.noise.fraction > 0 {
		c.noisyBefore = c.noisy
		c.noisy = c.rewirer.rewire(g.noise, logStep, c.edges.Set(), c.nodes.Set().Keys)
	}
	c.built = c.built && g.noise.fraction == 0 && !c.edges.Moved() && !c.nodes.Moved()
}

// edgeSet returns the edges of the current step, with its noise.
func (c *Cursor) edgeSet() history.Set {
	if c.graph.noise.fraction > 0 {
		return c.noisy
	}
	return c.edges.Set()
}

// Size returns the numbers of nodes and edges at step t, without building it.
func (c *Cursor) Size(t int) (nodes, edges int) {
	c.seek(t)
	return c.nodes.Size(), c.edges.Size() // noise moves edges, and keeps their number
}

// Nodes returns the nodes present at step t, ascending.
func (c *Cursor) Nodes(t int) []int32 {
	c.seek(t)
	s, present := &c.snapshot, c.nodes.Set().Keys
	s.Nodes = resized(s.Nodes, len(present))
	for i, node := range present {
		s.Nodes[i] = int32(node)
	}
	return s.Nodes
}

// Edges returns the edges of step t in order, without building it. They have U < V
// unless the graph is directed or two-mode.
func (c *Cursor) Edges(t int) []Edge {
	c.seek(t)
	edges := c.edgeSet()
	c.list = resized(c.list, len(edges.Keys))
	for i, key := range edges.Keys {
		u, v := history.Split(key)
		c.list[i] = Edge{u, v, edges.Weight(i)}
	}
	return c.list
}

// Changes returns, in order, the edges that differ between step t and the step
// that the cursor visited before it (no edges, for a new cursor).
func (c *Cursor) Changes(t int) []Change {
	c.seek(t)
	c.changes = c.changes[:0]
	note := func(key uint64, before, after float64) {
		u, v := history.Split(key)
		c.changes = append(c.changes, Change{u, v, before, after})
	}
	if c.graph.noise.fraction > 0 {
		history.Diff(c.noisyBefore, c.noisy, note)
	} else {
		c.edges.Changes(note)
	}
	return c.changes
}

// NodeChanges returns, ascending, the nodes that step t has and the step that the
// cursor visited before it had not (no nodes, for a new cursor), and the reverse.
func (c *Cursor) NodeChanges(t int) (arrived, left []int32) {
	c.seek(t)
	c.arrived, c.left = c.arrived[:0], c.left[:0]
	c.nodes.Changes(func(node uint64, _, after float64) {
		if after != 0 {
			c.arrived = append(c.arrived, int32(node))
		} else {
			c.left = append(c.left, int32(node))
		}
	})
	return c.arrived, c.left
}

// Snapshot returns step t.
func (c *Cursor) Snapshot(t int) *Snapshot {
	if c.seek(t); !c.built {
		c.build()
		c.built = true
	}
	return &c.snapshot
}

func (c *Cursor) build() {
	s, links := &c.snapshot, c.edgeSet()
	s.Names, s.kind = c.graph.names, c.graph.kind
	if s.kind != Plain {
		s.edges, links = append(s.edges[:0], c.Edges(c.step)...), c.linkedPairs()
	}
	keys := links.Keys
	if c.position == nil {
		c.position = make([]int32, s.Names.Len())
	}
	position := c.position
	for i, node := range c.Nodes(c.step) {
		position[node] = int32(i)
	}
	// Row i is counted at i+2 and filled through i+1, which leaves its end there.
	offsets := resized(s.Offsets, len(s.Nodes)+2)
	clear(offsets)
	for _, key := range keys {
		offsets[position[key>>32]+2]++
		offsets[position[uint32(key)]+2]++
	}
	for i := 2; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	neighbors, next := resized(s.Neighbors, 2*len(keys)), offsets[1:]
	if s.Weights = nil; links.Weights != nil {
		c.weights = resized(c.weights, len(neighbors))
		s.Weights = c.weights
	}
	for i, key := range keys {
		u, v := position[key>>32], position[uint32(key)]
		atU, atV := next[u], next[v]
		neighbors[atU], neighbors[atV] = v, u
		next[u], next[v] = atU+1, atV+1
		if s.Weights != nil {
			s.Weights[atU], s.Weights[atV] = links.Weights[i], links.Weights[i]
		}
	}
	s.Offsets, s.Neighbors = offsets[:len(s.Nodes)+1], neighbors
}

// linkedPairs returns the present edges without their directions and signs.
func (c *Cursor) linkedPairs() history.Set {
	c.pairs.Reset()
	edges := c.edgeSet()
	for i, key := range edges.Keys {
		c.pairs.Append(PairKey(history.Split(key)), math.Abs(edges.Weight(i)))
	}
	c.pairs.Sort()
	keys, weights := c.pairs.Keys, c.pairs.Weights
	c.pairs.Reset()
	for i, key := range keys {
		if last := len(c.pairs.Keys) - 1; last >= 0 && c.pairs.Keys[last] == key {
			c.pairs.Weights[last] = min(c.pairs.Weights[last]+weights[i], math.MaxFloat64)
		} else {
			c.pairs.Append(key, weights[i])
		}
	}
	return c.pairs
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
