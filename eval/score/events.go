package score

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sort"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// An EventLog is a list of events with the communities whose labels they use.
type EventLog struct {
	Communities *community.Communities
	Events      []community.Event
}

// An EventScore says how well the events of one kind were found. A ratio with
// nothing to count is NaN.
type EventScore struct {
	Kind                    community.EventKind
	Planted, Found, Matched int
	Precision, Recall, F1   float64
	// Lag is the mean, over matches, of the steps by which the found event comes
	// after the planted one's span: negative if before it, 0 if within.
	Lag float64
}

// scoredKinds leaves out continuations, which are the absence of an event.
var scoredKinds = []community.EventKind{
	community.Birth, community.Death, community.Merge, community.Split,
	community.Expansion, community.Contraction, community.Resurgence, community.Migration,
}

// Events scores found events against planted ones, for each kind that either has.
//
// The nodes of an event are those of its Before communities when last seen before
// Start, and those of its After communities at Step. A found event can match a
// planted one of its kind if its Step is within tolerance of the planted span from
// Start to Step, and the Jaccard similarity of their nodes is at least overlap.
// Matches are one to one and as many as possible, the nearest in time tried first.
//
// If the truth has a record of planted events, inference may read its memberships
// otherwise. A found event that the truth shows too, unplanted, is then not counted,
// and a planted event that the truth does not show by name is matched if found moves
// the same nodes. So communities equal to the truth have perfect scores.
func Events(ctx context.Context, truth, found EventLog, tolerance int, overlap float64) ([]EventScore, error) {
	if tolerance < 0 {
		return nil, fmt.Errorf("tolerance is %d, want 0 or more", tolerance)
	}
	if !(overlap > 0 && overlap <= 1) {
		return nil, fmt.Errorf("overlap is %v, want a number above 0 and at most 1", overlap)
	}
	steps, names := truth.Communities.Len(), truth.Communities.Names().Union(found.Communities.Names())
	if _, err := aligned(found.Communities, truth.Communities.Names(), steps, "the truth"); err != nil {
		return nil, err
	}
	planted, err := locateEvents(ctx, truth, names)
	if err != nil {
		return nil, err
	}
	detected, err := locateEvents(ctx, found, names)
	if err != nil {
		return nil, err
	}
	judge := eventJudge{tolerance: min(tolerance, steps), overlap: overlap}
	if _, recorded := truth.Communities.Planted(); recorded {
		if err := judge.readTruth(ctx, truth.Communities, found.Communities, names); err != nil {
			return nil, err
		}
	}
	var scores []EventScore
	for _, kind := range scoredKinds {
		lags, wrong, err := judge.judge(ctx, kind, planted[kind], detected[kind])
		if err != nil {
			return nil, err
		}
		p, f := len(planted[kind]), len(lags)+wrong
		if p+f == 0 {
			continue
		}
		hits, totalLag := float64(len(lags)), 0
		for _, lag := range lags {
			totalLag += lag
		}
		scores = append(scores, EventScore{
			Kind: kind, Planted: p, Found: f, Matched: len(lags),
			Precision: hits / float64(f), Recall: hits / float64(p),
			F1: 2 * hits / float64(p+f), Lag: float64(totalLag) / hits,
		})
	}
	return scores, nil
}

// noNode stands for the nodes of an event that has none within the steps.
const noNode int32 = -1

// A locatedEvent is an event stripped of its labels.
type locatedEvent struct {
	start, step int
	nodes       []int32
}

