package score

import (
	"context"
	"sort"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A generator records what it planted, whereas the events of an answer are inferred
// from its memberships. The two differ even for a perfect answer: a migration of one
// node at a time may be too small to read as an event. An eventJudge
// therefore also infers events from the truth's own memberships, and holds against
// an answer only where it departs from those.
type eventJudge struct {
	tolerance int
	overlap   float64

	// These are set only if the truth has a record of planted events.
	shown        map[community.EventKind][]locatedEvent // inferred from the truth
	truth, found labelHistory
}

// readTruth prepares the judge for a truth with a record of planted events.
func (j *eventJudge) readTruth(ctx context.Context, truth, found *community.Communities, names *graph.Names) error {
	shown, err := events.Infer(ctx, truth)
	if err != nil {
		return err
	}
	j.shown, err = locateEvents(ctx, EventLog{truth, shown}, names)
	if err != nil {
		return err
	}
	j.truth, err = newLabelHistory(ctx, truth.On(names))
	if err != nil {
		return err
	}
	j.found, err = newLabelHistory(ctx, found.On(names))
	return err
}

// An eventMatching pairs planted events with found ones.
type eventMatching struct {
	lags    []int
	extra   []locatedEvent // found, and not matched
	matched []bool         // by planted event
}

func (j *eventJudge) match(ctx context.Context, planted, found []locatedEvent) (eventMatching, error) {
	pairs, err := eventPairs(ctx, planted, found, j.tolerance, j.overlap)
	if err != nil {
		return eventMatching{}, err
	}
	m := eventMatching{matched: make([]bool, len(planted))}
	taken := make([]bool, len(found))
	for _, pair := range matchEvents(pairs, len(planted), len(found)) {
		m.lags = append(m.lags, pair.lag)
		m.matched[pair.planted], taken[pair.found] = true, true
	}
	for i, event := range found {
		if !taken[i] {
			m.extra = append(m.extra, event)
		}
	}
	return m, nil
}

// judge returns the lag of each planted event of one kind that was found, and the
// number of found events that are false.
func (j *eventJudge) judge(ctx context.Context, kind community.EventKind, planted, found []locatedEvent) (lags []int, wrong int, err error) {
	answer, err := j.match(ctx, planted, found)
	if err != nil || j.shown == nil {
		return answer.lags, len(answer.extra), err
	}
	perfect, err := j.match(ctx, planted, j.shown[kind])
	if err != nil {
		return nil, 0, err
	}
	// What the truth shows without having planted it did happen, so it is not false.
	sideEffects, err := j.match(ctx, perfect.extra, answer.extra)
	if err != nil {
		return nil, 0, err
	}
	// What inference cannot name even in the truth is judged by the nodes that move.
	for i, event := range planted {
		if answer.matched[i] || perfect.matched[i] {
			continue
		}
		if lag, moved := j.findMoves(ctx, event); moved {
			answer.lags = append(answer.lags, lag)
		}
	}
	return answer.lags, len(sideEffects.extra), ctx.Err()
}

// findMoves reports whether the answer moves an event's nodes as the truth does over
// its span, and by how many steps the span had to be stretched for that.
func (j *eventJudge) findMoves(ctx context.Context, event locatedEvent) (lag int, moved bool) {
	planted := j.truth.moves(event.nodes, event.start-1, event.step)
	for distance := 0; distance <= j.tolerance && ctx.Err() == nil; distance++ {
		for _, lag := range []int{distance, -distance} {
			found := j.found.moves(event.nodes, event.start-1+min(lag, 0), event.step+max(lag, 0))
			if moveSimilarity(planted, found) >= j.overlap {
				return lag, true
			}
		}
	}
	return 0, false
}

// A labelHistory lists, by node, the steps at which its labels change.
type labelHistory [][]labelChange

type labelChange struct {
	step   int
	labels uint64 // the sum of a hash of each; 0 if the node is absent
}

func newLabelHistory(ctx context.Context, c *community.Communities) (labelHistory, error) {
	history := make(labelHistory, c.Names().Len())
	change := func(node int32, t int, by uint64) {
		changes := history[node]
		if n := len(changes); n > 0 && changes[n-1].step == t {
			changes[n-1].labels += by
		} else {
			history[node] = append(changes, labelChange{t, history.at(node, t) + by})
		}
	}
	hash := func(label int32) uint64 { return work.Seed(1, uint64(label)) }
	cursor := c.Cursor()
	for t := range c.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		joined, left := cursor.Changes(t)
		for _, m := range left {
			change(m.Node, t, -hash(m.Label))
		}
		for _, m := range joined {
			change(m.Node, t, hash(m.Label))
		}
	}
	return history, nil
}

func (h labelHistory) at(node int32, t int) uint64 {
	changes := h[node]
	next := sort.Search(len(changes), func(i int) bool { return changes[i].step > t })
	if next == 0 {
		return 0
	}
	return changes[next-1].labels
}

// A move is a node's labels before and after a change.
type move struct{ from, to uint64 }

// moves returns those of the nodes whose labels differ between two steps.
func (h labelHistory) moves(nodes []int32, before, after int) map[int32]move {
	moves := map[int32]move{}
	for _, node := range nodes {
		if node == noNode {
			continue
		}
		m := move{h.at(node, max(before, 0)), h.at(node, after)}
		if m.from != m.to {
			moves[node] = m
		}
	}
	return moves
}

// moveSimilarity is the Jaccard similarity of two sets of moving nodes, in which
// nodes are shared only as far as those that move together in one do so in the other.
func moveSimilarity(a, b map[int32]move) float64 {
	if len(a)+len(b) == 0 {
		return 1
	}
	shared := min(movingTogether(a, b), movingTogether(b, a))
	return float64(shared) / float64(len(a)+len(b)-shared)
}

// movingTogether adds up, for each move of a, the most of its nodes that make one move in b.
func movingTogether(a, b map[int32]move) int {
	counts, most := map[[2]move]int{}, map[move]int{}
	for node, inA := range a {
		if inB, moves := b[node]; moves {
			pair := [2]move{inA, inB}
			counts[pair]++
			most[inA] = max(most[inA], counts[pair])
		}
	}
	total := 0
	for _, count := range most {
		total += count
	}
	return total
}
