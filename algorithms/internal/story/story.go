// Package story finds the history of groups that has the shortest description:
//
//	length = prior − fit
//
// in nats, less that of a single group. The prior prices a history by its events, so that a merge of
// thirty nodes is one event and not thirty coincidences. The fit is how much likelier the groups make
// the contacts than degrees alone do. docs/auto.md describes the method in full.
//
// The code uses these words throughout:
//
//   - A period is a run of steps, pooled until it holds enough contacts.
//   - A cell is a node in a period, from its first contact to its last. It has one label.
//   - A spot is a group in a period, and its row is where its nodes go next.
//   - A boundary lies between two periods.
//
// Read the files in this order: contacts.go lays out the data; fit.go, prior.go and timing.go are the
// objective, which ledger.go keeps up to date; moves.go accepts the moves that paths.go, proposals.go,
// splits.go and regroup.go propose; and names.go gives the groups their labels.
package story

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	mostRounds = 10
	// The search ends when a round gains less than a nat, or than this share of the length.
	leastProgress = 3e-3
)

// A Story is a label for every cell of some Contacts. It is immutable.
type Story struct {
	contacts *Contacts
	labels   []int32
}

// Length returns the story's, in nats, less that of a single group.
func (st Story) Length() float64 { return newLedger(st.contacts, st.labels).length() }

// Named returns the story under the labels that a reader expects.
func (st Story) Named() Story { return Story{st.contacts, st.contacts.named(st.labels)} }

// A search shortens one story. Once its context has ended, its moves return at once.
type search struct {
	*ledger
	ctx    context.Context
	random *rand.Rand
	// awake tells, by node, whether it or a partner has changed label since the round before.
	awake   []bool
	changed []int32 // by node: its cells that have
	// afterMove lets a test look at the ledger after each move that is kept or taken back.
	afterMove func(kept bool)

	chain              chain
	swaps              []swap
	path               []int32
	target             []int32 // by node: its label under the move that is being weighed, or none
	after              []volumes
	touched, met       tally
	divider, wholeLife divider
	network            kernel.Network
	solver             kernel.Solver
}

func newSearch(ctx context.Context, c *Contacts, seed uint64) *search {
	return &search{
		ctx: ctx, random: work.Rand(seed),
		changed: slices.Repeat([]int32{c.periods()}, c.nodes()),
		awake:   slices.Repeat([]bool{true}, c.nodes()), target: slices.Repeat([]int32{none}, c.nodes()),
	}
}

// resume goes on from a story, with the prices that it implies, and returns its length.
func (s *search) resume(st Story) float64 {
	s.ledger = newLedger(st.contacts, slices.Clone(st.labels))
	s.chain.ledger, s.divider.whole, s.divider.ties = s.ledger, &s.wholeLife, s.ties
	return s.length()
}

func (s *search) story() Story { return Story{s.Contacts, s.label}.Named() }

// stirred reports whether enough of some nodes' cells have changed since the round before for their group
// to be looked at again.
func (s *search) stirred(nodes []int32) bool {
	const enough = 0.02
	changed, cells := int32(0), int32(0)
	for _, node := range nodes {
		changed, cells = changed+s.changed[node], cells+s.within(node, s.always()).length()
	}
	return changed > 0 && float64(changed) >= enough*float64(cells)
}

// wake marks the nodes that have changed since the journal had the given length, and their partners.
func (s *search) wake(mark int) {
	for _, c := range s.journal[mark:] {
		if c.node != none {
			s.awake[c.node] = true
			s.changed[c.node]++
			for _, e := range s.endsOf(s.base[c.node] + c.period) {
				s.awake[s.nodeOf[e.partner]] = true
			}
		}
	}
}

func (s *search) settleNodes() {
	for node, awake := range s.awake {
		if awake && s.last[node] >= 0 && s.ctx.Err() == nil {
			s.settle(int32(node))
		}
	}
}

// round tries every kind of move once.
func (s *search) round() {
	for _, moves := range []func(){
		s.reuseStates, s.tradeNodes, s.mergeGroups, s.regroup, s.splitGroups, s.settleNodes, s.shiftFlows,
	} {
		mark := len(s.journal)
		moves()
		s.wake(mark)
	}
	clear(s.awake)
	clear(s.changed)
	s.wake(0)
}

// Shortened returns the shortest story that the search finds from this one, under the labels that a
// reader expects. It ends early if enough, unless that is nil, says so.
func (st Story) Shortened(ctx context.Context, seed uint64, enough func(sofar Story) bool) (Story, error) {
	if len(st.labels) == 0 {
		return st, ctx.Err()
	}
	s := newSearch(ctx, st.contacts, seed)
	best := st.Named()
	least := s.resume(best)
	for round := range mostRounds {
		s.round()
		if err := work.Progress(ctx, "story", round+1, mostRounds); err != nil {
			return Story{}, err
		}
		if len(s.journal) == 0 {
			break
		}
		next := s.story()
		progress := least - s.resume(next)
		if progress > 0 {
			best, least = next, least-progress
		}
		if progress < max(1, -leastProgress*least) || enough != nil && enough(best) {
			break
		}
	}
	return best, work.Progress(ctx, "story", mostRounds, mostRounds)
}
