package infomap

import "slices"

const (
	// minMoveGain is the least gain, in bits, that tells a move from rounding error.
	minMoveGain = 1e-14
	// maxPoolsScanned bounds the modules that are offered to a group only because they
	// hold one of its nodes. Early in a search a node has a module for every step, and
	// trying them all would take time that grows with the square of the steps.
	maxPoolsScanned = 32
)

// A partition assigns the groups of a level to modules, and keeps the terms of the
// codelength up to date as they move.
type partition struct {
	*level
	modules  []int32
	totals   []traffic // of each module
	costs    []float64 // the cost of each of totals
	sizes    []int32   // the groups in each module
	empty    []int32   // the modules with no group
	entering float64   // the flow into all modules together
	pools    [][]pool  // for each node, in order of module

	// The rest is the workspace of gather.
	candidates []candidate
	offers     []int32 // the modules offered so far, in the first numOffers places
	numOffers  int
	offered    []uint8   // for each module, 1 if it is among the offers
	flowWith   []float64 // for each module, its flow with the group in hand
}

// A pool is the flow of one node's states in a module, where they share a code word.
type pool struct {
	module, groups int32
	flow           float64
}

// A candidate is a module that the group in hand could join.
type candidate struct {
	module  int32
	between float64 // the flow between the group and the module
	saving  float64 // the bits saved by sharing code words with the module
}

// cost is the part of the map equation that depends on one module's traffic alone.
func (t traffic) cost() float64 {
	if t.enter == t.exit {
		return plogp(t.exit+t.flow) - 2*plogp(t.exit)
	}
	return plogp(t.exit+t.flow) - plogp(t.enter) - plogp(t.exit)
}

func newPartition(l *level, modules []int32) *partition {
	n := len(modules)
	p := &partition{
		level: l, modules: modules, totals: make([]traffic, n), costs: make([]float64, n), sizes: make([]int32, n),
		pools: make([][]pool, l.nodes), candidates: make([]candidate, 0, min(n, maxPoolsScanned)),
		offers: make([]int32, n+1), offered: make([]uint8, n), flowWith: make([]float64, n),
	}
	for group, module := range modules {
		// A link within a module is counted when the later of its ends is added.
		inside := 0.0
		for i := l.offsets[group]; p.sizes[module] > 0 && i < l.offsets[group+1]; i++ {
			other := l.neighbors[i]
			if modules[other] == module && int(other) < group {
				inside += l.between[i]
			}
		}
		p.totals[module] = p.totals[module].with(l.groups[group], inside)
		p.sizes[module]++
		p.joinPools(int32(group), module)
	}
	for module, total := range p.totals {
		p.costs[module] = total.cost()
		p.entering += total.enter
		if p.sizes[module] == 0 {
			p.empty = append(p.empty, int32(module))
		}
	}
	return p
}

// findPool returns where a module's pool is, or would be inserted. It is written out
// because the search spends much of its time here.
func findPool(pools []pool, module int32) (at int, found bool) {
	for end := len(pools); at < end; {
		middle := (at + end) / 2
		if pools[middle].module < module {
			at = middle + 1
		} else {
			end = middle
		}
	}
	return at, at < len(pools) && pools[at].module == module
}

func (p *partition) joinPools(group, module int32) {
	for _, m := range p.membersOf(group) {
		at, found := findPool(p.pools[m.node], module)
		if !found {
			p.pools[m.node] = slices.Insert(p.pools[m.node], at, pool{module: module})
		}
		p.pools[m.node][at].groups++
		p.pools[m.node][at].flow += m.flow
	}
}

func (p *partition) leavePools(group, module int32) {
	for _, m := range p.membersOf(group) {
		pools := p.pools[m.node]
		at, _ := findPool(pools, module)
		pools[at].groups--
		pools[at].flow -= m.flow
		if pools[at].groups == 0 {
			p.pools[m.node] = slices.Delete(pools, at, at+1)
		}
	}
}

