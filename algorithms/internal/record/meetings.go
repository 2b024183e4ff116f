package record

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A meeting of n nodes makes n(n−1)/2 edges, but tells only about as much as n−1 contacts do. So each
// of its edges counts 2/n. Where the graph does not remember its gatherings, an edge whose ends have
// c common partners at that step is taken to come from a meeting of c+2.

// Meetings show as triangles that close within a step, but not in the steps beside it. Groups close
// them at both. The share that closes within a step must be above minClosure, and above
// closureRatio times the other.
const minClosure, closureRatio = 0.2, 3

// MeetingShares returns how much each edge counts, given the others of its meeting. It returns nil
// if the edges do not come from meetings.
func (r *Record) MeetingShares(ctx context.Context) ([]float32, error) {
	if r.Graph.HasGatherings() {
		return r.sharesOfGatherings(ctx)
	}
	within, beside := r.closure()
	if within < minClosure || within < closureRatio*beside {
		return nil, ctx.Err()
	}
	shares, cursor := make([]float32, 0, len(r.Edges)), r.Graph.Cursor()
	// The common partners that groups explain are not those of a meeting.
	unexplained := 1 - beside/within
	for t := range r.Steps() {
		for _, common := range commonPartners(cursor.Snapshot(t)) {
			shares = append(shares, float32(2/(2+unexplained*float64(common))))
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return shares, nil
}

// sharesOfGatherings gives an edge the mean of 2/n over the gatherings that made it.
func (r *Record) sharesOfGatherings(ctx context.Context) ([]float32, error) {
	shares, counts := make([]float32, len(r.Edges)), make([]float32, len(r.Edges))
	for t := range r.Steps() {
		for _, gathering := range r.Graph.Gatherings(t) {
			for i, u := range gathering.Members {
				for _, v := range gathering.Members[:i] {
					if edge, found := r.find(t, u, v); found {
						shares[edge] += 2 / float32(len(gathering.Members))
						counts[edge]++
					}
				}
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	for edge, count := range counts {
		if count == 0 {
			shares[edge] = 1
		} else {
			shares[edge] /= count
		}
	}
	return shares, nil
}

// DealGatherings returns the record of a graph whose steps are random parts of this one's gatherings.
func (r *Record) DealGatherings(ctx context.Context, parts int) (*Record, error) {
	steps, random := make([][]graph.Gathering, parts), work.Rand(0)
	for t := range r.Steps() {
		for _, gathering := range r.Graph.Gatherings(t) {
			part := random.IntN(parts)
			steps[part] = append(steps[part], gathering)
		}
	}
	dealt, err := graph.FromGatherings(r.Graph.Names(), steps, nil)
	if err != nil {
		return nil, err
	}
	return Read(ctx, dealt)
}

// closure samples paths of two edges within a step. It returns the share whose outer nodes are
// linked at that step, and the share for which they are at a step beside it.
func (r *Record) closure() (within, beside float64) {
	if r.Steps() < 2 {
		return 0, 0
	}
	random, cursor := work.Rand(0), r.Graph.Cursor()
	const mostEdgesRead = 50 * SampleSize
	stride := min(len(r.Edges)/mostEdgesRead+1, r.Steps())
	perEdge := min(float64(stride*SampleSize)/float64(max(len(r.Edges), 1)), 1)
	paths := 0.0
	for t := stride / 2; t < r.Steps(); t += stride {
		s := cursor.Snapshot(t)
		for range int(perEdge*float64(s.NumEdges()) + random.Float64()) {
			middle := s.Neighbors[random.IntN(len(s.Neighbors))]
			partners := s.Neighbors[s.Offsets[middle]:s.Offsets[middle+1]]
			first, second := partners[random.IntN(len(partners))], partners[random.IntN(len(partners))]
			u, v := s.Nodes[first], s.Nodes[second]
			if u == v || isHub(s, middle) || isHub(s, first) || isHub(s, second) {
				continue
			}
			other := t + 2*random.IntN(2) - 1
			if other < 0 || other == r.Steps() {
				other = 2*t - other
			}
			paths++
			if _, linked := r.find(t, u, v); linked {
				within++
			}
			if _, linked := r.find(other, u, v); linked {
				beside++
			}
		}
	}
	// The added paths keep a handful of triangles from deciding.
	const openPaths = 20
	return within / (paths + openPaths), beside / (paths + openPaths)
}

// isHub reports whether a node has so many partners that its paths would hide those of the meetings.
func isHub(s *graph.Snapshot, row int32) bool {
	const timesTheMean = 10
	return int(s.Offsets[row+1]-s.Offsets[row])*s.NumNodes() > timesTheMean*len(s.Neighbors)
}

// commonPartners counts, for each edge of a step in order, the nodes that are linked to both ends.
func commonPartners(s *graph.Snapshot) []int32 {
	common, partnerOf := make([]int32, 0, s.NumEdges()), make([]int32, s.NumNodes())
	for u := range int32(s.NumNodes()) {
		partners := s.Neighbors[s.Offsets[u]:s.Offsets[u+1]]
		for _, v := range partners {
			partnerOf[v] = u + 1
		}
		for _, v := range partners {
			if v < u {
				continue
			}
			count, others := int32(0), s.Neighbors[s.Offsets[v]:s.Offsets[v+1]]
			// To read a hub's partners once for each of them would take quadratic time.
			const hub = 16
			if len(others) > hub*len(partners) {
				for _, w := range partners {
					if _, shared := slices.BinarySearch(others, w); shared {
						count++
					}
				}
			} else {
				for _, w := range others {
					if partnerOf[w] == u+1 {
						count++
					}
				}
			}
			common = append(common, count)
		}
	}
	return common
}
