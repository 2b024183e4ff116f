package story

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
)

// regroup finds groups afresh, by Louvain, in all periods together and in the windows that the story explains badly.
func (s *search) regroup() {
	// A window needs this mean degree. It is explained badly below this share of the mean fit.
	const leastDegree, badly = 3, 0.75
	fits, volumes := make([]float64, s.periods()+1), make([]float64, s.periods()+1)
	for label := range s.groups {
		g := &s.groups[label]
		for i := range g.spots {
			fits[int(g.first)+i+1] += g.spots[i].fit(g.share, s.inverse[int(g.first)+i])
		}
	}
	for t, volume := range s.volume {
		fits[t+1], volumes[t+1] = fits[t+1]+fits[t], volumes[t]+volume
	}
	all := s.periods()
	meanAlive := float64(len(s.label)) / float64(all)
	done := make([]bool, all) // the periods whose groups this has replaced
	for _, w := range windows(s.always(), leastDegree*meanAlive/(volumes[all]*s.worthInTime())) {
		fit := (fits[w.to] - fits[w.from]) / (volumes[w.to] - volumes[w.from])
		explained := (w != s.always() || !s.stirred(s.alive[all/2])) && fit > max(badly*fits[all]/volumes[all], 0)
		if explained || !slices.Contains(done[w.from:w.to], false) || s.ctx.Err() != nil {
			continue
		}
		mark := len(s.journal)
		if s.regroupIn(w, w) && w != s.always() {
			for _, c := range s.journal[mark:] {
				done[c.period] = true
			}
		}
	}
}

// regroupIn tries all of Louvain's groups together, and then each alone.
// It pools the given spans, and weighs the moves in the window.
func (s *search) regroupIn(window span, spans ...span) bool {
	parts := s.louvainIn(spans)
	return s.withNewLabels(len(parts), func(fresh int32) bool {
		middle := (spans[0].from + spans[0].to - 1) / 2
		whole, alive := move{from: none}, len(s.alive[middle])
		var novel []move
		for i, part := range parts {
			s.met.reset(len(s.groups))
			for _, node := range part {
				s.met.add(s.labelNear(node, middle), 1)
			}
			label := s.met.highest(none)
			if shared := s.met.amount[label]; 2*shared <= float64(len(part))+float64(s.sizeOf(label, middle))-shared {
				label = fresh + int32(i)
				m := moveAll(part, none, label)
				m.price = float64(len(part)) * math.Log(max(float64(alive)/float64(len(part)), 1))
				novel, whole.price = append(novel, m), whole.price+m.price
			}
			whole.nodes, whole.to = append(whole.nodes, part...), append(whole.to, slices.Repeat([]int32{label}, len(part))...)
		}
		if len(novel) == 0 {
			return false
		}
		if s.consider(whole, window) {
			return true
		}
		used := false
		for _, m := range novel {
			used = len(m.nodes) >= smallestFlow && s.consider(m, window) || used
		}
		return used
	})
}

// louvainIn returns the groups of the contacts of some spans. The resolution is the one at which
// modularity is the likelihood, if the groups are as many and as sharp as the story's (Newman 2016).
func (s *search) louvainIn(spans []span) [][]int32 {
	var edges []graph.Edge
	s.met.reset(s.nodes()) // a node's place among those that have contacts, plus one
	place := func(node int32) int32 {
		if !s.met.seen[node] {
			s.met.add(node, float64(len(s.met.keys)+1))
		}
		return int32(s.met.amount[node]) - 1
	}
	for _, one := range spans {
		for t := one.from; t < one.to; t++ {
			for _, node := range s.alive[t] {
				for _, e := range s.endsOf(s.base[node] + t) {
					if partner := s.nodeOf[e.partner]; partner > node {
						edges = append(edges, graph.Edge{U: place(node), V: place(partner), Weight: float64(e.weight)})
					}
				}
			}
		}
	}
	a, groups := s.prices.share.aimed, float64(s.boundaries[spans[0].from].groups)
	resolution := 1.0
	if a > 0 {
		resolution = max(a*groups/math.Log1p(a*groups/(1-a)), 1)
	}
	s.network.Link(len(s.met.keys), edges, resolution)
	s.solver.Seed(s.random.Uint64())
	labels, err := s.solver.Louvain(s.ctx, &s.network, nil)
	if err != nil || len(labels) == 0 {
		return nil
	}
	parts := make([][]int32, slices.Max(labels)+1)
	for at, label := range labels {
		parts[label] = append(parts[label], s.met.keys[at])
	}
	return parts
}
