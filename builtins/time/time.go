// Package time declares the time module.
package time

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// unixUnits are the seconds in each unit of Unix time.
var unixUnits = map[string]float64{"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}

// The Unix times of the start of the year 1 and of the year 10000.
const earliestDate, latestDate = -62135596800, 253402300800

func init() {
	bind.Registry.Describe("time", "Dates as text, and as the Unix times that graphs and streams hold. "+
		"Nothing here reads the machine's clock or zone.")
	zone := lang.Param{Name: "timezone", Type: bind.ZoneType, Default: "UTC", Doc: "Where the date is, unless its text says so."}
	bind.Registry.Add(lang.Builtin{
		Name: "time.parse", Source: bind.Ours, Example: `print(time.parse("2009-10-01 09:00", timezone="Europe/Paris"))`,
		Doc: "Returns the Unix time, in seconds, of a date in any form that read_graph reads. A time of day alone counts from midnight.",
		Params: []lang.Param{
			{Name: "text", Type: lang.Text, Doc: "The date."},
			zone,
			{Name: "dates", Type: lang.OneOf("day-first", "month-first", "year-first"), Default: lang.None, Doc: "The order of a date such as 03/04/2020."},
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			zone, err := stream.Zone(c.Text("timezone"))
			if err != nil {
				return nil, err
			}
			seconds, err := stream.ParseDate(strings.TrimSpace(c.Text("text")), zone, c.Text("dates"))
			return bind.TimeValue(seconds), err
		},
	}, lang.Builtin{
		Name: "time.format", Source: "the directives of C's strftime",
		Example: `print(time.format(1254380400, "%a %d %b %Y, %H:%M", timezone="Europe/Paris"))`,
		Doc:     "Returns a Unix time as text.",
		Params: []lang.Param{
			{Name: "time", Type: lang.Any, Doc: "A Unix time, such as an item of graph.times."},
			{Name: "pattern", Type: lang.Text, Default: "%Y-%m-%d %H:%M:%S", Doc: "Text with any of " + directiveList + ", as in Python."},
			zone,
			{Name: "time_unit", Type: lang.OneOf("s", "ms", "us", "ns"), Default: "s", Doc: "The unit of the time."},
		},
		Run: formatTime,
	})
}

func formatTime(c *lang.Call) (starlark.Value, error) {
	zone, err := stream.Zone(c.Text("timezone"))
	if err != nil {
		return nil, err
	}
	number, isNumber := starlark.AsFloat(c.Value("time"))
	if !isNumber || math.IsNaN(number) || math.IsInf(number, 0) {
		return nil, fmt.Errorf("time: got %s, want a finite number", lang.Brief(c.Value("time")))
	}
	unit := unixUnits[c.Text("time_unit")]
	if number*unit < earliestDate || number*unit >= latestDate {
		return nil, fmt.Errorf("time: %s is outside the years 1 to 9999; time_unit= gives its unit", lang.Brief(c.Value("time")))
	}
	date, _ := graph.Clock{Unit: unit, Zone: zone}.Date(number)
	text, err := strftime(date, c.Text("pattern"))
	return starlark.String(text), err
}

const directiveList = "%Y %y %m %d %H %I %M %S %f %p %a %A %b %B %j %u %w %G %V %z %Z %F %T %%"

// directiveLayouts are the directives that the time package has a layout for.
var directiveLayouts = map[rune]string{
	'Y': "2006", 'y': "06", 'm': "01", 'd': "02", 'H': "15", 'I': "03", 'M': "04", 'S': "05", 'p': "PM",
	'a': "Mon", 'A': "Monday", 'b': "Jan", 'B': "January", 'j': "002", 'z': "-0700", 'Z': "MST",
	'F': time.DateOnly, 'T': time.TimeOnly, '%': "%",
}

func strftime(date time.Time, pattern string) (string, error) {
	var out strings.Builder
	isoYear, isoWeek := date.ISOWeek()
	inDirective := false
	for _, letter := range pattern {
		switch {
		case !inDirective && letter == '%':
			inDirective = true
			continue
		case !inDirective:
			out.WriteRune(letter)
		case directiveLayouts[letter] != "":
			out.WriteString(date.Format(directiveLayouts[letter]))
		case letter == 'f':
			fmt.Fprintf(&out, "%06d", date.Nanosecond()/1000)
		case letter == 'u':
			out.WriteString(strconv.Itoa((int(date.Weekday())+6)%7 + 1))
		case letter == 'w':
			out.WriteString(strconv.Itoa(int(date.Weekday())))
		case letter == 'G':
			fmt.Fprintf(&out, "%04d", isoYear)
		case letter == 'V':
			fmt.Fprintf(&out, "%02d", isoWeek)
		default:
			return "", fmt.Errorf("pattern: unknown directive %q; the directives are %s", "%"+string(letter), directiveList)
		}
		inDirective = false
	}
	if inDirective {
		return "", fmt.Errorf("pattern: %q ends in a lone %%; write %%%% for the sign itself", pattern)
	}
	return out.String(), nil
}
