package story

import (
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/relabel"
)

const (
	// An era of a group ends when smallestFlow nodes, and the share eraChange of its size, have come or gone.
	smallestFlow, eraChange = 3, 0.15
	// rememberedEras is how many of its past groups a node remembers.
	rememberedEras = 8
	// A group continues another if they share sharedToContinue of the smaller. It is a past one again if
	// their Jaccard similarity is above sameAgain.
	sharedToContinue, sameAgain = 0.5, 0.6
)

func endsEra(changed, size float64) bool { return changed >= max(smallestFlow, eraChange*size) }

// named returns the same groups under the labels that a reader expects: a label follows the larger
// part of a merge or a split, a group that comes back has its old label, and one that resembles no
// earlier group has a new one. The labels are numbered in order of appearance.
func (c *Contacts) named(labels []int32) []int32 {
	n := namer{Contacts: c, labels: labels, names: make([]int32, len(labels)), memories: make([][]int32, c.nodes())}
	if len(labels) > 0 {
		n.nameOf = make([]int32, slices.Max(labels)+1)
		n.members = make([][]int32, len(n.nameOf))
	}
	for t := range c.periods() {
		n.name(t)
	}
	return n.names
}

type namer struct {
	*Contacts
	labels, names []int32   // by cell
	nameOf        []int32   // by label, in the present period
	members       [][]int32 // by label, in the present period
	present       []int32   // the labels of the present period

	drift    []int32 // by name: the nodes that have come or gone in its present era
	eras     []era
	memories [][]int32 // by node: the last eras that it ended

	sizes, byName, byEra, claims tally
}

// An era is a group as it was before a change.
type era struct{ name, size int32 }

func (n *namer) name(t int32) {
	for _, label := range n.present {
		n.members[label] = n.members[label][:0]
	}
	n.present = n.present[:0]
	changed := false
	for _, node := range n.alive[t] {
		cell := n.base[node] + t
		label := n.labels[cell]
		if len(n.members[label]) == 0 {
			n.present = append(n.present, label)
		}
		n.members[label] = append(n.members[label], node)
		changed = changed || t == n.first[node] || label != n.labels[cell-1]
	}
	if changed {
		n.match(t)
	}
	for _, node := range n.alive[t] {
		n.names[n.base[node]+t] = n.nameOf[n.labels[n.base[node]+t]]
	}
	if t > 0 {
		n.endEras(t)
	}
}

// match names the groups of period t by an optimal assignment of their claims.
func (n *namer) match(t int32) {
	// Nodes that were away do not count. Otherwise, when all of a group's members have been replaced, the
	// old members would take its name from it on their return.
	wasThere := func(node int32) bool { return n.first[node] < t && !n.away[n.base[node]+t-1] }
	n.sizes.reset(len(n.drift))
	for _, node := range n.alive[t] {
		if wasThere(node) {
			n.sizes.add(n.names[n.base[node]+t-1], 1)
		}
	}
	claims := make([][]relabel.Claim, len(n.present))
	for row, label := range n.present {
		n.byName.reset(len(n.drift))
		n.byEra.reset(len(n.eras))
		n.claims.reset(len(n.drift))
		there, known := 0.0, 0.0
		for _, node := range n.members[label] {
			if wasThere(node) {
				n.byName.add(n.names[n.base[node]+t-1], 1)
				there++
			} else if n.first[node] < t {
				n.byName.add(n.names[n.base[node]+t-1], 0)
			}
			if n.first[node] < t {
				known++
			}
			for _, past := range n.memories[node] {
				n.byEra.add(past, 1)
			}
		}
		for _, name := range n.byName.keys {
			if shared, size := n.byName.amount[name], n.sizes.amount[name]; shared >= sharedToContinue*min(there, size) &&
				(shared > 0 || there+size == 0) {
				// The added one prefers a group that goes on to an equally good one that comes back.
				n.claim(name, 1+shared*(1+shared/max(there+size-shared, 1)))
			}
		}
		for _, past := range n.byEra.keys {
			shared := n.byEra.amount[past]
			if similarity := shared / (known + float64(n.eras[past].size) - shared); similarity > sameAgain {
				n.claim(n.eras[past].name, shared*(1+similarity))
			}
		}
		for _, name := range n.claims.keys {
			claims[row] = append(claims[row], relabel.Claim{Column: name, Weight: n.claims.amount[name]})
		}
	}
	for row, name := range relabel.Assign(claims) {
		if name == relabel.Unassigned {
			name, n.drift = int32(len(n.drift)), append(n.drift, 0)
		}
		n.nameOf[n.present[row]] = name
	}
}

// claim keeps a group's strongest claim to a name.
func (n *namer) claim(name int32, strength float64) {
	n.claims.add(name, max(strength-n.claims.amount[name], 0))
}

// endEras remembers, as they were in period t-1, the groups that have changed much by period t.
func (n *namer) endEras(t int32) {
	nameAt := func(node, t int32) int32 {
		if !n.isAlive(node, t) || n.away[n.base[node]+t] {
			return none
		}
		return n.names[n.base[node]+t]
	}
	n.sizes.reset(len(n.drift))
	for _, node := range n.alive[t-1] {
		before, after := nameAt(node, t-1), nameAt(node, t)
		if before != none {
			n.sizes.add(before, 1)
		}
		if before != after && before != none {
			n.drift[before]++
		}
		if before != after && after != none {
			n.drift[after]++
		}
	}
	n.byName.reset(len(n.drift)) // the number of the era that ends, plus one
	for _, name := range n.sizes.keys {
		if size := n.sizes.amount[name]; endsEra(float64(n.drift[name]), size) {
			n.eras, n.drift[name] = append(n.eras, era{name, int32(size)}), 0
			n.byName.add(name, float64(len(n.eras)))
		}
	}
	if len(n.byName.keys) == 0 {
		return
	}
	for _, node := range n.alive[t-1] {
		if name := nameAt(node, t-1); name != none && n.byName.seen[name] {
			memory := n.memories[node]
			if len(memory) == rememberedEras {
				memory = slices.Delete(memory, 0, 1)
			}
			n.memories[node] = append(memory, int32(n.byName.amount[name])-1)
		}
	}
}
