package markup

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// EachSpell visits every spell of the document.
func (d *Document) EachSpell(visit func(*Spell)) {
	visit(&d.Life)
	for _, elements := range [][]Element{d.Nodes, d.Edges} {
		for _, e := range elements {
			for i := range e.Spells {
				visit(&e.Spells[i])
			}
			for i := range e.Values {
				visit(&e.Values[i].Spell)
			}
		}
	}
}

var zoneOffset = regexp.MustCompile(`^(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?$`)

// loadZone also takes the offsets that Java writes, such as GMT+2.
func loadZone(name string) (*time.Location, error) {
	if m := zoneOffset.FindStringSubmatch(name); m != nil {
		hours, _ := strconv.Atoi(m[1] + m[2])
		minutes, _ := strconv.Atoi(m[1] + m[3])
		return time.FixedZone(name, hours*3600+minutes*60), nil
	}
	if name == "Z" {
		return time.UTC, nil
	}
	zone, err := clock.Zone(name)
	if err != nil {
		return nil, fmt.Errorf("the time zone %s is not a name such as Europe/Paris or an offset such as +02:00",
			text.Excerpt(name))
	}
	return cmp.Or(zone, time.UTC), nil
}

// ApplyZone writes the document's zone into the ISO dates that have none.
func (d *Document) ApplyZone() error {
	if d.Zone == "" {
		return nil
	}
	zone, err := loadZone(d.Zone)
	if err != nil {
		return err
	}
	wholeDays := true
	d.EachSpell(func(s *Spell) { wholeDays = wholeDays && !strings.Contains(s.Start+s.End, ":") })
	// A bound that is a whole day may stand for the end of that day, which is the next midnight.
	inZone := func(bound string, endOfDay bool) string {
		bound = strings.TrimSpace(bound)
		for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04", time.DateTime, "2006-01-02 15:04", time.DateOnly} {
			moment, err := time.ParseInLocation(layout, bound, zone)
			if err != nil {
				continue
			}
			if endOfDay {
				moment = moment.AddDate(0, 0, 1)
			}
			return moment.UTC().Format(time.RFC3339Nano)
		}
		return bound
	}
	d.EachSpell(func(s *Spell) {
		days := wholeDays && !s.Instant
		s.Start, s.End = inZone(s.Start, days && s.StartOpen), inZone(s.End, days && !s.EndOpen)
	})
	return nil
}
