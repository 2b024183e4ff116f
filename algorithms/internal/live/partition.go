package live

import "github.com/theseus-bench/theseus/core/graph"

// None is the community of a node that is in none, as every new node is.
const None int32 = -1

// A Partition is a Graph whose nodes are each in at most one community. Communities are
// numbered from 0, and may be empty. The zero value is empty. Change the graph only
// through the Partition's own Grow, Reserve, Change and Apply, which keep the volumes right.
type Partition struct {
	Graph
	labels []int32
	// The members of a community form a doubly linked list, which ends in None.
	links       []link
	communities []members
	emptied     []int32 // communities that have been empty, and may still be
	prefetched  int32   // keeps the compiler from dropping the reads of Prefetch
}

type link struct{ previous, next int32 }

type members struct {
	volume      runningSum
	first, size int32
	listed      bool // whether it is in emptied
}

// Label returns the community of a node, or None.
func (p *Partition) Label(v int32) int32 { return p.labels[v] }

// Labels returns the community of each node, for reading only, until the graph grows.
func (p *Partition) Labels() []int32 { return p.labels }

// Bound returns a number above that of every community.
func (p *Partition) Bound() int { return len(p.communities) }

// Volume returns the sum of the degrees in a community.
func (p *Partition) Volume(c int32) float64 { return p.communities[c].volume.value }

// Size returns the number of nodes in a community.
func (p *Partition) Size(c int32) int { return int(p.communities[c].size) }

// First returns the node that AppendMembers lists first, or None for an empty community.
func (p *Partition) First(c int32) int32 { return p.communities[c].first }

// AppendMembers appends the nodes of a community, the latest to join first.
func (p *Partition) AppendMembers(nodes []int32, c int32) []int32 {
	for v := p.communities[c].first; v != None; v = p.links[v].next {
		nodes = append(nodes, v)
	}
	return nodes
}

// Grow adds nodes, without edges and in no community, until there are at least n.
func (p *Partition) Grow(n int) {
	p.Graph.Grow(n)
	if n <= len(p.labels) {
		return
	}
	old := len(p.labels)
	p.links = append(p.links, make([]link, n-old)...)
	p.labels = append(p.labels, make([]int32, n-old)...)
	for v := old; v < n; v++ {
		p.labels[v] = None
	}
}

// Reserve is Graph.Reserve.
func (p *Partition) Reserve(changes []graph.Change) {
	p.Graph.Reserve(changes)
	p.Grow(p.Len())
}

// Apply is Graph.Apply.
func (p *Partition) Apply(changes []graph.Change) {
	p.Reserve(changes)
	for _, c := range changes {
		p.Change(c)
	}
}

// Prefetch reads the memory that a few dozen changes will need. These reads do not depend
// on each other, so they wait for memory together, where the changes would wait in turn.
func (p *Partition) Prefetch(changes []graph.Change) {
	sum := int32(0)
	for _, c := range changes {
		sum += p.rows[c.U].length + p.rows[c.V].length + p.labels[c.U] + p.labels[c.V]
	}
	for _, c := range changes {
		for _, v := range [2]int32{c.U, c.V} {
			if r := &p.rows[v]; r.length > 0 {
				sum += p.neighbors[r.start] + p.neighbors[r.start+int(r.length)-1]
			}
		}
	}
	p.prefetched = sum
}

// Change is Graph.Change.
func (p *Partition) Change(c graph.Change) {
	addedU, addedV := p.change(c)
	if p.labels[c.U] == p.labels[c.V] {
		// One addition, because a recount after the first of two would include the second.
		p.addVolume(p.labels[c.U], addedU+addedV)
		return
	}
	p.addVolume(p.labels[c.U], addedU)
	p.addVolume(p.labels[c.V], addedV)
}

// Unused returns an empty community, reusing the number of an old one if it can. It
// returns the same one until a node moves.
func (p *Partition) Unused() int32 {
	for len(p.emptied) > 0 {
		c := p.emptied[len(p.emptied)-1]
		if p.communities[c].size == 0 {
			return c
		}
		p.communities[c].listed = false
		p.emptied = p.emptied[:len(p.emptied)-1]
	}
	return p.addCommunity()
}

func (p *Partition) addCommunity() int32 {
	c := int32(len(p.communities))
	p.communities = append(p.communities, members{first: None, listed: true})
	p.emptied = append(p.emptied, c)
	return c
}

// Move puts a node in a community, which may be new or None, in constant time.
func (p *Partition) Move(v, to int32) {
	from := p.labels[v]
	if from == to {
		return
	}
	if from != None {
		p.unlink(v, from)
		p.addVolume(from, -p.Degree(v))
	}
	p.labels[v] = to
	if to == None {
		return
	}
	for int(to) >= len(p.communities) {
		p.addCommunity()
	}
	target := &p.communities[to]
	p.links[v] = link{previous: None, next: target.first}
	if target.first != None {
		p.links[target.first].previous = v
	}
	target.first = v
	target.size++
	p.addVolume(to, p.Degree(v))
}

func (p *Partition) unlink(v, c int32) {
	source, l := &p.communities[c], p.links[v]
	if l.previous == None {
		source.first = l.next
	} else {
		p.links[l.previous].next = l.next
	}
	if l.next != None {
		p.links[l.next].previous = l.previous
	}
	source.size--
	if source.size > 0 {
		return
	}
	if !source.listed {
		source.listed = true
		p.emptied = append(p.emptied, c)
	}
}

func (p *Partition) addVolume(c int32, change float64) {
	if c == None {
		return
	}
	m := &p.communities[c]
	if m.volume.add(change) && m.size > 0 {
		return
	}
	m.volume = runningSum{}
	for v := m.first; v != None; v = p.links[v].next {
		m.volume.value += p.Degree(v)
	}
}
