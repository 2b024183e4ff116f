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
	first, steps int
	nodes        []int32
	before       []int32 // by row: its row in the epoch before, or absent
	novelty      float64 // how far it is from the epoch before, from 0 to 1
	scale        float64 // of the summed weights, so that they count like edges
	// A pair of rows has room for an edge of weight activity[u]·activity[v].
	activity     []float64
	weight, room float64  // over all pairs
	tag          []uint64 // by row; see markCohorts
	cohort       []int32  // by row: the first of its cohort; nil if that tells nothing

	community []int32 // by row, numbered from 0
	count     int
	label     []int32 // by community
}

const absent = -1

const (
	longestEpoch = 12
	// mostDrift is the distance from an epoch's mean at which a step starts another.
	mostDrift = 0.06
	// sparseDegree is the mean degree below which a graph says too little on its own.
	sparseDegree       = 3
	longestSparseEpoch = 768
)

// A pooler sums steps until one no longer fits.
type pooler struct {
	epochs       []*epoch
	first, steps int
	novelty      float64
	sum, merged  []graph.Edge
	step         []graph.Edge
	nodes        []int32
	presence     []int32 // by node: the pooled steps that have it
	row          []int32 // by node
}

func pool(ctx context.Context, g *graph.Graph) ([]*epoch, error) {
	p := &pooler{presence: make([]int32, g.Names().Len()), row: make([]int32, g.Names().Len()), novelty: 1}
	cursor, held, signatures := g.Cursor(), 0, make([]uint64, g.Names().Len())
	for t := range g.Len() {
		p.step = levelled(p.step, cursor.Edges(t))
		if distance := p.merge(); p.steps > 0 && p.isFull(distance) {
			held += len(p.sum) + len(p.nodes)
			if err := work.Edges.Check(ctx, float64(held)); err != nil {
				return nil, fmt.Errorf("the first %d steps together: %w", t, err)
			}
			p.close()
			p.novelty, p.merged = distance, append(p.merged[:0], p.step...)
		}
		p.sum, p.merged = p.merged, p.sum
		p.steps++
		stamp := work.Seed(0, uint64(t))
		for _, node := range cursor.Nodes(t) {
			signatures[node] += stamp
			if p.presence[node]++; p.presence[node] == 1 {
				p.nodes = append(p.nodes, node)
			}
		}
		if err := progress(ctx, "pool", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	if p.steps > 0 {
		p.close()
	}
	markCohorts(p.epochs, signatures)
	return p.epochs, nil
}

// levelled copies a step's edges with each weight, x times their mean, made
// 2x/(1+x). The unit then does not matter, and a few heavy edges cannot decide.
func levelled(to, edges []graph.Edge) []graph.Edge {
	to = append(to[:0], edges...)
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
		return to
	}
	mean := 0.0
	for i := range to {
		to[i].Weight /= largest
		mean += to[i].Weight / float64(len(to))
	}
	for i, e := range to {
		to[i].Weight = max(2*e.Weight/(mean+e.Weight), 1e-12)
	}
	return to
}

// merge puts the sum with the step in merged, and returns the share of weight by
// which the step differs from the mean of the steps pooled so far.
func (p *pooler) merge() (distance float64) {
	sum, step, perStep := p.sum, p.step, 1/float64(max(p.steps, 1))
	merged := slices.Grow(p.merged[:0], len(sum)+len(step))
	var differing, shared float64
	for len(sum) > 0 || len(step) > 0 {
		switch {
		case len(sum) > 0 && len(step) > 0 && sum[0].U == step[0].U && sum[0].V == step[0].V:
			e, mean := step[0], sum[0].Weight*perStep
			gap := math.Abs(e.Weight - mean)
			differing, shared = differing+gap, shared+e.Weight+mean-gap
			e.Weight += sum[0].Weight
			merged, sum, step = append(merged, e), sum[1:], step[1:]
		case len(step) == 0 || len(sum) > 0 && (sum[0].U < step[0].U || sum[0].U == step[0].U && sum[0].V < step[0].V):
			differing += sum[0].Weight * perStep
			merged, sum = append(merged, sum[0]), sum[1:]
		default:
			differing += step[0].Weight
			merged, step = append(merged, step[0]), step[1:]
		}
	}
	if p.merged = merged; differing == 0 {
		return 0
	}
	return differing / (differing + shared)
}

// isFull reports whether the epoch ends before a step at the given distance. A
// sparse one goes on for as long as steps are mostly new to it.
func (p *pooler) isFull(distance float64) bool {
	if sparse := 2*len(p.sum) < sparseDegree*len(p.nodes); sparse && distance > 0.5 {
		return p.steps >= longestSparseEpoch
	}
	return p.steps >= longestEpoch || distance > mostDrift
}

func (p *pooler) close() {
	slices.Sort(p.nodes)
	e := &epoch{first: p.first, steps: p.steps, nodes: p.nodes, novelty: p.novelty, before: make([]int32, len(p.nodes))}
	var earlier []int32
	if len(p.epochs) > 0 {
		earlier = p.epochs[len(p.epochs)-1].nodes
	}
	presence := make([]float64, len(e.nodes))
	for row, node := range e.nodes {
		if e.before[row] = p.row[node]; int(p.row[node]) >= len(earlier) || earlier[p.row[node]] != node {
			e.before[row] = absent
		}
		p.row[node], presence[row], p.presence[node] = int32(row), float64(p.presence[node]), 0
	}
	var sum, squares, heaviest float64
	for _, edge := range p.sum {
		sum, squares, heaviest = sum+edge.Weight, squares+edge.Weight*edge.Weight, max(heaviest, edge.Weight)
	}
	if e.scale = 1; sum > 0 {
		e.scale = sum / squares
	}
	for i, edge := range p.sum {
		p.sum[i] = graph.Edge{U: p.row[edge.U], V: p.row[edge.V], Weight: edge.Weight * e.scale}
	}
	e.Link(len(e.nodes), p.sum, 1)
	e.weight = sum * e.scale
	e.setActivity(presence, max(heaviest*e.scale, 1))
	p.epochs = append(p.epochs, e)
	p.first, p.steps, p.sum, p.nodes = p.first+p.steps, 0, p.sum[:0], nil
}

// setActivity corrects for degree as far as degrees vary by more than chance, and
// for the rest takes the time that each node is present.
func (e *epoch) setActivity(presence []float64, heaviest float64) {
	n := float64(len(presence))
	meanDegree, meanPresence, variance := max(2*e.weight/n, 1e-9), 0.0, 0.0
	for row, degree := range e.Degree {
		meanPresence += presence[row] / n
		variance += (degree - meanDegree) * (degree - meanDegree) / n
	}
	trust := max(1-meanDegree/variance, 0)
	var sum, squares float64
	for row, degree := range e.Degree {
		presence[row] = (trust*degree/meanDegree + (1-trust)*presence[row]/meanPresence) * math.Sqrt(heaviest)
		sum, squares = sum+presence[row], squares+presence[row]*presence[row]
	}
	e.activity, e.room = presence, block{activity: sum, squares: squares}.room()
}
