package lago

import (
	"context"
	"maps"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/work"
)

// tolerance is the gain in longitudinal modularity below which a round is the last.
const tolerance = 1e-8

// Search starts with every atom alone, and alternates moves of whole communities with
// moves of single atoms and links. It returns each atom's community, and the sum of the
// gains of all moves, which is the rise in longitudinal modularity.
func Search(ctx context.Context, s *Stream, omega, resolution float64, seed uint64) ([]int32, float64, error) {
	if len(s.Atoms) == 0 {
		return nil, 0, ctx.Err()
	}
	p, random := singletons(s, omega, resolution), work.Rand(seed)
	total := 0.0
	for {
		gain := p.moveModules(ctx, random)
		// A map keeps the memory of its deleted keys, and a small one is faster.
		p.time = maps.Collect(maps.All(p.time))
		gain += p.moveAtomsAndLinks(ctx, random)
		total += gain / s.weight
		if gain <= tolerance*s.weight || ctx.Err() != nil {
			return p.label, total, ctx.Err()
		}
	}
}

// moveModules is one level of Louvain: the present communities move as frozen groups.
func (p *partition) moveModules(ctx context.Context, random *rand.Rand) (total float64) {
	var groups [][]int32
	groupOf, index := make([]int32, len(p.label)), make([]int32, len(p.communities))
	free := make([]int32, len(p.label))
	for c, state := range p.communities {
		if state.atoms > 0 {
			index[c] = int32(len(groups))
			groups, free = append(groups, free[:0:state.atoms]), free[state.atoms:]
		}
	}
	for a, c := range p.label {
		g := index[c]
		groupOf[a], groups[g] = g, append(groups[g], int32(a))
	}
	queue := shuffledQueue(len(groups), random)
	for queue.hasWork(ctx) {
		group := groups[queue.pop()]
		gain, _ := p.move(group)
		if gain == 0 {
			continue
		}
		total += gain
		p.eachOutsideNeighbor(group, func(b int32) { queue.push(groupOf[b]) })
	}
	return total
}

// moveAtomsAndLinks tries each atom alone, and with each partner in its community.
func (p *partition) moveAtomsAndLinks(ctx context.Context, random *rand.Rand) (total float64) {
	queue := shuffledQueue(len(p.label), random)
	ceilings := make([]float64, len(p.label)) // of each atom's gain, when it was last tried alone
	try := func(group ...int32) (ceiling float64) {
		gain, ceiling := p.move(group)
		if gain > 0 {
			total += gain
			p.eachOutsideNeighbor(group, queue.push)
		}
		return ceiling
	}
	for queue.hasWork(ctx) {
		a := queue.pop()
		ceilings[a] = try(a)
		for i := p.offsets[a]; i < p.offsets[a+1]; i++ {
			b := p.partners[i]
			// A partner that is still queued will try this link in its own turn.
			if p.label[a] != p.label[b] || queue.waiting[b] {
				continue
			}
			// A pair gains at most what its atoms do alone, plus the link that each would have cut.
			if ceilings[a]+ceilings[b]+2*p.weights[i] > 0 {
				try(a, b)
			}
		}
	}
	return total
}

// eachOutsideNeighbor visits the neighbours of a group that are not in its community.
func (p *partition) eachOutsideNeighbor(group []int32, visit func(b int32)) {
	for _, a := range group {
		p.eachNeighbor(a, func(b int32) {
			if p.label[b] != p.label[a] {
				visit(b)
			}
		})
	}
}

// A queue holds each of a range of numbers at most once, first in, first out.
type queue struct {
	items   []int32
	waiting []bool
	popped  int
}

// shuffledQueue shuffles blocks of successive numbers, and each block within itself.
// Neighbouring atoms have close numbers, so a block's work stays in the processor's cache.
func shuffledQueue(size int, random *rand.Rand) *queue {
	const blockSize = 512
	q := &queue{waiting: make([]bool, size)}
	for _, block := range random.Perm((size + blockSize - 1) / blockSize) {
		first := block * blockSize
		for _, offset := range random.Perm(min(blockSize, size-first)) {
			q.push(int32(first + offset))
		}
	}
	return q
}

// hasWork reports whether items are left. Now and then it checks that they are still wanted.
func (q *queue) hasWork(ctx context.Context) bool {
	const pollEvery = 64
	return len(q.items) > 0 && (q.popped%pollEvery != 0 || ctx.Err() == nil)
}

func (q *queue) push(item int32) {
	if !q.waiting[item] {
		q.waiting[item], q.items = true, append(q.items, item)
	}
}

func (q *queue) pop() int32 {
	item := q.items[0]
	q.items, q.waiting[item] = q.items[1:], false
	q.popped++
	return item
}
