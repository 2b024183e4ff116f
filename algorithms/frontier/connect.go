package frontier

import "github.com/theseus-bench/theseus/algorithms/internal/live"

const (
	// maxSearch is the number of edge ends that the search from each end of a deleted edge
	// may read. In a dense community the two meet after a few dozen.
	maxSearch = 1 << 12
	// maxSearchedBatch is the share of the edges above which a batch's deletions are not
	// searched from. At that pace the communities are soon examined whole.
	maxSearchedBatch = 0.01
)

// A search spreads breadth first through a community.
type search struct {
	nodes []int32
	next  int // the first of nodes whose edges are unread
	cost  int // edge ends read
}

// separateCutParts finds the parts that this batch's deletions have cut off from their
// communities. No count of changes would: the last few edges matter more than all before.
func (d *Detector) separateCutParts() {
	p := &d.partition
	if float64(len(d.deleted)) > maxSearchedBatch*float64(p.NumEdges()) {
		return
	}
	for _, ends := range d.deleted {
		c := p.Label(ends[0])
		if c == live.None || c != p.Label(ends[1]) {
			continue
		}
		part := d.cutPart(ends)
		if 2*len(part) > p.Size(c) {
			// The larger part must keep the label, which an examination sees to.
			d.noteChange(c, p.Volume(c), 0)
		} else if len(part) > 0 {
			target := d.newCommunity()
			for _, v := range part {
				d.place(v, target)
			}
			d.noteChange(target, 0, p.Volume(target))
		}
	}
}

// cutPart searches from two nodes of one community in turn. If one search ends without
// meeting the other, it returns the nodes of that one, and otherwise nil.
func (d *Detector) cutPart(ends [2]int32) []int32 {
	p, searches := &d.partition, &d.searches
	for i, v := range ends {
		searches[i] = search{nodes: append(searches[i].nodes[:0], v)}
		d.nodes[v].foundBy = uint8(i + 1)
	}
	defer func() {
		for _, s := range searches {
			for _, v := range s.nodes {
				d.nodes[v].foundBy = 0
			}
		}
	}()
	costAfterNext := func(s *search) int { return s.cost + p.NumNeighbors(s.nodes[s.next]) }
	labels := p.Labels()
	for {
		s, mark := &searches[0], uint8(1)
		if costAfterNext(&searches[1]) < costAfterNext(s) {
			s, mark = &searches[1], 2
		}
		s.cost = costAfterNext(s)
		if s.cost > maxSearch {
			return nil
		}
		neighbors, _ := p.Row(s.nodes[s.next])
		for _, u := range neighbors {
			if labels[u] != labels[ends[0]] || d.nodes[u].foundBy == mark {
				continue
			}
			if d.nodes[u].foundBy != 0 {
				return nil
			}
			d.nodes[u].foundBy = mark
			s.nodes = append(s.nodes, u)
		}
		s.next++
		if s.next == len(s.nodes) {
			return s.nodes
		}
	}
}
