package moses

import (
	"context"
	"math"
	"slices"
)

// A tuner takes each node out of its communities and lets it choose again.
type tuner struct {
	*model
	offers  []offer
	offerOf []int32 // by community: index in offers, plus one; all zero between nodes
	ties    []tie
	open    []int32 // the offers still worth taking
	sharing []int32 // by neighbour: communities shared with it so far
	before  []int32
	growth  []float64
}

// An offer is a community that holds a neighbour of the node.
type offer struct {
	community int32
	lastTie   int32
	gain      float64
}

// A tie is a neighbour in an offer's community, chained to the one before it.
type tie struct{ neighbor, previous int32 }

// pass visits every node, and reports whether any changed its communities.
func (t *tuner) pass(ctx context.Context) (moved bool, err error) {
	t.offerOf = make([]int32, len(t.sizes))
	for v := range int32(len(t.of)) {
		if v%256 == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		t.before = append(t.before[:0], t.of[v]...)
		for _, c := range t.before {
			t.resize(c, t.sizes[c]-1)
		}
		t.of[v] = t.of[v][:0]
		t.gatherOffers(v)
		t.acceptOffers(v)
		if !slices.Equal(t.before, t.of[v]) {
			moved = true
			for k, s := range t.sharing {
				t.share(t.Offsets[v]+int32(k), s)
			}
		}
	}
	return moved, nil
}

func (t *tuner) gatherOffers(v int32) {
	t.offers, t.ties, t.open, t.sharing = t.offers[:0], t.ties[:0], t.open[:0], t.sharing[:0]
	reward := t.odds.reward(0)
	for k, u := range t.row(v) {
		t.sharing = append(t.sharing, 0)
		for _, c := range t.of[u] {
			if t.offerOf[c] == 0 {
				t.offers = append(t.offers, offer{c, -1, float64(t.sizes[c])*t.odds.missIn + t.growthPrior(t.sizes[c])})
				t.open = append(t.open, int32(len(t.open)))
				t.offerOf[c] = int32(len(t.offers))
			}
			o := &t.offers[t.offerOf[c]-1]
			t.ties = append(t.ties, tie{int32(k), o.lastTie})
			o.lastTie, o.gain = int32(len(t.ties)-1), o.gain+reward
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
		t.of[v], best.gain = append(t.of[v], best.community), math.Inf(-1)
		t.resize(best.community, t.sizes[best.community]+1)
		for i := best.lastTie; i >= 0; i = t.ties[i].previous {
			k := t.ties[i].neighbor
			loss := t.odds.reward(t.sharing[k]) - t.odds.reward(t.sharing[k]+1)
			t.sharing[k]++
			for _, c := range t.of[t.row(v)[k]] {
				t.offers[t.offerOf[c]-1].gain -= loss
			}
		}
	}
	slices.Sort(t.of[v])
	for _, o := range t.offers {
		t.offerOf[o.community] = 0
	}
}

// growthPrior is the change of the prior when a community of n nodes gains one,
// by the entropy approximation Z(n) = n·log n + (N−n)·log(N−n).
func (t *tuner) growthPrior(n int32) float64 {
	for k := len(t.growth); k <= int(n); k++ {
		t.growth = append(t.growth, xLogX(k+1)+xLogX(len(t.of)-k-1)-xLogX(k)-xLogX(len(t.of)-k))
	}
	return t.growth[n]
}

func xLogX(x int) float64 { return float64(x) * math.Log2(float64(max(x, 1))) }
