package persist

import (
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

const (
	// memberCostShare is the share that is charged of what it costs to list a community's members.
	// The full cost would give up on structure that is faint but real.
	memberCostShare = 0.55
	// communityCost is the fixed cost of a community, in nats.
	communityCost = 2
	// negligibleWeight is the weight below which a sum is taken for rounding error.
	negligibleWeight = 1e-9
	// maxBackgroundDensity keeps ln(1 − density) finite in a graph that is nearly complete.
	maxBackgroundDensity = 0.99
	// minDensityRatio is how many times denser than the background the communities must be for
	// a resolution to be estimated from them. At a ratio of 1 the formula is 0/0.
	minDensityRatio = 1.01
)

// A block holds the sums over a set of rows that its score as a community needs.
type block struct {
	size            int32
	weight          float64 // of the edges inside
	activity        float64
	squaredActivity float64
	cohortTag       uint64 // 0 if the rows are whole cohorts
}

// possibleWeight is the weight that the block would hold if it were a clique: the sum of a·a′
// over its pairs, which is ((Σa)² − Σa²)/2 for activities a.
func (b block) possibleWeight() float64 { return max(b.activity*b.activity-b.squaredActivity, 0) / 2 }

// with returns the block with a part added. The edges between the two weigh link.
func (b block) with(part block, link float64) block {
	return block{
		size:            b.size + part.size,
		weight:          b.weight + part.weight + link,
		activity:        b.activity + part.activity,
		squaredActivity: b.squaredActivity + part.squaredActivity,
		cohortTag:       b.cohortTag + part.cohortTag,
	}
}

// without undoes with.
func (b block) without(part block, link float64) block {
	return block{
		size:            b.size - part.size,
		weight:          b.weight - part.weight - link,
		activity:        b.activity - part.activity,
		squaredActivity: b.squaredActivity - part.squaredActivity,
		cohortTag:       b.cohortTag - part.cohortTag,
	}
}

// singleton returns the block of one row.
func (e *epoch) singleton(row int32) block {
	activity := e.activity[row]
	return block{size: 1, activity: activity, squaredActivity: activity * activity, cohortTag: e.cohortTag[row]}
}

// A background is the density p between communities, with ln p and ln(1 − p).
type background struct{ density, logLinked, logUnlinked float64 }

// logLikelihoodRatio is what a set of pairs, with weight w of a possible r, gains by having the
// density w/r in place of the background's p:
//
//	w·ln((w/r)/p) + (r − w)·ln((1 − w/r)/(1 − p))
func (g background) logLikelihoodRatio(weight, possible float64) float64 {
	weight = max(weight, 0)
	missing := possible - weight
	switch {
	case possible < negligibleWeight:
		return 0
	case missing < negligibleWeight: // Nodes of low activity can exceed their possible weight.
		return weight * (math.Log(weight/possible) - g.logLinked)
	case weight < negligibleWeight:
		return -missing * g.logUnlinked
	}
	return weight*(math.Log(weight/possible)-g.logLinked) + missing*(math.Log(missing/possible)-g.logUnlinked)
}

// score is what a community takes off the description length of the epoch: its log-likelihood
// ratio, if it is denser than the background, less the cost of stating it.
//
// Listing n members among N rows costs n·ln(N/n). Every partition pays the same N·ln N in all, so
// only the saving of n·ln n is counted. Stating the density costs ½·ln n.
func (f *fit) score(b block) float64 {
	if b.size == 0 {
		return 0
	}
	size := float64(b.size)
	score := (memberCostShare*size-0.5)*logOf(b.size) - communityCost
	if b.cohortTag == 0 { // Whole cohorts need no list, so its cost is refunded.
		score += memberCostShare * size * (logOf(int32(len(f.community))) - logOf(b.size))
	}
	possible := b.possibleWeight()
	if b.size > 1 && b.weight > f.density*possible {
		score += f.logLikelihoodRatio(b.weight, possible)
	}
	return score
}

var smallLogs = func() (logs [512]float64) {
	for n := range logs {
		logs[n] = math.Log(float64(n))
	}
	return logs
}()

// logOf returns ln n, from a table if n is small.
func logOf(n int32) float64 {
	if int(n) < len(smallLogs) {
		return smallLogs[n]
	}
	return math.Log(float64(n))
}

// A fit is a planted partition of an epoch, with one density for each community.
type fit struct {
	background
	epoch     *epoch
	community []int32   // by row
	blocks    []block   // by community; some may be empty
	scores    []float64 // by community

	// The weight and the possible weight of the pairs whose rows are in different communities.
	betweenWeight, betweenPossible float64

	// The tally: the weight from the rows in hand to each community, and the communities where
	// that is not 0. It is cleared after each use.
	weightTo []float64
	touched  []int32

	numbering kernel.Numbering
}

// set fits a partition whose communities are numbered below twice the number of rows.
func (f *fit) set(e *epoch, community []int32) {
	f.epoch = e
	f.community = append(f.community[:0], community...)
	count := f.numbering.Renumber(f.community, 2*len(community))
	f.blocks = kernel.Zeroed(f.blocks, count)
	for v, c := range f.community {
		inside := 0.0
		from, to := e.Offsets[v], e.Offsets[v+1]
		weights := e.Weights[from:to]
		for i, u := range e.Neighbors[from:to] {
			inside += weights[i] * delta(f.community[u], c)
		}
		f.blocks[c] = f.blocks[c].with(e.singleton(int32(v)), inside/2) // The other end adds the other half.
	}
	f.estimateBackground()
}

// delta is Kronecker's: 1 if a equals b, and otherwise 0. In this form it compiles without a branch.
func delta(a, b int32) float64 {
	same := 0
	if a == b {
		same = 1
	}
	return float64(same)
}

// estimateBackground sets the density between communities, and scores every community against it.
func (f *fit) estimateBackground() {
	e := f.epoch
	f.betweenWeight, f.betweenPossible = e.weight, e.possibleWeight
	for _, b := range f.blocks {
		f.betweenWeight -= b.weight
		f.betweenPossible -= b.possibleWeight()
	}
	// A prior of one edge, at the density of the whole epoch, keeps the estimate above 0.
	possiblePerEdge := (e.possibleWeight + 2) / (e.weight + 1)
	density := (max(f.betweenWeight, 0) + 1) / (max(f.betweenPossible, 0) + possiblePerEdge)
	density = min(density, maxBackgroundDensity)
	f.background = background{density, math.Log(density), math.Log1p(-density)}

	f.scores = kernel.Resized(f.scores, len(f.blocks))
	f.weightTo = kernel.Zeroed(f.weightTo, len(f.blocks))
	for c, b := range f.blocks {
		f.scores[c] = f.score(b)
	}
}

// save makes the fit the partition of its epoch. The fit must be set again before further use.
func (f *fit) save() {
	f.epoch.count = f.numbering.Renumber(f.community, len(f.blocks))
	f.epoch.community = append(f.epoch.community[:0], f.community...)
}

func (f *fit) setBlock(c int32, b block) { f.blocks[c], f.scores[c] = b, f.score(b) }

func (f *fit) newCommunity() int32 {
	f.blocks = append(f.blocks, block{})
	f.scores = append(f.scores, 0)
	f.weightTo = append(f.weightTo, 0)
	return int32(len(f.blocks) - 1)
}

// tally adds the edges of v to weightTo, and lists the communities newly touched.
func (f *fit) tally(v int32) {
	e := f.epoch
	from, to := e.Offsets[v], e.Offsets[v+1]
	weights := e.Weights[from:to]
	for i, u := range e.Neighbors[from:to] {
		c := f.community[u]
		if f.weightTo[c] == 0 {
			f.touched = append(f.touched, c)
		}
		f.weightTo[c] += weights[i]
	}
}

func (f *fit) clearTally() {
	for _, c := range f.touched {
		f.weightTo[c] = 0
	}
	f.touched = f.touched[:0]
}

// membershipGain is the score of community c with v, less its score without v.
// The edges of v must be tallied.
func (f *fit) membershipGain(v, c int32) float64 {
	if f.community[v] == c {
		return f.scores[c] - f.score(f.blocks[c].without(f.epoch.singleton(v), f.weightTo[c]))
	}
	return f.score(f.blocks[c].with(f.epoch.singleton(v), f.weightTo[c])) - f.scores[c]
}

// backgroundGain is what the pairs between communities would gain from a new estimate of their
// density, after some weight and possible weight have moved inside communities. It matters only
// when that is much of what they have.
func (f *fit) backgroundGain(weight, possible float64) float64 {
	after := f.logLikelihoodRatio(f.betweenWeight-weight, f.betweenPossible-possible)
	return after - f.logLikelihoodRatio(f.betweenWeight, f.betweenPossible)
}

// resolution returns the γ, at least 1, at which modularity is the likelihood of a planted partition
// with this fit's mean densities (Newman 2016). With both relative to the density of the epoch,
//
//	γ = (inside − between) / ln(inside/between).
func (f *fit) resolution() float64 {
	e := f.epoch
	overall := (e.weight + 1) / (e.possibleWeight + 2)
	inside := (e.weight - f.betweenWeight + 1) / (e.possibleWeight - f.betweenPossible + 1/overall)
	if inside > minDensityRatio*f.density {
		return max((inside-f.density)/math.Log(inside/f.density)/overall, 1)
	}
	return 1
}
