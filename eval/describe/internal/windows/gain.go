package windows

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/core/work"
)

// sampleRows is about the most rows on which windows are compared.
const sampleRows = 200_000

// A rowSample holds all the rows of some pairs of nodes. Taking whole pairs keeps
// additions with their removals, and lets counts of edges be scaled up.
type rowSample struct {
	stream  *stream.Stream
	rate    float64    // the share of the pairs that were taken
	events  []rowEvent // in order of time
	end     float64    // the last finite time
	lasting bool       // edges last beyond the time of their rows

	rowsOfNode, rowsOfPair []int32
}

// A rowEvent is the start of a contact.
type rowEvent struct {
	time float64
	ends [2]int32
	pair int32
}

func pairKey(r stream.Row) uint64 { return graph.PairKey(r.Source, r.Target) }

func sampleOf(ctx context.Context, s *stream.Stream) (*rowSample, error) {
	sample := &rowSample{stream: s, rate: 1, end: math.Inf(-1), lasting: s.HasIntervals() || s.HasRemovals()}
	// If a few pairs have most of the rows, a sample may miss them and must grow.
	for rate := sampleRows / float64(max(s.Len(), 1)); rate < 1 && ctx.Err() == nil; rate *= 4 {
		// The top 53 bits of a pair's hash are a uniform fraction, to compare with the rate.
		kept := s.Where(func(r stream.Row) bool { return float64(work.Seed(pairKey(r), 0)>>11) < rate*(1<<53) })
		if kept.Len() >= sampleRows/4 {
			sample.stream, sample.rate = kept, rate
			break
		}
	}
	sample.rowsOfNode = make([]int32, s.Names().Len())
	pairs := map[uint64]int32{}
	for row := range sample.stream.Rows() {
		if math.IsInf(row.Start, 0) {
			continue
		}
		sample.end = max(sample.end, row.Start)
		if !math.IsInf(row.End, 0) {
			sample.end = max(sample.end, row.End)
		}
		if row.Removes || row.Source == row.Target {
			continue
		}
		pair, known := pairs[pairKey(row)]
		if !known {
			pair = int32(len(pairs))
			pairs[pairKey(row)] = pair
			sample.rowsOfPair = append(sample.rowsOfPair, 0)
		}
		sample.rowsOfPair[pair]++
		sample.rowsOfNode[row.Source]++
		sample.rowsOfNode[row.Target]++
		sample.events = append(sample.events, rowEvent{row.Start, [2]int32{row.Source, row.Target}, pair})
	}
	slices.SortFunc(sample.events, func(a, b rowEvent) int { return cmp.Compare(a.time, b.time) })
	return sample, ctx.Err()
}

// windows yields the events of each window that has any, counting from the first time.
// With a width of 0, each distinct time is a window.
func (s *rowSample) windows(width float64) iter.Seq[[]rowEvent] {
	windowOf := func(i int) float64 {
		if width == 0 {
			return s.events[i].time
		}
		return math.Floor((s.events[i].time - s.events[0].time) / width)
	}
	return func(yield func([]rowEvent) bool) {
		for from := 0; from < len(s.events); {
			window, to := windowOf(from), from+1
			for to < len(s.events) && windowOf(to) == window {
				to++
			}
			if !yield(s.events[from:to]) {
				return
			}
			from = to
		}
	}
}

// occupied counts the windows in which a contact starts.
func (s *rowSample) occupied(width float64) int {
	count := 0
	for range s.windows(width) {
		count++
	}
	return count
}

// gain returns the held-out log-likelihood, for each end of a row, that is won by
// knowing the activity of nodes in the row's window as well as in the whole period.
// All the rows of a pair are held out together: contacts repeat within seconds, so the
// shortest window would otherwise always win.
func (s *rowSample) gain(width float64) float64 {
	ofNode, ofPair := make([]int32, len(s.rowsOfNode)), make([]int32, len(s.rowsOfPair))
	count := func(events []rowEvent, change int32) {
		for _, e := range events {
			ofNode[e.ends[0]] += change
			ofNode[e.ends[1]] += change
			ofPair[e.pair] += change
		}
	}
	var ratios []float64
	unpredicted := 0 // ratios of 0, which are too common to store
	for events := range s.windows(width) {
		count(events, 1)
		for _, e := range events {
			othersInWindow := float64(len(events)) - float64(ofPair[e.pair])
			othersInAll := float64(len(s.events)) - float64(s.rowsOfPair[e.pair])
			for _, node := range e.ends {
				inWindow, inAll := float64(ofNode[node]-ofPair[e.pair]), float64(s.rowsOfNode[node]-s.rowsOfPair[e.pair])
				switch {
				case othersInWindow == 0 || inAll == 0: // there is nothing to predict from
				case inWindow == 0:
					unpredicted++
				default:
					ratios = append(ratios, (inWindow/othersInWindow)/(inAll/othersInAll))
				}
			}
		}
		count(events, -1)
	}
	// The prediction mixes the window with the whole period, in the best proportion.
	best := 0.0
	for _, weight := range []float64{0.05, 0.2, 0.4, 0.6, 0.8, 0.95} {
		sum := float64(unpredicted) * math.Log(1-weight)
		for _, ratio := range ratios {
			sum += math.Log(1 - weight + weight*ratio)
		}
		best = max(best, sum)
	}
	return best / float64(max(2*len(s.events), 1))
}
