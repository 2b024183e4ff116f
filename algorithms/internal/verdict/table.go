package verdict

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// poolEdges is the least number of edges from which activity is read. Steps are pooled no further,
	// since nodes that are merely active at the same hours would then look like a group.
	poolEdges = 24
	// controlsPerEdge is how many random pairs stand for what activity predicts of each edge.
	controlsPerEdge = 2
	// lastingSteps is how many steps are looked at where edges last, since the others repeat them.
	lastingSteps = 48
	// Where at least one pair in densePairs is linked, all pairs are listed and none is drawn.
	densePairs = 4
)

// An entry is a pair in one slice of time.
type entry struct {
	u, v, slice    int32
	seen, expected float32 // the amount of contact, and what activity alone predicts
	listed         bool    // whether expected is exact, and not an estimate from random pairs
}

// A table holds the pairs that a test may hide. A pair is hidden at all steps or at none, since an
// edge that lasts or recurs would give itself away.
type table struct {
	record  *record.Record
	amounts []float32
	slices  []int32 // slice s has the steps slices[s] to slices[s+1]-1
	stride  int32   // it looks at every stride-th pool of a slice
	folds   int
	hidden  [][]entry // by fold, for the first few, in order of pair and slice
	foldOf  []uint16  // by pair of the record
}

// slicesOf cuts time into at most the given number of slices, with about equally many edges.
func slicesOf(r *record.Record, count int) []int32 {
	starts, edges := []int32{0}, len(r.Edges)
	for t := 1; t < r.Steps(); t++ {
		before, next := int(r.StepStart[t]), int(r.StepStart[t+1])
		inSlice, left := before-int(r.StepStart[starts[len(starts)-1]]), count-len(starts)
		// A step opens a slice if half of it would take the present one beyond its share of what is left.
		full := r.Steps() <= count || (2*inSlice+next-before)*(left+1) >= 2*(edges-before+inSlice)
		if left > 0 && inSlice > 0 && next > before && full {
			starts = append(starts, int32(t))
		}
	}
	return append(starts, int32(r.Steps()))
}

func (t *table) sliceCount() int { return len(t.slices) - 1 }

func (t *table) allSlices() []int {
	all := make([]int, t.sliceCount())
	for slice := range all {
		all[slice] = slice
	}
	return all
}

// edgesOf returns the range of a slice's edges in the record.
func (t *table) edgesOf(slice int) (from, to int32) {
	return t.record.StepStart[t.slices[slice]], t.record.StepStart[t.slices[slice+1]]
}

// poolsOf yields the ranges of the edges of a slice's pools.
func (t *table) poolsOf(slice int) iter.Seq2[int32, int32] {
	return func(yield func(from, to int32) bool) {
		from, end := t.edgesOf(slice)
		for step, pools := t.slices[slice]+1, int32(0); from < end; step++ {
			if to := t.record.StepStart[step]; to == end || to-from >= poolEdges && end-to >= poolEdges {
				if pools%t.stride == 0 && !yield(from, to) {
					return
				}
				from, pools = to, pools+1
			}
		}
	}
}

// fold deals a pair by a multiplicative hash.
func (t *table) fold(u, v int32) int {
	x := graph.PairKey(u, v) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xbf58476d1ce4e5b9
	return int((x >> 32) * uint64(t.folds) >> 32)
}

