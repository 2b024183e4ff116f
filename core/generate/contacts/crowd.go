package contacts

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/draw"
	"github.com/theseus-bench/theseus/core/work"
)

// A crowd is the nodes of a step, in pools: one for each community, and one of everyone.
// A node divides its rate among its pools. A contact takes a pool by its total weight,
// and both ends by their weights there, so a node's degree follows its rate alone.
type crowd struct {
	everyone    *pool
	communities []*pool
	totals      draw.Weighted // of the communities
	inside      float64       // the communities' share of all weight
}

// newCrowd puts the share inside of each member's rate in its communities.
func newCrowd(present []int32, groups []community.Group, rates []float64, inside float64) *crowd {
	memberships := make(map[int32]float64, len(present))
	for _, group := range groups {
		for _, node := range group.Nodes {
			memberships[node]++
		}
	}
	c := &crowd{everyone: newPool(present, func(node int32) float64 {
		if memberships[node] == 0 {
			return rates[node]
		}
		return float64(rates[node] * (1 - inside))
	})}
	if inside == 0 || len(groups) == 0 {
		return c
	}
	totals := make([]float64, len(groups))
	for i, group := range groups {
		p := newPool(group.Nodes, func(node int32) float64 { return rates[node] / memberships[node] })
		c.communities, totals[i] = append(c.communities, p), p.sums.Total()
	}
	c.totals, c.inside = draw.NewWeighted(totals), 1
	if len(c.everyone.nodes) > 0 {
		aimed := float64(inside * c.totals.Total())
		c.inside = aimed / (aimed + c.everyone.sums.Total())
	}
	return c
}

func (c *crowd) drawPool(random *rand.Rand) *pool {
	if random.Float64() < c.inside {
		return c.communities[c.totals.Index(random)]
	}
	return c.everyone
}

// meeting draws the members of a meeting that one community hosts. Each seat goes to one
// of that community or to anyone. If the community has nobody left, anyone takes the seat.
func (c *crowd) meeting(random *rand.Rand, size int) []int32 {
	host := c.everyone
	if len(c.communities) > 0 {
		host = c.communities[c.totals.Index(random)]
	}
	members := make([]int32, 0, size)
	for range size {
		seated := len(members)
		if random.Float64() < c.inside {
			members = host.join(random, members)
		}
		if len(members) == seated {
			members = c.everyone.join(random, members)
		}
	}
	return members
}

// A pool is nodes with positive weights.
type pool struct {
	nodes   []int32
	weights []float64
	sums    draw.Weighted
	rings   map[int][]place // made when first needed
}

func newPool(nodes []int32, weightOf func(node int32) float64) *pool {
	p := &pool{rings: map[int][]place{}}
	for _, node := range nodes {
		if weight := weightOf(node); weight > 0 {
			p.nodes, p.weights = append(p.nodes, node), append(p.weights, weight)
		}
	}
	p.sums = draw.NewWeighted(slices.Clone(p.weights))
	return p
}

// join appends a node that is not yet among the members, if the pool has one.
func (p *pool) join(random *rand.Rand, members []int32) []int32 {
	if len(p.nodes) == 0 {
		return members
	}
	const tries = 16
	for range tries {
		if node := p.nodes[p.sums.Index(random)]; !slices.Contains(members, node) {
			return append(members, node)
		}
	}
	// The members hold most of the weight, so draw among the others alone.
	var others []int32
	var weights []float64
	for i, node := range p.nodes {
		if !slices.Contains(members, node) {
			others, weights = append(others, node), append(weights, p.weights[i])
		}
	}
	if len(others) == 0 {
		return members
	}
	return append(members, others[draw.NewWeighted(weights).Index(random)])
}

// A place is where a node stands on a ring.
type place struct {
	angle uint64
	node  int32
}

func placeOf(seed uint64, ring int, node int32) place {
	return place{work.Seed(seed, ringStream, uint64(ring), uint64(node)), node}
}

func comparePlaces(a, b place) int {
	return cmp.Or(cmp.Compare(a.angle, b.angle), cmp.Compare(a.node, b.node))
}

// partner returns one of a node's lasting partners. Every node has a fixed place on each
// of a few rings, and its partners are its neighbours there among the nodes of the pool.
// So ties take no memory, and one ends only if a node leaves the pool or comes between.
func (p *pool) partner(seed uint64, node int32, which int) int32 {
	ring := which / 2
	if p.rings[ring] == nil {
		for _, member := range p.nodes {
			p.rings[ring] = append(p.rings[ring], placeOf(seed, ring, member))
		}
		slices.SortFunc(p.rings[ring], comparePlaces)
	}
	places := p.rings[ring]
	at, _ := slices.BinarySearchFunc(places, placeOf(seed, ring, node), comparePlaces)
	side := [2]int{1, len(places) - 1}[which%2]
	return places[(at+side)%len(places)].node
}
