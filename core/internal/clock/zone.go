package clock

import (
	_ "embed" // for the names of the zones
	"fmt"
	"math"
	"path"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // so that zones work on machines that have no database of them
)

// zoneNames lists the IANA database, which the time package can load but not list.
//
//go:embed zones.txt
var zoneNames string

// ZoneNames returns the names that Zone knows.
func ZoneNames() []string { return strings.Fields(zoneNames) }

// Zone returns the zone with a name such as "Europe/Paris", or a fixed offset such
// as "+05:30". The empty name is UTC. The machine's own zone has no name here,
// because a script must give the same result everywhere.
func Zone(name string) (*time.Location, error) {
	if name == "" {
		return time.UTC, nil
	}
	names := ZoneNames()
	if slices.Contains(names, name) {
		return time.LoadLocation(name)
	}
	p := parser{rest: name}
	offset := p.zone()
	if p.zoned && !math.IsNaN(offset) {
		return time.FixedZone(name, int(offset)), nil
	}
	typed := strings.ReplaceAll(name, " ", "_")
	for _, known := range names {
		if strings.EqualFold(path.Base(known), path.Base(typed)) {
			return nil, fmt.Errorf("unknown time zone %q (did you mean %q?)", name, known)
		}
	}
	return nil, fmt.Errorf(`unknown time zone %q; want a name such as "Europe/Paris", or an offset such as "+05:30"`, name)
}

// Farthest bounds, in seconds either side of 1970, the times that have a place in
// the calendar: about 300,000 years.
const Farthest = 1e13

func offsetAt(instant float64, zone *time.Location) float64 {
	_, offset := time.Unix(int64(math.Floor(instant)), 0).In(zone).Zone()
	return float64(offset)
}

// Wall returns what the clocks of a zone show at an instant. Such a wall time is
// counted in seconds like a Unix time, as if the zone were UTC.
func Wall(instant float64, zone *time.Location) float64 { return instant + offsetAt(instant, zone) }

// Instant returns the Unix time at which the clocks of a zone show a wall time, and
// how many times they show it. Of a repeated time it takes the first. A skipped time
// is read by a clock not yet put forward, so 02:30 is 03:30. Both rules are RFC 5545's.
func Instant(wall float64, zone *time.Location) (instant float64, occurrences int) {
	// No offset is as long as a day, so these two lie either side of any change nearby.
	before, after := offsetAt(wall-Day, zone), offsetAt(wall+Day, zone)
	if before == after {
		return wall - before, 1
	}
	fitsBefore, fitsAfter := offsetAt(wall-before, zone) == before, offsetAt(wall-after, zone) == after
	switch {
	case fitsBefore && fitsAfter:
		return wall - before, 2
	case fitsBefore:
		return wall - before, 1
	case fitsAfter:
		return wall - after, 1
	}
	return wall - before, 0
}

// Reached returns the first instant at which the clocks show a wall time or a later
// one. Unlike Instant it never decreases, so it can give the borders of windows.
func Reached(wall float64, zone *time.Location) float64 {
	instant, occurrences := Instant(wall, zone)
	if occurrences > 0 {
		return instant
	}
	change, _ := time.Unix(int64(math.Floor(instant)), 0).In(zone).ZoneBounds()
	return float64(change.Unix())
}
