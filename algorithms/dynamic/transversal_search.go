package dynamic

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/internal/relabel"
)

const (
	// weakCoupling is the weight of a tie between steps, as a share of the mean edge
	// weight, up to which one run of the optimiser is enough. With heavier ties,
	// greedy moves chain each node to its own copies before they look at its edges,
	// and the run can end far below the optimum.
	weakCoupling = 0.5
	// pottsCoupling lowers a weak tie further for the constant Potts model. There an edge
	// gains only its weight less the resolution, so even a light tie can outweigh it.
	pottsCoupling = 1.0 / 8
	// maxDoublings bounds the couplings that are tried on the way up to omega.
	maxDoublings = 8
	// maxPolishRounds bounds the rounds of polish, which gain little after the first.
	maxPolishRounds = 4
	// negligibleGain is the share of the edges' weight that a round of polish must gain.
	negligibleGain = 1e-5
)

// A multisliceSearch maximises the modularity of a network that has a node for each
// (node, step), in order of step.
type multisliceSearch struct {
	solver  kernel.Solver
	network *kernel.Network
	steps   []int32 // by node
	// earlier gives each node its copy at an earlier step, to which it is tied, or -1.
	earlier []int32
	// stepLabels are the labels of a stepSolver, or nil if the search has to do without.
	stepLabels  []int32
	omega       float64 // the weight of the ties
	weakTie     float64 // the weight up to which they count as weak
	totalWeight float64 // of the edges within steps
}

func newMultisliceSearch(n *kernel.Network, steps []int32, o Options) *multisliceSearch {
	s := &multisliceSearch{network: n, steps: steps, earlier: slices.Repeat([]int32{-1}, n.Len())}
	s.solver.Seed(o.Seed)
	n.InTimeOrder = true
	edgeEnds := 0
	for v := range int32(n.Len()) {
		from, to := n.Offsets[v], n.Offsets[v+1]
		weights, step, degree := n.Weights[from:to], steps[v], 0.0
		for i, u := range n.Neighbors[from:to] {
			if steps[u] == step {
				degree += math.Abs(weights[i])
				edgeEnds++
			} else if u < v {
				s.earlier[v], s.omega = u, weights[i]
			}
		}
		s.totalWeight += degree / 2
	}
	meanWeight := 2 * s.totalWeight / float64(max(edgeEnds, 1))
	s.weakTie = weakCoupling * meanWeight
	if o.CPM {
		s.weakTie = max(pottsCoupling*min(s.weakTie, s.omega), kernel.SmallestWeight)
	}
	return s
}

func (s *multisliceSearch) step(v int32) int32 { return s.steps[v] }

// best returns the partition of highest modularity that the search finds. Under
// strong coupling it tries the two ends of the range: labels that never change,
// and labels found under weak coupling.
func (s *multisliceSearch) best(ctx context.Context) ([]int32, error) {
	if s.omega <= s.weakTie || s.totalWeight == 0 {
		labels, err := s.underWeakCoupling(ctx)
		if err != nil {
			return nil, err
		}
		return s.relabelled(ctx, labels)
	}
	var best []int32
	var bestQuality float64
	for _, start := range []func(context.Context) ([]int32, error){s.fromWeakCoupling, s.fromFixedLabels, s.fromSingletons} {
		labels, err := start(ctx)
		if err != nil {
			return nil, err
		}
		labels, quality, err := s.polish(ctx, labels)
		if err != nil {
			return nil, err
		}
		if best == nil || quality > bestQuality {
			best, bestQuality = slices.Clone(labels), quality
		}
	}
	return best, nil
}

// underWeakCoupling is one run of the optimiser, which is enough while the ties are weak.
func (s *multisliceSearch) underWeakCoupling(ctx context.Context) ([]int32, error) {
	if s.stepLabels == nil {
		return s.fromSingletons(ctx)
	}
	return s.fromSteps(ctx)
}

// fromSingletons runs Louvain and then Leiden twice. Louvain alone ends up to 9%
// short, since what it has joined across steps can never part again.
func (s *multisliceSearch) fromSingletons(ctx context.Context) ([]int32, error) {
	labels, err := s.solver.Louvain(ctx, s.network, nil)
	for i := 0; i < 2 && err == nil; i++ {
		labels, err = s.solver.Leiden(ctx, s.network, labels)
	}
	return labels, err
}

