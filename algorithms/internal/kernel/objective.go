package kernel

import (
	"math"

	"github.com/theseus-bench/theseus/core/graph"
)

// An Objective says what to maximise. Every one is the weight inside communities less
// a null model, and every null model is written as layers:
//
//   - Modularity has one layer, whose masses are the degrees.
//   - Directed (Leicht and Newman 2008) and two-mode (Barber 2007) modularity charge
//     for the product of a community's out-degree and in-degree. As
//     out·in = ((out+in)² − (out−in)²)/4, that is two layers of opposite price.
//   - Signed modularity (Gómez, Jensen and Arenas 2009) has these layers once for the
//     positive edges, and again with opposite prices for the negative ones.
//   - The constant Potts model (Traag, Van Dooren and Nesterov 2011) charges for every
//     edge that a community could hold, so its masses count nodes.
type Objective struct {
	Kind       graph.Kind
	Resolution float64
	CPM        bool // the constant Potts model, and not modularity
}

// maxPrice bounds a resolution so that opposite layers cannot both overflow.
const maxPrice = 1e150

// IsPlain reports whether the objective is the modularity of a plain graph, which
// needs no layer.
func (o Objective) IsPlain() bool { return o.Kind == graph.Plain && !o.CPM }

// LoadFor is Load for any objective.
func (n *Network) LoadFor(s *graph.Snapshot, o Objective) (scale float64) {
	if o.IsPlain() {
		return n.Load(s, o.Resolution)
	}
	n.rowEdges = AppendRowEdges(n.rowEdges[:0], s, 0)
	return n.LinkFor(s.NumNodes(), n.rowEdges, o)
}

// AppendRowEdges appends the edges of a snapshot, with its rows numbered from first.
func AppendRowEdges(edges []graph.Edge, s *graph.Snapshot, first int32) []graph.Edge {
	for e := range s.Edges() {
		u, _ := s.Position(e.U)
		v, _ := s.Position(e.V)
		edges = append(edges, graph.Edge{U: first + u, V: first + v, Weight: e.Weight})
	}
	return edges
}

// LinkFor is Link for any objective.
func (n *Network) LinkFor(nodes int, edges []graph.Edge, o Objective) (scale float64) {
	if o.IsPlain() {
		return n.Link(nodes, edges, o.Resolution)
	}
	// A node without edges stays alone, whichever side it is taken to be on.
	isTarget := make([]bool, nodes)
	for _, e := range edges {
		isTarget[e.V] = true
	}
	return n.LinkSlices([]Slice{{Edges: edges, IsTarget: isTarget}}, edges, o)
}

// A Slice is a run of successive nodes of a network that has a null model of its own.
type Slice struct {
	Edges    []graph.Edge // those between its nodes, numbered as in the network
	IsTarget []bool       // one for each node; the values matter only in a two-mode graph
}

// LinkSlices makes n the objective of several slices together. The edges are those
// of the slices and any ties between them. It returns what Load does.
func (n *Network) LinkSlices(slices []Slice, edges []graph.Edge, o Objective) (scale float64) {
	nodes := 0
	for _, slice := range slices {
		nodes += len(slice.IsTarget)
	}
	scale = n.Link(nodes, edges, 0)
	n.Signed, n.layered = o.Kind.Has(graph.Signed), true
	n.MassOffsets, n.Masses = append(n.MassOffsets[:0], 0), n.Masses[:0]
	for _, slice := range slices {
		first := int32(len(n.MassOffsets) - 1)
		if o.CPM {
			n.addLayers(len(slice.IsTarget), pottsLayers(slice, scale, o))
		} else {
			n.addLayers(len(slice.IsTarget), modularityLayers(slice, first, scale, o))
		}
	}
	for v := range int32(nodes) {
		n.ResetDegree(v)
	}
	return scale
}

// ResetDegree sets the degree of v from the sizes of its weights. It is for networks
// without a Penalty, where a degree only sets the least gain that is worth a move.
func (n *Network) ResetDegree(v int32) {
	n.Degree[v] = 0
	for i := n.Offsets[v]; i < n.Offsets[v+1]; i++ {
		n.Degree[v] += math.Abs(n.Weight(i))
	}
	if n.layered {
		// Opposite layers cancel, and leave rounding errors as large as their own terms allow.
		for _, m := range n.massesOf(v) {
			n.Degree[v] += math.Abs(n.Prices[m.Layer]) * m.Amount * m.Amount
		}
	}
}

// A layer is a price, and a mass for each node of a slice.
type layer struct {
	price  float64
	masses []float64
}

func (n *Network) addLayers(nodes int, layers []layer) {
	first := len(n.Prices)
	for _, l := range layers {
		n.Prices = append(n.Prices, l.price)
	}
	for row := range nodes {
		for i, l := range layers {
			if l.masses[row] != 0 {
				n.Masses = append(n.Masses, Mass{Layer: int32(first + i), Amount: l.masses[row]})
			}
		}
		n.MassOffsets = append(n.MassOffsets, int32(len(n.Masses)))
	}
}

// modularityLayers returns the null model of a slice whose first node is given: a layer of degrees
// and, if edges have a direction, one of out-degree less in-degree, for each sign of edge.
func modularityLayers(slice Slice, first int32, scale float64, o Objective) []layer {
	var layers []layer
	for _, sign := range []float64{1, -1} {
		degree, surplus := make([]float64, len(slice.IsTarget)), make([]float64, len(slice.IsTarget))
		total := 0.0
		for _, e := range slice.Edges {
			weight := max(sign*e.Weight*scale, 0)
			degree[e.U-first] += weight
			degree[e.V-first] += weight
			surplus[e.U-first] += weight
			surplus[e.V-first] -= weight
			total += 2 * weight
		}
		price := 0.0
		if total > 0 {
			price = sign * min(min(o.Resolution, maxPrice)/total, math.MaxFloat64)
		} else if sign < 0 {
			break
		}
		layers = append(layers, layer{price, degree})
		if o.Kind.Has(graph.Directed | graph.TwoMode) {
			layers = append(layers, layer{-price, surplus})
		}
	}
	return layers
}

// pottsLayers returns layers that charge the resolution for every edge that a community could hold.
func pottsLayers(slice Slice, scale float64, o Objective) []layer {
	price := min(o.Resolution*scale, maxPrice)
	ones, sides := make([]float64, len(slice.IsTarget)), make([]float64, len(slice.IsTarget))
	for row, isTarget := range slice.IsTarget {
		ones[row], sides[row] = 1, 1
		if isTarget {
			sides[row] = -1
		}
	}
	switch {
	case o.Kind.Has(graph.TwoMode): // only a source and a target can be linked
		return []layer{{price / 2, ones}, {-price / 2, sides}}
	case o.Kind.Has(graph.Directed): // a pair can be linked in both directions
		return []layer{{2 * price, ones}}
	}
	return []layer{{price, ones}}
}
