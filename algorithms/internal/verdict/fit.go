package verdict

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// unlabelled is the label of a node that a fit has not seen.
	unlabelled = -1
	// noFold hides no pair.
	noFold = -1
	// activityLayers is the number of stretches of time in which a fit gives each node a degree of
	// its own, so that it does not take nodes of one generation for a group.
	activityLayers = 4
)

// A sample is what a fit may see, summed over time.
type sample struct {
	edges  []graph.Edge
	degree [][activityLayers]float64 // by node
}

// A fitter gives each node one label for all time.
type fitter func(ctx context.Context, s *sample) ([]int32, error)

// sample sums the given slices, without the pairs of one fold. Where all pairs are listed, a hidden
// one is given what activity predicts: as a zero it would drown the groups in noise.
func (t *table) sample(visible []int, fold int) *sample {
	r := t.record
	s, sums := &sample{degree: make([][activityLayers]float64, r.Nodes())}, make([]float32, r.Pairs())
	s.edges = make([]graph.Edge, 0, min(r.Pairs(), len(r.Edges)*len(visible)/t.sliceCount()))
	pairs := make([]int32, 0, cap(s.edges)) // parallel to the edges
	layerOf := slices.Repeat([]int{-1}, t.sliceCount())
	for at, slice := range visible {
		layer := at * activityLayers / len(visible)
		layerOf[slice] = layer
		for from, to := range t.poolsOf(slice) {
			for i := from; i < to; i++ {
				if e, amount := r.Edges[i], t.amounts[i]; int(t.foldOf[e.Pair]) != fold {
					if sums[e.Pair] == 0 {
						s.edges, pairs = append(s.edges, graph.Edge{U: e.U, V: e.V}), append(pairs, e.Pair)
					}
					sums[e.Pair] += amount
					s.degree[e.U][layer] += float64(amount)
					s.degree[e.V][layer] += float64(amount)
				}
			}
		}
	}
	for i, pair := range pairs {
		s.edges[i].Weight = float64(sums[pair])
	}
	if fold != noFold {
		s.impute(t.hidden[fold], layerOf)
	}
	return s
}

func (s *sample) impute(hidden []entry, layerOf []int) {
	for _, e := range hidden {
		layer, amount := layerOf[e.slice], float64(e.expected)
		if !e.listed || layer < 0 || amount == 0 {
			continue
		}
		if last := len(s.edges) - 1; last >= 0 && s.edges[last].U == e.u && s.edges[last].V == e.v {
			s.edges[last].Weight += amount
		} else {
			s.edges = append(s.edges, graph.Edge{U: e.u, V: e.v, Weight: amount})
		}
		s.degree[e.u][layer] += amount
		s.degree[e.v][layer] += amount
	}
}

// fitGroups maximises modularity with Louvain, which predicts as well here as Leiden does.
func fitGroups(ctx context.Context, s *sample) ([]int32, error) { return s.modularGroups(ctx, 1) }

// fitFineGroups fits again at the resolution at which modularity is the likelihood of groups as sharp as
// those found (Newman 2016). Where groups are many, the plain resolution lumps them together.
func fitFineGroups(ctx context.Context, s *sample) ([]int32, error) {
	// Below leastRaised, a higher resolution would only cut a few groups along their noise.
	const refits, leastRaised, worthwhile = 3, 2, 1.1
	resolution := 1.0
	for refit := 0; ; refit++ {
		labels, err := s.modularGroups(ctx, resolution)
		if err != nil {
			return nil, err
		}
		next := s.impliedResolution(labels)
		if refit == refits || !(next > max(leastRaised, worthwhile*resolution)) {
			return labels, nil
		}
		resolution = next
	}
}

func (s *sample) impliedResolution(labels []int32) float64 {
	volumes, inside, total := make([]float64, len(labels)), 0.0, 0.0
	for _, e := range s.edges {
		volumes[labels[e.U]] += e.Weight
		volumes[labels[e.V]] += e.Weight
		total += e.Weight
		if labels[e.U] == labels[e.V] {
			inside += e.Weight
		}
	}
	chance := 0.0
	for _, volume := range volumes {
		chance += volume * volume / (4 * total * total)
	}
	rateInside, rateAcross := inside/total/chance, (1-inside/total)/(1-chance)
	return (rateInside - rateAcross) / math.Log(rateInside/rateAcross)
}

func (s *sample) modularGroups(ctx context.Context, resolution float64) ([]int32, error) {
	var n kernel.Network
	scale := n.Link(len(s.degree), s.edges, 0)
	n.MassOffsets, n.Prices = make([]int32, 1, len(s.degree)+1), make([]float64, activityLayers)
	var squares [activityLayers]float64 // to leave out each node with itself, which matters in a small graph
	for _, degrees := range s.degree {
		for layer, degree := range degrees {
			if degree > 0 {
				squares[layer] += scale * degree * scale * degree
				n.Masses = append(n.Masses, kernel.Mass{Layer: int32(layer), Amount: scale * degree})
				n.Prices[layer] += scale * degree
			}
		}
		n.MassOffsets = append(n.MassOffsets, int32(len(n.Masses)))
	}
	for layer, volume := range n.Prices {
		if volume > 0 {
			n.Prices[layer] = resolution / max(volume-squares[layer]/volume, volume/2)
		}
	}
	var solver kernel.Solver
	solver.Seed(0)
	labels, err := solver.Louvain(ctx, &n, nil)
	if err != nil {
		return nil, err
	}
	return withoutUnseen(labels, &n), nil
}

func withoutUnseen(labels []int32, n *kernel.Network) []int32 {
	for node := range labels {
		if n.Degree[node] == 0 {
			labels[node] = unlabelled
		}
	}
	return labels
}

// fitRoles returns a fitter that minimises modularity over the given number of roles: from random
// labels, each node moves to the role that it meets least for that role's size.
func fitRoles(roles int) fitter {
	const starts, mostSweeps = 2, 30
	return func(ctx context.Context, s *sample) ([]int32, error) {
		var n kernel.Network
		n.Link(len(s.degree), s.edges, 1)
		var best []int32
		for start := range uint64(starts) {
			random, labels, volumes := work.Rand(start), make([]int32, n.Len()), make([]float64, roles)
			for node := range labels {
				labels[node] = random.Int32N(int32(roles))
				volumes[labels[node]] += n.Degree[node]
			}
			for sweep := 0; sweep < mostSweeps && ctx.Err() == nil && moveApart(&n, labels, volumes); {
				sweep++
			}
			if best == nil || n.Len() >= roles && n.Quality(labels) < n.Quality(best) {
				best = labels
			}
		}
		return withoutUnseen(best, &n), ctx.Err()
	}
}

// moveApart is one sweep of fitRoles, and reports whether any node moved.
func moveApart(n *kernel.Network, labels []int32, volumes []float64) (moved bool) {
	excess := make([]float64, len(volumes))
	for node, own := range labels {
		volumes[own] -= n.Degree[node]
		for role, volume := range volumes {
			excess[role] = -n.Penalty * n.Degree[node] * volume
		}
		for i := n.Offsets[node]; i < n.Offsets[node+1]; i++ {
			excess[labels[n.Neighbors[i]]] += n.Weight(i)
		}
		if least := slices.Min(excess); least < excess[own] {
			labels[node], moved = int32(slices.Index(excess, least)), true
		}
		volumes[labels[node]] += n.Degree[node]
	}
	return moved
}
