package persist

import (
	"context"
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
)

const (
	// minIndependence is the least that an epoch counts, however like the one before it is.
	minIndependence = 0.4
	// minJumpRate keeps it possible for a node to move alone where no other does.
	minJumpRate = 0.0005
	// minFlowShare is how much of the smaller of two communities a flow between them must hold.
	minFlowShare = 0.35
)

// smooth gives every node its likeliest path through the communities of the epochs, the others
// staying where they are (the Viterbi algorithm). Following a flow is cheap, so merges and splits
// stay; moving alone takes lasting evidence.
func smooth(ctx context.Context, epochs []*epoch) error {
	trellis := make([]column, len(epochs))
	var v viterbi
	for k, e := range epochs {
		v.fit.set(e, e.community)
		if k > 0 {
			v.transitions.estimate(epochs[k-1], e)
			v.previous = &trellis[k-1]
		}
		v.extend(&trellis[k])
		if err := progress(ctx, "smooth", k+1, len(epochs)); err != nil {
			return err
		}
	}
	traceBack(epochs, trellis)
	return nil
}

// A state is a community that a node might be in at an epoch, with the best path that leads there.
type state struct {
	community int32
	from      int32   // the path's state in the column before, or absent
	score     float32 // the path's log-likelihood, less that of the node's best path to the column before
}

// A column of the trellis holds the states of all rows of an epoch.
type column struct {
	starts []int32 // Row r has states[starts[r]:starts[r+1]].
	states []state
}

// best returns the index of a row's state of highest score.
func (c *column) best(row int32) int32 {
	best := c.starts[row]
	for i := best; i < c.starts[row+1]; i++ {
		if c.states[i].score > c.states[best].score {
			best = i
		}
	}
	return best
}

// A flow is a sizeable part of a community that goes on in one community of the next epoch.
type flow struct {
	to   int32
	cost float64 // −ln of the share of the earlier community that follows it
}

// transitions holds the costs, as −ln of a probability, of going from a community of one epoch to
// a community of the next. A move that follows no flow is a jump.
type transitions struct {
	table    community.Crosstab
	starts   []int32 // Community c of the earlier epoch has flows[starts[c]:starts[c+1]].
	flows    []flow
	jumpCost float64 // to a community of one node; a jump to one of n nodes costs ln n less
}

func (t *transitions) flowsFrom(c int32) []flow { return t.flows[t.starts[c]:t.starts[c+1]] }

// estimate sets the costs from how the nodes move between the present partitions of two epochs.
func (t *transitions) estimate(previous, e *epoch) {
	t.table.Count(
		&community.Step{Nodes: previous.nodes, Labels: previous.community},
		&community.Step{Nodes: e.nodes, Labels: e.community},
	)
	t.starts = kernel.Zeroed(t.starts, previous.count+1)
	t.flows = t.flows[:0]
	var inBoth, jumpers float64
	// The table, like an epoch, numbers communities by their first row, so flows come in order of source.
	for _, cell := range t.table.Cells {
		from, to := t.table.Rows[cell.Row], t.table.Cols[cell.Col]
		inBoth += float64(cell.Count)
		tooSmall := float64(cell.Count) < minFlowShare*float64(min(from.Shared, to.Shared))
		movesAlone := cell.Count == 1 && from.Shared+to.Shared > 2 // A singleton that stays one is a flow.
		if tooSmall || movesAlone {
			jumpers += float64(cell.Count)
			continue
		}
		t.flows = append(t.flows, flow{to: to.Label, cost: logOf(from.Shared) - logOf(cell.Count)})
		t.starts[from.Label+1]++
	}
	for c := range previous.count {
		t.starts[c+1] += t.starts[c]
	}
	jumpRate := max(jumpers/max(inBoth, 1)*e.independence()*e.independence(), minJumpRate)
	t.jumpCost = math.Log(float64(len(e.nodes)) / jumpRate)
}

