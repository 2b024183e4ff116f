package persist

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// An epoch is a run of similar steps, pooled into one graph over the nodes
// present in any of them. Its rows are positions in nodes.
type epoch struct {
	kernel.Network
	first, steps int     // its first step, and how many it has
	nodes        []int32 // ascending
	previousRow  []int32 // by row: the node's row in the epoch before, or absent
	novelty      float64 // the distance of its first step from the epoch before, from 0 to 1
	scale        float64 // the factor by which the summed weights were multiplied

	// Rows u and v can have an edge of weight activity[u]·activity[v]: the pair's possible weight.
	activity               []float64
	weight, possibleWeight float64 // summed over all pairs

	cohortTag []uint64 // by row; see markCohorts
	cohort    []int32  // by row: the first row of its cohort; nil if cohorts tell nothing

	community []int32 // by row, numbered from 0
	count     int     // of communities
	label     []int32 // by community
}

const (
	// An epoch ends once it has maxEpochSteps, or before a step whose distance from the epoch's
	// mean exceeds maxDistance.
	maxEpochSteps = 12
	maxDistance   = 0.06

	// A graph whose mean degree is below sparseDegree says too little on its own. Such an epoch
	// goes on collecting edges, for up to maxSparseEpochSteps, while the steps are unrelated to it.
	sparseDegree        = 3
	maxSparseEpochSteps = 768

	// unrelatedDistance is the distance at which two graphs differ in as much weight as they share.
	unrelatedDistance = 0.5

	// minEdgeWeight keeps weights positive, because a sum of 0 marks a community with no edge.
	minEdgeWeight = 1e-12
)

// A pooler sums steps into an open epoch, and closes it when a step no longer fits.
type pooler struct {
	epochs []*epoch // those that are closed

	// The open epoch.
	first, steps int
	novelty      float64
	sum          []graph.Edge
	nodes        []int32
	presence     []int32 // by node: how many of the steps have it

	step   []graph.Edge // the next step, with compressed weights
	merged []graph.Edge // sum plus step
	row    []int32      // by node: its row in the last closed epoch that had it
}

