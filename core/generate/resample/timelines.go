package resample

import (
	"context"
	"math/bits"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// swapRounds is how many swaps each pair starts. It takes part in about twice as many.
	swapRounds = 6
	// candidates is how many partners are drawn for a swap, of which the most similar is taken. It is small so that
	// pairs which change together, as in a planted merge, often have to swap with others.
	candidates = 3
	// swapAttempts bounds the search for a swap that leads to two unused pairs.
	swapAttempts = 8
	// longAbsenceDivisor makes an absence long if it lasts for more than a twentieth of the steps.
	longAbsenceDivisor = 20
	// signatureBits is the number of equal periods by which timelines are compared.
	signatureBits = 256
	// pollEvery is the number of swaps between two looks at the context.
	pollEvery = 4096
)

// A pair holds the two ends of an edge.
type pair [2]int32

// A timeline is the history of one pair of the original graph.
type timeline struct {
	original  pair
	home      pair // the ends after rewiring
	last      pair // the ends at its latest step, which differ from home where that step was repaired
	priority  [2]uint32
	steps     []int32
	signature [signatureBits / 64]uint64 // a bit for each period in which the pair has an edge
}

// similarity is the Jaccard index of the periods of two timelines.
func (a *timeline) similarity(b *timeline) float64 {
	both, either := 0, 0
	for i, word := range a.signature {
		both += bits.OnesCount64(word & b.signature[i])
		either += bits.OnesCount64(word | b.signature[i])
	}
	return float64(both) / float64(either)
}

// A stay is a run of steps, both included, in which a node has no long absence.
type stay struct{ first, last int }

type shuffler struct {
	random    *rand.Rand
	ordered   bool // whether sources and targets are kept apart
	timelines []timeline
	active    [][]int32 // the timelines of each step, in the order of its edges
	stays     [][]stay  // by node
	spare     [][2]int  // by node and side: the ends that it still lacks at the step in hand; zero between steps
}

func newShuffler(ctx context.Context, g *graph.Graph, random *rand.Rand) (*shuffler, error) {
	s := &shuffler{
		random: random, ordered: g.Kind().Has(graph.Directed | graph.TwoMode), active: make([][]int32, g.Len()),
		stays: make([][]stay, g.Names().Len()), spare: make([][2]int, g.Names().Len()),
	}
	index, cursor, total := map[pair]int32{}, g.Cursor(), 0
	for t := range g.Len() {
		edges := cursor.Edges(t)
		total += len(edges)
		if err := work.Edges.Check(ctx, float64(total)); err != nil {
			return nil, err
		}
		period := t * signatureBits / g.Len()
		for _, e := range edges {
			p := pair{e.U, e.V}
			id, known := index[p]
			if !known {
				id = int32(len(s.timelines))
				index[p] = id
				priority := [2]uint32{random.Uint32(), random.Uint32()}
				s.timelines = append(s.timelines, timeline{original: p, home: p, last: pair{unplaced, unplaced}, priority: priority})
			}
			line := &s.timelines[id]
			line.steps = append(line.steps, int32(t))
			line.signature[period/64] |= 1 << (period % 64)
			s.active[t] = append(s.active[t], id)
		}
		for _, node := range cursor.Nodes(t) {
			stays := s.stays[node]
			if len(stays) > 0 && t-stays[len(stays)-1].last-1 <= g.Len()/longAbsenceDivisor {
				stays[len(stays)-1].last = t
			} else {
				s.stays[node] = append(stays, stay{t, t})
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// key is the same for two pairs if they are the same edge.
func (s *shuffler) key(p pair) pair {
	if !s.ordered && p[0] > p[1] {
		return pair{p[1], p[0]}
	}
	return p
}

// crossed returns two pairs after they have exchanged a random end, and whether these are two edges without loops.
func (s *shuffler) crossed(a, b pair) (pair, pair, bool) {
	i := s.random.IntN(2)
	j := i
	if !s.ordered {
		j = s.random.IntN(2)
	}
	a[i], b[j] = b[j], a[i]
	return a, b, a[0] != a[1] && b[0] != b[1] && s.key(a) != s.key(b)
}

// pairCounts says how often each pair is in use.
type pairCounts map[pair]int32

func (c pairCounts) move(from, to pair) {
	c[to]++
	c[from]--
	if c[from] == 0 {
		delete(c, from)
	}
}

// rewire gives the timelines new homes by double-edge swaps.
func (s *shuffler) rewire(ctx context.Context) error {
	used := make(pairCounts, len(s.timelines))
	for i := range s.timelines {
		used[s.timelines[i].home]++
	}
	for swap := range swapRounds * len(s.timelines) {
		if swap%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		a := &s.timelines[swap%len(s.timelines)]
		for attempt := 1; attempt <= swapAttempts; attempt++ {
			b := s.partner(a)
			p, q, valid := s.crossed(a.home, b.home)
			// Where nearly all pairs meet at some time, none is unused. Two timelines may then share a pair,
			// or the communities would stay.
			mayShare := attempt == swapAttempts && a.signature != b.signature
			if valid && (mayShare || used[s.key(p)] == 0 && used[s.key(q)] == 0) {
				used.move(s.key(a.home), s.key(p))
				used.move(s.key(b.home), s.key(q))
				a.home, b.home = p, q
				break
			}
		}
	}
	return nil
}

// partner draws a timeline that shares a step with a, and prefers a similar one.
func (s *shuffler) partner(a *timeline) *timeline {
	best, highest := a, 0.0
	for range candidates {
		active := s.active[a.steps[s.random.IntN(len(a.steps))]]
		b := &s.timelines[active[s.random.IntN(len(active))]]
		similarity := a.similarity(b)
		if b != a && similarity > highest {
			best, highest = b, similarity
		}
	}
	return best
}