// locateEvents returns the events by kind, in an order that labels do not affect.
func locateEvents(ctx context.Context, log EventLog, names *graph.Names) (map[community.EventKind][]locatedEvent, error) {
	c := log.Communities.On(names)
	type request struct {
		event  int
		labels []int32
	}
	requests := map[int][]request{}
	for i, e := range log.Events {
		if e.Start < 0 || e.Start > e.Step || e.Step >= c.Len() {
			return nil, fmt.Errorf("a %s over steps %d to %d is not within the %d steps", e.Kind, e.Start, e.Step, c.Len())
		}
		if slices.Contains(scoredKinds, e.Kind) {
			requests[e.Start-1] = append(requests[e.Start-1], request{i, e.Before})
			requests[e.Step] = append(requests[e.Step], request{i, e.After})
		}
	}
	nodes, lastSeen, cursor := make([][]int32, len(log.Events)), map[int32][]int32{}, c.Cursor()
	for t := range c.Len() {
		if !cursor.Same(t) {
			for _, group := range cursor.Step(t).Groups() {
				lastSeen[group.Label] = append(lastSeen[group.Label][:0], group.Nodes...)
			}
		}
		for _, r := range requests[t] {
			for _, label := range r.labels {
				nodes[r.event] = append(nodes[r.event], lastSeen[label]...)
			}
		}
		if err := work.Progress(ctx, "locate events", t+1, c.Len()); err != nil {
			return nil, err
		}
	}
	byKind := map[community.EventKind][]locatedEvent{}
	for i, e := range log.Events {
		if slices.Sort(nodes[i]); len(nodes[i]) == 0 {
			nodes[i] = []int32{noNode} // its nodes lie before a slice began: it can only match its like
		}
		byKind[e.Kind] = append(byKind[e.Kind], locatedEvent{e.Start, e.Step, slices.Compact(nodes[i])})
	}
	for _, kind := range scoredKinds {
		slices.SortFunc(byKind[kind], func(a, b locatedEvent) int {
			return cmp.Or(a.step-b.step, a.start-b.start, slices.Compare(a.nodes, b.nodes))
		})
	}
	return byKind, nil
}

// An eventPair is a planted and a found event that can match.
type eventPair struct {
	planted, found int
	lag            int
	similarity     float64
}

// eventPairs lists the possible matches, best first, through a node index.
func eventPairs(ctx context.Context, planted, found []locatedEvent, tolerance int, overlap float64) ([]eventPair, error) {
	touching := map[int32][]int{}
	for j, f := range found {
		for _, node := range f.nodes {
			touching[node] = append(touching[node], j)
		}
	}
	var pairs []eventPair
	var met []int
	shared := make([]int, len(found))
	for i, p := range planted {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, node := range p.nodes {
			list := touching[node]
			k := sort.Search(len(list), func(k int) bool { return found[list[k]].step >= p.start-tolerance })
			for ; k < len(list) && found[list[k]].step <= p.step+tolerance; k++ {
				if shared[list[k]]++; shared[list[k]] == 1 {
					met = append(met, list[k])
				}
			}
		}
		for _, j := range met {
			f := found[j]
			if similarity := float64(shared[j]) / float64(len(p.nodes)+len(f.nodes)-shared[j]); similarity >= overlap {
				pairs = append(pairs, eventPair{i, j, f.step - min(max(f.step, p.start), p.step), similarity})
			}
			shared[j] = 0
		}
		met = met[:0]
	}
	slices.SortFunc(pairs, func(a, b eventPair) int {
		return cmp.Or(max(a.lag, -a.lag)-max(b.lag, -b.lag), cmp.Compare(b.similarity, a.similarity), a.planted-b.planted, a.found-b.found)
	})
	return pairs, nil
}

// matchEvents takes pairs greedily, then completes a maximum matching by
// augmenting paths.
func matchEvents(pairs []eventPair, planted, found int) []eventPair {
	options, matched, holder := make([][]*eventPair, planted), make([]bool, planted), make([]*eventPair, found)
	for i := range pairs {
		pair := &pairs[i]
		options[pair.planted] = append(options[pair.planted], pair)
		if !matched[pair.planted] && holder[pair.found] == nil {
			matched[pair.planted], holder[pair.found] = true, pair
		}
	}
	// What a failed search visited leads nowhere until the matching changes.
	visited, round := make([]int, found), 1
	var augment func(i int) bool
	augment = func(i int) bool {
		for _, pair := range options[i] {
			if visited[pair.found] == round {
				continue
			}
			if visited[pair.found] = round; holder[pair.found] == nil || augment(holder[pair.found].planted) {
				holder[pair.found] = pair
				return true
			}
		}
		return false
	}
	for i := range planted {
		if !matched[i] && augment(i) {
			round++
		}
	}
	var matches []eventPair
	for _, pair := range holder {
		if pair != nil {
			matches = append(matches, *pair)
		}
	}
	return matches
}
