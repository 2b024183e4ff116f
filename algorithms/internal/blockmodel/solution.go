package blockmodel

import "math"

// A solution is what is kept of a fit, whose messages take most of the memory.
type solution struct {
	labelling
	parameters
	// score is the evidence less the price of the parameters. One group scores 0.
	score       float64
	leaveOneOut float64
}

func (f *fit) solution() solution {
	s := solution{labelling: f.labelling(), parameters: f.parameters, leaveOneOut: f.leaveOneOut}
	// A fit cannot truly explain the contacts better than it predicts them. If it seems
	// to, it has not converged, and its Bethe estimate is false.
	evidence := min(f.evidence, f.leaveOneOut)
	s.score = evidence - float64(s.groups())*f.net.groupPenalty()
	return s
}

func better(a, b solution) solution {
	if b.score > a.score {
		return b
	}
	return a
}

// groupPenalty is the evidence that each group must bring, as in the Bayesian information criterion.
func (n *network) groupPenalty() float64 { return math.Log(n.contacts() + 1) }

func (p parameters) insideShare() float64 { return p.inside / (p.inside + p.background) }

// on carries a solution to another thinning of the same history.
func (s solution) on(net *network) solution {
	// Learning multiplies the hazard, so it must not start from next to nothing.
	const minTotalHazard = 0.1
	hazard := max(s.hazard*float64(s.net.periods()), minTotalHazard) / float64(net.periods())
	s.labelling, s.parameters = s.compact().on(net), newParameters(s.insideShare(), hazard)
	return s
}

// boost returns how many times likelier than by degrees alone two slots of one period are to meet.
func (s solution) boost() func(a, b int32) float64 {
	net := s.net
	volumes := make([]float64, net.periods()*s.labels)
	volumesIn := func(period int32) []float64 { return volumes[int(period)*s.labels:] }
	for slot, m := range s.slots {
		for i, label := range m.label {
			volumesIn(net.period[slot])[label] += net.degree(int32(slot)) * float64(m.probability[i])
		}
	}
	return func(a, b int32) float64 {
		period, first, second := net.period[a], &s.slots[a], &s.slots[b]
		together := 1 - (1-first.rest())*(1-second.rest())
		for i, label := range first.label {
			for j, other := range second.label {
				if label == other {
					share := max(volumesIn(period)[label], 1) / net.volume[period]
					together += float64(first.probability[i]*second.probability[j]) / share
				}
			}
		}
		return s.background + s.inside*together
	}
}

// equivalentModularity returns the resolution and coupling at which multislice modularity is the
// log-likelihood of this model with equal groups (Pamfil et al. 2019). The coupling is kept
// to the weight of one contact, since Leiden is slow to cut ties that are heavier.
func (s solution) equivalentModularity() (resolution, omega float64) {
	groups := float64(s.groups())
	logRatio := math.Log1p(groups * s.inside / s.background)
	return groups * s.inside / logRatio, min(math.Log1p(groups/math.Expm1(s.hazard))/logRatio, 1)
}