// offer makes a module a candidate, unless it is one.
func (p *partition) offer(module int32) {
	if p.offered[module] == 0 {
		p.offered[module] = 1
		p.offers[p.numOffers] = module
		p.numOffers++
	}
}

// offerNeighbors offers the modules of a group's neighbours, and adds up its flow with each.
func (p *partition) offerNeighbors(group int32, bounds []int32) {
	from, to := p.offsets[group], p.offsets[group+1]
	between, count := p.between[from:to], p.numOffers
	modules, offers, offered, flowWith := p.modules, p.offers, p.offered, p.flowWith
	for i, neighbor := range p.neighbors[from:to] {
		if bounds != nil && bounds[neighbor] != bounds[group] {
			continue
		}
		// Whether a module is new is unpredictable, so it is counted without a branch.
		module := modules[neighbor]
		offers[count] = module
		count += 1 - int(offered[module])
		offered[module] = 1
		flowWith[module] += between[i]
	}
	p.numOffers = count
}

// gather lists the modules that a group could be in, its own first. With bounds, it
// lists only the modules of the neighbours that have the same bound as the group.
func (p *partition) gather(group int32, bounds []int32) {
	p.candidates, p.numOffers = p.candidates[:0], 0
	own := p.modules[group]
	p.offer(own)
	p.offerNeighbors(group, bounds)
	if p.sizes[own] > 1 {
		p.offer(p.empty[len(p.empty)-1])
	}
	members := p.membersOf(group)
	for _, m := range members {
		pools := p.pools[m.node]
		if bounds == nil && len(pools) <= maxPoolsScanned {
			for _, pool := range pools {
				p.offer(pool.module)
			}
		}
	}
	for _, module := range p.offers[:p.numOffers] {
		p.candidates = append(p.candidates, candidate{module: module, between: p.flowWith[module]})
		p.offered[module], p.flowWith[module] = 0, 0
	}
	for _, m := range members {
		pools, alone := p.pools[m.node], plogp(m.flow)
		for i := range p.candidates {
			at, found := findPool(pools, p.candidates[i].module)
			if !found {
				continue
			}
			others := pools[at].flow
			if i == 0 {
				others -= m.flow
			}
			p.candidates[i].saving += plogp(others+m.flow) - plogp(others) - alone
		}
	}
}

// move puts a group in its best module, and returns the bits gained: 0 if it stays.
func (p *partition) move(group int32, bounds []int32) float64 {
	p.gather(group, bounds)
	own, mover := p.candidates[0], p.groups[group]
	var rest traffic // what stays behind
	if p.sizes[own.module] > 1 {
		rest = p.totals[own.module].without(mover, own.between)
	}
	restCost := rest.cost()
	enteringWithout := p.entering - p.totals[own.module].enter + rest.enter
	// The codelength is plogp(entering) + Σ costs − Σ plogp(pool). staying and joining are
	// what the group adds to it in each module, up to a term that is the same for all.
	staying := plogp(p.entering) + p.costs[own.module] - restCost - own.saving

	best, bestGain := own, minMoveGain
	for _, c := range p.candidates[1:] {
		joined := p.totals[c.module].with(mover, c.between)
		joining := plogp(enteringWithout+mover.enter-c.between) + joined.cost() - p.costs[c.module] - c.saving
		if staying-joining > bestGain {
			best, bestGain = c, staying-joining
		}
	}
	if best.module == own.module {
		return 0
	}

	if p.sizes[best.module] == 0 {
		p.empty = p.empty[:len(p.empty)-1]
	}
	p.sizes[best.module]++
	p.sizes[own.module]--
	if p.sizes[own.module] == 0 {
		p.empty = append(p.empty, own.module)
	}
	joined := p.totals[best.module].with(mover, best.between)
	p.totals[own.module], p.costs[own.module] = rest, restCost
	p.totals[best.module], p.costs[best.module] = joined, joined.cost()
	p.entering = enteringWithout + mover.enter - best.between
	p.leavePools(group, own.module)
	p.joinPools(group, best.module)
	p.modules[group] = best.module
	return bestGain
}
