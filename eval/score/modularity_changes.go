package score

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// modularityByChanges gives what modularityOfWholeSteps does for a plain graph, in time
// that follows the changed edges and the edges of the nodes that change label.
func modularityByChanges(ctx context.Context, g *graph.Graph, found *community.Communities, resolution float64) (Series, error) {
	if err := checkFactor("resolution", resolution); err != nil {
		return Series{}, err
	}
	found, err := aligned(found, g.Names(), g.Len(), "the graph")
	if err != nil {
		return Series{}, err
	}
	var series Series
	cursor, labels := g.Cursor(), newFollower(found)
	sums := newRunningModularity(g, labels.label, found.Labels().Len())
	for t := range g.Len() {
		nodes, edges := cursor.Size(t)
		if err := labels.advance(t, sums.move); err != nil {
			return Series{}, err
		}
		if !sums.stale() {
			for _, change := range cursor.Changes(t) {
				sums.changeEdge(change)
			}
		}
		if edges == 0 {
			sums.budget = 0 // what is left of the sums is rounding
			series.add(0, 0)
		} else {
			if sums.stale() {
				sums.recount(t)
			}
			q := sums.inside/sums.weight - resolution*sums.squares/(4*sums.weight*sums.weight)
			series.add(q, float64(nodes))
		}
		if err := work.Progress(ctx, "modularity", t+1, g.Len()); err != nil {
			return Series{}, err
		}
	}
	return series, nil
}

// A runningModularity keeps the sums of which modularity is made. A node's edges are
// those of an earlier snapshot, plus a chain of the weights added since, so that changing
// an edge costs the same at a hub as anywhere. Once the chains have cost as much as a
// snapshot does, all is counted afresh, which also keeps rounding from building up.
type runningModularity struct {
	label []int32 // by node; shared with a follower

	snapshots *graph.Cursor
	base      *graph.Snapshot
	row       []int32 // by node: its row in base, or none
	latest    []int32 // by node: the start of its chain in additions, or none
	additions []addition
	budget    int // additions that may yet be written or read

	// Weights are multiplied by scale, a power of two that keeps extreme ones in range.
	scale          float64
	weight, inside float64   // of all edges, and of those inside communities
	peak           float64   // the highest weight since the last recount
	degrees        []float64 // by node
	totals         []float64 // degrees, by label
	squares        float64   // of the totals, and of the degrees of nodes with no label
}

// An addition is weight that was added to an edge, or taken from it if negative.
type addition struct {
	neighbor, earlier int32
	weight            float64
}

func newRunningModularity(g *graph.Graph, label []int32, labels int) *runningModularity {
	nodes := len(label)
	return &runningModularity{
		label: label, snapshots: g.Cursor(), row: make([]int32, nodes), latest: make([]int32, nodes),
		degrees: make([]float64, nodes), totals: make([]float64, labels),
	}
}

// stale reports whether the sums need a recount before they are used.
func (r *runningModularity) stale() bool {
	// Rounding errors are in proportion to the peak, and must stay small beside what remains.
	const mostShrinkage = 8
	// The square of a scaled weight beyond this comes near to overflow.
	const heaviest = 1e100
	accurate := r.peak < heaviest && mostShrinkage*r.weight > r.peak
	return r.budget <= 0 || !accurate
}

func (r *runningModularity) recount(t int) {
	s := r.snapshots.Snapshot(t)
	r.base, r.additions = s, r.additions[:0]
	r.budget = min(len(s.Neighbors)+len(r.label)+len(r.totals), math.MaxInt32/2)
	r.scale = 1
	if len(s.Weights) > 0 {
		r.scale = math.Ldexp(1, -max(math.Ilogb(slices.Max(s.Weights)), -1023))
	}
	for node := range r.label {
		r.row[node], r.latest[node], r.degrees[node] = none, none, 0
	}
	clear(r.totals)
	r.weight, r.inside, r.squares = 0, 0, 0
	for row, node := range s.Nodes {
		r.row[node] = int32(row)
		degree, inside := r.baseWeights(int32(row), r.label[node])
		r.weight += degree / 2
		r.inside += inside / 2
		r.addDegree(node, degree)
	}
	r.peak = r.weight
}

// baseWeights returns the weight of a row's edges in the snapshot, and of those to a community.
func (r *runningModularity) baseWeights(row, label int32) (all, inside float64) {
	s := r.base
	for i := s.Offsets[row]; i < s.Offsets[row+1]; i++ {
		weight := r.scale
		if s.Weights != nil {
			weight *= s.Weights[i]
		}
		all += weight
		if label != none && r.label[s.Nodes[s.Neighbors[i]]] == label {
			inside += weight
		}
	}
	return all, inside
}

// weightTo returns the present weight of a node's edges to a community.
func (r *runningModularity) weightTo(node, label int32) (weight float64) {
	if row := r.row[node]; row != none {
		_, weight = r.baseWeights(row, label)
	}
	for i := r.latest[node]; i != none; i = r.additions[i].earlier {
		r.budget--
		if r.label[r.additions[i].neighbor] == label {
			weight += r.additions[i].weight
		}
	}
	return weight
}

// move is called before a node leaves its community for none, or joins one from none.
func (r *runningModularity) move(node, to int32) {
	if r.stale() {
		return
	}
	label, sign := to, 1.0
	if to == none {
		label, sign = r.label[node], -1
	}
	degree := r.degrees[node]
	r.inside += sign * r.weightTo(node, label)
	r.squares -= sign * degree * degree
	r.addSquared(&r.totals[label], sign*degree)
}

func (r *runningModularity) changeEdge(change graph.Change) {
	if r.budget <= 0 {
		return
	}
	weight := change.After*r.scale - change.Before*r.scale
	r.weight += weight
	r.peak = max(r.peak, r.weight)
	if label := r.label[change.U]; label != none && label == r.label[change.V] {
		r.inside += weight
	}
	for _, ends := range [...][2]int32{{change.U, change.V}, {change.V, change.U}} {
		node, neighbor := ends[0], ends[1]
		r.addDegree(node, weight)
		r.additions = append(r.additions, addition{neighbor, r.latest[node], weight})
		r.latest[node] = int32(len(r.additions) - 1)
		r.budget--
	}
}

func (r *runningModularity) addDegree(node int32, weight float64) {
	if r.label[node] == none {
		r.addSquared(&r.degrees[node], weight)
		return
	}
	r.degrees[node] += weight
	r.addSquared(&r.totals[r.label[node]], weight)
}

// addSquared adds to one of the numbers whose squares are summed.
func (r *runningModularity) addSquared(number *float64, by float64) {
	r.squares += by * (2**number + by)
	*number += by
}
