package scenario

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/history"
)

// A transition holds the edges of a running event. Nodes with the same communities before
// and after form a class, and the edges between two classes form a cell. Each cell moves
// evenly from the number of edges that it has to the number that the results need. So an
// edge that can stay does, and one that is redrawn follows the densities of the moment.
type transition struct {
	*plannedEvent
	class   map[int32]int32 // by node
	pools   []*pool         // by class
	cells   []*cell
	byClass map[uint64]*cell
	results []*block
}

type cell struct {
	*block
	first, last int     // how many edges it has before and after the event
	quotas      []quota // in order of result
}

// A quota is how many of a cell's edges one result takes.
type quota struct{ result, edges int }

// newTransition takes over the edges of the event's inputs.
func (s *sampler) newTransition(
	ctx context.Context, e *plannedEvent, inputs []*block, model Model,
) (*transition, error) {
	x := &transition{plannedEvent: e, byClass: map[uint64]*cell{}}
	x.classify(s)
	for _, input := range inputs {
		for _, key := range input.edges {
			c := x.cellOf(s, key)
			if c.has[key] {
				s.release(key) // two overlapping inputs held it
				continue
			}
			c.add(key)
			c.first++
		}
	}
	for i, result := range e.after {
		// A trial draw of the result tells how its edges fall among the cells.
		nodes := s.newPool(result.nodes)
		trial := newBlock(nodes, nodes)
		if err := s.sample(ctx, trial, s.count(model.internalEdges(result.Len()))); err != nil {
			return nil, err
		}
		for _, key := range trial.edges {
			c := x.cellOf(s, key)
			if len(c.quotas) == 0 || c.quotas[len(c.quotas)-1].result != i {
				c.quotas = append(c.quotas, quota{result: i})
			}
			own := &c.quotas[len(c.quotas)-1]
			own.edges++
			c.last = max(c.last, own.edges)
		}
		x.results = append(x.results, newBlock(nodes, nodes))
	}
	return x, nil
}

// classify lets each community in turn split the classes that it cuts.
func (x *transition) classify(s *sampler) {
	x.class = make(map[int32]int32, len(x.nodes))
	classes := int32(1)
	for _, c := range slices.Concat(x.before, x.after) {
		inside := map[int32]int32{}
		for _, node := range c.nodes {
			old := x.class[node]
			if inside[old] == 0 {
				inside[old] = classes
				classes++
			}
			x.class[node] = inside[old]
		}
	}
	members := make([][]int32, classes)
	for _, node := range x.nodes {
		members[x.class[node]] = append(members[x.class[node]], node)
	}
	for _, nodes := range members {
		x.pools = append(x.pools, s.newPool(nodes))
	}
}

func (x *transition) cellOf(s *sampler, edge uint64) *cell {
	u, v := history.Split(edge)
	from, to := x.class[u], x.class[v]
	c := x.byClass[s.key(from, to)]
	if c == nil {
		c = &cell{block: newBlock(x.pools[from], x.pools[to])}
		x.byClass[s.key(from, to)] = c
		x.cells = append(x.cells, c)
	}
	return c
}

// advance gives each cell its edges of step t.
func (x *transition) advance(ctx context.Context, s *sampler, t int) error {
	done, length := int64(t-x.start+1), int64(x.end-x.start+1)
	for _, c := range x.cells {
		count := c.first + int(int64(c.last-c.first)*done/length)
		if err := s.redraw(ctx, c.block, count); err != nil {
			return err
		}
	}
	return nil
}

// finish hands the cells' edges to the results.
func (x *transition) finish(s *sampler) {
	for _, c := range x.cells {
		for _, part := range c.quotas {
			for _, key := range c.edges[:part.edges] {
				x.results[part.result].add(key)
				s.hold(key, true)
			}
		}
		s.release(c.edges...)
	}
}
