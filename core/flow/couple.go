package flow

import (
	"context"
	"fmt"
	"slices"
	"sort"
)

// couple ties each state that has an edge to its node's states within the relax limit.
func (w *walk) couple(ctx context.Context, nodes int, o Options) error {
	statesOf := make([][]int32, nodes)
	for state, node := range w.nodes {
		if w.linked[state] {
			statesOf[node] = append(statesOf[node], int32(state))
		}
	}
	window := func(state int) []int32 {
		all, t := statesOf[w.nodes[state]], w.steps[state]
		if !w.linked[state] {
			return nil
		}
		if o.RelaxLimit < 0 {
			return all
		}
		from := sort.Search(len(all), func(i int) bool { return int(t-w.steps[all[i]]) <= o.RelaxLimit })
		to := sort.Search(len(all), func(i int) bool { return int(w.steps[all[i]]-t) > o.RelaxLimit })
		return all[from:to]
	}

	couplings, arcs := 0, 0
	for state := range w.nodes {
		for _, via := range window(state) {
			couplings++
			arcs += int(w.offsets[via+1] - w.offsets[via])
		}
		// Each arc is stored at both of its ends.
		if err := checkSize(ctx, couplings+2*arcs); err != nil {
			return fmt.Errorf("the arcs between steps are too many; lower the relax limit: %w", err)
		}
	}
	w.couplings = make([]coupling, 0, couplings)
	for state := range w.nodes {
		if o.Neighbourhood {
			w.coupleByNeighbourhood(int32(state), window(state), o.RelaxRate)
		} else {
			w.coupleByStrength(int32(state), window(state), o.RelaxRate)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	w.couplings = slices.DeleteFunc(w.couplings, func(c coupling) bool { return c.factor == 0 })
	return nil
}

// coupleByStrength lets a walker that relaxes choose among all the node's edges in the
// window, by weight (De Domenico et al. 2015).
func (w *walk) coupleByStrength(state int32, window []int32, relaxRate float64) {
	total := 0.0
	for _, via := range window {
		total += w.strength[via]
	}
	for _, via := range window {
		if w.strength[via] == 0 {
			continue
		}
		factor := relaxRate / total
		if via == state {
			factor += (1 - relaxRate) / w.strength[state]
		}
		w.couplings = append(w.couplings, coupling{state, via, factor})
	}
}

// coupleByNeighbourhood weighs the other steps by the similarity of the node's
// neighbourhoods (Aslak et al. 2018). As in the authors' program, an arc between steps
// has the product of two weights, so the result depends on the unit of the weights.
func (w *walk) coupleByNeighbourhood(state int32, window []int32, relaxRate float64) {
	first, total := len(w.couplings), 0.0
	for _, via := range window {
		similarity := 1.0
		if via != state {
			similarity = w.similarity(state, via)
		}
		total += similarity
		w.couplings = append(w.couplings, coupling{state, via, similarity})
	}
	// The weights were divided by the heaviest, so this restores the graph's own unit.
	strength := w.strength[state] * min(max(w.heaviest, 1/weightRange), weightRange)
	for i := first; i < len(w.couplings); i++ {
		c := &w.couplings[i]
		if c.via != state {
			c.factor *= relaxRate / (1 - relaxRate) * strength / total
		}
	}
}

// similarity is 1 less the Jensen–Shannon divergence between the edges of two states,
// mixed in proportion to their strengths. It is 0 if they share no neighbour.
func (w *walk) similarity(a, b int32) float64 {
	targetsA, weightsA := w.edges(a)
	targetsB, weightsB := w.edges(b)
	// The divergence is the entropy of the choice of state, less what remains of it once
	// the neighbour is known. Only shared neighbours leave any.
	total, remaining, shared := w.strength[a]+w.strength[b], 0.0, false
	for i, j := 0, 0; i < len(targetsA) && j < len(targetsB); {
		u, v := w.nodes[targetsA[i]], w.nodes[targetsB[j]]
		switch {
		case u < v:
			i++
		case u > v:
			j++
		default:
			p, q := weightsA[i]/total, weightsB[j]/total
			remaining += plogp(p+q) - plogp(p) - plogp(q)
			shared = true
			i, j = i+1, j+1
		}
	}
	if !shared {
		return 0
	}
	return max(0, 1+plogp(w.strength[a]/total)+plogp(w.strength[b]/total)+remaining)
}
