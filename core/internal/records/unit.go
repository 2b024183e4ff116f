package records

import (
	"cmp"

	"github.com/theseus-bench/theseus/core/internal/clock"
)

// SecondsPerUnit returns the length of one unit of the times, or 0 if nothing says
// what it is. The given unit, if any, replaces the one given on reading.
func (s *Source) SecondsPerUnit(given string) float64 {
	if s.Dated {
		return 1
	}
	named, _ := clock.Unit(cmp.Or(given, s.Defaults.TimeUnit))
	inHeader, _ := clock.Unit(s.Unit)
	return cmp.Or(named, s.Clock().Unit, inHeader)
}