// fromFixedLabels partitions the nodes with all their tied copies kept together.
func (s *multisliceSearch) fromFixedLabels(ctx context.Context) ([]int32, error) {
	oneCommunity := make([]int32, s.network.Len())
	return s.solver.MoveGroups(ctx, s.network, nil, s.stays(oneCommunity))
}

// fromWeakCoupling solves with weak ties, then doubles them and improves the
// partition until they have their true weight.
func (s *multisliceSearch) fromWeakCoupling(ctx context.Context) ([]int32, error) {
	defer s.setCoupling(s.omega)
	coupling := s.weakTie
	s.setCoupling(coupling)
	// On sparse streams the start from single steps ends slightly lower here.
	labels, err := s.fromSingletons(ctx)
	for i := 0; i < maxDoublings && 2*coupling < s.omega && err == nil; i++ {
		coupling *= 2
		s.setCoupling(coupling)
		labels, err = s.improve(ctx, labels)
	}
	return labels, err
}

// setCoupling gives every tie the weight omega.
func (s *multisliceSearch) setCoupling(omega float64) {
	n := s.network
	for v := range int32(n.Len()) {
		for i := n.Offsets[v]; i < n.Offsets[v+1]; i++ {
			if s.step(n.Neighbors[i]) != s.step(v) {
				n.Weights[i] = omega
			}
		}
		n.ResetDegree(v)
	}
}

// polish improves a partition until that gains next to nothing.
func (s *multisliceSearch) polish(ctx context.Context, labels []int32) (_ []int32, quality float64, err error) {
	quality = s.network.Quality(labels)
	for range maxPolishRounds {
		if labels, err = s.improve(ctx, labels); err != nil {
			return nil, 0, err
		}
		before := quality
		quality = s.network.Quality(labels)
		if quality-before <= negligibleGain*s.totalWeight {
			break
		}
	}
	return labels, quality, nil
}

// improve moves whole stays, which breaks no tie, runs Leiden, and relabels the steps.
func (s *multisliceSearch) improve(ctx context.Context, labels []int32) ([]int32, error) {
	labels, err := s.solver.MoveGroups(ctx, s.network, labels, s.stays(labels))
	if err != nil {
		return nil, err
	}
	if labels, err = s.solver.Leiden(ctx, s.network, labels); err != nil {
		return nil, err
	}
	return s.relabelled(ctx, labels)
}

// relabelled renames the communities of each step to keep the most ties, as GenLouvain does, and lets
// single copies move in answer. It repeats that while it keeps more ties.
func (s *multisliceSearch) relabelled(ctx context.Context, labels []int32) (_ []int32, err error) {
	for range maxPolishRounds {
		renamed := s.renamed(labels)
		if s.keptTies(renamed) <= s.keptTies(labels) {
			break
		}
		if labels, _, err = s.solver.Move(ctx, s.network, renamed); err != nil {
			return nil, err
		}
	}
	return labels, nil
}

// renamed changes no step's partition, and so nothing of the objective but the ties that are kept.
func (s *multisliceSearch) renamed(labels []int32) []int32 {
	var namer relabel.Namer
	var members []relabel.Member
	renamed := make([]int32, 0, len(labels))
	for v, label := range labels {
		member := relabel.Member{Label: label, Before: -1}
		if s.earlier[v] >= 0 {
			member.Before = renamed[s.earlier[v]]
		}
		members = append(members, member)
		if v+1 == len(labels) || s.steps[v+1] != s.steps[v] {
			namer.Rename(members)
			for _, m := range members {
				renamed = append(renamed, m.Label)
			}
			members = members[:0]
		}
	}
	return renamed
}

func (s *multisliceSearch) keptTies(labels []int32) (kept int) {
	for v, earlier := range s.earlier {
		if earlier >= 0 && labels[earlier] == labels[v] {
			kept++
		}
	}
	return kept
}

// stays groups the successive copies of a node that have one label.
func (s *multisliceSearch) stays(labels []int32) []int32 {
	stay := make([]int32, len(labels))
	for v, earlier := range s.earlier {
		stay[v] = int32(v)
		if earlier >= 0 && labels[earlier] == labels[v] {
			stay[v] = stay[earlier]
		}
	}
	return stay
}
