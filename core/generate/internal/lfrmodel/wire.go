package lfrmodel

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// groupsPerReport is how many groups are wired between two reports of progress.
const groupsPerReport = 1024

// A Wirer draws simple graphs with given degrees around any communities,
// reusing its memory. Each goroutine needs its own.
type Wirer struct {
	degrees     Degrees
	edges       []graph.Edge
	insideEdges int     // how many of edges, from the start, lie inside groups
	memberOf    rows    // by node: indices of its groups, ascending
	insideStubs []int32 // parallel to memberOf.items: the edges wanted in that group
	outside     []int32 // by node: the outside edges wanted
	linked      rows    // by node: neighbours that a later edge could repeat
	position    []int32 // by node: its index in the group being wired, plus one
	block       block
}

// NewWirer returns a wirer for nodes that want the given degrees.
func NewWirer(degrees Degrees) *Wirer {
	return &Wirer{degrees: degrees, position: make([]int32, len(degrees.Inside))}
}

// Wire returns, in new memory, random edges for the groups, none of which may
// be empty. A node in no group gets none, and edges with no place are left out.
func (w *Wirer) Wire(ctx context.Context, random *rand.Rand, groups []community.Group) ([]graph.Edge, error) {
	stubs := w.splitDegrees(groups)
	w.edges = make([]graph.Edge, 0, stubs/2)
	// An inside edge can be drawn twice only between nodes that are in several groups.
	w.linked.reset(len(w.outside), func(node int) int32 {
		memberships := w.memberOf.count(int32(node))
		if memberships > 1 {
			return w.degrees.Inside[node] + memberships // parity may add one in each
		}
		return 0
	})
	for index, group := range groups {
		if err := w.wireInside(ctx, random, int32(index), group.Nodes); err != nil {
			return nil, err
		}
		done := index + 1
		if done%groupsPerReport == 0 || done > groupsPerReport && done == len(groups) {
			if err := work.Progress(ctx, "wire communities", done, len(groups)); err != nil {
				return nil, err
			}
		}
	}
	w.insideEdges = len(w.edges)
	err := w.wireOutside(ctx, random)
	return w.edges, err
}

// splitDegrees spreads each node's inside degree over its groups as evenly as their
// sizes allow, and returns the sum of the degrees wanted.
func (w *Wirer) splitDegrees(groups []community.Group) (stubs int) {
	counts := resized(w.outside, len(w.position))
	clear(counts)
	for _, group := range groups {
		for _, node := range group.Nodes {
			counts[node]++
		}
	}
	w.memberOf.reset(len(counts), func(node int) int32 { return counts[node] })
	for index, group := range groups {
		for _, node := range group.Nodes {
			w.memberOf.add(node, int32(index))
		}
	}
	// counts is in the memory of w.outside, and is already right for a node in no group: 0.
	w.outside = counts
	w.insideStubs = resized(w.insideStubs, len(w.memberOf.items))
	var bySize []int
	for node := range int32(len(counts)) {
		mine := w.memberOf.of(node)
		if len(mine) == 0 {
			continue
		}
		bySize = bySize[:0]
		for i := range mine {
			bySize = append(bySize, i)
		}
		capacity := func(i int) int { return len(groups[mine[i]].Nodes) - 1 }
		if len(mine) > 1 {
			slices.SortStableFunc(bySize, func(i, j int) int { return capacity(i) - capacity(j) })
		}
		// The smallest group goes first, so that larger ones take up what it cannot hold.
		left := int(w.degrees.Inside[node])
		for done, i := range bySize {
			share := min(left/(len(mine)-done), capacity(i))
			w.insideStubs[w.memberOf.start[node]+i] = int32(share)
			left -= share
		}
		w.outside[node] = w.degrees.Outside[node]
		stubs += int(w.degrees.Inside[node] + w.outside[node])
	}
	return stubs
}

// wireInside draws the edges of one group: it builds a graph with the wanted degrees, and
// then randomises it. An edge that an earlier group has made too is left out.
func (w *Wirer) wireInside(ctx context.Context, random *rand.Rand, index int32, nodes []int32) error {
	b := &w.block
	b.reset(len(nodes))
	odd := int32(0)
	for i, node := range nodes {
		b.wanted[i] = w.insideStubs[w.memberOf.start[node]+slices.Index(w.memberOf.of(node), index)]
		odd ^= b.wanted[i] & 1
		w.position[node] = int32(i) + 1
	}
	if odd == 1 {
		w.fixParity(random, nodes)
	}
	// Mark, once each, the pairs that an earlier group has linked.
	for i, node := range nodes {
		for _, neighbor := range w.linked.of(node) {
			j := w.position[neighbor] - 1 // -1 if it is not in this group
			if j > int32(i) {
				b.flip(int32(i), j, elsewhere)
			}
		}
	}
	for _, node := range nodes {
		w.position[node] = 0
	}
	b.havelHakimi()
	if err := b.randomise(ctx, random.Uint64()); err != nil {
		return err
	}
	overlap := len(w.linked.items) > 0
	for _, p := range b.pairs {
		u, v := nodes[p.u], nodes[p.v]
		if overlap && w.memberOf.count(u) > 1 && w.memberOf.count(v) > 1 {
			if b.state(p.u, p.v)&elsewhere != 0 {
				continue
			}
			w.linked.add(u, v)
			w.linked.add(v, u)
		}
		w.edges = append(w.edges, graph.Edge{U: u, V: v, Weight: 1})
	}
	return nil
}

// fixParity makes a group's degrees add up to an even number, as those of any graph do.
// It moves one stub of a random member into or out of the group. Only members with
// both kinds qualify, so that μ = 0 and μ = 1 stay exact.
func (w *Wirer) fixParity(random *rand.Rand, nodes []int32) {
	first := random.IntN(len(nodes))
	change := int32(2*random.IntN(2) - 1) // -1 or +1
	for offset := range nodes {
		i := (first + offset) % len(nodes)
		wanted := &w.block.wanted[i]
		if *wanted > 0 && int(*wanted+change) < len(nodes) && w.outside[nodes[i]] > 0 {
			*wanted += change
			w.outside[nodes[i]] -= change
			return
		}
	}
}

// rows are short lists of bounded length, one a node, in one array.
type rows struct {
	start  []int
	length []int32
	items  []int32
}

func (r *rows) reset(n int, capacity func(node int) int32) {
	r.start, r.length = resized(r.start, n), resized(r.length, n)
	clear(r.length)
	total := 0
	for node := range n {
		r.start[node] = total
		total += int(capacity(node))
	}
	r.items = resized(r.items, total)
}

func (r *rows) count(node int32) int32 { return r.length[node] }

func (r *rows) of(node int32) []int32 { return r.items[r.start[node]:][:r.length[node]] }

func (r *rows) add(node, item int32) {
	r.items[r.start[node]+int(r.length[node])] = item
	r.length[node]++
}

func (r *rows) remove(node, item int32) {
	row := r.of(node)
	row[slices.Index(row, item)] = row[len(row)-1]
	r.length[node]--
}
