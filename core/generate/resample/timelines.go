package resample

import (
	"context"
	"math/bits"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const (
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
	original pair
	last     pair      // the ends at its latest step, which differ from its home where that step was repaired
	priority [2]uint32 // by end: its random turn when ends compete for nodes in place
	steps    []int32   // at which the pair has an edge, ascending
}

// A signature has a bit for each period in which a pair has an edge, or in which a node is not away.
type signature [signatureBits / 64]uint64

// mark sets the bit of step t, of a graph with the given number of steps.
func (a *signature) mark(t, steps int) {
	period := t * signatureBits / steps
	a[period/64] |= 1 << (period % 64)
}

// similarity is the Jaccard index of two sets of periods.
func (a *signature) similarity(b *signature) float64 {
	both, either := 0, 0
	for i, word := range a {
		both += bits.OnesCount64(word & b[i])
		either += bits.OnesCount64(word | b[i])
	}
	return float64(both) / float64(either)
}

// outside counts the periods of a that b lacks.
func (a *signature) outside(b *signature) (periods int) {
	for i, word := range a {
		periods += bits.OnesCount64(word &^ b[i])
	}
	return periods
}

// A stay is a run of steps, both included, in which a node has no long absence.
type stay struct{ first, last int }

// A shuffler moves each timeline to a new pair of nodes, its home. The side of an end is its index in a pair.
type shuffler struct {
	random    *rand.Rand
	ordered   bool // whether sources and targets are kept apart
	timelines []timeline
	// These two are by timeline. Swaps read them in random order, so they are kept apart, where more fit in the cache.
	homes      []pair // the ends after rewiring
	signatures []signature

	active      [][]int32  // the timelines of each step, in the order of its edges
	stays       [][]stay   // by node
	met         pairCounts // the pairs of the steps made so far, up to maxPairsPerTimeline for each timeline
	metCount    int
	pairsBefore int      // the number of pairs in the same steps of the original
	spare       [][2]int // by node and side: the ends that it still lacks at the step in hand; zero between steps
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
		for _, e := range edges {
			p := pair{e.U, e.V}
			id, known := index[p]
			if !known {
				id = int32(len(s.timelines))
				index[p] = id
				priority := [2]uint32{random.Uint32(), random.Uint32()}
				line := timeline{original: p, last: pair{unplaced, unplaced}, priority: priority}
				s.timelines = append(s.timelines, line)
				s.homes = append(s.homes, p)
				s.signatures = append(s.signatures, signature{})
			}
			line := &s.timelines[id]
			line.steps = append(line.steps, int32(t))
			s.signatures[id].mark(t, g.Len())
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
	s.met = newPairCounts(maxPairsPerTimeline * len(s.timelines))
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
	return s.exchanged(a, b, i, j)
}

// exchanged is crossed for the end i of a and the end j of b.
func (s *shuffler) exchanged(a, b pair, i, j int) (pair, pair, bool) {
	a[i], b[j] = b[j], a[i]
	return a, b, a[0] != a[1] && b[0] != b[1] && s.key(a) != s.key(b)
}