// newTable deals the pairs into folds, and lists those of the first few.
func newTable(ctx context.Context, r *record.Record, amounts []float32, cuts []int32, folds, listed int) (*table, error) {
	t := &table{
		record: r, amounts: amounts, slices: cuts, folds: folds,
		hidden: make([][]entry, listed), foldOf: make([]uint16, r.Pairs()),
	}
	if t.stride = 1; r.Lasting() {
		t.stride = int32(r.Steps()/lastingSteps + 1)
	}
	for fold := range t.hidden {
		t.hidden[fold] = make([]entry, 0, (1+controlsPerEdge)*len(r.Edges)/folds/int(t.stride)*9/8)
	}
	for pair := range t.foldOf {
		t.foldOf[pair] = uint16(t.fold(r.Ends(pair)))
	}
	p := pool{table: t, random: work.Rand(0), degree: make([]float64, r.Nodes())}
	for slice := range t.sliceCount() {
		for from, to := range t.poolsOf(slice) {
			p.add(int32(slice), from, to)
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	for fold, entries := range t.hidden {
		t.hidden[fold] = merged(entries, r.Nodes())
	}
	return t, ctx.Err()
}

// merged sorts entries, which are in order of slice, by pair, and adds up those of one pair and slice.
func merged(entries []entry, nodes int) []entry {
	entries = record.CountingSort(entries, nodes, func(e entry) int32 { return e.v })
	entries = record.CountingSort(entries, nodes, func(e entry) int32 { return e.u })
	result := entries[:0]
	for _, e := range entries {
		last := len(result) - 1
		if last < 0 || result[last].u != e.u || result[last].v != e.v || result[last].slice != e.slice {
			result = append(result, e)
			continue
		}
		result[last].seen += e.seen
		result[last].expected += e.expected
		result[last].listed = result[last].listed || e.listed
	}
	return result
}

// A pool is a few successive steps, in which each node has one level of activity.
type pool struct {
	table  *table
	random *rand.Rand
	degree []float64 // by node
	active []int32
	// activity is parallel to active. Two nodes are expected to meet by the product of theirs.
	activity []float64
	urn      []int32
}

func (p *pool) put(e entry) {
	if fold := p.table.fold(e.u, e.v); fold < len(p.table.hidden) {
		e.u, e.v = min(e.u, e.v), max(e.u, e.v)
		p.table.hidden[fold] = append(p.table.hidden[fold], e)
	}
}

// add enters the record's edges from to to-1, and what their nodes' activity predicts.
func (p *pool) add(slice, from, to int32) {
	for i := from; i < to; i++ {
		e := p.table.record.Edges[i]
		p.put(entry{u: e.U, v: e.V, slice: slice, seen: p.table.amounts[i]})
	}
	total := p.fitActivity(from, to)
	if edges, n := int(to-from), len(p.active); n*(n-1)/2 <= densePairs*edges {
		p.listPairs(slice, total)
	} else {
		p.drawPairs(slice, total, controlsPerEdge*edges)
	}
}

// fitActivity finds shares whose products give each node its degree in the edges from to to-1,
// although it cannot meet itself. It returns the amount of those edges.
func (p *pool) fitActivity(from, to int32) (total float64) {
	for _, node := range p.active {
		p.degree[node] = 0
	}
	p.active = p.active[:0]
	for i := from; i < to; i++ {
		e, amount := p.table.record.Edges[i], float64(p.table.amounts[i])
		for _, node := range [...]int32{e.U, e.V} {
			if p.degree[node] == 0 {
				p.active = append(p.active, node)
			}
			p.degree[node] += amount
		}
		total += amount
	}
	const rounds = 4
	p.activity = kernel.Zeroed(p.activity, len(p.active))
	for range rounds {
		sum := 0.0
		for i, node := range p.active {
			p.activity[i] = p.degree[node] / (1 - p.activity[i])
			sum += p.activity[i]
		}
		for i := range p.activity {
			p.activity[i] /= sum
		}
	}
	return total
}

// products sums those of the activities of all ordered pairs.
func (p *pool) products() float64 {
	products := 1.0
	for _, share := range p.activity {
		products -= share * share
	}
	return products
}

func (p *pool) listPairs(slice int32, total float64) {
	products := p.products()
	for i, u := range p.active {
		for j, v := range p.active[:i] {
			expected := 2 * total * p.activity[i] * p.activity[j] / products
			p.put(entry{u: u, v: v, slice: slice, expected: float32(expected), listed: true})
		}
	}
}

// drawPairs fills an urn with each node in proportion to its activity, and pairs the nodes off at random.
func (p *pool) drawPairs(slice int32, total float64, draws int) {
	p.urn = slices.Grow(p.urn[:0], 2*draws+1)
	due := p.random.Float64()
	for i, node := range p.active {
		for due += 2 * float64(draws) * p.activity[i]; due >= 1; due-- {
			p.urn = append(p.urn, node)
		}
	}
	for i := len(p.urn) - 1; i > 0; i-- {
		j := p.random.Uint32N(uint32(i + 1))
		p.urn[i], p.urn[j] = p.urn[j], p.urn[i]
	}
	pairs := 0
	for i := 1; i < len(p.urn); i += 2 {
		if p.urn[i-1] != p.urn[i] {
			pairs++
		}
	}
	for i := 1; i < len(p.urn); i += 2 {
		if p.urn[i-1] != p.urn[i] {
			p.put(entry{u: p.urn[i-1], v: p.urn[i], slice: slice, expected: float32(total / float64(pairs))})
		}
	}
}
