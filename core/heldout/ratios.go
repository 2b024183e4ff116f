package heldout

import (
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// A Ratio tells how much likelier communities make one hidden edge than degrees alone do.
type Ratio struct {
	pair   uint64 // identifies the two ends
	value  float32
	amount uint32 // as in edge
}

// Ratios returns the ratio of each hidden edge of a fold, under communities found on that
// fold's Train. The order is by pair and then by step, whatever the communities.
//
// Let f be the chance that a partner of one end, drawn by degree from the other nodes, is in
// that end's community. The end's ratio is 1/f if its real partner is, 0 if not, and 1 if the
// end is alone. An end in several communities takes their mean, and an edge that of its ends.
// Degrees are those of the whole graph, pooled over successive steps until their mean is 4.
//
// At a step where a node has no label or no visible edge, it takes the last label that it had
// with one, or else the first. If there is none, it is nobody's partner and its edges have ratio 1.
//
// Time is linear in the edges of all steps, the nodes, and the changes of membership.
func (s *Split) Ratios(ctx context.Context, fold int, found *community.Communities) ([]Ratio, error) {
	if err := s.checkFold(fold); err != nil {
		return nil, err
	}
	if found.Len() != s.graph.Len() {
		return nil, fmt.Errorf("the communities have %d steps, but the graph has %d", found.Len(), s.graph.Len())
	}
	labels, changes, err := s.readLabels(ctx, fold, found.On(s.graph.Names()))
	if err != nil {
		return nil, err
	}
	null := newNullModel(s.graph, labels, found.Labels().Len())
	ratios := make([]Ratio, s.foldStart[fold+1]-s.foldStart[fold])
	t := 0
	for _, poolEnd := range s.poolEnds {
		null.setDegrees(s.edgesOf(t, poolEnd))
		for ; t < poolEnd; t++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for ; len(changes) > 0 && int(changes[0].step) == t; changes = changes[1:] {
				null.relabel(changes[0].node, changes[0].labels)
			}
			for _, e := range s.edgesOf(t, t+1) {
				if s.hides(fold, e) {
					ratios[e.rank-s.foldStart[fold]] = null.ratio(e)
				}
			}
		}
	}
	return ratios, nil
}

// A nullModel keeps the volume (the sum of degrees) of each community up to date as labels and
// degrees change. Volumes are kept for each side of the graph; one that is not two-mode has only side 0.
type nullModel struct {
	graph     *graph.Graph
	twoMode   bool
	labels    [][]int32  // by node
	degree    []int64    // by node
	active    []int32    // the nodes whose degree is not 0
	community [][2]int64 // by label and side
	total     [2]int64   // of the labelled nodes, by side
}

func newNullModel(g *graph.Graph, labels [][]int32, labelCount int) *nullModel {
	return &nullModel{
		graph: g, twoMode: g.Kind().Has(graph.TwoMode), labels: labels,
		degree: make([]int64, len(labels)), community: make([][2]int64, labelCount),
	}
}

func (n *nullModel) side(node int32) int {
	if n.twoMode && n.graph.IsTarget(node) {
		return 1
	}
	return 0
}

// count adds a node's degree to the volumes, or with a sign of -1 takes it out.
func (n *nullModel) count(node int32, sign int64) {
	side := n.side(node)
	for _, label := range n.labels[node] {
		n.community[label][side] += sign * n.degree[node]
	}
	if len(n.labels[node]) > 0 {
		n.total[side] += sign * n.degree[node]
	}
}

func (n *nullModel) relabel(node int32, labels []int32) {
	n.count(node, -1)
	n.labels[node] = labels
	n.count(node, +1)
}

func (n *nullModel) setDegrees(edges []edge) {
	for _, node := range n.active {
		n.count(node, -1)
		n.degree[node] = 0
	}
	n.active = n.active[:0]
	for _, e := range edges {
		for _, node := range e.ends {
			if n.degree[node] == 0 {
				n.active = append(n.active, node)
			}
			n.degree[node] += int64(e.amount)
		}
	}
	for _, node := range n.active {
		n.count(node, +1)
	}
}

func (n *nullModel) ratio(e edge) Ratio {
	u, v := e.ends[0], e.ends[1]
	ratio := Ratio{pair: graph.PairKey(u, v), value: 1, amount: e.amount}
	if len(n.labels[u]) > 0 && len(n.labels[v]) > 0 {
		ratio.value = float32((n.endRatio(u, v) + n.endRatio(v, u)) / 2)
	}
	return ratio
}

// endRatio is the ratio of an edge as seen from one end. Its mean over random partners is 1.
func (n *nullModel) endRatio(end, partner int32) float64 {
	side, own := n.side(partner), n.degree[end]
	if n.twoMode {
		own = 0 // the end is not on the side that partners are drawn from
	}
	sum := 0.0
	for _, label := range n.labels[end] {
		inside := n.community[label][side] - own
		if inside == 0 {
			sum++
		} else if slices.Contains(n.labels[partner], label) {
			sum += float64(n.total[side]-own) / float64(inside)
		}
	}
	return sum / float64(len(n.labels[end]))
}
