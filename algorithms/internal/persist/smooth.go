package persist

import (
	"context"
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
)

const (
	leastEvidence = 0.4
	leastJumpRate = 0.0005
	// flowShare is how much of the smaller of two communities a flow must hold.
	flowShare = 0.35
)

// A state is a community that a node might be in at an epoch, with the best path
// that leads there.
type state struct {
	community int32
	from      int32 // among the states of the epoch before, or absent
	score     float32
}

// A stage holds the states of all rows of an epoch.
type stage struct {
	starts []int32
	states []state
}

func (s *stage) best(row int32) int32 {
	best := s.starts[row]
	for i := best; i < s.starts[row+1]; i++ {
		if s.states[i].score > s.states[best].score {
			best = i
		}
	}
	return best
}

// A flow is a sizeable share of a community that goes on in one of the next epoch.
type flow struct {
	to    int32
	price float64
}

// flows is the chance that a node of one epoch's community is in one of the next.
type flows struct {
	table  community.Crosstab
	starts []int32 // by community of the earlier epoch
	all    []flow
	jump   float64 // the price of any other move, to a community of one
}

func (f *flows) count(before, e *epoch) {
	x := &f.table
	x.Count(&community.Step{Nodes: before.nodes, Labels: before.community}, &community.Step{Nodes: e.nodes, Labels: e.community})
	f.starts, f.all = kernel.Zeroed(f.starts, before.count+1), f.all[:0]
	var moved, strays float64
	for _, cell := range x.Cells { // communities are numbered by first row, as the table's are
		from, to := x.Rows[cell.Row], x.Cols[cell.Col]
		moved += float64(cell.Count)
		if smaller := min(from.Shared, to.Shared); float64(cell.Count) < flowShare*float64(smaller) || cell.Count == 1 && from.Shared+to.Shared > 2 {
			strays += float64(cell.Count)
			continue
		}
		f.all = append(f.all, flow{to.Label, logOf(from.Shared) - logOf(cell.Count)})
		f.starts[from.Label+1]++
	}
	for c := range before.count {
		f.starts[c+1] += f.starts[c]
	}
	rate := max(strays/max(moved, 1)*e.evidence()*e.evidence(), leastJumpRate)
	f.jump = math.Log(float64(len(e.nodes)) / rate)
}

// evidence is how much an epoch counts: fully if its edges are mostly new.
func (e *epoch) evidence() float64 { return min(max(2*e.novelty, leastEvidence), 1) }

// smooth gives every node its likeliest path through the communities of the
// epochs, the others staying where they are (Viterbi). Following a flow is cheap,
// so merges and splits stay; moving alone takes lasting evidence.
func smooth(ctx context.Context, epochs []*epoch) error {
	stages := make([]stage, len(epochs))
	var v viterbi
	for k, e := range epochs {
		v.fit.set(e, e.community)
		if k > 0 {
			v.flows.count(epochs[k-1], e)
			v.before = &stages[k-1]
		}
		v.extend(&stages[k])
		if err := progress(ctx, "smooth", k+1, len(epochs)); err != nil {
			return err
		}
	}
	var chosen, earlier []int32 // by row: its state plus one, if the next epoch tells it
	for k := len(epochs) - 1; k >= 0; k-- {
		e := epochs[k]
		if chosen, earlier = earlier, chosen; k > 0 {
			earlier = kernel.Zeroed(earlier, len(epochs[k-1].nodes))
		}
		for row := range int32(len(e.nodes)) {
			at := stages[k].best(row)
			if k < len(epochs)-1 && chosen[row] != 0 {
				at = chosen[row] - 1
			}
			if e.community[row] = stages[k].states[at].community; e.before[row] != absent {
				earlier[e.before[row]] = stages[k].states[at].from + 1
			}
		}
		v.fit.community = append(v.fit.community[:0], e.community...)
		e.count = v.fit.renumber(e.count)
		copy(e.community, v.fit.community)
	}
	return nil
}

type viterbi struct {
	fit    fit
	flows  flows
	before *stage
	place  []int32 // by community: one more than its latest state
}

func (v *viterbi) extend(now *stage) {
	f, e := &v.fit, v.fit.e
	now.starts, now.states = make([]int32, 1, len(e.nodes)+1), make([]state, 0, 3*len(e.nodes))
	v.place = kernel.Zeroed(v.place, len(f.blocks))
	for row, old := range e.before {
		first, own := int32(len(now.states)), f.community[row]
		offer := func(c, from int32, score float64) {
			if v.place[c] <= first {
				now.states = append(now.states, state{c, from, float32(score)})
				v.place[c] = int32(len(now.states))
			} else if known := &now.states[v.place[c]-1]; float32(score) > known.score {
				*known = state{c, from, float32(score)}
			}
		}
		best, jump := int32(absent), 0.0
		if old != absent {
			best, jump = v.before.best(old), v.flows.jump
			for i := v.before.starts[old]; i < v.before.starts[old+1]; i++ {
				s := v.before.states[i]
				if behind := float64(v.before.states[best].score - s.score); behind < jump {
					for _, next := range v.flows.all[v.flows.starts[s.community]:v.flows.starts[s.community+1]] {
						offer(next.to, i, -behind-next.price)
					}
				}
			}
		}
		f.tally(int32(row))
		offer(own, best, logOf(f.blocks[own].size)-jump)
		for _, c := range f.touched {
			if f.link[c] > rivalShare*f.link[own] {
				offer(c, best, logOf(f.blocks[c].size)-jump)
			}
		}
		if states := now.states[first:]; len(states) > 1 {
			for i := range states {
				states[i].score += float32(e.evidence() * f.pull(int32(row), states[i].community))
			}
		}
		f.clearTally()
		now.starts = append(now.starts, int32(len(now.states)))
	}
}
