package describe

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// A history says where each node was and when. Its times are positions in steps.
type history struct {
	steps  []int      // the steps in which something happens
	stays  [][]stay   // by node
	spells [][]spell  // by node
	labels [][]naming // by identity
	// recurrence is the chance that a node seen at one step is seen at the next.
	recurrence float64
	// longAbsence is the number of steps for which a node must be unseen to have left.
	longAbsence int
}

// A spell is a period in which a node is never absent for long.
type spell struct {
	first, last int
	// entry and exit are the node's first and last communities in it, if it has any.
	entry, exit communityAt
}

// A communityAt is a community at one step. The zero value is none.
type communityAt struct {
	step, size int
	label      int32
}

// A stay is a period in which a node is in one community whenever it is seen.
type stay struct {
	first, last int
	sightings   int
	// since is the earliest step at which the node may have come: the one after it was
	// last seen anywhere else.
	since int
	// identity follows the community through any renaming.
	identity int
}

// A naming is the label that a community has from some step on.
type naming struct {
	since int
	label int32
}

func historyOf(ctx context.Context, found *community.Communities, g *graph.Graph) (*history, error) {
	nodes := found.Names().Len()
	h := &history{stays: make([][]stay, nodes), spells: make([][]spell, nodes)}
	identities := newIdentityTracker(found.Labels().Len())
	cursor := found.Cursor()
	hasEdges := func(int) bool { return true }
	if g != nil {
		snapshots := g.Cursor()
		hasEdges = func(t int) bool {
			_, edges := snapshots.Size(t)
			return edges > 0
		}
	}
	sizes := make([]int, found.Labels().Len())
	var members []community.Membership
	for t := range found.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step := cursor.Step(t)
		if len(step.Nodes)+len(step.Unknown) == 0 || !hasEdges(t) {
			continue
		}
		now := len(h.steps)
		h.steps = append(h.steps, t)
		members = members[:0]
		for i, node := range step.Nodes {
			// A node in several communities is followed in the first.
			if i == 0 || step.Nodes[i-1] != node {
				members = append(members, community.Membership{Node: node, Label: step.Labels[i]})
				sizes[step.Labels[i]]++
			}
		}
		for _, node := range step.Unknown {
			h.see(node, now, communityAt{})
		}
		identities.match(members, h.stays, now)
		for _, m := range members {
			since := h.see(m.Node, now, communityAt{now, sizes[m.Label], m.Label})
			next := stay{first: now, last: now, sightings: 1, since: since, identity: identities.ofLabel[m.Label]}
			h.noteLabel(next.identity, m.Label, now)
			identities.move(currentIdentity(h.stays[m.Node]), next.identity)
			h.stays[m.Node] = appendStay(h.stays[m.Node], next)
		}
		for _, m := range members {
			sizes[m.Label] = 0
		}
	}
	h.dropFlicker()
	h.closeTransitions()
	h.bridgeShortAbsences()
	return h, nil
}

// see records that a node is present, and returns the step after it last was.
func (h *history) see(node int32, now int, in communityAt) (since int) {
	spells := h.spells[node]
	if len(spells) > 0 {
		since = spells[len(spells)-1].last + 1
	}
	h.spells[node] = appendSpell(spells, spell{now, now, in, in}, 0)
	return since
}

// appendSpell extends the last spell if at most maxAbsence steps lie before the next.
func appendSpell(spells []spell, next spell, maxAbsence int) []spell {
	if len(spells) == 0 || next.first-spells[len(spells)-1].last-1 > maxAbsence {
		return append(spells, next)
	}
	last := &spells[len(spells)-1]
	last.last = next.last
	last.entry = cmp.Or(last.entry, next.entry)
	last.exit = cmp.Or(next.exit, last.exit)
	return spells
}

// noteLabel records the label that a community has now, if that is a new one.
func (h *history) noteLabel(identity int, label int32, now int) {
	for len(h.labels) <= identity {
		h.labels = append(h.labels, nil)
	}
	labels := h.labels[identity]
	if len(labels) == 0 || labels[len(labels)-1].label != label {
		h.labels[identity] = append(labels, naming{now, label})
	}
}

// appendStay extends the last stay if the next is in the same community.
func appendStay(stays []stay, next stay) []stay {
	if currentIdentity(stays) != next.identity {
		return append(stays, next)
	}
	last := &stays[len(stays)-1]
	last.last = next.last
	last.sightings += next.sightings
	return stays
}