// pool cuts the steps of a graph into epochs.
func pool(ctx context.Context, g *graph.Graph) ([]*epoch, error) {
	nodes := g.Names().Len()
	p := &pooler{presence: make([]int32, nodes), row: make([]int32, nodes), novelty: 1}
	signatures := make([]uint64, nodes) // by node: a hash of the steps that have it
	held := 0                           // the edges and nodes of the closed epochs
	cursor := g.Cursor()
	for t := range g.Len() {
		p.step = compressWeights(p.step, cursor.Edges(t))
		distance := p.mergeStep()
		if p.steps > 0 && p.endsBefore(distance) {
			held += len(p.sum) + len(p.nodes)
			if err := work.Edges.Check(ctx, float64(held)); err != nil {
				return nil, fmt.Errorf("the first %d steps together: %w", t, err)
			}
			p.closeEpoch()
			// The step starts the next epoch on its own.
			p.novelty = distance
			p.merged = append(p.merged[:0], p.step...)
		}
		p.sum, p.merged = p.merged, p.sum
		p.steps++
		stepHash := work.Seed(0, uint64(t))
		for _, node := range cursor.Nodes(t) {
			signatures[node] += stepHash
			if p.presence[node] == 0 {
				p.nodes = append(p.nodes, node)
			}
			p.presence[node]++
		}
		if err := progress(ctx, "pool", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	if p.steps > 0 {
		p.closeEpoch()
	}
	markCohorts(p.epochs, signatures)
	return p.epochs, nil
}

// compressWeights copies a step's edges into a buffer. A weight that is x times the mean becomes
// 2x/(1+x), which is below 2. The unit then does not matter, and a few heavy edges cannot decide.
func compressWeights(buffer, edges []graph.Edge) []graph.Edge {
	compressed := append(buffer[:0], edges...)
	smallest, largest := math.Inf(1), 0.0
	for _, e := range edges {
		if e.Weight < smallest {
			smallest = e.Weight
		}
		if e.Weight > largest {
			largest = e.Weight
		}
	}
	if smallest == 1 && largest == 1 {
		return compressed
	}
	mean := 0.0
	for i := range compressed {
		compressed[i].Weight /= largest // so that no sum overflows
		mean += compressed[i].Weight / float64(len(compressed))
	}
	for i, e := range compressed {
		compressed[i].Weight = max(2*e.Weight/(mean+e.Weight), minEdgeWeight)
	}
	return compressed
}

// mergeStep sets merged to sum plus step, all three in order of their ends. It returns the step's
// distance from the epoch, Σ|w − m| / Σ(w + m) over pairs, where w is the weight in the step and m
// the mean weight in the epoch (the Bray–Curtis dissimilarity).
func (p *pooler) mergeStep() (distance float64) {
	sum, step := p.sum, p.step
	perStep := 1 / float64(max(p.steps, 1))
	merged := slices.Grow(p.merged[:0], len(sum)+len(step))
	var differing, shared float64 // Σ|w − m|, and the rest of Σ(w + m)
	for len(sum) > 0 || len(step) > 0 {
		switch {
		case len(sum) > 0 && len(step) > 0 && sum[0].U == step[0].U && sum[0].V == step[0].V: // in both
			e, mean := step[0], sum[0].Weight*perStep
			gap := math.Abs(e.Weight - mean)
			differing += gap
			shared = shared + e.Weight + mean - gap
			e.Weight += sum[0].Weight
			merged = append(merged, e)
			sum, step = sum[1:], step[1:]
		case len(step) == 0 || len(sum) > 0 && precedes(sum[0], step[0]): // only in the epoch
			differing += sum[0].Weight * perStep
			merged = append(merged, sum[0])
			sum = sum[1:]
		default: // only in the step
			differing += step[0].Weight
			merged = append(merged, step[0])
			step = step[1:]
		}
	}
	p.merged = merged
	if differing == 0 {
		return 0
	}
	return differing / (differing + shared)
}

func precedes(a, b graph.Edge) bool { return a.U < b.U || a.U == b.U && a.V < b.V }

// endsBefore reports whether the open epoch ends before a step at the given distance.
func (p *pooler) endsBefore(distance float64) bool {
	sparse := 2*len(p.sum) < sparseDegree*len(p.nodes)
	if sparse && distance > unrelatedDistance {
		return p.steps >= maxSparseEpochSteps
	}
	return p.steps >= maxEpochSteps || distance > maxDistance
}

// closeEpoch appends the open epoch to the closed ones, and opens an empty one.
func (p *pooler) closeEpoch() {
	slices.Sort(p.nodes)
	e := &epoch{first: p.first, steps: p.steps, nodes: p.nodes, novelty: p.novelty, scale: 1}
	var previousNodes []int32
	if len(p.epochs) > 0 {
		previousNodes = p.epochs[len(p.epochs)-1].nodes
	}
	e.previousRow = make([]int32, len(e.nodes))
	presence := make([]float64, len(e.nodes))
	for row, node := range e.nodes {
		previous := p.row[node]
		if int(previous) >= len(previousNodes) || previousNodes[previous] != node {
			previous = absent // The row is left over from an older epoch, or was never set.
		}
		e.previousRow[row] = previous
		p.row[node] = int32(row)
		presence[row] = float64(p.presence[node])
		p.presence[node] = 0
	}

	// An edge seen at every step is one observation, not many. Scaling by Σw/Σw² makes equal
	// weights 1, however many steps were summed.
	var sum, squares, heaviest float64
	for _, edge := range p.sum {
		sum += edge.Weight
		squares += edge.Weight * edge.Weight
		heaviest = max(heaviest, edge.Weight)
	}
	if sum > 0 {
		e.scale = sum / squares
	}
	for i, edge := range p.sum {
		p.sum[i] = graph.Edge{U: p.row[edge.U], V: p.row[edge.V], Weight: edge.Weight * e.scale}
	}
	e.Link(len(e.nodes), p.sum, 1)
	e.weight = sum * e.scale
	e.setActivity(presence, max(heaviest*e.scale, 1))
	p.epochs = append(p.epochs, e)

	p.first += p.steps
	p.steps, p.sum, p.nodes = 0, p.sum[:0], nil
}

// setActivity sets the degree correction. A row of degree k that is present at s steps has activity
//
//	(λ·k/mean(k) + (1−λ)·s/mean(s))·√heaviest,  where λ = max(1 − mean(k)/variance(k), 0).
//
// Chance alone makes the variance of the degrees equal to their mean, so λ is the share of the
// variance that is real. The root lets two average rows hold the heaviest edge. The activities
// take over the memory of presence.
func (e *epoch) setActivity(presence []float64, heaviest float64) {
	n := float64(len(presence))
	meanDegree := max(2*e.weight/n, negligibleWeight)
	var meanPresence, variance float64
	for row, degree := range e.Degree {
		meanPresence += presence[row] / n
		variance += (degree - meanDegree) * (degree - meanDegree) / n
	}
	lambda := max(1-meanDegree/variance, 0)
	e.activity = presence
	var all block
	for row, degree := range e.Degree {
		activity := (lambda*degree/meanDegree + (1-lambda)*presence[row]/meanPresence) * math.Sqrt(heaviest)
		e.activity[row] = activity
		all.activity += activity
		all.squaredActivity += activity * activity
	}
	e.possibleWeight = all.possibleWeight()
}
