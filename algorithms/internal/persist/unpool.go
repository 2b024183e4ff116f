package persist

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// timingPrice is the evidence, in nats a step, that it takes to leave the border.
const timingPrice = 2.0

// A change is a node whose label differs between two epochs.
type change struct {
	row  int32 // in the later epoch
	step int   // the first with the new label
	// The evidence for the new label so far, and the least that it has been.
	sum, lowest float64
}

// A side is one of the two epochs at a border, as a judge of single steps.
type side struct {
	fit
	communityOf []int32 // by node, plus one
}

func (s *side) load(e *epoch) {
	if s.e != nil {
		for _, node := range s.e.nodes {
			s.communityOf[node] = 0
		}
	}
	s.set(e, e.community)
	for row, node := range e.nodes {
		s.communityOf[node] = e.community[row] + 1
	}
}

// odds returns the log-likelihood that a row gains by its community at one step,
// as a gain for each unit of weight to the other members and a fixed loss.
func (s *side) odds(row int32) (perWeight, loss float64) {
	b, activity := s.blocks[s.community[row]], s.e.activity[row]
	density := min((b.weight+s.density)/(b.room()+1), 0.95)
	if density <= s.density {
		return 0, 0
	}
	unlinked := s.logUnlinked - math.Log1p(-density)
	return (math.Log(density) - s.logLinked + unlinked) * s.e.scale * float64(s.e.steps), unlinked * activity * (b.activity - activity)
}

// An unpooler turns the epochs back into steps.
type unpooler struct {
	cursor   *graph.Cursor
	old, new side
	changes  []change
	changeOf []int32      // by node, plus one
	links    [][2]float64 // by change: its weight to its old and new community
	edges    []graph.Edge
}

// unpool labels the nodes present at each step. Between the middles of two epochs
// a node changes label at their border, unless its edges clearly show another step.
func unpool(ctx context.Context, g *graph.Graph, epochs []*epoch) (*community.Communities, error) {
	nodes := g.Names().Len()
	u := &unpooler{cursor: g.Cursor(), changeOf: make([]int32, nodes)}
	u.old.communityOf, u.new.communityOf = make([]int32, nodes), make([]int32, nodes)
	builder, present, labelOf := community.NewBuilder(g.Names()), g.Cursor(), make([]int32, nodes)
	var step community.Step
	t := 0
	emit := func(end int, e *epoch) error {
		slices.SortFunc(u.changes, func(a, b change) int { return a.step - b.step })
		for due := u.changes; t < end; t++ {
			for ; len(due) > 0 && due[0].step == t; due = due[1:] {
				labelOf[e.nodes[due[0].row]] = e.label[e.community[due[0].row]]
			}
			step.Nodes, step.Labels = present.Nodes(t), step.Labels[:0]
			for _, node := range step.Nodes {
				step.Labels = append(step.Labels, labelOf[node])
			}
			builder.Add(&step)
			if err := progress(ctx, "time", t+1, g.Len()); err != nil {
				return err
			}
		}
		return nil
	}
	for k, e := range epochs {
		u.changes = u.changes[:0]
		for row, node := range e.nodes {
			if label := e.label[e.community[row]]; e.before[row] == absent {
				labelOf[node] = label
			} else if labelOf[node] != label {
				u.changes = append(u.changes, change{row: int32(row), step: e.first})
			}
		}
		end := e.first + (e.steps+1)/2
		if len(u.changes) > 0 && end-t > 1 && end-t <= longestEpoch { // a sparse epoch's steps say too little
			u.time(epochs[k-1], e, t, end)
		}
		if k == len(epochs)-1 {
			end = g.Len()
		}
		if err := emit(end, e); err != nil {
			return nil, err
		}
	}
	return builder.Communities(nil)
}

// time moves each change to the step, from start to before end, that parts the
// evidence for the old label from that for the new. Leaving the border has a price.
func (u *unpooler) time(before, e *epoch, start, end int) {
	u.old.load(before)
	u.new.load(e)
	type odds struct{ oldGain, oldLoss, newGain, newLoss float64 }
	judges := make([]odds, len(u.changes))
	for i, c := range u.changes {
		u.changeOf[e.nodes[c.row]], u.changes[i].step = int32(i)+1, start
		judges[i].oldGain, judges[i].oldLoss = u.old.odds(e.before[c.row])
		judges[i].newGain, judges[i].newLoss = u.new.odds(c.row)
	}
	for t := start; t < end-1; t++ {
		u.links, u.edges = kernel.Zeroed(u.links, len(u.changes)), levelled(u.edges, u.cursor.Edges(t))
		for _, edge := range u.edges {
			if u.changeOf[edge.U]|u.changeOf[edge.V] != 0 {
				u.link(edge.U, edge.V, edge.Weight)
				u.link(edge.V, edge.U, edge.Weight)
			}
		}
		price := timingPrice
		if t < e.first {
			price = -timingPrice
		}
		for i, j := range judges {
			c := &u.changes[i]
			if c.sum += j.newGain*u.links[i][1] - j.newLoss - j.oldGain*u.links[i][0] + j.oldLoss + price; c.sum < c.lowest {
				c.lowest, c.step = c.sum, t+1
			}
		}
	}
	for _, c := range u.changes {
		u.changeOf[e.nodes[c.row]] = 0
	}
}

func (u *unpooler) link(node, neighbor int32, weight float64) {
	if i := u.changeOf[node] - 1; i >= 0 {
		u.links[i][0] += weight * equal(u.old.communityOf[node], u.old.communityOf[neighbor])
		u.links[i][1] += weight * equal(u.new.communityOf[node], u.new.communityOf[neighbor])
	}
}
