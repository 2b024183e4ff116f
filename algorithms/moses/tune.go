package moses

import (
	"context"
	"math"
	"slices"
)

// nodesPerPoll is the number of nodes visited between two looks at the context.
const nodesPerPoll = 256

// A tuner takes each node out of its communities and lets it choose again.
type tuner struct {
	*model
	offers  []offer
	offerOf []int32 // by community: index in offers, plus one; all zero between nodes
	ties    []tie
	open    []int32   // the offers still worth taking
	sharing []int32   // by neighbour: communities shared with it so far
	before  []int32   // the communities that the node had
	growth  []float64 // by size: the values of growthPrior computed so far
}

// An offer is a community that holds a neighbour of the node.
type offer struct {
	community int32
	lastTie   int32   // index in ties, or -1
	gain      float64 // to the objective, if the node joins
}

// A tie is a neighbour in an offer's community, chained to the one before it.
type tie struct{ neighbor, previous int32 }

// pass visits every node, and reports whether any changed its communities.
func (t *tuner) pass(ctx context.Context) (moved bool, err error) {
	t.offerOf = make([]int32, len(t.sizes))
	for v := range int32(len(t.communitiesOf)) {
		if v%nodesPerPoll == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		t.before = append(t.before[:0], t.communitiesOf[v]...)
		for _, c := range t.before {
			t.resize(c, t.sizes[c]-1)
		}
		t.communitiesOf[v] = t.communitiesOf[v][:0]
		t.gatherOffers(v)
		t.acceptOffers(v)
		if !slices.Equal(t.before, t.communitiesOf[v]) {
			moved = true
			for k, s := range t.sharing {
				t.share(t.Offsets[v]+int32(k), s)
			}
		}
	}
	return moved, nil
}

// gatherOffers lists the communities of the neighbours of v. Joining one is charged for a pair
// with each of its members, and rewarded for each edge to one.
func (t *tuner) gatherOffers(v int32) {
	t.offers, t.ties, t.open, t.sharing = t.offers[:0], t.ties[:0], t.open[:0], t.sharing[:0]
	reward := t.odds.reward(0)
	for k, u := range t.row(v) {
		t.sharing = append(t.sharing, 0)
		for _, c := range t.communitiesOf[u] {
			if t.offerOf[c] == 0 {
				gain := float64(t.sizes[c])*t.odds.missIn + t.growthPrior(t.sizes[c])
				t.offers = append(t.offers, offer{community: c, lastTie: -1, gain: gain})
				t.open = append(t.open, int32(len(t.open)))
				t.offerOf[c] = int32(len(t.offers))
			}
			o := &t.offers[t.offerOf[c]-1]
			t.ties = append(t.ties, tie{int32(k), o.lastTie})
			o.lastTie = int32(len(t.ties) - 1)
			o.gain += reward
		}
	}
}

// acceptOffers joins the best community while one gains. Each makes the edges
// that it explains worth less to the others.
func (t *tuner) acceptOffers(v int32) {
	for {
		t.open = slices.DeleteFunc(t.open, func(i int32) bool { return t.offers[i].gain <= 0 })
		if len(t.open) == 0 {
			break
		}
		best := &t.offers[t.open[0]]
		for _, i := range t.open {
			if t.offers[i].gain > best.gain {
				best = &t.offers[i]
			}
		}
		t.communitiesOf[v] = append(t.communitiesOf[v], best.community)
		best.gain = math.Inf(-1) // This closes the offer.
		t.resize(best.community, t.sizes[best.community]+1)
		for i := best.lastTie; i >= 0; i = t.ties[i].previous {
			k := t.ties[i].neighbor
			loss := t.odds.reward(t.sharing[k]) - t.odds.reward(t.sharing[k]+1)
			t.sharing[k]++
			for _, c := range t.communitiesOf[t.row(v)[k]] {
				t.offers[t.offerOf[c]-1].gain -= loss
			}
		}
	}
	slices.Sort(t.communitiesOf[v])
	for _, o := range t.offers {
		t.offerOf[o.community] = 0
	}
}

// growthPrior is the change of the prior when a community of n nodes gains one,
// by the entropy approximation Z(n) = n·log n + (N−n)·log(N−n).
func (t *tuner) growthPrior(n int32) float64 {
	for k := len(t.growth); k <= int(n); k++ {
		outside := len(t.communitiesOf) - k
		t.growth = append(t.growth, xLogX(k+1)+xLogX(outside-1)-xLogX(k)-xLogX(outside))
	}
	return t.growth[n]
}

func xLogX(x int) float64 { return float64(x) * math.Log2(float64(max(x, 1))) }
