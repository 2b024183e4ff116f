package moses

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// An expander grows edges into communities.
type expander struct {
	*model
	random   *rand.Rand
	trial    odds
	members  []int32
	frontier frontier
}

func newExpander(m *model, random *rand.Rand) *expander {
	return &expander{model: m, random: random, frontier: frontier{place: make([]int32, len(m.of))}}
}

// pass expands random edges, under the estimated p_in or each under one of its own.
func (e *expander) pass(ctx context.Context, drawDensity bool) error {
	e.trial.set(e.odds.missIn, e.odds.missOut)
	for attempt := range e.NumEdges() / edgesPerAttempt {
		if attempt%64 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		i := e.random.IntN(len(e.Neighbors))
		if !intersect(e.row(e.Neighbors[i]), e.row(e.Neighbors[e.reverse[i]])) {
			continue
		}
		if drawDensity {
			e.trial.set(logComplement(0.01+0.98*e.random.Float64()), e.odds.missOut)
		}
		if nodes, gain := e.expand(int32(i)); gain > 0 {
			e.add(nodes)
		}
	}
	return nil
}

// intersect reports whether two ascending lists have a common element.
func intersect(a, b []int32) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(b) > 16*len(a) {
		return slices.ContainsFunc(a, func(v int32) bool {
			_, found := slices.BinarySearch(b, v)
			return found
		})
	}
	j := 0
	for _, v := range a {
		for j < len(b) && b[j] < v {
			j++
		}
		if j < len(b) && b[j] == v {
			return true
		}
	}
	return false
}

// expand grows the edge at index i greedily. It returns the best set met on the
// way, and what the objective would gain from it under the trial odds.
func (e *expander) expand(i int32) (nodes []int32, gain float64) {
	f := &e.frontier
	e.members = append(e.members[:0], e.Neighbors[i], e.Neighbors[e.reverse[i]])
	f.start(e.members, e.random.Uint32())
	e.reach(e.members[0])
	rewards, order := e.trial.reward(e.shared[i]), math.Log2(float64(e.count+1))
	best, bestSize := math.Inf(-1), 2
	for {
		e.reach(e.members[len(e.members)-1])
		if len(f.heap) == 0 {
			break
		}
		node, reward := f.pop()
		e.members, rewards = append(e.members, node), rewards+reward
		size := int32(len(e.members))
		if gain := rewards + float64(pairsOf(size))*e.trial.missIn - e.sizeCost(size) + order; gain > best {
			best, bestSize = gain, len(e.members)
		}
		if idle := len(e.members) - bestSize; idle > lookahead || idle == lookahead && best > 0 {
			break
		}
	}
	f.clear(e.members)
	return e.members[:bestSize], best
}

// reach credits the neighbours of a new member with their edges to it.
func (e *expander) reach(v int32) {
	shared := e.shared[e.Offsets[v]:e.Offsets[v+1]]
	for k, u := range e.row(v) {
		e.frontier.raise(u, e.trial.reward(shared[k]))
	}
}

// A frontier is a heap of the outside neighbours of a growing set, by the reward
// for their edges into it.
type frontier struct {
	heap  []candidate
	place []int32 // by node: index in heap plus one, 0 if not reached, or inside
	salt  uint32
}

const inside = -1

type candidate struct {
	priority float64 // the reward, plus a tiny random term that breaks ties
	node     int32
}

func (f *frontier) start(members []int32, salt uint32) {
	f.salt = salt
	for _, v := range members {
		f.place[v] = inside
	}
}

func (f *frontier) clear(members []int32) {
	for _, v := range members {
		f.place[v] = 0
	}
	for _, c := range f.heap {
		f.place[c.node] = 0
	}
	f.heap = f.heap[:0]
}

func (f *frontier) jitter(node int32) float64 {
	return float64((uint32(node)^f.salt)*0x9e3779b1) * 0x1p-56
}

func (f *frontier) raise(node int32, by float64) {
	at := int(f.place[node]) - 1
	if at == inside-1 {
		return
	}
	c := candidate{by, node}
	if at < 0 {
		at, f.heap = len(f.heap), append(f.heap, c)
		c.priority += f.jitter(node)
	} else {
		c.priority += f.heap[at].priority
	}
	for ; at > 0 && f.heap[(at-1)/arity].priority < c.priority; at = (at - 1) / arity {
		f.put(at, f.heap[(at-1)/arity])
	}
	f.put(at, c)
}

// arity is high because a node is raised far more often than one is popped.
const arity = 32

func (f *frontier) put(at int, c candidate) { f.heap[at], f.place[c.node] = c, int32(at+1) }

func (f *frontier) pop() (node int32, reward float64) {
	top, end := f.heap[0], len(f.heap)-1
	last, at := f.heap[end], 0
	for {
		best, priority := at, last.priority
		for child := arity*at + 1; child < min(arity*(at+1)+1, end); child++ {
			if p := f.heap[child].priority; p > priority {
				best, priority = child, p
			}
		}
		if best == at {
			break
		}
		f.put(at, f.heap[best])
		at = best
	}
	f.put(at, last)
	f.heap, f.place[top.node] = f.heap[:end], inside
	return top.node, top.priority - f.jitter(top.node)
}
