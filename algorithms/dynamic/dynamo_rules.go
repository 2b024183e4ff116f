package dynamic

// This file is DynaMo's first phase: the rules that turn changes into a starting partition.

import (
	"cmp"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/internal/live"
	"github.com/theseus-bench/theseus/core/graph"
)

// readChanges applies the rules for edges. It needs the graph of the previous step.
func (d *dynamo) readChanges(changes []graph.Change) {
	d.findUnitingChanges(changes)
	for i, change := range changes {
		cu, cv := d.communityOf[change.U], d.communityOf[change.V]
		if cu == none || cv == none {
			continue // an edge of a new node
		}
		inside, raised := cu == cv, change.After > change.Before
		switch {
		case raised && (inside || d.unites[i]):
			d.dissolve(cu)
			d.dissolve(cv)
			d.seeds.pair(change.U, change.V)
		case inside:
			d.dissolveAround(change.U)
			d.dissolveAround(change.V)
		default:
			// Both stay whole, but the edge's ends may move in the second phase.
			d.open(cu)
			d.open(cv)
		}
	}
}

// readNewNodes applies the rule for new nodes. It needs the graph of the present step.
func (d *dynamo) readNewNodes() {
	if d.present == 0 {
		return // plain Louvain solves a first step
	}
	for _, node := range d.arrived {
		d.dissolveAround(node)
		neighbors, weights := d.graph.Row(node)
		partner, heaviest := int32(none), 0.0
		for i, neighbor := range neighbors {
			weight := live.WeightAt(weights, i)
			if weight > heaviest {
				partner, heaviest = neighbor, weight
			} else if weight == heaviest {
				partner = none
			}
		}
		if partner != none {
			d.seeds.pair(node, partner)
		}
	}
}

func (d *dynamo) open(c int32) {
	if !d.communities[c].open {
		d.communities[c].open = true
		d.opened = append(d.opened, c)
	}
}

func (d *dynamo) dissolve(c int32) {
	d.open(c)
	d.communities[c].dissolved = true
}

// dissolveAround dissolves the communities of a node's neighbours.
func (d *dynamo) dissolveAround(node int32) {
	neighbors, _ := d.graph.Row(node)
	for _, neighbor := range neighbors {
		if c := d.communityOf[neighbor]; c != none {
			d.dissolve(c)
		}
	}
}

// seedGroups are the small groups of nodes that start a step together.
type seedGroups struct {
	groupOf  []int32 // by node: its group plus one, or 0
	firstRow []int32 // by group: the first row of the region that is in it, or none
	paired   []int32 // the nodes that have a group
}

func (s *seedGroups) reset() {
	for _, node := range s.paired {
		s.groupOf[node] = 0
	}
	s.firstRow, s.paired = s.firstRow[:0], s.paired[:0]
}

// pair puts two nodes in one group, but never unites two groups.
func (s *seedGroups) pair(u, v int32) {
	group := cmp.Or(s.groupOf[u], s.groupOf[v])
	if group == 0 {
		s.firstRow = append(s.firstRow, none)
		group = int32(len(s.firstRow))
	}
	s.groupOf[u], s.groupOf[v] = cmp.Or(s.groupOf[u], group), cmp.Or(s.groupOf[v], group)
	s.paired = append(s.paired, u, v)
}

// A crossing is a change that raises the weight between two communities.
type crossing struct{ smaller, larger, change int32 }

// maxDelta keeps the product of two changes of weight within the range of a float.
const maxDelta = 1e150

// findUnitingChanges marks each change that raises the weight between two communities
// c and d by a Δ for which 2(e_cd + Δ)(m + Δ) > γ(K_c + Δ)(K_d + Δ). It reads the
// edges only of the smaller community of each pair, and those once.
func (d *dynamo) findUnitingChanges(changes []graph.Change) {
	d.unites, d.crossings = kernel.Zeroed(d.unites, len(changes)), d.crossings[:0]
	for i, change := range changes {
		smaller, larger := d.communityOf[change.U], d.communityOf[change.V]
		if change.After < change.Before || smaller == larger || smaller == none || larger == none {
			continue
		}
		if len(d.communities[smaller].members) > len(d.communities[larger].members) {
			smaller, larger = larger, smaller
		}
		// A change that would unite them with no other edge between them needs no reading.
		d.unites[i] = d.wouldUnite(smaller, larger, 0, change)
		if !d.unites[i] {
			d.crossings = append(d.crossings, crossing{smaller, larger, int32(i)})
		}
	}
	slices.SortFunc(d.crossings, func(a, b crossing) int { return int(a.smaller - b.smaller) })
	d.between = kernel.Resized(d.between, len(d.communities))
	for from, to := 0, 0; from < len(d.crossings); from = to {
		c := d.crossings[from].smaller
		// Only the sums that will be read need to start from zero.
		for to = from; to < len(d.crossings) && d.crossings[to].smaller == c; to++ {
			d.between[d.crossings[to].larger] = 0
		}
		between, communityOf := d.between, d.communityOf
		for _, member := range d.communities[c].members {
			neighbors, weights := d.graph.Row(member)
			for i, neighbor := range neighbors {
				between[communityOf[neighbor]] += live.WeightAt(weights, i) * d.scale
			}
		}
		for _, x := range d.crossings[from:to] {
			d.unites[x.change] = d.wouldUnite(c, x.larger, between[x.larger], changes[x.change])
		}
	}
}

func (d *dynamo) wouldUnite(a, b int32, between float64, change graph.Change) bool {
	delta := min((change.After-change.Before)*d.scale, maxDelta)
	observed := 2 * (d.crossFactor*between + delta) * (d.weight + delta)
	expected := d.options.Resolution * (d.communities[a].total + delta) * (d.communities[b].total + delta)
	return observed > expected
}

// startingPartition labels each row of the region with the first row that starts in the
// same seed group or undissolved community.
func (d *dynamo) startingPartition() []int32 {
	r := &d.region
	r.start = kernel.Resized(r.start, r.network.Len())
	for row := range r.start {
		r.start[row] = int32(row)
	}
	for row, node := range r.nodes {
		var firstRow *int32
		group, c := d.seeds.groupOf[node], d.communityOf[node]
		switch {
		case group != 0:
			firstRow = &d.seeds.firstRow[group-1]
		case c != none && !d.communities[c].dissolved:
			firstRow = &d.communities[c].row
		default:
			continue
		}
		if *firstRow == none {
			*firstRow = int32(row)
		}
		r.start[row] = *firstRow
	}
	return r.start
}
