package moses

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// A p_in that is drawn at random lies between minDrawnDensity and 1 − minDrawnDensity.
	minDrawnDensity = 0.01
	// bisectRatio is how many times longer one list must be for bisection to beat a scan of both.
	bisectRatio = 16
	// firstCutoff, in rewards for one uncovered edge, keeps nodes with a single edge off the first shortlist.
	firstCutoff = 1.01
)

// An expander grows edges into communities.
type expander struct {
	*model
	random   *rand.Rand
	trial    odds // under which the community in hand is grown
	members  []int32
	frontier frontier
}

func newExpander(m *model, random *rand.Rand) *expander {
	return &expander{model: m, random: random, frontier: newFrontier(len(m.communitiesOf))}
}

// pass expands random edges, under the estimated p_in or each under one of its own.
func (e *expander) pass(ctx context.Context, drawDensity bool) error {
	e.trial.set(e.odds.missIn, e.odds.missOut)
	for first := 0; first < len(e.Neighbors); first += e.blockSize {
		err := e.searchBlock(ctx, first, min(e.blockSize, len(e.Neighbors)-first), drawDensity)
		if err != nil {
			return err
		}
	}
	return nil
}

// searchBlock is the part of a pass that draws its edges from size indices in Neighbors,
// from first on. The communities that grow from them may reach any node.
func (e *expander) searchBlock(ctx context.Context, first, size int, drawDensity bool) error {
	for range size / 2 / edgesPerAttempt {
		// Under a low p_in a single attempt can reach the whole graph.
		if err := ctx.Err(); err != nil {
			return err
		}
		i := first + e.random.IntN(size)
		// An edge that is in no triangle is not worth expanding.
		if !intersect(e.row(e.Neighbors[i]), e.row(e.Neighbors[e.reverse[i]])) {
			continue
		}
		if drawDensity {
			density := minDrawnDensity + (1-2*minDrawnDensity)*e.random.Float64()
			e.trial.set(logComplement(density), e.odds.missOut)
		}
		nodes, gain := e.expand(int32(i))
		if gain > 0 {
			e.add(nodes)
		}
	}
	return nil
}

// intersect reports whether two ascending lists have a common element.
func intersect(a, b []int32) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(b) > bisectRatio*len(a) {
		return slices.ContainsFunc(a, func(v int32) bool {
			_, found := slices.BinarySearch(b, v)
			return found
		})
	}
	j := 0
	for _, v := range a {
		for j < len(b) && b[j] < v {
			j++
		}
		if j < len(b) && b[j] == v {
			return true
		}
	}
	return false
}

// expand grows the edge at index i greedily. It returns the best set met on the
// way, and what the objective would gain from it under the trial odds.
func (e *expander) expand(i int32) (nodes []int32, gain float64) {
	f := &e.frontier
	e.members = append(e.members[:0], e.Neighbors[i], e.Neighbors[e.reverse[i]])
	f.start(e.members, firstCutoff*e.trial.reward(0))
	e.reach(e.members[0])
	rewards := e.trial.reward(e.shared[i]) // summed over the edges inside the set
	countPrior := e.countPrior()
	best, bestSize := math.Inf(-1), 2
	for {
		e.reach(e.members[len(e.members)-1])
		if f.count == len(e.members) { // The set has no neighbour left.
			break
		}
		node, reward := f.pop(e.random)
		e.members = append(e.members, node)
		rewards += reward
		size := int32(len(e.members))
		gain := rewards + float64(pairsOf(size))*e.trial.missIn - e.sizeCost(size) + countPrior
		if gain > best {
			best, bestSize = gain, len(e.members)
		}
		// A set that does not yet pay for itself may try one more node.
		sinceBest := len(e.members) - bestSize
		if sinceBest > lookahead || sinceBest == lookahead && best > 0 {
			break
		}
	}
	return e.members[:bestSize], best
}

// reach credits the neighbours of a new member with their edges to it.
func (e *expander) reach(v int32) {
	shared := e.shared[e.Offsets[v]:e.Offsets[v+1]]
	e.trial.reward(slices.Max(shared)) // tabulates all that its edges need
	e.frontier.raise(e.row(v), shared, e.trial.rewards)
}
