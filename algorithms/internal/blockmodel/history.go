package blockmodel

import "github.com/theseus-bench/theseus/algorithms/internal/record"

// A history is a record whose edges are counted as contacts.
type history struct {
	*record.Record
	weighted bool    // whether an edge counts as its weight, and at least once, or just once
	contacts float64 // of all edges
}

func newHistory(r *record.Record, weighted bool) *history {
	h := &history{Record: r, weighted: weighted && r.Weighted}
	for i := range r.Edges {
		h.contacts += h.contactsOfEdge(int32(i))
	}
	return h
}

func (h *history) contactsOfEdge(i int32) float64 {
	if h.weighted {
		return max(float64(h.Edges[i].Weight), 1)
	}
	return 1
}

func (h *history) contactsOfPair(pair int) float64 {
	total := 0.0
	for _, i := range h.EdgesOfPair(pair) {
		total += h.contactsOfEdge(i)
	}
	return total
}
