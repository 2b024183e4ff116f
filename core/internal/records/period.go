package records

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/internal/clock"
)

// During returns the source with only what happens from since to until, both included. They are
// times as ParseTime reads them, or "" for no bound. A day, a month or a year counts whole.
func (s *Source) During(ctx context.Context, since, until string, notes *Notes) (*Source, error) {
	if since == "" && until == "" {
		return s, nil
	}
	if !s.Timed && !s.InSeries() {
		return nil, fmt.Errorf("%s has no times for since= and until= to choose among", s.Name)
	}
	start, end := math.Inf(-1), math.Inf(1)
	var err error
	if since != "" {
		if start, _, err = s.period(since); err != nil {
			return nil, fmt.Errorf("since: %w", err)
		}
	}
	if until != "" {
		if _, end, err = s.period(until); err != nil {
			return nil, fmt.Errorf("until: %w", err)
		}
	}
	kept, err := s.Between(ctx, start, end)
	if err != nil {
		return nil, err
	}
	if kept.CountPairs() == 0 {
		return nil, fmt.Errorf("%s has no link in the period of since= and until=", s.Name)
	}
	notes.Drop(s.countRecords()-kept.countRecords(), "row outside since= and until=", "rows outside since= and until=")
	notes.Nodes = len(kept.Nodes())
	return kept, nil
}

func (s *Source) countRecords() (count int) {
	for _, r := range s.Parts {
		for i := range r.Len() {
			count += bit(r.IsRow(i) || s.Members(r, i) != nil)
		}
	}
	return count
}

// period returns the times that a text covers: from start up to, but not at, end.
func (s *Source) period(text string) (start, end float64, err error) {
	c := s.Clock()
	var years, months, days int
	date, _ := clock.Parse(text)
	switch year, err := strconv.Atoi(text); {
	case err == nil && c.Unit != 0 && year >= 1000 && year <= 9999:
		text, years = text+"-01-01", 1
	case date.Form == clock.MonthOnly:
		months = 1
	case date.Form == clock.DayOnly:
		days = 1
	}
	start, err = s.parseTime(text, c)
	if first, dated := c.Date(start); dated && years+months+days > 0 {
		return start, float64(first.AddDate(years, months, days).Unix()) * unitsPerSecond(c), err
	}
	if !slices.ContainsFunc(s.Parts, func(r *Records) bool { return !r.Extent().Whole }) && start == math.Trunc(start) {
		return start, max(start+1, math.Nextafter(start, math.Inf(1))), err // so that intervals of steps stay whole
	}
	return start, math.Nextafter(start, math.Inf(1)), err
}
