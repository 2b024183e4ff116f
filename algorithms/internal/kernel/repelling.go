package kernel

// Where no layer attracts, as in multislice modularity, the weight from a node to a
// community bounds what the node can gain there. Most candidates are then ruled out
// before any of their masses is looked up, and the rest often after a few layers.

// layersOnlyRepel reports whether that bound holds for the prepared network.
func (s *Solver) layersOnlyRepel(n *Network) bool {
	return len(n.Prices) > 0 && s.layers.onlyRepel && !n.Signed
}

// moveAmongRepelling is moveNode for such a network. A node that stays, as most do,
// writes nothing to the layers.
func (s *Solver) moveAmongRepelling(n *Network, community []int32, v int32) bool {
	own, degree, masses := community[v], n.Degree[v], n.massesOf(v)
	count := s.tally.add(n, community, v, 0)
	score := s.tally.weight[own] - n.Penalty*degree*(s.total[own]-degree) + tolerance*degree
	s.tally.weight[own] = 0 // so that it is no candidate
	if s.size[own] > 1 {
		score -= s.layers.costOfStaying(n.Prices, masses, own)
	}
	stay := own
	if score <= 0 {
		if score < 0 && s.size[own] > 1 {
			stay = alone
		}
		score = tolerance * degree
	}
	best := s.bestAmongRepelling(n, v, count, stay, score)
	if best == own {
		return false
	}
	s.total[own] -= degree
	best = s.transfer(own, best)
	s.total[best] += degree
	s.layers.remove(masses, own)
	s.layers.add(masses, best)
	community[v] = best
	return true
}

// bestAmongRepelling returns the community in which v gains most among the first count
// of the tally, or fallback if none beats the score, which is not negative. It clears
// the tally.
func (s *Solver) bestAmongRepelling(n *Network, v int32, count int, fallback int32, score float64) int32 {
	best, masses, weight, layers := fallback, n.massesOf(v), s.tally.weight, &s.layers
	candidates := s.tally.touched[:count]
	if len(masses) > fewMasses {
		// The heaviest candidate is the likeliest to win, and so to rule the others out.
		for i, c := range candidates {
			if weight[c] > weight[candidates[0]] {
				candidates[0], candidates[i] = c, candidates[0]
			}
		}
	}
	for _, c := range candidates {
		gain := weight[c]
		weight[c] = 0
		if gain <= score {
			continue
		}
		gain -= n.Penalty * n.Degree[v] * s.total[c]
		for i := 0; i < len(masses) && gain > score; i++ {
			m := masses[i]
			gain -= n.Prices[m.Layer] * m.Amount * layers.massOf(m.Layer, c)
		}
		if gain > score {
			best, score = c, gain
		}
	}
	return best
}

// fewMasses is the number of masses up to which pricing a candidate costs less than
// putting the candidates in a good order.
const fewMasses = 2
