package verdict

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"gonum.org/v1/gonum/floats"
)

// Weights say how much independent evidence each edge holds.
type Weights struct {
	// OfEdges are the amounts, divided by the dispersion of the pairs' totals: the variance over the
	// mean that is left once Groups are allowed for. For independent contacts that is 1.
	OfEdges []float32
	// Dispersion is what is left of that in the weights: 1, or less where meetings are discounted.
	Dispersion float64
	// Timing is, by pair, how many times more its edges tell by when they happen. A favourite pair's many
	// contacts say little about who belongs together, but their rise or fall still marks a change.
	Timing []float32
	// Groups are those of the verdict, and Contrast how many times as much their pairs meet inside.
	Groups   []int32
	Contrast float64
}

const (
	// quarters is the number of stretches of time over which a pair's contacts should be evenly spread.
	quarters = 4
	// nearlyPoisson is the factor within which a dispersion counts as that of independent contacts.
	nearlyPoisson = 1.5
	// mostContactsPerPair bounds the evidence of the mean pair, where the groups explain everything.
	mostContactsPerPair = 100
)

// A profile is a node's activity in each slice.
type profile [timeSlices]float64

func (p *profile) dot(q *profile) (sum float64) {
	for s, x := range p {
		sum += x * q[s]
	}
	return sum
}

// Times returns the weights with each edge counting so many times as much, and its timing as before.
func (w Weights) Times(factor float64) Weights {
	w.OfEdges, w.Timing = slices.Clone(w.OfEdges), slices.Clone(w.Timing)
	for i := range w.OfEdges {
		w.OfEdges[i] *= float32(factor)
	}
	for pair, timing := range w.Timing {
		w.Timing[pair] = max((1+timing)/float32(factor)-1, 0)
	}
	return w
}

// Weigh measures how far the edges are from independent.
func (v *Verdict) Weigh(ctx context.Context) (Weights, error) {
	groups, err := v.Groups(ctx)
	if err != nil {
		return Weights{}, err
	}
	if len(v.Amounts) == 0 {
		return Weights{Groups: groups, Contrast: 1}, nil
	}
	activity := v.trial.table.activity()
	fit := v.trial.table.fitTotals(activity, groups)
	totals, contrast := fit.dispersion, fit.contrast
	timed, timing := v.trial.table, v.trial.table.dispersionInTime(activity)
	if v.Reading.Log {
		activity = v.plain.activity()
		contrast = v.plain.fitTotals(activity, groups).contrast
		// Where a pair's contacts are nearly independent, given its rate, each of them tells of its timing in full.
		plain := v.plain.dispersionInTime(activity)
		if !v.Record.Lasting() && plain > 1/nearlyPoisson && plain < nearlyPoisson {
			timed, timing = v.plain, plain
		}
	}
	// No pair's own variance shows that the pairs of a meeting come together. Their shares make it look
	// small, and that must not be taken for independence.
	together := v.meanMeetingShare()
	w := Weights{OfEdges: make([]float32, len(v.Amounts)), Groups: groups, Contrast: contrast, Dispersion: together}
	for i, amount := range v.Amounts {
		w.OfEdges[i] = amount * float32(together/totals)
	}
	if timing > 0 {
		w.Timing = make([]float32, v.Record.Pairs())
		for pair := range w.Timing {
			i := v.Record.EdgesOfPair(pair)[0]
			ratio := float64(timed.amounts[i]/v.Amounts[i]) * totals / timing
			w.Timing[pair] = float32(min(max(ratio-1, 0), mostContactsPerPair))
		}
	}
	return w, ctx.Err()
}

func (v *Verdict) meanMeetingShare() float64 {
	if v.MeetingShares == nil {
		return 1
	}
	sum, total := 0.0, 0.0
	for i, share := range v.MeetingShares {
		sum, total = sum+float64(share*v.Amounts[i]), total+float64(v.Amounts[i])
	}
	return sum / total
}

// activity returns a profile for each node, such that two nodes are expected to meet by the dot
// product of theirs.
func (t *table) activity() []profile {
	activity := make([]profile, t.record.Nodes())
	p := pool{table: t, degree: make([]float64, len(activity))}
	for slice := range t.sliceCount() {
		total := p.fitActivity(t.edgesOf(slice))
		scale := math.Sqrt(2 * total / p.products())
		for i, node := range p.active {
			activity[node][slice] = scale * p.activity[i]
		}
	}
	return activity
}

