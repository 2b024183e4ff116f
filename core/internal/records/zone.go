package records

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/clock"
)

// The bits of Records.Local.
const (
	LocalStart uint8 = 1 << iota
	LocalEnd
)

// Localize takes the dates that were written without a zone to be in the named one.
// Until then they are read as UTC. The first zone given fixes them: a later one
// changes only windows and labels. It works in the memory of the records.
func (s *Source) Localize(ctx context.Context, name string, notes *Notes) error {
	if name == "" || s.Zone != nil {
		return nil
	}
	if s.MixedZones {
		return fmt.Errorf("%s has dates with and without a zone; pass timezone=%q when reading it", s.Name, name)
	}
	zone, err := clock.Zone(name)
	if err != nil {
		return err
	}
	s.Zone = zone
	var byOccurrences [3]int
	convert := func(wall *float64) {
		if finite(*wall) {
			instant, occurrences := clock.Instant(*wall, zone)
			*wall = instant
			byOccurrences[occurrences]++
		}
	}
	if s.Dated && !s.Timed {
		s.FileTimes = slices.Clone(s.FileTimes)
		for i, wall := range s.FileTimes {
			s.FileTimes[i] = clock.Reached(wall, zone)
		}
	}
	for _, r := range s.Parts {
		for i, local := range r.Local {
			if local&LocalStart != 0 {
				convert(&r.Start[i])
			}
			if r.End != nil && local&LocalEnd != 0 {
				convert(&r.End[i])
			}
			if r.End != nil { // a start in a skipped hour may have moved past its end
				r.End[i] = math.Max(r.End[i], r.Start[i])
			}
			if i%pollEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
		}
		r.Local = nil
	}
	if skipped := byOccurrences[0]; skipped > 0 {
		notes.Remark("%s skipped by the clocks of %s, and moved forward with them",
			Counted(skipped, "time was", "times were"), name)
	}
	if repeated := byOccurrences[2]; repeated > 0 {
		notes.Remark("%s twice in %s, and the first is taken", Counted(repeated, "time occurs", "times occur"), name)
	}
	return nil
}
