package verdict

import (
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
)

// A Reading is a way to turn edges into amounts of contact.
type Reading struct {
	// Weighted counts an edge by its weight. Otherwise each edge of each step counts once.
	Weighted bool
	// Log replaces each pair's total by its logarithm, so that a few heavy pairs cannot decide.
	Log bool
}

func (r Reading) String() string {
	switch r {
	case Reading{Weighted: true}:
		return "counts"
	case Reading{Weighted: true, Log: true}:
		return "logarithms"
	case Reading{Log: true}:
		return "ignored, and repeats as logarithms"
	}
	return "ignored"
}

// readingsOf returns those that differ on a record, the plainest first.
func readingsOf(r *record.Record) []Reading {
	readings := []Reading{{}}
	if r.Weighted {
		readings = append(readings, Reading{Weighted: true}, Reading{Weighted: true, Log: true})
	}
	if len(r.Edges) >= 2*r.Pairs() {
		readings = append(readings, Reading{Log: true})
	}
	return readings
}

// amounts returns the amount of each edge. shares is as record.MeetingShares gives it.
func (reading Reading) amounts(r *record.Record, shares []float32) []float32 {
	amounts := make([]float32, len(r.Edges))
	for i, e := range r.Edges {
		amounts[i] = 1
		if reading.Weighted {
			amounts[i] = e.Weight
		}
		if shares != nil {
			amounts[i] *= shares[i]
		}
	}
	if reading.Log {
		compress(r, amounts)
	}
	return amounts
}

// compress scales each pair's amounts from their total Y to ln(1 + Y/usual). The usual total is the
// product of the means of its two nodes' pairs, over the mean of all: what is much for two small
// countries is little for two large ones.
func compress(r *record.Record, amounts []float32) {
	factor := make([]float64, r.Pairs()) // first the total
	for i, e := range r.Edges {
		factor[e.Pair] += float64(amounts[i])
	}
	strength, partners, all := make([]float64, r.Nodes()), make([]float64, r.Nodes()), 0.0
	for pair, total := range factor {
		u, v := r.Ends(pair)
		strength[u], strength[v], all = strength[u]+total, strength[v]+total, all+total
		partners[u], partners[v] = partners[u]+1, partners[v]+1
	}
	mean := all / float64(len(factor))
	for pair, total := range factor {
		u, v := r.Ends(pair)
		// One imagined pair of the mean total steadies the mean of a node that has few.
		usual := (strength[u] + mean) / (partners[u] + 1) * (strength[v] + mean) / (partners[v] + 1) / mean
		factor[pair] = math.Log1p(total/usual) / total
	}
	for i, e := range r.Edges {
		amounts[i] *= float32(factor[e.Pair])
	}
}
