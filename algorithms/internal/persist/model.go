package persist

import (
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

const (
	// sizePrior is the share charged of what it costs to list a community's members.
	// The full price would give up on structure that is faint but real.
	sizePrior = 0.55
	// communityCost is the fixed price of a community, in nats.
	communityCost = 2
)

// A block holds the sums that the score of a community needs.
type block struct {
	size              int32
	weight            float64 // of the edges inside
	activity, squares float64
	tag               uint64
}

// room is the weight that the block would hold if it were a clique.
func (b block) room() float64 { return max(b.activity*b.activity-b.squares, 0) / 2 }

// with adds a part, to which the block has edges of some weight.
func (b block) with(part block, link float64) block {
	return block{b.size + part.size, b.weight + part.weight + link, b.activity + part.activity, b.squares + part.squares, b.tag + part.tag}
}

func (b block) without(part block, link float64) block {
	return block{b.size - part.size, b.weight - part.weight - link, b.activity - part.activity, b.squares - part.squares, b.tag - part.tag}
}

func (e *epoch) alone(row int32) block {
	activity := e.activity[row]
	return block{1, 0, activity, activity * activity, e.tag[row]}
}

// A background is the density between communities.
type background struct{ density, logLinked, logUnlinked float64 }

// evidence is the log-likelihood, in nats, that a weight in some room gains by
// having a density of its own.
func (g background) evidence(weight, room float64) float64 {
	weight = max(weight, 0)
	empty := room - weight
	switch {
	case room < 1e-9:
		return 0
	case empty < 1e-9: // nodes that are quiet overall can overfill their room
		return weight * (math.Log(weight/room) - g.logLinked)
	case weight < 1e-9:
		return -empty * g.logUnlinked
	}
	return weight*(math.Log(weight/room)-g.logLinked) + empty*(math.Log(empty/room)-g.logUnlinked)
}

// score is what a community takes off the description length, but for a constant:
// its evidence, less the price of stating its density and its members.
func (f *fit) score(b block) float64 {
	if b.size == 0 {
		return 0
	}
	size := float64(b.size)
	score := (sizePrior*size-0.5)*logOf(b.size) - communityCost
	if b.tag == 0 {
		score += sizePrior * size * (logOf(int32(len(f.community))) - logOf(b.size))
	}
	if room := b.room(); b.size > 1 && b.weight > f.density*room {
		score += f.evidence(b.weight, room)
	}
	return score
}

var smallLogs = func() (logs [512]float64) {
	for n := range logs {
		logs[n] = math.Log(float64(n))
	}
	return logs
}()

func logOf(n int32) float64 {
	if int(n) < len(smallLogs) {
		return smallLogs[n]
	}
	return math.Log(float64(n))
}

// A fit is a planted partition of an epoch, with one density a community.
type fit struct {
	background
	e                    *epoch
	community            []int32 // by row
	blocks               []block
	scores               []float64
	restWeight, restRoom float64 // between communities

	link      []float64 // by community; all zero between uses
	touched   []int32
	numbering kernel.Numbering
}

// set fits a partition whose labels are below twice the number of rows.
func (f *fit) set(e *epoch, community []int32) {
	f.e, f.community = e, append(f.community[:0], community...)
	f.blocks = kernel.Zeroed(f.blocks, f.renumber(2*len(community)))
	for v, c := range f.community {
		inside := 0.0
		from, to := e.Offsets[v], e.Offsets[v+1]
		weights := e.Weights[from:to]
		for i, u := range e.Neighbors[from:to] {
			inside += weights[i] * equal(f.community[u], c)
		}
		f.blocks[c] = f.blocks[c].with(e.alone(int32(v)), inside/2)
	}
	f.estimate()
}

func equal(a, b int32) float64 {
	same := 0
	if a == b {
		same = 1
	}
	return float64(same)
}

func (f *fit) renumber(bound int) int { return f.numbering.Renumber(f.community, bound) }

// estimate sets the background, drawn by one edge towards the epoch's density.
func (f *fit) estimate() {
	f.restWeight, f.restRoom = f.e.weight, f.e.room
	for _, b := range f.blocks {
		f.restWeight, f.restRoom = f.restWeight-b.weight, f.restRoom-b.room()
	}
	density := (max(f.restWeight, 0) + 1) / (max(f.restRoom, 0) + (f.e.room+2)/(f.e.weight+1))
	density = min(density, 0.99)
	f.background = background{density, math.Log(density), math.Log1p(-density)}
	f.scores, f.link = kernel.Resized(f.scores, len(f.blocks)), kernel.Zeroed(f.link, len(f.blocks))
	for c, b := range f.blocks {
		f.scores[c] = f.score(b)
	}
}

// save makes the fit the partition of its epoch.
func (f *fit) save() {
	f.e.count = f.renumber(len(f.blocks))
	f.e.community = append(f.e.community[:0], f.community...)
}

func (f *fit) put(c int32, b block) { f.blocks[c], f.scores[c] = b, f.score(b) }

func (f *fit) newCommunity() int32 {
	f.blocks, f.scores, f.link = append(f.blocks, block{}), append(f.scores, 0), append(f.link, 0)
	return int32(len(f.blocks) - 1)
}

// tally adds the edges of v to link, and lists the communities newly touched.
func (f *fit) tally(v int32) {
	e := f.e
	from, to := e.Offsets[v], e.Offsets[v+1]
	weights := e.Weights[from:to]
	for i, u := range e.Neighbors[from:to] {
		c := f.community[u]
		if f.link[c] == 0 {
			f.touched = append(f.touched, c)
		}
		f.link[c] += weights[i]
	}
}

func (f *fit) clearTally() {
	for _, c := range f.touched {
		f.link[c] = 0
	}
	f.touched = f.touched[:0]
}

// pull is the score that community c gains by having v, whose edges are tallied.
func (f *fit) pull(v, c int32) float64 {
	if f.community[v] == c {
		return f.scores[c] - f.score(f.blocks[c].without(f.e.alone(v), f.link[c]))
	}
	return f.score(f.blocks[c].with(f.e.alone(v), f.link[c])) - f.scores[c]
}

// restGain is what the pairs between communities add to a change that takes some
// weight and room from them. It matters only when that is much of what they have.
func (f *fit) restGain(weight, room float64) float64 {
	return f.evidence(f.restWeight-weight, f.restRoom-room) - f.evidence(f.restWeight, f.restRoom)
}

// resolution is the one at which modularity is the likelihood of a planted
// partition with this fit's mean densities (Newman 2016).
func (f *fit) resolution() float64 {
	e := f.e
	overall := (e.weight + 1) / (e.room + 2)
	inside := (e.weight - f.restWeight + 1) / (e.room - f.restRoom + 1/overall)
	if !(inside > 1.01*f.density) {
		return 1
	}
	return max((inside-f.density)/math.Log(inside/f.density)/overall, 1)
}