// dropFlicker forgets the stays that are too short to count as lasting.
func (h *history) dropFlicker() {
	// In a series of under minSteps steps, even one step is a good part of the whole.
	const minSteps, maxSightingsNeeded = 8, 5
	if len(h.steps) < minSteps {
		return
	}
	for node, stays := range h.stays {
		sightings := 0
		for _, s := range stays {
			sightings += s.sightings
		}
		// A stay takes two sightings, and one more for each hundred that the node has in all.
		needed := min(2+sightings/100, maxSightingsNeeded)
		kept := stays[:0]
		for _, s := range stays {
			// A series may stop as soon as a long transition is complete.
			endsTransition := s.last == len(h.steps)-1 && len(kept) > 0 && s.since-kept[len(kept)-1].last > minSteps
			if s.sightings >= needed || endsTransition {
				kept = appendStay(kept, s)
			}
		}
		h.stays[node] = kept
	}
}

// closeTransitions keeps a node in its old community while it is unknown or flickers,
// so that a gradual change is dated by its end and does not pass for steady churn.
func (h *history) closeTransitions() {
	for _, stays := range h.stays {
		for i := 1; i < len(stays); i++ {
			stays[i-1].last = stays[i].since - 1
		}
	}
}

// bridgeShortAbsences joins the spells between which a node may be unseen by chance.
func (h *history) bridgeShortAbsences() {
	// A node that is still there stays unseen for usualWaits times the usual wait in
	// about one case of twenty.
	const usualWaits = 3
	sightings, repeats := 1, 1
	for _, spells := range h.spells {
		for _, s := range spells {
			sightings += s.last - s.first + 1
			repeats += s.last - s.first
		}
	}
	h.recurrence = float64(repeats) / float64(sightings)
	// The cap, an eighth of the series, leaves time to see a node leave in very sparse data.
	h.longAbsence = max(min(int(usualWaits/h.recurrence), len(h.steps)/8), 1)
	for node, spells := range h.spells {
		kept := spells[:0]
		for _, s := range spells {
			kept = appendSpell(kept, s, h.longAbsence-1)
		}
		h.spells[node] = kept
	}
}

// noIdentity is the community of a node that has not been seen yet.
const noIdentity = 0

func currentIdentity(stays []stay) int {
	if len(stays) == 0 {
		return noIdentity
	}
	return stays[len(stays)-1].identity
}

// An identityTracker recognises a community that comes back under another label.
type identityTracker struct {
	ofLabel    []int
	votes      []labelVote // by label
	labels     []int32     // those of the current step
	identities []identityState
}

// A labelVote finds the identity that most members of a label had before this step.
type labelVote struct {
	identity, lead       int
	members, known, from int // all members, those seen before, those from identity
}

type identityState struct {
	size    int // the nodes last seen in it
	present int // those of them that the current step has
	takenAt int // one more than the last step at which a label stood for it
}

func newIdentityTracker(labels int) *identityTracker {
	return &identityTracker{
		ofLabel: make([]int, labels), votes: make([]labelVote, labels), identities: make([]identityState, 1),
	}
}

func (k *identityTracker) move(from, to int) {
	k.identities[from].size--
	k.identities[to].size++
}

// match gives each label of a step an identity. A label takes over a community if each
// holds most of the other. A step that shows too few nodes to tell is taken at its word.
func (k *identityTracker) match(members []community.Membership, stays [][]stay, now int) {
	const enoughToTell = 10
	k.vote(members, stays)
	k.labels = slices.DeleteFunc(k.labels, func(label int32) bool {
		v := k.votes[label]
		state := &k.identities[v.identity]
		mutual := 2*v.from > v.known && 2*v.from > state.present
		tooFewToTell := v.from < enoughToTell && 2*v.from <= state.size
		if !mutual || tooFewToTell {
			return false
		}
		k.ofLabel[label], state.takenAt = v.identity, now+1
		return true
	})
	// The labels that are left keep their identity, unless they have none or another has taken it.
	for _, label := range k.labels {
		if k.ofLabel[label] == noIdentity || k.identities[k.ofLabel[label]].takenAt == now+1 {
			k.ofLabel[label] = len(k.identities)
			k.identities = append(k.identities, identityState{})
		}
		k.identities[k.ofLabel[label]].takenAt = now + 1
	}
	for _, m := range members {
		k.votes[m.Label] = labelVote{}
		k.identities[currentIdentity(stays[m.Node])].present = 0
	}
}

// vote runs Boyer and Moore's majority vote for every label of a step.
func (k *identityTracker) vote(members []community.Membership, stays [][]stay) {
	k.labels = k.labels[:0]
	for _, m := range members {
		v, identity := &k.votes[m.Label], currentIdentity(stays[m.Node])
		if v.members == 0 {
			k.labels = append(k.labels, m.Label)
		}
		v.members++
		if identity == noIdentity {
			continue
		}
		v.known++
		k.identities[identity].present++
		if v.lead == 0 {
			v.identity = identity
		}
		if v.identity == identity {
			v.lead++
		} else {
			v.lead--
		}
	}
	for _, m := range members {
		v := &k.votes[m.Label]
		if v.identity != noIdentity && v.identity == currentIdentity(stays[m.Node]) {
			v.from++
		}
	}
}