// pairSums are sums of the expected amounts, and of their squares, over all the pairs of a set of nodes.
type pairSums struct{ expected, squares float64 }

// sumOverPairs takes time linear in the nodes.
func sumOverPairs(activity []profile, nodes []int32) pairSums {
	var sum profile
	var gram [timeSlices]profile
	var withSelf pairSums
	for _, node := range nodes {
		x := &activity[node]
		for s := range x {
			sum[s] += x[s]
			for t := range x {
				gram[s][t] += x[s] * x[t]
			}
		}
		self := x.dot(x)
		withSelf.expected, withSelf.squares = withSelf.expected+self, withSelf.squares+self*self
	}
	squares := 0.0
	for s := range gram {
		squares += gram[s].dot(&gram[s])
	}
	return pairSums{(sum.dot(&sum) - withSelf.expected) / 2, (squares - withSelf.squares) / 2}
}

// A totalsFit has one rate for each group, and one for all other pairs.
type totalsFit struct {
	dispersion float64 // Σ(seen − fitted)² / Σ fitted, over all pairs
	meanAmount float64 // of an edge
	contrast   float64 // of the rates inside and across
	evidence   float64 // the log-likelihood ratio over activity alone, divided by the dispersion
}

func (t *table) fitTotals(activity []profile, groups []int32) (f totalsFit) {
	r, across := t.record, len(groups) // the last class of pairs
	members, nodes := make([][]int32, across), kernel.Identity(len(groups))
	for node, group := range groups {
		if group != unlabelled {
			members[group] = append(members[group], int32(node))
		}
	}
	seen, products := make([]float64, across+1), make([]float64, across+1)
	squares, all := 0.0, 0.0
	for pair := range r.Pairs() {
		total := 0.0
		for _, i := range r.EdgesOfPair(pair) {
			total += float64(t.amounts[i])
		}
		u, w := r.Ends(pair)
		class := across
		if groups[u] == groups[w] && groups[u] != unlabelled {
			class = int(groups[u])
		}
		seen[class] += total
		products[class] += total * activity[u].dot(&activity[w])
		squares, all = squares+total*total, all+total
	}
	rest := sumOverPairs(activity, nodes)
	expectedInAll := rest.expected
	fit := func(class int, sums pairSums) {
		if seen[class] > 0 && sums.expected > 0 {
			rate := seen[class] / sums.expected
			f.evidence += seen[class] * math.Log(rate)
			squares += rate*rate*sums.squares - 2*rate*products[class]
		}
	}
	for group, nodes := range members {
		if len(nodes) > 1 {
			sums := sumOverPairs(activity, nodes)
			rest.expected, rest.squares = rest.expected-sums.expected, rest.squares-sums.squares
			fit(group, sums)
		}
	}
	fit(across, rest)
	mean := all / float64(r.Pairs())
	f.contrast = (all - seen[across] + mean) / (expectedInAll - rest.expected + mean) /
		((seen[across] + mean) / (rest.expected + mean))
	f.dispersion = max(squares/all, mean/mostContactsPerPair)
	f.evidence, f.meanAmount = f.evidence/f.dispersion, all/float64(len(r.Edges))
	return f
}

// dispersionInTime is the same ratio for how each pair's total is shared among the quarters of the record.
func (t *table) dispersionInTime(activity []profile) float64 {
	r, squares, variance := t.record, 0.0, 0.0
	quarterOf := func(slice int) int { return slice * quarters / t.sliceCount() }
	for pair := 0; pair < r.Pairs(); pair += r.Pairs()/(10*record.SampleSize) + 1 {
		var seen, expected [quarters]float64
		slice := 0
		for _, i := range r.EdgesOfPair(pair) {
			for i >= r.StepStart[t.slices[slice+1]] {
				slice++
			}
			seen[quarterOf(slice)] += float64(t.amounts[i])
		}
		u, w := r.Ends(pair)
		for slice := range t.sliceCount() {
			expected[quarterOf(slice)] += activity[u][slice] * activity[w][slice]
		}
		total, all := floats.Sum(seen[:]), floats.Sum(expected[:])
		for q := range seen {
			share := expected[q] / all
			squares += (seen[q] - total*share) * (seen[q] - total*share)
			variance += total * share * (1 - share)
		}
	}
	if variance <= 0 {
		return 0
	}
	return squares / variance
}
