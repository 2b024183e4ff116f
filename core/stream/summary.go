package stream

import (
	"context"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/core/internal/records"
)

// busiestOneIn sets how many pairs count as the busiest: one in twenty.
const busiestOneIn = 20

// A Summary says how much a stream holds, and when.
type Summary struct {
	// Pairs counts the distinct pairs of two different nodes, in either direction.
	Pairs int
	// BusiestShare is the share of those pairs' rows that the busiest 5% of them have.
	// The number of pairs is rounded down, so it is 0 with fewer than twenty.
	BusiestShare float64
	// Times counts the distinct times at which rows start. Without times, it and the
	// fields below are 0.
	Times       int
	First, Last float64
	// PauseStart and PauseEnd bound the longest wait from one row's start to the next.
	PauseStart, PauseEnd float64
}

// Summary counts the stream's pairs and times, by sorting them.
func (s *Stream) Summary(ctx context.Context) (Summary, error) {
	var summary Summary
	summary.Pairs, summary.BusiestShare = s.countPairs()
	if !s.Timed() || ctx.Err() != nil {
		return summary, ctx.Err()
	}
	var times []float64
	for row := range s.Rows() {
		if len(times) == 0 || row.Start != times[len(times)-1] {
			times = append(times, row.Start)
		}
	}
	if len(times) == 0 {
		return summary, nil
	}
	slices.Sort(times)
	times = slices.Compact(times)
	summary.Times, summary.First, summary.Last = len(times), times[0], times[len(times)-1]
	summary.PauseStart, summary.PauseEnd = times[0], times[0]
	for i := 1; i < len(times); i++ {
		if times[i]-times[i-1] > summary.PauseEnd-summary.PauseStart {
			summary.PauseStart, summary.PauseEnd = times[i-1], times[i]
		}
	}
	return summary, ctx.Err()
}

func (s *Stream) countPairs() (pairs int, busiestShare float64) {
	rowsOfPair := s.rowsOfEachPair()
	slices.Sort(rowsOfPair)
	pairs = len(rowsOfPair)
	rows, busiestRows := 0, 0
	for i, count := range rowsOfPair {
		if rows += count; i >= pairs-pairs/busiestOneIn {
			busiestRows += count
		}
	}
	return pairs, float64(busiestRows) / float64(max(rows, 1))
}

func (s *Stream) rowsOfEachPair() (counts []int) {
	var keys []int64
	// The votes of a parliament repeat few pairs very often, which a table of all pairs holds in less room.
	nodes := int64(s.Names().Len())
	if nodes*nodes < int64(s.Len()) {
		counts = make([]int, nodes*nodes)
	} else {
		keys = make([]int64, 0, s.Len())
	}
	for row := range s.Rows() {
		switch key := int64(min(row.Source, row.Target))*nodes + int64(max(row.Source, row.Target)); {
		case row.Source == row.Target || row.Removes:
		case counts != nil:
			counts[key]++
		default:
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	for i, key := range keys {
		if i == 0 || key != keys[i-1] {
			counts = append(counts, 0)
		}
		counts[len(counts)-1]++
	}
	return slices.DeleteFunc(counts, func(count int) bool { return count == 0 })
}

// FormatTime writes one of the stream's times for a reader: as the name of its step,
// as a time of day, as a date in the stream's zone, or else as a number.
func (s *Stream) FormatTime(t float64) string {
	if label, own := s.source.Label(t); own {
		return label
	}
	date, dated := s.Clock().Date(t)
	if !dated {
		return records.FormatNumber(t)
	}
	if date.Hour() == 0 && date.Minute() == 0 {
		return date.Format(time.DateOnly)
	}
	return date.Format("2006-01-02 15:04")
}