// independence is the weight of an epoch's likelihood in a path. An epoch that is unrelated to the
// one before counts fully. One that mostly repeats its edges is not a new observation, and counts less.
func (e *epoch) independence() float64 {
	return min(max(e.novelty/unrelatedDistance, minIndependence), 1)
}

// A viterbi extends the best paths of all nodes, one epoch at a time.
type viterbi struct {
	fit         fit         // of the epoch in hand
	transitions transitions // into that epoch
	previous    *column
	latestState []int32 // by community: the index of its latest state, plus one
}

// extend fills in the column of the epoch in hand.
func (v *viterbi) extend(now *column) {
	const usualStatesPerRow = 3
	f, e := &v.fit, v.fit.epoch
	now.starts = make([]int32, 1, len(e.nodes)+1)
	now.states = make([]state, 0, usualStatesPerRow*len(e.nodes))
	v.latestState = kernel.Zeroed(v.latestState, len(f.blocks))
	for row, previousRow := range e.previousRow {
		first, own := int32(len(now.states)), f.community[row]
		// offer keeps a path into community c, unless the row has one that is as good.
		offer := func(c, from int32, score float64) {
			if v.latestState[c] <= first {
				now.states = append(now.states, state{c, from, float32(score)})
				v.latestState[c] = int32(len(now.states))
				return
			}
			known := &now.states[v.latestState[c]-1]
			if float32(score) > known.score {
				*known = state{c, from, float32(score)}
			}
		}

		// Any path can follow a flow, but one that trails the best by a jump is dropped.
		best, jumpCost := int32(absent), 0.0
		if previousRow != absent {
			best, jumpCost = v.previous.best(previousRow), v.transitions.jumpCost
			for i := v.previous.starts[previousRow]; i < v.previous.starts[previousRow+1]; i++ {
				s := v.previous.states[i]
				behind := float64(v.previous.states[best].score - s.score)
				if behind < jumpCost {
					for _, next := range v.transitions.flowsFrom(s.community) {
						offer(next.to, i, -behind-next.cost)
					}
				}
			}
		}

		// The best path can also jump, to the row's own community or to one that it is well linked to.
		f.tally(int32(row))
		offer(own, best, logOf(f.blocks[own].size)-jumpCost)
		for _, c := range f.touched {
			if f.isCandidate(c, own) {
				offer(c, best, logOf(f.blocks[c].size)-jumpCost)
			}
		}

		// Add how well each community explains the row's edges. A lone state wins whatever its score.
		states := now.states[first:]
		if len(states) > 1 {
			for i := range states {
				states[i].score += float32(e.independence() * f.membershipGain(int32(row), states[i].community))
			}
		}
		f.clearTally()
		now.starts = append(now.starts, int32(len(now.states)))
	}
}

// traceBack follows each node's best path from its end, and makes it the node's communities.
func traceBack(epochs []*epoch, trellis []column) {
	// By row of this epoch and of the one before: the state that the path comes through, plus one.
	// It is 0 where a path ends, because the next epoch lacks the node.
	var chosen, chosenBefore []int32
	var numbering kernel.Numbering
	last := len(epochs) - 1
	for k := last; k >= 0; k-- {
		e := epochs[k]
		chosen, chosenBefore = chosenBefore, chosen
		if k > 0 {
			chosenBefore = kernel.Zeroed(chosenBefore, len(epochs[k-1].nodes))
		}
		for row := range int32(len(e.nodes)) {
			var s state
			if k < last && chosen[row] != 0 {
				s = trellis[k].states[chosen[row]-1]
			} else {
				s = trellis[k].states[trellis[k].best(row)]
			}
			e.community[row] = s.community
			if e.previousRow[row] != absent {
				chosenBefore[e.previousRow[row]] = s.from + 1
			}
		}
		e.count = numbering.Renumber(e.community, e.count)
	}
}
