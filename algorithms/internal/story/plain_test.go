package story

import "math"

// plainLength follows the formulas from the labels alone, with the ledger's prices and returns.
func plainLength(l *ledger) float64 { return plainPrior(l) - plainFit(l) - plainTiming(l) }

func (l *ledger) labelOf(node, t int32) int32 { return l.label[l.base[node]+t] }

func plainFit(l *ledger) (fit float64) {
	type end struct {
		weight, reach float64
		inside        bool
	}
	ends := map[int32][]end{}
	for t := range l.periods() {
		degrees, squares := map[int32]float64{}, map[int32]float64{}
		for _, node := range l.alive[t] {
			d := l.degree[l.base[node]+t]
			for _, key := range []int32{l.labelOf(node, t), none} {
				degrees[key], squares[key] = degrees[key]+d, squares[key]+d*d
			}
		}
		others := func(key int32) float64 { return degrees[key] - squares[key]/degrees[key] }
		for _, node := range l.alive[t] {
			label := l.labelOf(node, t)
			for _, e := range l.endsOf(l.base[node] + t) {
				ends[label] = append(ends[label], end{float64(e.weight), others(label) / others(none), l.label[e.partner] == label})
			}
		}
	}
	for _, list := range ends {
		var left, expected, volume float64
		for _, e := range list {
			if expected, volume = expected+e.weight*(1-e.reach), volume+e.weight; !e.inside {
				left += e.weight
			}
		}
		fitAt := func(a float64) (sum float64) {
			for _, e := range list {
				ratio := 1 - a
				if e.inside {
					ratio += a / e.reach
				}
				sum += e.weight / 2 * math.Log(ratio)
			}
			return sum
		}
		fit += max(fitAt(l.prices.share.aimed), fitAt(max(1-(left+0.5)/(expected+1), 0))-math.Log(1+volume)/2-math.Ln2)
	}
	return fit
}

// plainTiming takes the strengths that drawn gives for a timing of 1.
func plainTiming(l *ledger) (evidence float64) {
	if l.ties == nil {
		return 0
	}
	for pair := range l.record.Pairs() {
		u, v := l.record.Ends(pair)
		var seen, expected [2]float64 // in all, and together
		for t := max(l.first[u], l.first[v]); t <= min(l.last[u], l.last[v]); t++ {
			weight := 0.0
			for _, e := range l.endsOf(l.base[u] + t) {
				if l.nodeOf[e.partner] == v {
					weight += float64(e.weight)
				}
			}
			for i := range seen {
				if i == 0 || l.labelOf(u, t) == l.labelOf(v, t) {
					seen[i] += weight
					expected[i] += l.degree[l.base[u]+t] * l.degree[l.base[v]+t] * l.inverse[t]
				}
			}
		}
		if rho := l.ties.contrast; len(l.record.EdgesOfPair(pair)) > 1 {
			evidence += float64(pair%3) * (seen[1]*math.Log(rho) - seen[0]*math.Log(1+(rho-1)*expected[1]/expected[0]))
		}
	}
	return evidence
}

func lnFactorial(n float64) float64 { return logGamma(n + 1) }

// betaCode is the length of a sequence of answers, each predicted from those before it.
func betaCode(yes, no float64) (length float64) {
	for i := 0.0; i < yes+no; i++ {
		alike := i
		if i >= yes {
			alike = i - yes
		}
		length -= math.Log((alike + 0.5) / (i + 1))
	}
	return length
}

func plainPrior(l *ledger) (length float64) {
	var eventful, exposed, touched, returning, lone, steady, passages float64
	before := map[int32]float64{}
	for t := range l.periods() {
		sizes, weights, rows, strays := map[int32]float64{}, map[int32]float64{}, map[int32]map[int32]float64{}, map[int32]float64{}
		var newcomers []int32
		for _, node := range l.alive[t] {
			to := l.labelOf(node, t)
			if sizes[to]++; l.first[node] == t {
				newcomers = append(newcomers, to)
				continue
			}
			from, home := l.labelOf(node, t-1), l.labelOf(node, t-1)
			if earlier := l.boundaries[t].returnsTo; earlier >= l.first[node] {
				home = l.labelOf(node, earlier)
			}
			if rows[from] == nil {
				rows[from] = map[int32]float64{}
			}
			if rows[from][to]++; to != home {
				strays[from]++
			}
			weights[to]++
			passages++
		}
		groups, born := float64(len(sizes)), 0.0
		for label := range sizes {
			if before[label] == 0 {
				born++
			}
		}
		length += born*math.Ln2 - lnFactorial(born)
		for i, label := range newcomers {
			length -= math.Log((weights[label] + 1) / (float64(len(l.alive[t])-len(newcomers)+i) + groups))
			weights[label]++
		}
		touchedBefore, returningBefore, p := touched, returning, l.prices
		for from, parts := range rows {
			n, q := 0.0, 0.0
			table := 0.0
			for to, count := range parts {
				if n, table = n+count, table-lnFactorial(count); to != from {
					q++
				}
			}
			k := float64(len(parts))
			table += lnFactorial(n) + (q+1)*math.Ln2 - lnFactorial(q) + lnFactorial(n-1) - lnFactorial(k-1) - lnFactorial(n-k)
			alone := func(movers float64) float64 { return movers*(p.lone+p.naming[t]) + (n-movers)*p.steady }
			movers := n - parts[from]
			asTable, asReturn := p.touching[t]+table+q*p.naming[t], p.touching[t]+p.returning[t]+alone(strays[from])
			if movers > 0 && asReturn < min(asTable, alone(movers)) {
				touched, returning, movers = touched+1, returning+1, strays[from]
			} else if movers > 0 && asTable < alone(movers) {
				touched, length = touched+1, length+table+q*math.Log(groups)
				continue
			}
			lone, steady, length = lone+movers, steady+n-movers, length+movers*math.Log(max(groups-1, 1))
		}
		if touched > touchedBefore {
			eventful, exposed = eventful+1, exposed+float64(len(rows))
		}
		if returning > returningBefore {
			length += math.Log(float64(t))
		}
		before = sizes
	}
	boundaries := float64(l.periods() - 1)
	oneGroup := math.Ln2 + betaCode(0, boundaries) + betaCode(0, passages)
	return length + betaCode(eventful, boundaries-eventful) + betaCode(touched, exposed-touched) +
		betaCode(returning, touched-returning) + betaCode(lone, steady) - oneGroup
}
